// The check that comes before anything of the workspace's runs.

import * as vscode from "vscode";

/** Tells the user if the answer is no. */
export function requireTrust(): boolean {
  if (!vscode.workspace.isTrusted) void explain();
  return vscode.workspace.isTrusted;
}

async function explain(): Promise<void> {
  const message = "Pipe runs nothing in an untrusted workspace. Trust it to run its code.";
  if (await vscode.window.showWarningMessage(message, "Manage Workspace Trust")) {
    await vscode.commands.executeCommand("workbench.trust.manage");
  }
}
