// Takes `.js` files over from VS Code's JavaScript support, which underlines every `|>`.

import * as vscode from "vscode";
import { findOpen } from "./documents";

const LANGUAGES = ["javascript", "javascriptreact"];
const PATTERNS = ["*.js", "*.jsx", "*.mjs", "*.cjs"];
const OFFERED = "offeredForJavaScript";

export function offerForJavaScript(state: vscode.Memento): vscode.Disposable {
  const consider = async (uris: readonly vscode.Uri[]): Promise<void> => {
    if (state.get(OFFERED) || !uris.some(hasUnderlinedPipe)) return;
    void state.update(OFFERED, true);
    const scope = vscode.workspace.workspaceFolders ? "this workspace's" : "the open";
    const choice = await vscode.window.showInformationMessage(
      `VS Code's JavaScript support takes |> for an error. Treat ${scope} JavaScript files as Pipe instead?`,
      "Yes",
      "No",
    );
    if (choice === "Yes") await adoptJavaScript();
  };
  void consider(vscode.workspace.textDocuments.map(({ uri }) => uri));
  return vscode.languages.onDidChangeDiagnostics(({ uris }) => consider(uris));
}

export async function adoptJavaScript(): Promise<void> {
  if (!vscode.workspace.workspaceFolders) {
    // There are no workspace settings, and the user's own would reach every project.
    const open = vscode.workspace.textDocuments.filter(isJavaScript);
    await Promise.all(open.map(async (document) => vscode.languages.setTextDocumentLanguage(document, "pipe")));
    return;
  }
  const files = vscode.workspace.getConfiguration("files");
  const associations = {
    ...files.inspect<Record<string, string>>("associations")?.workspaceValue,
    ...Object.fromEntries(PATTERNS.map((pattern) => [pattern, "pipe"])),
  };
  await files.update("associations", associations, vscode.ConfigurationTarget.Workspace);
}

function isJavaScript(document: vscode.TextDocument): boolean {
  return LANGUAGES.includes(document.languageId) && ["file", "untitled"].includes(document.uri.scheme);
}

/** Goes by the false error itself, at the `>`, so that a `|>` in a string or comment never counts. */
function hasUnderlinedPipe(uri: vscode.Uri): boolean {
  const document = findOpen(uri);
  if (!document || !isJavaScript(document)) return false;
  return vscode.languages.getDiagnostics(uri).some(({ severity, range: { start } }) => {
    if (severity !== vscode.DiagnosticSeverity.Error || start.character === 0) return false;
    return document.getText(new vscode.Range(start.translate(0, -1), start.translate(0, 1))) === "|>";
  });
}
