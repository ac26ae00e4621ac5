import assert from "node:assert/strict";
import { join } from "node:path";
import process from "node:process";
import { test } from "node:test";
import {
  BROKEN,
  BROKEN_AT,
  PRINTED,
  PROGRAM,
  THROWN_AT,
  assertFails,
  assertPrints,
  project,
} from "./project.js";

const run = (app, entry = "main.pipe", env = {}) =>
  app.node(["--import", "pipe-lsp-plugin/register", entry], env);
const ONE = { "main.pipe": "1 |> console.log;\n" };

test("one process compiles a project, and a stack names the line and column", () => {
  const app = project(PROGRAM);
  const result = run(app);
  assertFails(result, THROWN_AT);
  assert.equal(result.stdout, PRINTED);
  assert.equal(app.starts(), 1);
});

test("CommonJS, and a package without a type, share that process", () => {
  const app = project({
    "package.json": "{}",
    "main.pipe": 'import { a } from "./a.js";\nconsole.log(a);\n(await import("./fail.cjs"));\n',
    "a.js": 'exports.a = require("./plain.cjs") |> # + 1;\n',
    "plain.cjs": 'module.exports = require("./b.cjs");\n',
    "b.cjs": "module.exports = 2 |> # * 3;\n",
    "fail.cjs": '\n1 |> # + 1 |> throw new Error("got " + #);\n',
  });
  const result = run(app);
  assertFails(result, /Error: got 2\n\s+at .*fail\.cjs:2:21\b/);
  assert.equal(result.stdout, "7\n");
  assert.equal(app.starts(), 1);
});

test("a compile error names its file, line and column", () => {
  assertFails(run(project(BROKEN)), BROKEN_AT);
  assertFails(run(project({ "a.cjs": "\n1 |> f();" }), "a.cjs"), /a\.cjs:2:6: .*\[topic-missing\]/);
});

test("JavaScript in node_modules is left to Node", () => {
  const app = project({
    "main.pipe": 'import "dep/a.mjs";',
    "node_modules/dep/a.mjs": "1 |> console.log;",
  });
  assertFails(run(app), /SyntaxError: Unexpected token '>'/);
});

test("the binary is found on PATH", () => {
  const app = project(ONE);
  const PATH = `${join(app.root, "bin")}:${process.env.PATH}`;
  assertPrints(run(app, "main.pipe", { PIPE_LSP: "", PATH }), "1\n");
  assert.equal(app.starts(), 1);
});

test("a missing binary says what to do", () => {
  const app = project(ONE);
  assertFails(
    run(app, "main.pipe", { PIPE_LSP: "", PATH: app.root }),
    /Cannot start pipe-lsp.*cargo install.*PIPE_LSP/,
  );
});

test("a process that died is replaced", () => {
  const app = project({
    "main.pipe": `import { readFileSync } from "node:fs";
process.kill(Number(readFileSync("bin/started", "utf8")), "SIGKILL");
await import("./later.pipe");
`,
    "later.pipe": "2 |> console.log;\n",
  });
  assertPrints(run(app), "2\n");
  assert.equal(app.starts(), 2);
});

test("a process that keeps dying is reported with its last words", () => {
  const app = project({
    ...ONE,
    "bin/pipe-lsp": "#!/bin/sh\necho 'no such command' >&2\nexit 2\n",
  });
  assertFails(run(app), /ended twice \(status 2\) on .*main\.pipe\.\nno such command/);
});
