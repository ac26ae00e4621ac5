// The server reads plain JavaScript and TypeScript files from the disk. An edit worked out there
// would land in the wrong place in a file with unsaved changes.

import * as vscode from "vscode";
import * as lsp from "vscode-languageclient/node";
import { FAMILIES } from "./takeover/families";

const PLAIN = FAMILIES.flatMap(({ languages }) => Object.keys(languages).map((language) => ({ language, scheme: "file" })));

/** Has those files open in the server while `request` is answered. */
export async function withUnsaved<T>(client: lsp.LanguageClient, request: () => vscode.ProviderResult<T>): Promise<T | null | undefined> {
  const isPlain = (document: vscode.TextDocument): boolean => vscode.languages.match(PLAIN, document) > 0;
  const unsaved = vscode.workspace.textDocuments.filter((document) => document.isDirty && isPlain(document));
  const convert = client.code2ProtocolConverter;
  for (const document of unsaved) {
    await client.sendNotification(lsp.DidOpenTextDocumentNotification.type, convert.asOpenTextDocumentParams(document));
  }
  try {
    return await request();
  } finally {
    // One that was taken over meanwhile stays open.
    for (const document of unsaved.filter(isPlain)) {
      await client.sendNotification(lsp.DidCloseTextDocumentNotification.type, convert.asCloseTextDocumentParams(document));
    }
  }
}
