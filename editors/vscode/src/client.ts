// One run of the server: its process, and the LSP client that talks to it.

import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import * as vscode from "vscode";
import * as lsp from "vscode-languageclient/node";
import { isForOwnOnly, skipPlainComponents } from "./components";
import { COMPONENTS, OWN } from "./documents";
import { withoutLinks } from "./text";
import { withoutType } from "./tokens";
import { withUnsaved } from "./unsaved";

const START_TIMEOUT_MS = 30_000;

/** Hears of the edits for a move, and answers with those to apply. */
export type ShareMove = (moves: vscode.FileWillRenameEvent["files"], edit: vscode.WorkspaceEdit) => Promise<vscode.WorkspaceEdit>;

export class Client extends lsp.LanguageClient {
  private constructor(
    private readonly child: ChildProcess,
    options: lsp.LanguageClientOptions,
  ) {
    super("pipe", "Pipe", () => Promise.resolve(child), options);
    // The server quotes settings, which a workspace may have written.
    this.onNotification(lsp.ShowMessageNotification.type, ({ type, message }) => {
      const text = withoutLinks(message);
      if (type === lsp.MessageType.Error) void vscode.window.showErrorMessage(text);
      else if (type === lsp.MessageType.Warning) void vscode.window.showWarningMessage(text);
      else void vscode.window.showInformationMessage(text);
    });
  }

  /** Resolves once the server has answered. `onCrash` hears of an end that nobody asked for. */
  static async launch(
    binary: string,
    log: vscode.OutputChannel,
    middleware: lsp.Middleware,
    shareMove: ShareMove,
    onCrash: () => void,
  ): Promise<Client> {
    const child = spawn(binary, ["--stdio"], { windowsHide: true });
    await once(child, "spawn");
    let started = false;
    const client: Client = new Client(child, {
      documentSelector: [...OWN, ...COMPONENTS],
      outputChannel: log,
      revealOutputChannelOn: lsp.RevealOutputChannelOn.Never,
      // Trust comes last, and under `pipe`, so that no setting can stand in for it.
      initializationOptions: {
        pipe: { ...vscode.workspace.getConfiguration().get<object>("pipe"), trusted: vscode.workspace.isTrusted },
      },
      initializationFailedHandler: () => false,
      middleware: {
        ...middleware,
        provideRenameEdits: (document, position, name, token, next) => withUnsaved(client, () => next(document, position, name, token)),
        provideReferences: (document, position, context, token, next) => withUnsaved(client, () => next(document, position, context, token)),
        workspace: {
          willRenameFiles: async (event, next) => {
            const edit = await withUnsaved(client, () => next(event));
            return edit && shareMove(event.files, edit);
          },
        },
        sendRequest: skipPlainComponents,
        provideDocumentSemanticTokens: async (document, token, next) => client.withoutOperators(await next(document, token)),
        provideDocumentRangeSemanticTokens: async (document, range, token, next) =>
          client.withoutOperators(await next(document, range, token)),
      },
      errorHandler: {
        error: () => ({ action: lsp.ErrorAction.Continue, handled: true }),
        closed: () => {
          child.kill("SIGKILL");
          if (started) onCrash();
          return { action: lsp.CloseAction.DoNotRestart, handled: true };
        },
      },
    });

    const timer = setTimeout(() => child.kill("SIGKILL"), START_TIMEOUT_MS);
    // The library's promise can stay pending when the process ends at once.
    await Promise.race([client.start(), once(child, "exit")]).catch(() => undefined);
    clearTimeout(timer);
    started = client.isRunning();
    if (started) return client;
    child.kill("SIGKILL");
    throw new Error("it did not answer as a language server");
  }

  override registerFeature(feature: lsp.StaticFeature | lsp.DynamicFeature<unknown>): void {
    if (isForOwnOnly(feature)) {
      const initialize = feature.initialize.bind(feature);
      feature.initialize = (capabilities) => initialize(capabilities, OWN);
    }
    super.registerFeature(feature);
  }

  protected override fillInitializeParams(params: lsp.InitializeParams): void {
    super.fillInitializeParams(params);
    // Asks for `pipe/valuesChanged`.
    params.capabilities.experimental = { pipeValues: true };
  }

  /** Leaves operators to the grammar, which makes `|>` stand out from the others. */
  private withoutOperators(tokens: vscode.SemanticTokens | null | undefined): vscode.SemanticTokens | undefined {
    const types = this.initializeResult?.capabilities.semanticTokensProvider?.legend.tokenTypes ?? [];
    return tokens ? new vscode.SemanticTokens(withoutType(tokens.data, types.indexOf("operator"))) : undefined;
  }

  /** Logs only: the library's own notifications do not say what to do. */
  override error(message: string, data?: unknown): void {
    super.error(message, data, false);
  }

  async end(): Promise<void> {
    if (this.isRunning()) await this.stop().catch(() => undefined);
    this.child.kill("SIGKILL");
    this.diagnostics?.dispose();
  }
}
