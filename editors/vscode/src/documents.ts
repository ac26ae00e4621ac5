// Which documents the server sees. Old revisions and the desugared view only get colours.

import * as vscode from "vscode";

export const SERVED = ["file", "untitled"].map((scheme) => ({ language: "pipe", scheme }));

export function isServed(document: vscode.TextDocument): boolean {
  return vscode.languages.match(SERVED, document) > 0;
}

export function findOpen(uri: vscode.Uri): vscode.TextDocument | undefined {
  return vscode.workspace.textDocuments.find((open) => open.uri.toString() === uri.toString());
}

/** The editor for a command to work on. Tells the user if there is none. */
export function requireEditor(): vscode.TextEditor | undefined {
  const editors = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors];
  const editor = editors.find((candidate) => candidate && isServed(candidate.document));
  if (!editor) void vscode.window.showInformationMessage("Open a Pipe file first.");
  return editor;
}
