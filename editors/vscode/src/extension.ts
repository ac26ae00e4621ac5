// Wires the parts together. The server starts only once an open document may use Pipe.

import * as vscode from "vscode";
import { trackComponents } from "./components";
import { DesugaredView } from "./desugared";
import { indentStages } from "./indent";
import { closeTags } from "./jsx/closing";
import { suggestEmmet } from "./jsx/emmet";
import { debugFile, provideDebugging } from "./running/debug";
import { Evaluator } from "./running/evaluate";
import { record } from "./running/record";
import { AsYouType } from "./running/typing";
import { Server } from "./server";
import { suggestSnippets } from "./snippets";
import { DialectStatus } from "./status";
import { adopt } from "./takeover/adopt";
import { JAVASCRIPT, TYPESCRIPT } from "./takeover/families";
import { shareMove } from "./takeover/moves";
import { offerToKeepTools } from "./takeover/tools";
import { Takeover } from "./takeover/watch";
import { messageOf, withoutLinks } from "./text";
import { clearValues, copyAsJson, stepRun } from "./values/commands";
import type { Row } from "./values/rows";
import { TableView } from "./values/table";
import { ValuesView } from "./values/view";

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const server = new Server(
    context.extensionPath,
    (request) => evaluator.run(request),
    (moves, edit) => shareMove(moves, edit, takeover),
  );
  const evaluator: Evaluator = new Evaluator(server);
  const asYouType = new AsYouType(server);
  const table = new TableView();
  const desugared = new DesugaredView(server);
  const takeover: Takeover = new Takeover(server);
  running = server;

  // The client library takes the names of the server's own commands, such as `pipe.evaluate`.
  context.subscriptions.push(
    server,
    evaluator,
    asYouType,
    table,
    new ValuesView(server),
    provideDebugging(server),
    desugared,
    new DialectStatus(server),
    indentStages(),
    suggestSnippets(),
    closeTags(server),
    suggestEmmet(),
    takeover,
    offerToKeepTools(context.workspaceState),
    trackComponents(),
    command("pipe.evaluateAtCursor", () => evaluator.runAtCursor()),
    command("pipe.toggleAsYouType", () => asYouType.toggle()),
    command("pipe.record", () => record(server, context.workspaceState)),
    command("pipe.debugFile", debugFile),
    command("pipe.showValues", () => vscode.commands.executeCommand("pipe.valuesView.focus")),
    command("pipe.previousRun", (row) => stepRun(server, -1, row)),
    command("pipe.nextRun", (row) => stepRun(server, 1, row)),
    command("pipe.clearFileValues", () => clearValues(server)),
    command("pipe.copyAsJson", (row) => copyAsJson(server, row)),
    command("pipe.showTable", (row) => table.show(row)),
    command("pipe.showDesugared", () => desugared.show()),
    command("pipe.restartServer", () => server.restart()),
    command("pipe.adoptJavaScript", () => adopt(JAVASCRIPT, takeover)),
    command("pipe.adoptTypeScript", () => adopt(TYPESCRIPT, takeover)),
  );
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}

/** A menu of the Values view passes its row. VS Code itself would report a failure in a modal dialog. */
function command(name: string, run: (row?: Row) => unknown): vscode.Disposable {
  return vscode.commands.registerCommand(name, async (row?: Row) => {
    try {
      await run(row);
    } catch (error) {
      void vscode.window.showErrorMessage(withoutLinks(messageOf(error)));
    }
  });
}
