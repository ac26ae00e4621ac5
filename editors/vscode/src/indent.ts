// Indents a line when `|>` is typed at its start. The rules of language-configuration.json cannot:
// they act on Enter, before it is known that a stage follows.

import * as vscode from "vscode";
import { LANGUAGES } from "./documents";

export function indentStages(): vscode.Disposable {
  return vscode.languages.registerOnTypeFormattingEditProvider(LANGUAGES, { provideOnTypeFormattingEdits }, ">");
}

function provideOnTypeFormattingEdits(
  document: vscode.TextDocument,
  { line, character }: vscode.Position,
  _typed: string,
  { insertSpaces, tabSize }: vscode.FormattingOptions,
): vscode.TextEdit[] {
  if (!/^\s*\|>$/.test(document.lineAt(line).text.slice(0, character))) return [];
  const previous = startOfPrevious(document, line);
  if (!previous) return [];
  const margin = previous.text.slice(0, previous.firstNonWhitespaceCharacterIndex);
  const step = insertSpaces ? " ".repeat(tabSize) : "\t";
  const indent = previous.text.startsWith("|>", margin.length) ? margin : margin + step;
  return [vscode.TextEdit.replace(new vscode.Range(line, 0, line, character - 2), indent)];
}

/** The first line of the head or stage above `line`. */
function startOfPrevious(document: vscode.TextDocument, line: number): vscode.TextLine | undefined {
  let deepest = Infinity;
  while (--line >= 0) {
    const candidate = document.lineAt(line);
    const depth = candidate.firstNonWhitespaceCharacterIndex;
    if (/^\s*(?:$|\/[/*]|\*|\.)/.test(candidate.text) || depth > deepest) continue;
    if (!/^\s*[)\]}]/.test(candidate.text)) return candidate;
    deepest = depth;
  }
  return undefined;
}
