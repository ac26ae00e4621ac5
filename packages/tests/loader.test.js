import assert from "node:assert/strict";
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

test("Node prints nothing of its own", () => {
  const { stdout, stderr } = run(project(ONE));
  assert.deepEqual({ stdout, stderr }, { stdout: "1\n", stderr: "" });
});

test("the loader works from NODE_OPTIONS, and the entry is main as a plain one is", () => {
  const text = 'import "./other.pipe";\nconsole.log(import.meta.main);\n';
  const app = project({
    "main.pipe": text,
    "main.js": text,
    "other.pipe": "import.meta.main |> Boolean |> console.log;",
    "plain.js": "console.log(import.meta.main);",
  });
  const expected = `false\n${app.node(["plain.js"]).stdout}`;
  for (const entry of ["main.pipe", "main.js"]) {
    assertPrints(app.node([entry], { NODE_OPTIONS: "--import pipe-lsp-plugin/register" }), expected);
  }
});

test("U+2028 and U+2029 end no reply, whether or not the binary escapes them", () => {
  const files = {
    "main.pipe": `import a from "./a\u2028.cjs"; import b from "./b.js"; // \u2029
"\u2028" |> # + a + b |> escape |> console.log;`,
    "a\u2028.cjs": 'module.exports = "\u2029" |> # + "é".repeat(0);',
    "b.js": `export default "\u2028"; // ${"é".repeat(100_000)}`,
  };
  const unescaping = `#!/bin/sh
"$REAL_PIPE_LSP" "$@" | sed -u 's/\\\\u2028/\u2028/g; s/\\\\u2029/\u2029/g'
`;
  for (const binary of [{}, { "bin/pipe-lsp": unescaping }]) {
    assertPrints(run(project({ ...files, ...binary })), "%u2028%u2029%u2028\n");
  }
});

test("`require` runs a .pipe file as a module", () => {
  const app = project({
    "package.json": '{ "type": "commonjs" }',
    "main.cjs": 'require("./bare.pipe");\nconsole.log(require("./lib.pipe").two);\n',
    "bare.pipe": "(function () { return this; })() |> console.log(#, this, typeof module);",
    "lib.pipe": "export const two = 1 |> # + 1;",
  });
  assertPrints(run(app, "main.cjs"), "undefined undefined undefined\n2\n");
  const older = run(app, "main.cjs", { NODE_OPTIONS: "--no-experimental-require-module" });
  assertFails(older, /bare\.pipe is a module, which this Node cannot `require`/);
});

test("CommonJS keeps the whole of `require`, compiled or not", () => {
  const app = project({
    "package.json": "{}",
    "main.pipe": 'import "./a.js";\nimport "./b.cjs";\nimport "dep";\n',
    "a.js": "typeof require.cache |> console.log;",
    "b.cjs": "typeof require.cache |> console.log;",
    "node_modules/dep/index.js": "console.log(typeof require.cache);",
  });
  assertPrints(run(app), "object\n".repeat(3));
});

test("a worker loads Pipe files", () => {
  const app = project({
    "main.pipe": `import { Worker } from "node:worker_threads";
new Worker(new URL("job.js", import.meta.url)).on("message", console.log);`,
    "job.js": `import { parentPort } from "node:worker_threads";
1 |> # + 1 |> parentPort.postMessage(#);`,
  });
  assertPrints(run(app), "2\n");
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
