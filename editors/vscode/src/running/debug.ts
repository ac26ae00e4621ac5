// The debug type `pipe`. It has no adapter: each configuration becomes one for VS Code's JavaScript debugger.

import * as path from "node:path";
import * as vscode from "vscode";
import { OWN, requireEditor } from "../documents";
import type { Server } from "../server";
import { requireTrust } from "./trust";

/** Node's own code, and the scripts with which `pipe-lsp run` loads the program. */
const NOT_THE_PROGRAM = ["<node_internals>/**", "**/pipe-node-*/*.js"];

export function provideDebugging(server: Server): vscode.Disposable {
  return vscode.debug.registerDebugConfigurationProvider("pipe", {
    resolveDebugConfiguration: (folder, given) => (requireTrust() ? forNode(server.binary(), folder, given) : undefined),
  });
}

/** For a workspace in which F5 is taken by a launch.json. */
export async function debugFile(): Promise<void> {
  const document = requireTrust() && requireEditor()?.document;
  const program = document && savedPath(document);
  if (!program) return;
  const configuration = { type: "pipe", request: "launch", name: path.basename(program), program };
  await vscode.debug.startDebugging(vscode.workspace.getWorkspaceFolder(document.uri), configuration);
}

/** Without a launch.json, `given` is empty. */
function forNode(
  binary: string,
  folder: vscode.WorkspaceFolder | undefined,
  given: Partial<vscode.DebugConfiguration>,
): vscode.DebugConfiguration | undefined {
  const { program = activePath(), skipFiles = [], ...rest } = given as { program?: string; skipFiles?: string[] };
  if (program === undefined) return undefined;
  const home = folder ?? vscode.workspace.getWorkspaceFolder(vscode.Uri.file(program));
  return {
    name: path.basename(program),
    cwd: home?.uri.fsPath ?? "${fileDirname}",
    // The binary reports a mistake or an uncaught error on its own standard error.
    outputCapture: "std",
    internalConsoleOptions: (given.console ?? "internalConsole") === "internalConsole" ? "openOnSessionStart" : "neverOpen",
    // Nothing is built, so a search of the workspace could only find an earlier build.
    outFiles: [],
    ...rest,
    type: "node",
    request: "launch",
    runtimeExecutable: binary,
    // As `program`, the debugger might swap the file for its built form.
    runtimeArgs: ["run", "--debug", ...dialectFlags(), "--", program],
    skipFiles: [...NOT_THE_PROGRAM, ...skipFiles],
    // It would put a flag of Node's among ours.
    experimentalNetworking: "off",
  };
}

function activePath(): string | undefined {
  const document = requireEditor()?.document;
  return document && savedPath(document);
}

function savedPath(document: vscode.TextDocument): string | undefined {
  if (!vscode.languages.match(OWN, document)) return void vscode.window.showInformationMessage("A component runs only in its framework.");
  if (document.isUntitled) return void vscode.window.showInformationMessage("Save the file to debug it.");
  return document.uri.fsPath;
}

/** So that the program is read as the editor reads it. */
function dialectFlags(): string[] {
  const settings = vscode.workspace.getConfiguration("pipe");
  return ["dialect", "topic"].flatMap((name) => {
    const value = settings.get<string>(name, "auto");
    return value === "auto" ? [] : [`--${name}=${value}`];
  });
}
