// Vue and Svelte files belong to their framework's extension. The server joins in where one holds a `|>`.

import * as vscode from "vscode";
import * as lsp from "vscode-languageclient/node";
import { findOpen, isComponent, isServed } from "./documents";

/** A second formatter would stop formatting on save, and the others would displace or double the framework's. */
const OWN_ONLY: string[] = [
  lsp.DocumentFormattingRequest.method,
  lsp.DocumentRangeFormattingRequest.method,
  lsp.DocumentSymbolRequest.method,
  lsp.FoldingRangeRequest.method,
];

export function isForOwnOnly(feature: lsp.StaticFeature | lsp.DynamicFeature<unknown>): boolean {
  return "registrationType" in feature && OWN_ONLY.includes(feature.registrationType.method);
}

/** Answers with nothing for a component without a pipeline. A document selector cannot look at the text. */
export const skipPlainComponents: lsp.Middleware["sendRequest"] = (type, params, token, next) => {
  const uri = (params as { textDocument?: lsp.TextDocumentIdentifier } | undefined)?.textDocument?.uri;
  const document = uri === undefined ? undefined : findOpen(vscode.Uri.parse(uri));
  if (!document || !isComponent(document) || isServed(document)) return next(type, params, token);
  const method = typeof type === "string" ? type : type.method;
  const nothing = method === lsp.DocumentDiagnosticRequest.method ? { kind: "full", items: [] } : null;
  return Promise.resolve(nothing as never);
};

/** Keeps the context key `pipe.inComponent`, which shows Show Desugared in menus. */
export function trackComponents(): vscode.Disposable {
  let known = false;
  const update = (): void => {
    const document = vscode.window.activeTextEditor?.document;
    const inComponent = document !== undefined && isComponent(document) && isServed(document);
    if (inComponent !== known) void vscode.commands.executeCommand("setContext", "pipe.inComponent", inComponent);
    known = inComponent;
  };
  update();
  return vscode.Disposable.from(vscode.window.onDidChangeActiveTextEditor(update), vscode.workspace.onDidChangeTextDocument(update));
}
