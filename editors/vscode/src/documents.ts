// Which documents the server sees. Old revisions and the desugared view only get colours.

import * as vscode from "vscode";

/** `tpipe-ts` is for `.ts` files, where `<T>` never begins JSX. */
export const LANGUAGES = ["pipe", "tpipe", "tpipe-ts"];

export const OWN = LANGUAGES.flatMap((language) => ["file", "untitled"].map((scheme) => ({ language, scheme })));

export const WITH_JSX = OWN.filter(({ language }) => language !== "tpipe-ts");

/** By name, since they are plain text where the framework's extension is missing. */
export const COMPONENTS = [{ scheme: "file", pattern: "**/*.{vue,svelte}" }];

export function isComponent(document: vscode.TextDocument): boolean {
  return vscode.languages.match(COMPONENTS, document) > 0;
}

export function isServed(document: vscode.TextDocument): boolean {
  return vscode.languages.match(OWN, document) > 0 || (isComponent(document) && document.getText().includes("|>"));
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
