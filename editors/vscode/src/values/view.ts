// The Values view, which follows the active Pipe file.

import * as vscode from "vscode";
import { isServed } from "../documents";
import type { Server } from "../server";
import { messageOf } from "../text";
import { itemFor } from "./item";
import { type Row, rowsOf } from "./rows";

export class ValuesView implements vscode.TreeDataProvider<Row>, vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<void>();
  /** VS Code gathers a burst of these into one request, and makes none while the view is hidden. */
  readonly onDidChangeTreeData = this.changed.event;
  readonly getTreeItem = itemFor;

  private readonly view = vscode.window.createTreeView("pipe.valuesView", { treeDataProvider: this, showCollapseAll: true });
  private readonly subscriptions: vscode.Disposable[];
  private document: vscode.TextDocument | undefined;

  constructor(private readonly server: Server) {
    this.subscriptions = [
      this.view,
      this.changed,
      server.onDidChange(() => this.refresh()),
      server.onDidChangeValues((uri) => uri.toString() === this.document?.uri.toString() && this.refresh()),
      vscode.window.onDidChangeActiveTextEditor(() => this.refresh()),
      vscode.window.onDidChangeVisibleTextEditors(() => this.refresh()),
    ];
  }

  async getChildren(row?: Row): Promise<Row[]> {
    if (row) return row.children;
    this.view.message = undefined;
    if (!this.document) return [];
    const uri = this.document.uri.toString();
    try {
      return rowsOf(uri, (await this.server.execute("pipe.values", { uri })).pipelines);
    } catch (error) {
      this.view.message = messageOf(error);
      return [];
    }
  }

  dispose(): void {
    vscode.Disposable.from(...this.subscriptions).dispose();
  }

  /** Stays with its file while that is in sight, as when a table or the Output panel takes the focus. */
  private refresh(): void {
    const visible = vscode.window.visibleTextEditors.map(({ document }) => document).filter(isServed);
    const wanted = [vscode.window.activeTextEditor?.document, this.document, visible[0]];
    const document = wanted.find((candidate) => candidate && visible.includes(candidate));
    // The view appears with the first Pipe file, and then stays.
    if (document && !this.document) void vscode.commands.executeCommand("setContext", "pipe.isInUse", true);
    this.document = document;
    this.changed.fire();
  }
}
