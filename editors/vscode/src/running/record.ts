// The Record Values command: runs what the user types under `pipe-lsp record`, as a task.
// The server finds the recording by itself.

import * as vscode from "vscode";
import type { Server } from "../server";
import { withoutLinks } from "../text";
import { requireTrust } from "./trust";

export async function record(server: Server, memory: vscode.Memento): Promise<void> {
  if (!requireTrust()) return;
  const folder = await chooseFolder();
  if (!folder) return;

  const key = `record ${folder.uri.toString()}`;
  const command = await vscode.window.showInputBox({
    title: "Record Values",
    prompt: withoutLinks(`A command to run in ${folder.name}. It must compile through pipe-lsp-plugin.`),
    value: memory.get(key, "npm test"),
    validateInput: (text) => (text.trim() ? undefined : "Type a command, such as npm test."),
    ignoreFocusOut: true,
  });
  if (command === undefined) return;
  await memory.update(key, command);

  const execution = underRecord(server.binary(), command, folder.uri.fsPath);
  const task = new vscode.Task({ type: "process" }, folder, "Record Values", "Pipe", execution, []);
  task.presentationOptions = { clear: true };
  await vscode.tasks.executeTask(task);
}

/** A shell reads only `command`, and never a path of ours. It is the shell of npm's scripts. */
function underRecord(binary: string, command: string, cwd: string): vscode.ProcessExecution {
  if (process.platform !== "win32") return new vscode.ProcessExecution(binary, ["record", "--", "/bin/sh", "-c", command], { cwd });
  // As an argument, its quotes would be escaped in a way that cmd.exe does not undo.
  const shell = [process.env.ComSpec ?? "cmd.exe", "/d", "/c", "%PIPE_LSP_COMMAND%"];
  return new vscode.ProcessExecution(binary, ["record", "--", ...shell], { cwd, env: { PIPE_LSP_COMMAND: command } });
}

async function chooseFolder(): Promise<vscode.WorkspaceFolder | undefined> {
  const folders = vscode.workspace.workspaceFolders ?? [];
  if (folders.length === 0) return void vscode.window.showInformationMessage("Open the project's folder to record its values.");
  if (folders.length === 1) return folders[0];
  const active = vscode.window.activeTextEditor?.document.uri;
  return (active && vscode.workspace.getWorkspaceFolder(active)) ?? vscode.window.showWorkspaceFolderPick();
}
