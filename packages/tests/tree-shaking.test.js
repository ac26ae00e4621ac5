import assert from "node:assert/strict";
import { test } from "node:test";
import { project } from "./project.js";

// Each prints the bundle of main.js.
const BUNDLERS = {
  esbuild: `import { build } from "esbuild";
const { outputFiles } = await build({ plugins, entryPoints: ["main.js"], bundle: true, format: "esm", write: false });
console.log(outputFiles[0].text);`,
  rollup: `import { rollup } from "rollup";
const bundle = await rollup({ plugins, input: "main.js" });
console.log((await bundle.generate({})).output[0].code);`,
};

const LIBRARY = `import { wrap } from "./wrap.js";
export const used = "used" |> [#, #];
export const literal = ["unused 1"] |> ({ a: #, b: # });
export const captured = { k: "unused 2" } as first |> [#, first] |> (() => #);
/** Marked, on several lines. */
export var marked = function () {
  return "unused 3";
} |> /*#__PURE__*/ wrap
  |> /* @__PURE__ */ wrap(#, Math.PI);
export const head = /*#__PURE__*/ wrap("unused 4") |> /*#__PURE__*/ wrap;
export const inner = /*#__PURE__*/ wrap(["unused 5"] |> [#, #]);
export class Holder { static field = ["unused 6"] |> [#, #]; }
/*#__NO_SIDE_EFFECTS__*/ function quiet(value) { return wrap(value); }
export const declared = quiet("unused 7")
  |> quiet
  |> quiet;
export const builtIn = ["unused 8", typeof window, Uint8Array] |> [#, #];
export const halfMarked = /*#__PURE__*/ wrap("effect 1") |> wrap;
export const otherHalf = wrap("effect 2") |> /*#__PURE__*/ #.at(0);
export const inCallee = wrap("effect 3") |> /*#__PURE__*/ new #.constructor();
`;

for (const [bundler, script] of Object.entries(BUNDLERS)) {
  test(`${bundler} drops an unused pipeline, unless it has an effect`, () => {
    const { status, stdout, stderr } = project({
      "main.js": 'import { used } from "./library.pipe";\nconsole.log(used);\n',
      "library.pipe": LIBRARY,
      "wrap.js": "export function wrap(value) { console.log(value); return [value]; }\n",
      "build.js": `import pipe from "pipe-lsp-plugin/${bundler}";\nconst plugins = [pipe()];\n${script}`,
    }).node(["build.js"]);
    assert.equal(status, 0, stderr);
    assert.deepEqual(stdout.match(/"(used|unused \d|effect \d)"/g), [
      '"used"',
      '"used"',
      '"effect 1"',
      '"effect 2"',
      '"effect 3"',
    ]);
  });
}

test("rollup drops a pipeline of functions that it finds harmless, beside one that it keeps", () => {
  const { status, stdout, stderr } = project({
    "main.js": 'import { used } from "./library.pipe";\nconsole.log(used);\n',
    "library.pipe": `const twice = (text) => text + text;
export const unused = twice("unused")
  |> twice
  |> twice;
export const used = prompt("used") |> [#, #];
`,
    "build.js": `import pipe from "pipe-lsp-plugin/rollup";\nconst plugins = [pipe()];\n${BUNDLERS.rollup}`,
  }).node(["build.js"]);
  assert.equal(status, 0, stderr);
  assert.deepEqual(stdout.match(/"(un)?used"/g), ['"used"']);
});
