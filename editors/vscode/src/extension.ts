// Wires the parts together. The server starts only once a Pipe document is open.

import * as vscode from "vscode";
import { adopt, JAVASCRIPT, offerToAdopt, TYPESCRIPT } from "./adopt";
import { trackComponents } from "./components";
import { DesugaredView } from "./desugared";
import { Evaluator } from "./evaluate";
import { indentStages } from "./indent";
import { Server } from "./server";
import { DialectStatus } from "./status";

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const server = new Server(context.extensionPath, (request) => evaluator.run(request));
  const evaluator: Evaluator = new Evaluator(server);
  const desugared = new DesugaredView(server);
  running = server;

  // The client library takes the names of the server's own commands, such as `pipe.evaluate`.
  context.subscriptions.push(
    server,
    evaluator,
    desugared,
    new DialectStatus(server),
    indentStages(),
    offerToAdopt(JAVASCRIPT, context.workspaceState),
    offerToAdopt(TYPESCRIPT, context.workspaceState),
    trackComponents(),
    vscode.commands.registerCommand("pipe.evaluateAtCursor", () => evaluator.runAtCursor()),
    vscode.commands.registerCommand("pipe.showDesugared", () => desugared.show()),
    vscode.commands.registerCommand("pipe.restartServer", () => server.restart()),
    vscode.commands.registerCommand("pipe.adoptJavaScript", () => adopt(JAVASCRIPT)),
    vscode.commands.registerCommand("pipe.adoptTypeScript", () => adopt(TYPESCRIPT)),
  );
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
