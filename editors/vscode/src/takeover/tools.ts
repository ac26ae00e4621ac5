// Keeps the user's linter and formatter at work under our languages. Both go by settings that name
// a language, so those are extended in the workspace, with the user's consent.

import { isDeepStrictEqual } from "node:util";
import * as vscode from "vscode";
import { OWN } from "../documents";
import { languagesToLint } from "./eslint";
import { FAMILIES, type Family } from "./families";

/** What users set for one language, under `editor.`, to have a formatter or a linter's fixes run. */
const PER_LANGUAGE = ["defaultFormatter", "formatOnSave", "formatOnSaveMode", "formatOnPaste", "codeActionsOnSave"];

/** It formats only VS Code's own languages. */
const BUILT_IN_FORMATTER = "vscode.typescript-language-features";

interface Change {
  /** What it keeps, in the user's words. */
  keeps: string;
  apply(): Thenable<void>;
}

export function offerToKeepTools(state: vscode.Memento): vscode.Disposable {
  const consider = async (document: vscode.TextDocument): Promise<void> => {
    const family = FAMILIES.find(({ languages }) => Object.values(languages).includes(document.languageId));
    if (!family || !vscode.languages.match(OWN, document) || !vscode.workspace.getWorkspaceFolder(document.uri)) return;
    const offered = `offeredToolsFor${family.name}`;
    const changes = state.get(offered) ? [] : await changesFor(family, document.uri);
    // Another document may have got there meanwhile.
    if (changes.length === 0 || state.get(offered)) return;
    void state.update(offered, true);
    const kept = [...new Set(changes.map(({ keeps }) => keeps))].join(" and ");
    const question = `Keep ${kept} in ${family.name} files that use Pipe? That adds to this workspace's settings.`;
    if ((await vscode.window.showInformationMessage(question, "Yes", "No")) === "Yes") await keepTools(family, document.uri);
  };
  vscode.workspace.textDocuments.forEach((document) => void consider(document));
  return vscode.workspace.onDidOpenTextDocument(consider);
}

export async function keepTools(family: Family, near: vscode.Uri): Promise<void> {
  for (const change of await changesFor(family, near)) await change.apply();
}

async function changesFor(family: Family, near: vscode.Uri): Promise<Change[]> {
  const linted = await languagesToLint(family, near);
  const apply = (): Thenable<void> =>
    vscode.workspace.getConfiguration("eslint").update("validate", linted, vscode.ConfigurationTarget.Workspace);
  return [...(linted ? [{ keeps: "ESLint", apply }] : []), ...PER_LANGUAGE.flatMap((key) => carry(family, key))];
}

/** Gives each of our languages the value that the user set for VS Code's, unless it has one of its own. */
function carry({ languages }: Family, key: string): Change[] {
  const changes = new Map<string, Change>();
  for (const [theirs, ours] of Object.entries(languages)) {
    const value = setFor(theirs, key);
    const editor = vscode.workspace.getConfiguration("editor", { languageId: ours });
    if (value === undefined || value === BUILT_IN_FORMATTER || changes.has(ours)) continue;
    if (setFor(ours, key) !== undefined || isDeepStrictEqual(value, editor.get(key))) continue;
    const apply = (): Thenable<void> => editor.update(key, value, vscode.ConfigurationTarget.Workspace, true);
    changes.set(ours, { keeps: "your formatting settings", apply });
  }
  return [...changes.values()];
}

function setFor(languageId: string, key: string): unknown {
  const values = vscode.workspace.getConfiguration("editor", { languageId }).inspect(key);
  return values?.workspaceLanguageValue ?? values?.globalLanguageValue;
}
