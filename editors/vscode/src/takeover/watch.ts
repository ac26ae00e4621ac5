// Takes a file over from VS Code's JavaScript and TypeScript support, which underlines every `|>`,
// as soon as it uses Pipe. It goes back when it is saved without.

import * as vscode from "vscode";
import type { Server } from "../server";
import { standIn } from "./families";

/** Spares other files a server. Only the server can tell code from a string or a comment. */
const MAY_USE_PIPE = /\|>|\b(?:def|composite)[ \t]+[\p{ID_Continue}$]+[ \t]*[(<]/u;

export class Takeover implements vscode.Disposable {
  /** The language that each had before. A document keeps its identity through a change of language. */
  private readonly taken = new WeakMap<vscode.TextDocument, string>();
  /** Those that the user gave another language afterwards. */
  private declined = new WeakSet<vscode.TextDocument>();
  /** The question under way for each, so that a burst of edits costs two. */
  private readonly asking = new WeakMap<vscode.TextDocument, Promise<void>>();
  private readonly pauses = new Set<symbol>();
  private readonly subscriptions: vscode.Disposable[];

  constructor(private readonly server: Server) {
    const { workspace } = vscode;
    this.subscriptions = [
      workspace.onDidOpenTextDocument((document) => this.opened(document)),
      workspace.onDidChangeTextDocument(({ document }) => this.taken.has(document) || this.review(document)),
      workspace.onDidSaveTextDocument((document) => this.review(document)),
      workspace.onDidChangeConfiguration((event) => {
        // VS Code chooses every language anew when the associations change.
        if (["pipe.takeOver", "files.associations"].some((it) => event.affectsConfiguration(it))) void this.reviewAll();
      }),
    ];
    void this.reviewAll();
  }

  async reviewAll(): Promise<void> {
    this.declined = new WeakSet();
    await Promise.all(vscode.workspace.textDocuments.map((document) => this.review(document)));
  }

  /** Leaves every language alone until the function that it returns is called. */
  pause(): () => void {
    const pause = Symbol();
    this.pauses.add(pause);
    return () => {
      this.pauses.delete(pause);
      for (const document of vscode.workspace.textDocuments) void this.review(document);
    };
  }

  dispose(): void {
    vscode.Disposable.from(...this.subscriptions).dispose();
  }

  /** Also follows each change of language. */
  private opened(document: vscode.TextDocument): void {
    if (this.pauses.size > 0) return;
    const before = this.taken.get(document);
    if (before === undefined) return void this.review(document);
    if (document.languageId === standIn(before, document.uri)) return;
    this.taken.delete(document);
    this.declined.add(document);
  }

  private review(document: vscode.TextDocument): Promise<void> {
    const asking = this.asking.get(document) ?? this.settle(document).finally(() => this.asking.delete(document));
    this.asking.set(document, asking);
    return asking;
  }

  private async settle(document: vscode.TextDocument): Promise<void> {
    const original = this.taken.get(document) ?? document.languageId;
    const ours = this.declined.has(document) ? undefined : standIn(original, document.uri);
    const isOurs = ours !== undefined && (await this.usesPipe(document));
    const wanted = isOurs ? ours : original;
    // Without an answer, or after another change of language, the document stays as it is.
    if (isOurs === undefined || document.isClosed || this.pauses.size > 0 || wanted === document.languageId) return;
    if ((this.taken.get(document) ?? document.languageId) !== original) return;
    if (isOurs) this.taken.set(document, original);
    else this.taken.delete(document);
    await vscode.languages.setTextDocumentLanguage(document, wanted);
  }

  /** A yes counts at once, and a no only for the latest text. */
  private async usesPipe(document: vscode.TextDocument): Promise<boolean | undefined> {
    for (;;) {
      const [text, version] = [document.getText(), document.version];
      if (!MAY_USE_PIPE.test(text)) return false;
      this.server.ensureStarted();
      const answer = await this.server.execute("pipe.detect", { uri: document.uri.toString(), text }).catch(() => undefined);
      if (answer?.usesPipe !== false || document.version === version) return answer?.usesPipe;
    }
  }
}
