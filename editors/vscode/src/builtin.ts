// The settings of VS Code's own JavaScript and TypeScript support.

import * as vscode from "vscode";

/** Newer versions moved each from `javascript.*` and `typescript.*` to `js/ts.*`, which wins where the user has set it. */
export function builtInSetting<T>(name: string, formerName: string, isTyped: boolean): T | undefined {
  const current = vscode.workspace.getConfiguration("js/ts").inspect<T>(name);
  const former = vscode.workspace.getConfiguration(isTyped ? "typescript" : "javascript").get<T>(formerName);
  return current?.workspaceValue ?? current?.globalValue ?? former ?? current?.defaultValue;
}
