import assert from "node:assert/strict";
import { describe, test } from "node:test";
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

const BABEL = `{
  test: /\\.jsx?$/,
  exclude: /node_modules/,
  loader: "babel-loader",
  options: { plugins: [["@babel/plugin-transform-react-jsx", { pragma: "h" }]] },
}`;

const BUILD = `compiler.run((error, stats) => {
  if (error || stats.hasErrors() || stats.hasWarnings()) console.error(error ?? stats.toString("errors-warnings"));
  process.exitCode = error || stats.hasErrors() ? 1 : 0;
});`;

// After each build it prints what the bundle does, and makes the next change.
const WATCH = `const { execFileSync } = require("node:child_process");
const { writeFileSync } = require("node:fs");
const changes = [
  ["main.pipe", 'import a from "./a.js"; a + 1 |> console.log;'],
  ["pipe.toml", 'dialect = "hack"'],
  ["pipe.toml", 'dialect = "pipe"'],
];
let last;
const watching = compiler.watch({}, (error, stats) => {
  if (error) throw error;
  const now = stats.hasErrors() ? "error\\n" : execFileSync(process.execPath, ["dist/main.cjs"], { encoding: "utf8" });
  if (now === last) return;
  process.stdout.write((last = now));
  if (changes.length > 0) writeFileSync(...changes.shift());
  else watching.close(() => {});
});
setTimeout(() => process.exit(2), 120_000).unref();`;

for (const [bundler, name] of [
  ["webpack", "webpack"],
  ["rspack", "@rspack/core"],
]) {
  const withBuild = (files, { rules = "", options = "", script = BUILD } = {}) =>
    project({
      ...files,
      "build.cjs": `const pipe = require("pipe-lsp-plugin/${bundler}");
import("${name}").then(({ default: bundle }) => {
const compiler = bundle({
  mode: "none",
  target: "node",
  entry: "./main.pipe",
  devtool: "source-map",
  output: { filename: "main.cjs", devtoolModuleFilenameTemplate: "[absolute-resource-path]" },
  module: { rules: [${rules}] },
  plugins: [pipe(${options})],
});
${script}
});`,
    });

  describe(bundler, () => {
    test("one process compiles a project, and the map leads through Babel to the line and column", () => {
      const app = withBuild(PROGRAM, { rules: BABEL });
      assertPrints(app.node(["build.cjs"]), "");
      assert.equal(app.starts(), 1);
      const result = app.node(["--enable-source-maps", "dist/main.cjs"]);
      assertFails(result, THROWN_AT);
      assert.equal(result.stdout, PRINTED);
    });

    test("a compile error names its file, line and column", () => {
      assertFails(withBuild(BROKEN).node(["build.cjs"]), BROKEN_AT);
    });

    test("JSX goes to the project's Babel rule, types are removed, and names are found", () => {
      const files = {
        "main.pipe": `import "./strict";
import { b } from "./b";
import text from "./strict.pipe?raw";
globalThis.h = (tag, _, child) => \`\${tag}(\${child})\`;
b() |> <p>{#}</p> |> console.log(#, text.includes("|>"));
`,
        "strict.pipe": "(function () { return this; })() |> console.log;\n",
        "b.tpipe":
          'import { one } from "./one.js";\nexport const b = (): string => one |> <b>{#}</b>;\n',
        "one.ts": "export const one: number = 3 |> ^^ - 2;\n",
        "package.json": "{}",
        "pipe.toml": 'topic = "^^"\n',
      };
      const raw = '{ resourceQuery: /raw/, type: "asset/source" }';
      const app = withBuild(files, { rules: `{ oneOf: [${raw}, ${BABEL}] }` });
      assertPrints(app.node(["build.cjs"]), "");
      assertPrints(app.node(["dist/main.cjs"]), "undefined\np(b(1)) true\n");
    });

    test("options choose the binary and the dialect", () => {
      const options = '{ binary: process.env.REAL_PIPE_LSP, dialect: "hack", topic: "@@" }';
      const app = withBuild({ "main.pipe": "1 |> console.log(@@ + 1);" }, { options });
      assertPrints(app.node(["build.cjs"], { PIPE_LSP: "absent" }), "");
      assertPrints(app.node(["dist/main.cjs"]), "2\n");
    });

    test("watching follows a source, and a configuration that comes and changes", () => {
      const files = {
        "main.pipe": 'import a from "./a.js"; a |> console.log;',
        "a.js": "export default 1 |> # + 1;",
      };
      const app = withBuild(files, { script: WATCH });
      assertPrints(app.node(["build.cjs"]), "2\n3\nerror\n3\n");
      assert.equal(app.starts(), 1);
    });
  });
}

test("the loader alone has webpack watch what a tsconfig.json extends", () => {
  const app = project({
    "main.tpipe": "1 as number |> console.log;",
    "tsconfig.json": '{ "extends": "./base.json" }',
    "base.json": "{}",
    "build.js": `import { resolve } from "node:path";
import webpack from "webpack";
const rules = [{ test: /pipe$/, loader: "pipe-lsp-plugin/loader" }];
webpack({ mode: "none", entry: "./main.tpipe", module: { rules } }, (error, { compilation }) => {
  console.log(error, compilation.errors, compilation.fileDependencies.has(resolve("base.json")));
});`,
  });
  assertPrints(app.node(["build.js"]), "null [] true\n");
});
