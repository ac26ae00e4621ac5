// The ESLint extension lints the languages in `eslint.validate`. Without that setting it probes those
// in `eslint.probe`, and a probe fails for a language that it does not know.

import * as fs from "node:fs/promises";
import * as path from "node:path";
import * as vscode from "vscode";
import type { Family } from "./families";

const EXTENSION = "dbaeumer.vscode-eslint";

/** An `.eslintrc` does not say which files it covers, so ESLint would read any other as JavaScript. */
const SCRIPTS = ["javascript", "javascriptreact", "typescript", "typescriptreact", "vue"];

/** The older form of an entry is an object. */
type Entry = string | { language?: string };

/** The value for `eslint.validate` that adds the family's languages and loses none, if one is needed. */
export async function languagesToLint({ languages }: Family, near: vscode.Uri): Promise<Entry[] | undefined> {
  const settings = vscode.workspace.getConfiguration("eslint");
  if (!vscode.extensions.getExtension(EXTENSION) || settings.get("enable") === false) return undefined;
  // A listed language makes the extension complain in a project without ESLint.
  const configuration = await findConfiguration(near.fsPath);
  if (!configuration) return undefined;

  const probed = settings.get<string[]>("probe", []).filter((it) => configuration === "flat" || SCRIPTS.includes(it));
  const listed = settings.get<Entry[] | null>("validate") ?? probed;
  const names = listed.map((it) => (typeof it === "string" ? it : it.language));
  const missing = Object.entries(languages).filter(([theirs, ours]) => names.includes(theirs) && !names.includes(ours));
  return missing.length > 0 ? [...listed, ...new Set(missing.map(([, ours]) => ours))] : undefined;
}

async function findConfiguration(start: string): Promise<"flat" | "eslintrc" | undefined> {
  const names = await fs.readdir(start).catch(() => []);
  if (names.some((name) => name.startsWith("eslint.config."))) return "flat";
  if (names.some((name) => name.startsWith(".eslintrc"))) return "eslintrc";
  return path.dirname(start) === start ? undefined : findConfiguration(path.dirname(start));
}
