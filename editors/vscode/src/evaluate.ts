// The Evaluate command: asks for arguments, runs, and shows the outcome.

import * as vscode from "vscode";
import { findOpen, requireEditor } from "./documents";
import type { EvaluateRequest, Evaluation } from "./protocol";
import { report } from "./report";
import type { Server } from "./server";
import { type Signature, signatureAt } from "./signature";
import { messageOf, oneLine, withoutLinks } from "./text";

export class Evaluator implements vscode.Disposable {
  private readonly output = vscode.window.createOutputChannel("Pipe", "pipe-result");
  /** The last arguments for each function, offered again. */
  private readonly remembered = new Map<string, string[]>();
  private running: vscode.CancellationTokenSource | undefined;

  constructor(private readonly server: Server) {}

  async runAtCursor(): Promise<void> {
    const editor = requireEditor();
    if (!editor) return;
    const { line, character } = editor.selection.active;
    await this.run({ uri: editor.document.uri.toString(), position: { line, character } });
  }

  /** Every evaluation passes through here, and so through the check of trust. */
  async run(request: EvaluateRequest): Promise<Evaluation | undefined> {
    if (!vscode.workspace.isTrusted) return void explainTrust();
    const document = findOpen(vscode.Uri.parse(request.uri));
    if (!document) return void vscode.window.showErrorMessage("Pipe can only evaluate a file that is open.");

    const signature = request.position && signatureAt(document.getText(), request.position.line);
    if (signature && !request.arguments) {
      const given = await this.askArguments(request.uri, signature);
      if (!given) return undefined;
      request = { ...request, arguments: given };
    }

    this.running?.cancel();
    const running = (this.running = new vscode.CancellationTokenSource());
    const source = { path: document.uri.fsPath, text: document.getText() };
    try {
      const evaluation = await vscode.window.withProgress(
        { location: vscode.ProgressLocation.Window, title: "Evaluating" },
        () => this.server.execute("pipe.evaluate", request, running.token),
      );
      if (running.token.isCancellationRequested) return undefined;
      this.output.replace(report(evaluation, source));
      this.output.show(true);
      return evaluation;
    } catch (error) {
      if (!running.token.isCancellationRequested) void vscode.window.showErrorMessage(withoutLinks(messageOf(error)));
      return undefined;
    }
  }

  dispose(): void {
    this.running?.cancel();
    this.output.dispose();
  }

  private async askArguments(uri: string, { name, parameters }: Signature): Promise<string[] | undefined> {
    const key = `${uri} ${name}`;
    const answers: string[] = [];
    for (const [index, parameter] of parameters.entries()) {
      const answer = await vscode.window.showInputBox({
        title: `Evaluate ${name}: argument ${index + 1} of ${parameters.length}`,
        prompt: withoutLinks(`Value of ${oneLine(parameter)}`),
        placeHolder: 'An expression, such as 5, "text" or [1, 2]',
        value: this.remembered.get(key)?.[index],
        ignoreFocusOut: true,
      });
      if (answer === undefined) return undefined;
      answers.push(answer.trim());
    }
    this.remembered.set(key, answers);
    // `undefined` gives a parameter its default.
    return answers.slice(0, answers.findLastIndex(Boolean) + 1).map((answer) => answer || "undefined");
  }
}

async function explainTrust(): Promise<void> {
  const message = "Pipe evaluates nothing in an untrusted workspace. Trust it to run its code.";
  if (await vscode.window.showWarningMessage(message, "Manage Workspace Trust")) {
    await vscode.commands.executeCommand("workbench.trust.manage");
  }
}
