// Writes a closing tag when the `>` of an opening tag, or `</`, is typed.

import { setTimeout as pause } from "node:timers/promises";
import * as vscode from "vscode";
import { builtInSetting } from "../builtin";
import { WITH_JSX } from "../documents";
import type { Server } from "../server";

/** Lets the edit reach the server, and the cursor follow it. */
const SETTLE_MS = 30;

export function closeTags(server: Server): vscode.Disposable {
  return vscode.workspace.onDidChangeTextDocument((event) => {
    const position = afterBracket(event);
    if (position) void close(server, event.document, position);
  });
}

function afterBracket({ document, contentChanges, reason }: vscode.TextDocumentChangeEvent): vscode.Position | undefined {
  const [change, ...others] = contentChanges;
  const isUndoOrRedo = reason !== undefined;
  if (!change || others.length > 0 || isUndoOrRedo || ![">", "/"].includes(change.text)) return undefined;
  if (!vscode.languages.match(WITH_JSX, document)) return undefined;
  const position = change.range.start.translate(0, 1);
  return /(?<![|=])>$|<\/$/.test(document.lineAt(position).text.slice(0, position.character)) ? position : undefined;
}

async function close(server: Server, document: vscode.TextDocument, position: vscode.Position): Promise<void> {
  if (builtInSetting("autoClosingTags.enabled", "autoClosingTags", document.languageId !== "pipe") === false) return;
  const { version } = document;
  await pause(SETTLE_MS);
  if (document.version !== version) return;
  const argument = { uri: document.uri.toString(), position: { line: position.line, character: position.character } };
  const tag = await server.execute("pipe.closingTag", argument).catch(() => null);
  const editor = vscode.window.activeTextEditor;
  if (!tag || editor?.document !== document || document.version !== version || !editor.selection.active.isEqual(position)) return;
  const snippet = new vscode.SnippetString();
  // A whole tag goes after the cursor, and the rest of a begun one before it.
  if (tag.text.startsWith("</")) snippet.appendTabstop(0);
  await editor.insertSnippet(snippet.appendText(tag.text), position);
}
