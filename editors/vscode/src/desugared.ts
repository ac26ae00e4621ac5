// The desugared view: a read-only document that follows its source.

import * as path from "node:path";
import * as vscode from "vscode";
import { findOpen, isComponent, isServed, requireEditor } from "./documents";
import type { Server } from "./server";
import { messageOf, oneLine } from "./text";

const SCHEME = "pipe-desugared";
const TYPING_PAUSE_MS = 150;

/** What gives the view its language. Types stay in place. */
function extensionFor(source: vscode.TextDocument): string {
  if (isComponent(source)) return path.extname(source.uri.path);
  return { tpipe: ".tsx", "tpipe-ts": ".ts" }[source.languageId] ?? ".js";
}

export class DesugaredView implements vscode.TextDocumentContentProvider, vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changed.event;

  /** Each view's last good text, which stays while the source has a mistake. */
  private readonly lastGood = new Map<string, string>();
  private readonly subscriptions: vscode.Disposable[];
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly server: Server) {
    this.subscriptions = [
      this.changed,
      vscode.workspace.registerTextDocumentContentProvider(SCHEME, this),
      server.onDidChange(() => this.refreshSoon()),
      vscode.workspace.onDidChangeTextDocument(({ document }) => (isComponent(document) || isServed(document)) && this.refreshSoon()),
      vscode.workspace.onDidCloseTextDocument(({ uri }) => this.lastGood.delete(uri.toString())),
    ];
  }

  async show(): Promise<void> {
    const source = requireEditor()?.document;
    if (!source) return;
    const name = `${source.uri.path} (desugared)${extensionFor(source)}`;
    const view = vscode.Uri.from({ scheme: SCHEME, path: name, query: source.uri.toString() });
    await vscode.window.showTextDocument(view, {
      viewColumn: vscode.ViewColumn.Beside,
      preserveFocus: true,
      preview: false,
    });
  }

  async provideTextDocumentContent(view: vscode.Uri, token: vscode.CancellationToken): Promise<string> {
    const lastGood = this.lastGood.get(view.toString());
    if (!findOpen(vscode.Uri.parse(view.query))) return lastGood ?? "// Open the source to see it desugared.\n";
    try {
      const { text } = await this.server.execute("pipe.desugar", { uri: view.query }, token);
      this.lastGood.set(view.toString(), text);
      return text;
    } catch (error) {
      const reason = oneLine(messageOf(error));
      return lastGood === undefined ? `// ${reason}\n` : `// Out of date. ${reason}\n${lastGood}`;
    }
  }

  dispose(): void {
    clearTimeout(this.timer);
    vscode.Disposable.from(...this.subscriptions).dispose();
  }

  private refreshSoon(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      for (const { uri } of vscode.workspace.textDocuments) {
        if (uri.scheme === SCHEME) this.changed.fire(uri);
      }
    }, TYPING_PAUSE_MS);
  }
}
