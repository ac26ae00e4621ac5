import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { BUILDS, assertFails, assertPrints, project } from "./project.js";

const PROGRAM = {
  "main.tpipe": `import { Size, Box, type Sized } from "./plain.js";
import { Unused } from "./types.js";
import { fail, inc } from "./piped.mjs";
const box: Sized & Unused = Size.Large |> new Box(#);
box.size |> inc |> console.log(#, Object.keys(box).join());
fail(1);
`,
  "plain.ts": `export interface Sized { size: number }
export enum Size { Small = 1, Large }
export class Box { declared?: number; constructor(readonly size: Size) {} }
`,
  "types.ts": 'export type Unused = {};\nconsole.log("never");\n',
  "piped.mts": `export def inc(n: number) -> number = $$ + 1
interface Gone {}
export const fail = (n: number): never => n
  |> (# as number) + 1 |> throw new RangeError("got " + #);
`,
  "tsconfig.json": '{ "compilerOptions": { "useDefineForClassFields": false } }',
};
const THROWN_AT = /RangeError: got 2\n\s+at .*piped\.mts:4:33\b/;

const run = (app, entry) => app.node(["--import", "pipe-lsp-plugin/register", entry]);

describe("the loader", () => {
  test("removes types, and a stack names the line and column", () => {
    const app = project(PROGRAM);
    const result = run(app, "main.tpipe");
    assertFails(result, THROWN_AT);
    assert.equal(result.stdout, "3 size\n");
    assert.equal(app.starts(), 1);
  });

  test("takes CommonJS in each of TypeScript's spellings", () => {
    const app = project({
      "main.ts": `import a, { n } from "./a.cjs";\nimport { c } from "./lib";\nconsole.log(n, a.n, c);\n`,
      "a.cts": 'import b = require("./b.cjs");\nexport const n: number = b.twice(2);\n',
      "b.cts": "export = { twice: (n: number) => n * 2 };\n",
      "lib/index.ts": "export const c: string = typeof require;\n",
    });
    assertPrints(run(app, "main.ts"), "4 4 undefined\n");
    assertPrints(run(app, "a.cts"), "");
  });

  test("reports a mistake in a file without pipelines", () => {
    const app = project({ "main.ts": "let a: number;\nlet a;\n" });
    assertFails(run(app, "main.ts"), /main\.ts:2:5: .*\[syntax\]/);
  });
});

for (const [bundler, script] of Object.entries(BUILDS)) {
  const built = (files) => {
    const imports = `import pipe from "pipe-lsp-plugin/${bundler}";\nconst plugins = [pipe()];\n`;
    const app = project({ ...files, "build.js": imports + script.replace(".pipe", ".tpipe") });
    assertPrints(app.node(["build.js"]), "");
    return app.node(["--enable-source-maps", "dist/main.js"]);
  };

  describe(bundler, () => {
    test("bundles TypeScript with the project's tsconfig.json, and maps it back", () => {
      const result = built(PROGRAM);
      assertFails(result, THROWN_AT);
      assert.equal(result.stdout, "3 size\n");
    });

    test("compiles the JSX and the classes of a .tpipe file as those of a .tsx file", () => {
      const result = built({
        "main.tpipe": `import { h } from "./h.ts";
class A { a?: number }
new A() as object |> Object.keys(#).length |> <p>{#}</p> |> console.log;
`,
        // Rollup takes the factory for a global.
        "h.ts": `export const h = (tag: string, _: null, child: number) => tag + "(" + child + ")";
Object.assign(globalThis, { h });
`,
        "tsconfig.json": '{ "compilerOptions": { "target": "es2020", "jsxFactory": "h" } }',
      });
      assertPrints(result, "p(0)\n");
    });
  });
}

test("Vite's development server scans and serves TypeScript", () => {
  const app = project({
    "index.html": '<script type="module" src="/main.tpipe"></script>',
    "main.tpipe": 'import { a } from "./a.js";\n(a as number) |> console.log;\n',
    "a.ts": 'import dep from "dep";\nexport const a = <number>dep |> # + 1;\n',
    "node_modules/dep/package.json": '{ "name": "dep", "main": "index.js" }',
    "node_modules/dep/index.js": "module.exports = 3;\n",
    "serve.js": `import { createServer } from "vite";
import pipe from "pipe-lsp-plugin/vite";
const server = await createServer({
  plugins: [pipe()], logLevel: "warn", server: { middlewareMode: true, ws: false, watch: null },
});
const { depsOptimizer } = server.environments.client;
await depsOptimizer.scanProcessing;
const { discovered, optimized } = depsOptimizer.metadata;
console.log(Object.keys({ ...discovered, ...optimized }).join());
await server.ssrLoadModule("/main.tpipe");
await server.close();
`,
  });
  assertPrints(app.node(["serve.js"]), "dep\n4\n");
});
