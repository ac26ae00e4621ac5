// Keeps a server running, and tells the user when that fails.

import * as vscode from "vscode";
import { ExecuteCommandRequest, type Middleware } from "vscode-languageclient/node";
import { findBinary } from "./binary";
import { Client, type ShareMove } from "./client";
import { isServed } from "./documents";
import type { Commands, EvaluateRequest } from "./protocol";
import { messageOf, withoutLinks } from "./text";

const MAX_CRASHES = 3;
const CRASH_WINDOW_MS = 3 * 60_000;

export class Server implements vscode.Disposable {
  /** Why there is no server, once that is final. */
  failure: string | undefined;

  private readonly changed = new vscode.EventEmitter<void>();
  /** Fires when earlier answers may be out of date: after an edit, a new dialect, a start or a failure. */
  readonly onDidChange = this.changed.event;

  private readonly valuesChanged = new vscode.EventEmitter<vscode.Uri>();
  /** Fires when a document's values change without an edit. */
  readonly onDidChangeValues = this.valuesChanged.event;

  private readonly stopped = new vscode.EventEmitter<void>();
  /** Fires when the server has lost all that it was told, as on a restart. */
  readonly onDidStop = this.stopped.event;

  private readonly log = vscode.window.createOutputChannel("Pipe Server");
  private readonly subscriptions: vscode.Disposable[];
  /** Each start and stop waits for the one before. Absent until a server is needed. */
  private client: Promise<Client | undefined> | undefined;
  private crashes: number[] = [];

  constructor(
    private readonly extensionPath: string,
    private readonly evaluate: (request: EvaluateRequest) => Promise<unknown>,
    private readonly shareMove: ShareMove,
  ) {
    const startFor = (document: vscode.TextDocument): void => {
      if (isServed(document)) this.ensureStarted();
    };
    this.subscriptions = [
      this.log,
      this.changed,
      this.valuesChanged,
      this.stopped,
      vscode.workspace.onDidOpenTextDocument(startFor),
      // A component may get its first pipeline.
      vscode.workspace.onDidChangeTextDocument(({ document }) => startFor(document)),
      vscode.workspace.onDidChangeConfiguration((event) => {
        if (this.client && event.affectsConfiguration("pipe.server.path")) void this.restart();
      }),
      vscode.workspace.onDidGrantWorkspaceTrust(() => this.client && this.restart()),
    ];
    vscode.workspace.textDocuments.forEach(startFor);
  }

  ensureStarted(): void {
    if (!this.client) this.start();
  }

  async restart(): Promise<void> {
    this.crashes = [];
    this.start();
    await this.client;
  }

  async stop(): Promise<void> {
    this.client = Promise.resolve(this.client).then((client) => client?.end().then(() => undefined));
    this.stopped.fire();
    await this.client;
  }

  /** The path of the server's binary. Throws if there is none. */
  binary(): string {
    const { workspace } = vscode;
    return findBinary({
      setting: String(workspace.getConfiguration("pipe").get<string>("server.path") ?? "").trim(),
      extensionPath: this.extensionPath,
      trustedFolder: workspace.isTrusted ? workspace.workspaceFolders?.[0]?.uri.fsPath : undefined,
      searchPath: process.env.PATH ?? "",
    });
  }

  async execute<Name extends keyof Commands>(
    command: Name,
    argument: Commands[Name]["argument"],
    token?: vscode.CancellationToken,
  ): Promise<Commands[Name]["result"]> {
    const client = await this.client;
    if (!client?.isRunning()) throw new Error(this.failure ?? "The Pipe server is not running.");
    const params = { command, arguments: [argument] };
    return (await client.sendRequest(ExecuteCommandRequest.type, params, token)) as Commands[Name]["result"];
  }

  dispose(): void {
    vscode.Disposable.from(...this.subscriptions).dispose();
  }

  private start(): void {
    this.client = this.stop().then(() => this.launch().catch((error) => void this.fail(messageOf(error))));
  }

  private async launch(): Promise<Client> {
    const binary = this.binary();
    this.log.appendLine(`Starting ${binary}`);
    const client = await Client.launch(binary, this.log, this.middleware(), this.shareMove, () => this.crashed()).catch((error) => {
      throw new Error(
        `Pipe could not start ${binary}: ${messageOf(error)}. Set pipe.server.path to a pipe-lsp built for this machine.`,
      );
    });
    client.onNotification("pipe/valuesChanged", ({ uri }: { uri: string }) => this.valuesChanged.fire(vscode.Uri.parse(uri)));
    this.failure = undefined;
    this.changed.fire();
    return client;
  }

  private middleware(): Middleware {
    return {
      // A code lens or another extension gets the same trust check and display as the key does.
      executeCommand: (command, args, next): unknown =>
        command === "pipe.evaluate" ? this.evaluate(args[0] as EvaluateRequest) : next(command, args),
      // The server asks for new diagnostics whenever a document's dialect changes.
      provideDiagnostics: async (document, previous, token, next) => {
        const report = await next(document, previous, token);
        this.changed.fire();
        return report;
      },
    };
  }

  private crashed(): void {
    const now = Date.now();
    this.crashes = [...this.crashes.filter((time) => now - time < CRASH_WINDOW_MS), now];
    if (this.crashes.length < MAX_CRASHES) return this.start();
    void this.stop();
    void this.fail(`The Pipe server crashed ${MAX_CRASHES} times. Look in its log for the cause, then restart it.`);
  }

  private async fail(message: string): Promise<void> {
    this.failure = message;
    this.log.appendLine(message);
    this.changed.fire();
    const actions: Record<string, () => unknown> = {
      "Open Settings": () => vscode.commands.executeCommand("workbench.action.openSettings", "pipe.server.path"),
      "Show Log": () => this.log.show(),
      "Restart Server": () => this.restart(),
    };
    const choice = await vscode.window.showErrorMessage(withoutLinks(message), ...Object.keys(actions));
    if (choice) await actions[choice]?.();
  }
}
