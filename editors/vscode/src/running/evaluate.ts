// The Evaluate command: asks for arguments, runs, and shows the outcome.

import * as vscode from "vscode";
import { findOpen, requireEditor } from "../documents";
import type { EvaluateRequest, Evaluation } from "../protocol";
import type { Server } from "../server";
import { messageOf, oneLine, withoutLinks } from "../text";
import { report } from "./report";
import { type Signature, signatureAt } from "./signature";
import { requireTrust } from "./trust";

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
    if (!requireTrust()) return undefined;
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
      if (evaluation.error?.needsNode) void this.offerNode(request, document, source.text);
      else if (!evaluation.error && evaluation.value === null && request.position) void offerRecording();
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

  private async offerNode(request: EvaluateRequest, document: vscode.TextDocument, evaluated: string): Promise<void> {
    const message = "This program needs Node, where it has full access to your files and network.";
    if (!(await vscode.window.showWarningMessage(message, "Run with Node"))) return;
    // The offer can outlast the code that it was made for.
    if (document.getText() === evaluated) await this.run({ ...request, runtime: "node" });
    else void vscode.window.showInformationMessage("The file has changed since. Evaluate it again.");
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

async function offerRecording(): Promise<void> {
  const message = "Nothing here ran. A pipeline in a function gets its values from a program that calls it, such as your tests.";
  if (await vscode.window.showInformationMessage(message, "Record Values")) await vscode.commands.executeCommand("pipe.record");
}
