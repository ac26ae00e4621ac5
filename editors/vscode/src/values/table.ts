// Shows a list of like records as a table, in a read-only editor where it can be searched and scrolled.

import * as vscode from "vscode";
import type { Row } from "./rows";

const TABLE = vscode.Uri.from({ scheme: "pipe-table", path: "/Table.txt" });

export class TableView implements vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();
  /** Not in the URI, which VS Code keeps in its history: values may be secrets. */
  private text = "";
  private readonly provider = vscode.workspace.registerTextDocumentContentProvider(TABLE.scheme, {
    onDidChange: this.changed.event,
    provideTextDocumentContent: () => this.text,
  });

  async show(row?: Row): Promise<void> {
    if (row?.table === undefined) return;
    this.text = row.table;
    this.changed.fire(TABLE);
    await vscode.window.showTextDocument(TABLE, { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true });
  }

  dispose(): void {
    this.provider.dispose();
    this.changed.dispose();
  }
}
