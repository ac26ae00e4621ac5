// Takes files over from VS Code's JavaScript and TypeScript support, which underlines every `|>`.

import * as vscode from "vscode";
import { findOpen } from "./documents";

export interface Family {
  name: string;
  /** Our language for each of VS Code's. */
  languages: Partial<Record<string, string>>;
  /** Our language for each file name. */
  associations: Record<string, string>;
}

export const JAVASCRIPT: Family = {
  name: "JavaScript",
  languages: { javascript: "pipe", javascriptreact: "pipe" },
  associations: { "*.js": "pipe", "*.jsx": "pipe", "*.mjs": "pipe", "*.cjs": "pipe" },
};

export const TYPESCRIPT: Family = {
  name: "TypeScript",
  languages: { typescript: "tpipe-ts", typescriptreact: "tpipe" },
  associations: { "*.ts": "tpipe-ts", "*.mts": "tpipe-ts", "*.cts": "tpipe-ts", "*.tsx": "tpipe" },
};

export function offerToAdopt(family: Family, state: vscode.Memento): vscode.Disposable {
  const offered = `offeredFor${family.name}`;
  const consider = async (uris: readonly vscode.Uri[]): Promise<void> => {
    if (state.get(offered) || !uris.some((uri) => hasUnderlinedPipe(family, uri))) return;
    void state.update(offered, true);
    const scope = vscode.workspace.workspaceFolders ? "this workspace's" : "the open";
    const choice = await vscode.window.showInformationMessage(
      `VS Code's ${family.name} support takes |> for an error. Treat ${scope} ${family.name} files as Pipe instead?`,
      "Yes",
      "No",
    );
    if (choice === "Yes") await adopt(family);
  };
  void consider(vscode.workspace.textDocuments.map(({ uri }) => uri));
  return vscode.languages.onDidChangeDiagnostics(({ uris }) => consider(uris));
}

export async function adopt(family: Family): Promise<void> {
  if (!vscode.workspace.workspaceFolders) {
    // There are no workspace settings, and the user's own would reach every project.
    for (const document of [...vscode.workspace.textDocuments]) {
      const language = languageFor(family, document);
      if (language) await vscode.languages.setTextDocumentLanguage(document, language);
    }
    return;
  }
  const files = vscode.workspace.getConfiguration("files");
  const associations = {
    ...files.inspect<Record<string, string>>("associations")?.workspaceValue,
    ...family.associations,
  };
  await files.update("associations", associations, vscode.ConfigurationTarget.Workspace);
}

function languageFor(family: Family, document: vscode.TextDocument): string | undefined {
  return ["file", "untitled"].includes(document.uri.scheme) ? family.languages[document.languageId] : undefined;
}

/** Goes by the false error itself, at the `>`, so that a `|>` in a string or comment never counts. */
function hasUnderlinedPipe(family: Family, uri: vscode.Uri): boolean {
  const document = findOpen(uri);
  if (!document || !languageFor(family, document)) return false;
  return vscode.languages.getDiagnostics(uri).some(({ severity, range: { start } }) => {
    if (severity !== vscode.DiagnosticSeverity.Error || start.character === 0) return false;
    return document.getText(new vscode.Range(start.translate(0, -1), start.translate(0, 1))) === "|>";
  });
}
