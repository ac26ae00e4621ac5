// The commands Treat JavaScript as Pipe and Treat TypeScript as Pipe.

import * as vscode from "vscode";
import type { Family } from "./families";
import { keepTools } from "./tools";
import type { Takeover } from "./watch";

export async function adopt(family: Family, takeover: Takeover): Promise<void> {
  const { workspaceFolders } = vscode.workspace;
  const settings = vscode.workspace.getConfiguration("pipe");
  if (!settings.get(family.setting)) {
    const { Workspace, Global } = vscode.ConfigurationTarget;
    await settings.update(family.setting, true, workspaceFolders ? Workspace : Global);
  }
  if (workspaceFolders?.[0]) {
    await dropAssociations(family);
    await keepTools(family, vscode.window.activeTextEditor?.document.uri ?? workspaceFolders[0].uri);
  }
  await takeover.reviewAll();
  void vscode.window.showInformationMessage(`A ${family.name} file is treated as Pipe from its first |>.`);
}

/** They would keep the files without Pipe from VS Code's support. A user's own, narrower choice stays. */
async function dropAssociations({ associations }: Family): Promise<void> {
  const files = vscode.workspace.getConfiguration("files");
  const present = files.inspect<Record<string, string>>("associations")?.workspaceValue ?? {};
  if (!Object.entries(associations).every(([pattern, language]) => present[pattern] === language)) return;
  const others = Object.entries(present).filter(([pattern]) => !Object.hasOwn(associations, pattern));
  await files.update("associations", others.length > 0 ? Object.fromEntries(others) : undefined, vscode.ConfigurationTarget.Workspace);
}
