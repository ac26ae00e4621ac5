// The status bar item: the active document's dialect, or that the server is down.

import * as vscode from "vscode";
import { isServed } from "./documents";
import type { Server } from "./server";

export class DialectStatus implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem("dialect", vscode.StatusBarAlignment.Right, 100);
  private readonly subscriptions: vscode.Disposable[];
  /** Keeps a slow answer from replacing a newer one. */
  private generation = 0;

  constructor(private readonly server: Server) {
    this.item.name = "Pipe Dialect";
    this.subscriptions = [
      this.item,
      server.onDidChange(() => this.update()),
      vscode.window.onDidChangeActiveTextEditor(() => this.update()),
      // A change of language closes the document and opens it again.
      vscode.workspace.onDidOpenTextDocument(() => this.update()),
    ];
  }

  dispose(): void {
    vscode.Disposable.from(...this.subscriptions).dispose();
  }

  private async update(): Promise<void> {
    const generation = ++this.generation;
    const document = vscode.window.activeTextEditor?.document;
    if (!document || !isServed(document)) return this.item.hide();
    if (this.server.failure) {
      return this.show("$(error) Pipe server stopped", this.server.failure, "pipe.restartServer");
    }

    const answer = await this.server.execute("pipe.dialect", { uri: document.uri.toString() }).catch(() => undefined);
    if (generation !== this.generation) return;
    if (!answer) return this.item.hide();
    // Only `hack` has a choice of topics.
    const name = answer.dialect === "hack" ? `hack ${answer.topic}` : answer.dialect;
    this.show(`Dialect: ${name}`, `Pipeline dialect ${name}: ${answer.reason}`, {
      title: "Change the dialect",
      command: "workbench.action.openSettings",
      arguments: ["@id:pipe.dialect @id:pipe.topic"],
    });
  }

  private show(text: string, tooltip: string, command: string | vscode.Command): void {
    Object.assign(this.item, { text, tooltip, command });
    this.item.show();
  }
}
