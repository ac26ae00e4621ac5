// Which of our languages stands in for each of VS Code's.

import * as vscode from "vscode";

export interface Family {
  name: string;
  /** The setting under `pipe.` that lets its files be taken over. */
  setting: string;
  /** Our language for each of VS Code's. */
  languages: Record<string, string>;
  /** The `files.associations` that hand over all of its files, with Pipe or without. */
  associations: Record<string, string>;
}

export const JAVASCRIPT: Family = {
  name: "JavaScript",
  setting: "takeOver.javascript",
  languages: { javascript: "pipe", javascriptreact: "pipe" },
  associations: { "*.js": "pipe", "*.jsx": "pipe", "*.mjs": "pipe", "*.cjs": "pipe" },
};

export const TYPESCRIPT: Family = {
  name: "TypeScript",
  setting: "takeOver.typescript",
  languages: { typescript: "tpipe-ts", typescriptreact: "tpipe" },
  associations: { "*.ts": "tpipe-ts", "*.mts": "tpipe-ts", "*.cts": "tpipe-ts", "*.tsx": "tpipe" },
};

export const FAMILIES = [JAVASCRIPT, TYPESCRIPT];

/** Our language for a document in `language`, if the settings let it be taken over. */
export function standIn(language: string, uri: vscode.Uri): string | undefined {
  const family = FAMILIES.find(({ languages }) => Object.hasOwn(languages, language));
  if (!family || !["file", "untitled"].includes(uri.scheme)) return undefined;
  return vscode.workspace.getConfiguration("pipe", uri).get(family.setting) ? family.languages[language] : undefined;
}

/** The language that VS Code gives a script by its name. */
export function builtInLanguage(uri: vscode.Uri): string | undefined {
  const [, letter, jsx] = /\.[cm]?([jt])s(x)?$/.exec(uri.path) ?? [];
  return letter && `${letter === "j" ? "javascript" : "typescript"}${jsx ? "react" : ""}`;
}
