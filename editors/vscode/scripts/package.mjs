// Builds pipe.vsix, with the binary that PIPE_LSP names or else a new release build.

import fs from "node:fs";
import path from "node:path";
import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";
import { buildRelease, fromCaller } from "../../../packages/release.js";
import { grammars } from "../syntaxes/index.mjs";

const root = path.join(import.meta.dirname, "..");
const repository = path.join(root, "../..");
const stage = path.join(root, "dist/package");

function write(name, content) {
  const file = path.join(stage, name);
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, content);
  return file;
}

const read = (...parts) => fs.readFileSync(path.join(...parts));

const server = process.env.PIPE_LSP ? fromCaller(process.env.PIPE_LSP) : buildRelease();
fs.rmSync(stage, { recursive: true, force: true });
fs.chmodSync(write(process.platform === "win32" ? "server/pipe-lsp.exe" : "server/pipe-lsp", read(server)), 0o755);
for (const name of ["package.json", "README.md", "language-configuration.json"]) {
  write(name, read(root, name));
}
fs.cpSync(path.join(root, "icons"), path.join(stage, "icons"), { recursive: true });
// Without a prefix they are only listed by Insert Snippet, and src/snippets.ts says where they are suggested.
const withoutPrefix = (key, value) => (key === "prefix" ? undefined : value);
write("snippets.json", JSON.stringify(JSON.parse(read(root, "snippets.json")), withoutPrefix));
write("LICENSE", read(repository, "LICENSE"));
// Without the file, vsce warns that too much may be packed.
write(".vscodeignore", "");
for (const grammar of grammars) write(`dist/syntaxes/${grammar.scopeName}.json`, JSON.stringify(grammar));

await build({
  entryPoints: [path.join(root, "src/extension.ts")],
  outfile: path.join(stage, "dist/extension.js"),
  bundle: true,
  external: ["vscode"],
  platform: "node",
  target: "node20",
  minify: true,
  keepNames: true,
});

await createVSIX({
  cwd: stage,
  packagePath: path.join(root, "pipe.vsix"),
  // The binary runs nowhere else, so VS Code should refuse the package there.
  target: `${process.platform}-${process.arch}`,
  dependencies: false,
  allowMissingRepository: true,
});
