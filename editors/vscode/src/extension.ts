// Wires the parts together. The server starts only once an open document may use Pipe.

import * as vscode from "vscode";
import { trackComponents } from "./components";
import { DesugaredView } from "./desugared";
import { Evaluator } from "./evaluate";
import { indentStages } from "./indent";
import { closeTags } from "./jsx/closing";
import { suggestEmmet } from "./jsx/emmet";
import { Server } from "./server";
import { suggestSnippets } from "./snippets";
import { DialectStatus } from "./status";
import { adopt } from "./takeover/adopt";
import { JAVASCRIPT, TYPESCRIPT } from "./takeover/families";
import { shareMove } from "./takeover/moves";
import { offerToKeepTools } from "./takeover/tools";
import { Takeover } from "./takeover/watch";

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const server = new Server(
    context.extensionPath,
    (request) => evaluator.run(request),
    (moves, edit) => shareMove(moves, edit, takeover),
  );
  const evaluator: Evaluator = new Evaluator(server);
  const desugared = new DesugaredView(server);
  const takeover: Takeover = new Takeover(server);
  running = server;

  // The client library takes the names of the server's own commands, such as `pipe.evaluate`.
  context.subscriptions.push(
    server,
    evaluator,
    desugared,
    new DialectStatus(server),
    indentStages(),
    suggestSnippets(),
    closeTags(server),
    suggestEmmet(),
    takeover,
    offerToKeepTools(context.workspaceState),
    trackComponents(),
    vscode.commands.registerCommand("pipe.evaluateAtCursor", () => evaluator.runAtCursor()),
    vscode.commands.registerCommand("pipe.showDesugared", () => desugared.show()),
    vscode.commands.registerCommand("pipe.restartServer", () => server.restart()),
    vscode.commands.registerCommand("pipe.adoptJavaScript", () => adopt(JAVASCRIPT, takeover)),
    vscode.commands.registerCommand("pipe.adoptTypeScript", () => adopt(TYPESCRIPT, takeover)),
  );
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
