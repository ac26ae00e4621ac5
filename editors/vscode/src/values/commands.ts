// The commands on values that the server keeps: copying one, stepping between runs, clearing them.

import * as vscode from "vscode";
import { requireEditor } from "../documents";
import type { Server } from "../server";
import type { Row } from "./rows";

export async function copyAsJson(server: Server, row?: Row): Promise<void> {
  if (!row?.path) return;
  const { text, isWhole } = await server.execute("pipe.valueAsJson", { uri: row.uri, range: row.range, path: row.path });
  await vscode.env.clipboard.writeText(text);
  if (isWhole) vscode.window.setStatusBarMessage("Copied as JSON", 3000);
  else void vscode.window.showWarningMessage("The copy is cut: this value was too large or too deep to keep whole.");
}

/** For the pipeline of `row`, or else the one at the cursor. */
export async function stepRun(server: Server, step: -1 | 1, row?: Row): Promise<void> {
  if (row?.runsAt) return void (await server.execute("pipe.showRun", { uri: row.uri, position: row.runsAt, step }));
  const editor = requireEditor();
  if (!editor) return;
  const { line, character } = editor.selection.active;
  await server.execute("pipe.showRun", { uri: editor.document.uri.toString(), position: { line, character }, step });
}

export async function clearValues(server: Server): Promise<void> {
  const editor = requireEditor();
  if (editor) await server.execute("pipe.clearValues", { uri: editor.document.uri.toString() });
}
