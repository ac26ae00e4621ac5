import assert from "node:assert/strict";
import { describe, test } from "node:test";
import {
  BROKEN,
  BROKEN_AT,
  BUILDS,
  PRINTED,
  PROGRAM,
  THROWN_AT,
  assertFails,
  assertPrints,
  project,
} from "./project.js";

for (const [bundler, script] of Object.entries(BUILDS)) {
  const withBuild = (files, options = "") =>
    project({
      ...files,
      "build.js": `import pipe from "pipe-lsp-plugin/${bundler}";\nconst plugins = [pipe(${options})];\n${script}`,
    });

  describe(bundler, () => {
    test("one process compiles a project, and the map names the line and column", () => {
      const app = withBuild(PROGRAM);
      assertPrints(app.node(["build.js"]), "");
      assert.equal(app.starts(), 1);
      const result = app.node(["--enable-source-maps", "dist/main.js"]);
      assertFails(result, THROWN_AT);
      assert.ok(result.stderr.includes(`${app.root}/fail.pipe:2:40`), result.stderr);
      assert.equal(result.stdout, PRINTED);
    });

    test("a compile error names its file, line and column", () => {
      assertFails(withBuild(BROKEN).node(["build.js"]), BROKEN_AT);
    });

    test("JSX in .pipe and .jsx files follows the bundler's settings", () => {
      const app = withBuild({
        "main.pipe":
          'import "./h.js";\nimport { b } from "./b.jsx";\nb |> <p>{#}</p> |> console.log;\n',
        "b.jsx": "export const b = 1 |> <b>{#}</b>;\n",
        "h.js": "globalThis.h = (tag, _, child) => `${tag}(${child})`;\n",
      });
      assertPrints(app.node(["build.js"]), "");
      assertPrints(app.node(["dist/main.js"]), "p(b(1))\n");
    });

    test("options choose the binary and the dialect", () => {
      const options = '{ binary: process.env.REAL_PIPE_LSP, dialect: "hack", topic: "^^" }';
      const app = withBuild(
        { "main.pipe": 'import "./a.js";', "a.js": "1 |> console.log(^^ + 1);" },
        options,
      );
      assertPrints(app.node(["build.js"], { PIPE_LSP: "absent" }), "");
      assertPrints(app.node(["dist/main.js"]), "2\n");
    });
  });
}

test("esbuild's own choice of loader holds for a compiled file", () => {
  const app = project({
    "a.js": "1 |> <b>{#}</b> |> console.log;\n",
    "build.js": `import { build } from "esbuild";
import pipe from "pipe-lsp-plugin/esbuild";
await build({ plugins: [pipe()], entryPoints: ["a.js"], loader: { ".js": "jsx" } });`,
  });
  const { status, stdout, stderr } = app.node(["build.js"]);
  assert.equal(status, 0, stderr);
  assert.match(stdout, /React\.createElement\("b"/);
});
