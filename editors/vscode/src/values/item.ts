// How a row of the Values view is drawn.

import * as vscode from "vscode";
import { fenced } from "../text";
import type { Row } from "./rows";

const { Collapsed, Expanded, None } = vscode.TreeItemCollapsibleState;

export function itemFor(row: Row): vscode.TreeItem {
  const folded = row.kind === "pipeline" ? Expanded : Collapsed;
  const item = new vscode.TreeItem(row.label, row.children.length > 0 ? folded : None);
  item.id = row.id;
  item.description = row.description;
  item.iconPath = iconFor(row);
  item.tooltip = new vscode.MarkdownString(fenced(row.table ?? row.description));
  // By default a screen reader would get the tooltip, or the label without the value.
  item.accessibilityInformation = { label: `${row.label} ${row.description}` };
  // The menus in package.json look for these words.
  item.contextValue = [row.path && "value", row.table && "table", row.runsAt && "runs"].filter(Boolean).join(" ");
  if (row.kind !== "part" && row.kind !== "more") item.command = reveal(row);
  return item;
}

function iconFor({ kind, isOld }: Row): vscode.ThemeIcon | undefined {
  if (kind === "failure") return new vscode.ThemeIcon("error", new vscode.ThemeColor("errorForeground"));
  if (kind !== "stage") return undefined;
  return isOld ? new vscode.ThemeIcon("history", new vscode.ThemeColor("disabledForeground")) : new vscode.ThemeIcon("arrow-small-right");
}

function reveal({ uri, range: { start, end } }: Row): vscode.Command {
  const options: vscode.TextDocumentShowOptions = {
    selection: new vscode.Range(start.line, start.character, end.line, end.character),
    viewColumn: vscode.window.visibleTextEditors.find(({ document }) => document.uri.toString() === uri)?.viewColumn,
    preserveFocus: true,
  };
  return { title: "Reveal", command: "vscode.open", arguments: [vscode.Uri.parse(uri), options] };
}
