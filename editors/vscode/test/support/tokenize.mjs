// Tokenizes with VS Code's own engine and grammars, and ours.

import fs from "node:fs";
import path from "node:path";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";
import { grammars } from "../../syntaxes/index.mjs";
import { codeServer, packages, root } from "./tools.mjs";

const readJson = (...parts) => JSON.parse(fs.readFileSync(path.join(...parts), "utf8"));
const builtIn = [
  "javascript/syntaxes/JavaScript",
  "typescript-basics/syntaxes/TypeScript",
  "typescript-basics/syntaxes/TypeScriptReact",
  "markdown-basics/syntaxes/markdown",
].map((name) => readJson(codeServer, "lib/vscode/extensions", `${name}.tmLanguage.json`));
const contributed = readJson(root, "package.json").contributes.grammars;

await oniguruma.loadWASM(fs.readFileSync(path.join(packages, "vscode-oniguruma/release/onig.wasm")));
const registry = new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  // Through JSON, as when packaged, because the engine marks the rules that it has seen.
  loadGrammar: async (scope) => JSON.parse(JSON.stringify([...grammars, ...builtIn].find((it) => it.scopeName === scope) ?? null)),
  getInjections: (scope) => contributed.filter((it) => it.injectTo?.includes(scope)).map((it) => it.scopeName),
});

/** Each token's text and innermost scope. */
export async function tokenize(text, scope = "source.pipe") {
  const grammar = await registry.loadGrammar(scope);
  let state = textmate.INITIAL;
  return text.split("\n").flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    return tokens.map((token) => ({ text: line.slice(token.startIndex, token.endIndex), scope: token.scopes.at(-1) }));
  });
}
