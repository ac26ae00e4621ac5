// Suggests what VS Code's Emmet makes of an abbreviation in JSX. Mapping our languages in
// `emmet.includeLanguages` would have it suggest everywhere, and take the Enter after `|> #.total`.
// So it is shown the one line, in a language that is mapped there and serves nothing else.

import * as vscode from "vscode";
import { WITH_JSX } from "../documents";
import { isBetweenTags, unknownHead } from "./place";

/** Also the extension that gives the line its language. */
const SCHEME = "pipe-emmet";

/** What continues an abbreviation without being a letter. */
const TRIGGERS = [...".}*$]>0123456789"];

export function suggestEmmet(): vscode.Disposable {
  return vscode.Disposable.from(
    vscode.workspace.registerTextDocumentContentProvider(SCHEME, { provideTextDocumentContent: (uri) => uri.query }),
    vscode.languages.registerCompletionItemProvider(WITH_JSX, { provideCompletionItems }, ...TRIGGERS),
  );
}

async function provideCompletionItems(document: vscode.TextDocument, position: vscode.Position): Promise<vscode.CompletionList | undefined> {
  if (!(await mayAbbreviate(document, position))) return undefined;
  const items = await expansions(document.lineAt(position).text, position.character);
  const onLine = ({ start, end }: vscode.Range): vscode.Range => new vscode.Range(start.with(position.line), end.with(position.line));
  for (const item of items) {
    item.range = item.range && onLine("replacing" in item.range ? item.range.replacing : item.range);
    delete item.textEdit;
  }
  return new vscode.CompletionList(items, true);
}

async function mayAbbreviate(document: vscode.TextDocument, position: vscode.Position): Promise<boolean> {
  if (vscode.workspace.getConfiguration("emmet").get<string[]>("excludeLanguages")?.includes(document.languageId)) return false;
  const [text, offset] = [document.getText(), document.offsetAt(position)];
  if (!/\.[jt]sx$/.test(document.uri.path) && !/<\/|\/>/.test(text)) return false;
  if (isBetweenTags(text, offset)) return true;
  const head = unknownHead(text, offset);
  // Emmet expands a lone word only if it is an HTML tag.
  return head !== undefined && (await expansions(head, head.length)).some(({ label }) => label === head);
}

async function expansions(line: string, character: number): Promise<vscode.CompletionItem[]> {
  const uri = vscode.Uri.from({ scheme: SCHEME, path: `/line.${SCHEME}`, query: line });
  const position = new vscode.Position(0, character);
  const { items } = await vscode.commands.executeCommand<vscode.CompletionList>("vscode.executeCompletionItemProvider", uri, position);
  // Others answer for every language.
  return items.filter(({ insertText }) => insertText instanceof vscode.SnippetString && insertText.value.startsWith("<"));
}
