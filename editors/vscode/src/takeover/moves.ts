// The server mends imports before a move, and VS Code's own support does so again after it. That finds
// nothing left to do as long as it sees our edits, but it reads a file that we took over from the disk.
// So those files are lent back to it until they are saved.

import * as fs from "node:fs";
import * as path from "node:path";
import * as vscode from "vscode";
import { builtInSetting } from "../builtin";
import { findOpen, LANGUAGES } from "../documents";
import { builtInLanguage } from "./families";
import type { Takeover } from "./watch";

type Move = vscode.FileWillRenameEvent["files"][number];

/** The part of `edit` to apply. It returns once that can be done without VS Code's support repeating it. */
export async function shareMove(moves: readonly Move[], edit: vscode.WorkspaceEdit, takeover: Takeover): Promise<vscode.WorkspaceEdit> {
  if (!moves.some(concernsBuiltIn)) return edit;
  const ours = new vscode.WorkspaceEdit();
  for (const [uri, edits] of edit.entries()) {
    const isMoved = builtInLanguage(uri) !== undefined && destination(moves, uri) !== uri;
    ours.set(uri, isMoved ? edits.filter(({ newText }) => !resolvesFrom(uri, newText)) : edits);
  }
  const scripts = edit.entries().flatMap(([uri]) => (builtInLanguage(uri) ? [uri] : []));
  if (scripts.length > 0) await lend(scripts, moves, takeover);
  return ours;
}

function concernsBuiltIn({ oldUri, newUri }: Move): boolean {
  if (!vscode.extensions.getExtension("vscode.typescript-language-features")?.isActive) return false;
  const [language, name] = [builtInLanguage(newUri), "updateImportsOnFileMove.enabled"];
  if (builtInSetting(name, name, language?.startsWith("typescript") ?? false) === "never") return false;
  return language !== undefined || (fs.statSync(oldUri.fsPath, { throwIfNoEntry: false })?.isDirectory() ?? false);
}

function destination(moves: readonly Move[], uri: vscode.Uri): vscode.Uri {
  const move = moves.find(({ oldUri }) => `${uri.path}/`.startsWith(`${oldUri.path}/`));
  return move ? uri.with({ path: move.newUri.path + uri.path.slice(move.oldUri.path.length) }) : uri;
}

/**
 * VS Code's support reads a moved file's imports from its old place. Where the mended one names
 * a script from there too, it would be mended again, and so it is left as it is.
 */
function resolvesFrom(importer: vscode.Uri, specifier: string): boolean {
  if (!specifier.startsWith(".")) return false;
  const stem = path.resolve(path.dirname(importer.fsPath), specifier).replace(/\.[cm]?[jt]sx?$/, "");
  const endings = ["js", "jsx", "mjs", "cjs", "ts", "tsx", "mts", "cts"];
  return endings.some((ending) => fs.existsSync(`${stem}.${ending}`) || fs.existsSync(path.join(stem, `index.${ending}`)));
}

async function lend(uris: vscode.Uri[], moves: readonly Move[], takeover: Takeover): Promise<void> {
  const resume = takeover.pause();
  const lent = uris.flatMap((uri) => findOpen(uri) ?? []).filter(({ languageId }) => LANGUAGES.includes(languageId));
  const languages = new Map(lent.map((document) => [document, document.languageId]));
  for (const document of lent) await vscode.languages.setTextDocumentLanguage(document, builtInLanguage(document.uri) ?? document.languageId);

  const takeBack = async (): Promise<void> => {
    listeners.dispose();
    for (const [document, language] of languages) {
      if (!document.isClosed) await vscode.languages.setTextDocumentLanguage(document, language);
    }
    resume();
  };
  const listeners = vscode.Disposable.from(
    vscode.workspace.onDidRenameFiles(async () => {
      // The setting under which VS Code's support saves its own edits.
      if (vscode.workspace.getConfiguration("files").get("refactoring.autoSave") === false) return;
      await Promise.allSettled(uris.map(async (uri) => (await vscode.workspace.openTextDocument(destination(moves, uri))).save()));
      await takeBack();
    }),
    // Nothing tells of a move that was cancelled, except that the user is back at work.
    vscode.window.onDidChangeTextEditorSelection(async ({ kind }) => {
      const { Keyboard, Mouse } = vscode.TextEditorSelectionChangeKind;
      if (kind === Keyboard || kind === Mouse) await takeBack();
    }),
  );
}
