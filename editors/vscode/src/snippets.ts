// Suggests our snippets. VS Code's own matching is loose and knows no context: it would turn
// `as cost` and Enter into a composite.

import * as vscode from "vscode";
import snippets from "../snippets.json";
import { LANGUAGES } from "./documents";

/** A word that is neither a member nor a name being declared. */
const BEGUN = /(?:^|[\s=(,;{])(?<!(?:\.|\b(?:as|const|let|var|function|class|def|composite)\s)\s*)([a-z]*)$/;

export function suggestSnippets(): vscode.Disposable {
  return vscode.languages.registerCompletionItemProvider(LANGUAGES, { provideCompletionItems });
}

function provideCompletionItems(document: vscode.TextDocument, { line, character }: vscode.Position): vscode.CompletionList {
  const typed = BEGUN.exec(document.lineAt(line).text.slice(0, character))?.[1];
  const fitting = Object.entries(snippets).filter(([, { prefix }]) => typed !== undefined && prefix.startsWith(typed));
  const items = fitting.map(([name, { prefix, description, body }]) => {
    const item = new vscode.CompletionItem({ label: prefix, description: name }, vscode.CompletionItemKind.Snippet);
    item.insertText = new vscode.SnippetString([body].flat().join("\n"));
    item.documentation = description;
    return item;
  });
  // Incomplete, so that the next letter asks again instead of matching loosely.
  return new vscode.CompletionList(items, items.length > 0);
}
