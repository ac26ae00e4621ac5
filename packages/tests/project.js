// Small projects beside the installed tarball, and running Node in them.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import process from "node:process";

assert.ok(process.env.PIPE_INSTALLED, "Run these tests with packages/test.");

/** One file for each kind of name and encoding. It prints `PRINTED`, then throws at `THROWN_AT`. */
export const PROGRAM = {
  "main.pipe": `import { double } from "./my lib/größe.PIPE";
import { inc } from "./inc.js";
import { wide } from "./wide.pipe";
import { plain } from "./plain.mjs";
import { fail } from "./fail.pipe";
console.log(20 |> double |> inc |> [#, wide, plain].join());
fail(1);
`,
  "my lib/größe.PIPE": "export def double(n) = $$ * 2\n",
  "inc.js": "\uFEFFexport const inc = (n) => n |> # + 1;\r\n",
  "wide.pipe": Buffer.from('\uFEFFexport const wide = "é" |> #.toUpperCase();\n', "utf16le"),
  "plain.mjs": 'export const plain = "|>";\n',
  "fail.pipe": `export const fail = (n) => n
  |> # + 1 |> # * 2 |> (# > 9 || throw new RangeError("got " + #));
`,
};
export const PRINTED = "41,É,|>\n";
export const THROWN_AT = /RangeError: got 4\n\s+at .*fail\.pipe:2:40\b/;

export const BROKEN = { "main.pipe": "[1]\n  |> sum();\n" };
export const BROKEN_AT = /main\.pipe:2:6: This stage never uses its topic.*\[topic-missing\]/;

/** Positive numbers leave out line 5 of the first and line 6 of the second. */
export const SIGNS = {
  "sign.pipe": `export function sign(n) {
  const size = Math.sign(n)
    |> # * # * #;
  if (size < 0) {
    return size |> String |> #[0];
  }
  return "+";
}
`,
  "half.ts": `interface Erased {
  n: number;
}
export function half(n: Erased["n"]): number {
  if (n < 0) {
    return n |> -# / 2;
  }
  return n |> # / 2;
}
`,
};

/** By file, the lines on which a statement begins that never ran, but for a lone brace. */
export function uncoveredLines({ root }) {
  const report = JSON.parse(readFileSync(join(root, "coverage/coverage-final.json"), "utf8"));
  const files = Object.values(report).map(({ path, s, statementMap }) => {
    const text = readFileSync(path, "utf8").split("\n");
    const lines = Object.keys(s).flatMap((id) => (s[id] ? [] : statementMap[id].start.line));
    return [basename(path), lines.filter((line) => text[line - 1].trim() !== "}")];
  });
  return Object.fromEntries(files);
}

// Each builds main.pipe into dist/main.js, with `h` as the JSX factory.
export const BUILDS = {
  vite: `import { build } from "vite";
await build({
  plugins,
  logLevel: "warn",
  oxc: { jsx: { runtime: "classic", pragma: "h" } },
  build: { sourcemap: true, minify: false, lib: { entry: "main.pipe", formats: ["es"], fileName: "main" } },
});`,
  rollup: `import { rollup } from "rollup";
const bundle = await rollup({ plugins, input: "main.pipe", jsx: { mode: "classic", factory: "h" } });
await bundle.write({ file: "dist/main.js", sourcemap: true });`,
  esbuild: `import { build } from "esbuild";
await build({
  plugins, entryPoints: ["main.pipe"], outfile: "dist/main.js", bundle: true, sourcemap: true, jsxFactory: "h",
});`,
};

// Notes its process id, then becomes the real binary.
const COUNTING = `#!/bin/sh
echo $$ >> "$(dirname "$0")/started"
exec "$REAL_PIPE_LSP" "$@"
`;

export function project(files) {
  const root = realpathSync(mkdtempSync(join(process.env.PIPE_INSTALLED, "projet é ")));
  const all = {
    "package.json": '{ "type": "module" }',
    "bin/pipe-lsp": COUNTING,
    "bin/started": "",
    ...files,
  };
  for (const [name, content] of Object.entries(all)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content, { mode: 0o755 });
  }
  const binaries = { REAL_PIPE_LSP: process.env.PIPE_LSP, PIPE_LSP: join(root, "bin/pipe-lsp") };
  return {
    root,
    node: (args, env = {}) =>
      spawnSync(process.execPath, args, {
        cwd: root,
        encoding: "utf8",
        env: { ...process.env, NO_COLOR: "1", ...binaries, ...env },
      }),
    starts: () => readFileSync(join(root, "bin/started"), "utf8").split("\n").length - 1,
  };
}

export function assertPrints({ status, stdout, stderr }, expected) {
  assert.equal(status, 0, stderr);
  assert.equal(stdout, expected);
}

export function assertFails({ status, stderr }, pattern) {
  assert.equal(status, 1, stderr);
  assert.match(stderr, pattern);
}
