// Evaluation as you type: the switch for each file, and the status bar item that shows it on.

import * as vscode from "vscode";
import { requireEditor } from "../documents";
import type { Server } from "../server";
import { requireTrust } from "./trust";

export class AsYouType implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem("asYouType", vscode.StatusBarAlignment.Right, 101);
  /** The server forgets the switch when the document closes, and when it starts again. */
  private readonly switchedOn = new Set<vscode.TextDocument>();
  private readonly subscriptions: vscode.Disposable[];

  constructor(private readonly server: Server) {
    this.item.name = "Pipe Evaluation as You Type";
    this.item.text = "$(zap) Evaluating as you type";
    this.item.tooltip = "This file runs in the embedded runtime after each edit. Click to stop.";
    this.item.command = "pipe.toggleAsYouType";
    this.subscriptions = [
      this.item,
      vscode.window.onDidChangeActiveTextEditor(() => this.update()),
      vscode.workspace.onDidCloseTextDocument((document) => this.note(document, false)),
      server.onDidStop(() => this.switchedOn.forEach((document) => this.note(document, false))),
    ];
  }

  async toggle(): Promise<void> {
    const document = requireTrust() && requireEditor()?.document;
    if (!document) return;
    const wish = { uri: document.uri.toString(), on: !this.switchedOn.has(document) };
    const { on } = await this.server.execute("pipe.evaluateAsYouType", wish);
    this.note(document, on);
  }

  dispose(): void {
    vscode.Disposable.from(...this.subscriptions).dispose();
  }

  private note(document: vscode.TextDocument, isOn: boolean): void {
    if (isOn) this.switchedOn.add(document);
    else this.switchedOn.delete(document);
    this.update();
  }

  private update(): void {
    const document = vscode.window.activeTextEditor?.document;
    if (document && this.switchedOn.has(document)) this.item.show();
    else this.item.hide();
  }
}
