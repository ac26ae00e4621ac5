import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { BROKEN, BROKEN_AT, SIGNS, project, uncoveredLines } from "./project.js";

function jestProject(files, config = {}) {
  const all = { preset: "pipe-lsp-plugin", cacheDirectory: "<rootDir>/cache", ...config };
  const app = project({ "package.json": "{}", "jest.config.json": JSON.stringify(all), ...files });
  const jest = (args, flags = []) =>
    app.node([...flags, "../node_modules/jest/bin/jest.js", ...args]);
  return { ...app, jest };
}

function assertPasses({ status, stderr }, count) {
  assert.equal(status, 0, stderr);
  assert.match(stderr, new RegExp(`Tests: +${count} passed, ${count} total`));
}

const COVERAGE = ["--coverage", "--coverageReporters=json"];
const SIGN_TEST = `import { sign } from "./sign.pipe";
import { half } from "./half.js";
test("sign", () => { 4 |> half |> sign |> expect(#).toBe("+"); });
`;

test("with no Babel configuration, one process serves all workers", () => {
  const app = jestProject({
    "mock.test.pipe": `import { price } from "./price.pipe";
import { view } from "./view.pipe";
jest.mock("./price.pipe", () => ({ price: () => Math.abs(-2) |> [#, #] }));
test("hoisted", () => { price() |> expect(#).toEqual([2, 2]); });
test("JSX", () => { view(1) |> expect(#).toEqual(["b", 2]); });
`,
    "price.pipe": "export def price(n) = $$ * 2\n",
    "view.pipe": "export const view = (n) => n + 1 |> <b>{#}</b>;\n",
    "node_modules/react/jsx-runtime.js": "exports.jsx = (tag, { children }) => [tag, children];",
    "typed.test.tpipe": `import { all } from "./all.js";
enum Size { Two = 2 }
test("types", async () => {
  Size.Two |> all.inc |> expect(# as number).toBe(3);
  (await import("./wide.pipe")).wide |> expect(#).toBe("É");
});
`,
    "all.ts": 'export * as all from "./inc";\n',
    "inc.ts": "export const inc = (n: number): number => n + 1;\n",
    "wide.pipe": Buffer.from('\uFEFFexport const wide = "é" |> #.toUpperCase();\n', "utf16le"),
    "script.test.js": `const self = function () { return this; };
test("a script stays sloppy", () => { self() |> expect(#).toBeDefined(); });
`,
  });
  assertPasses(app.jest(["--maxWorkers=2", "--no-cache"]), 4);
  assert.equal(app.starts(), 1);
});

test("stack traces, code frames and our own errors name the user's line", () => {
  const app = jestProject({
    "thrown.test.js": 'test("throws", () => require("./fail.pipe").fail(1));\n',
    "fail.pipe": `export const fail = (n) => n
  |> # + 1 |> # * 2 |> (# > 9 || throw new RangeError("got " + #));
`,
    "broken.test.js": 'require("./main.pipe");\n',
    ...BROKEN,
  });
  const { status, stderr } = app.jest(["--runInBand"]);
  assert.equal(status, 1);
  assert.match(stderr, /> 2 \| {3}\|> # \+ 1 [^]*\(fail\.pipe:2:40\)/);
  assert.match(stderr, BROKEN_AT);
  assert.match(stderr, /> 2 \| {3}\|> sum\(\);/);
});

for (const provider of ["babel", "v8"]) {
  test(`${provider} coverage is on the user's lines`, () => {
    const app = jestProject({ ...SIGNS, "a.test.pipe": SIGN_TEST }, { coverageProvider: provider });
    assertPasses(app.jest(COVERAGE), 1);
    assert.deepEqual(uncoveredLines(app), { "half.ts": [6], "sign.pipe": [5] });
  });
}

test("ES modules, with coverage", () => {
  const app = jestProject(
    {
      ...SIGNS,
      "package.json": '{ "type": "module" }',
      "a.test.pipe": `${SIGN_TEST}const url = await import.meta.url;
test("a module", () => { url |> expect(#).toMatch(/a.test.pipe$/); });`,
    },
    { extensionsToTreatAsEsm: [".pipe", ".tpipe", ".ts"] },
  );
  assertPasses(app.jest(COVERAGE, ["--experimental-vm-modules"]), 2);
  assert.deepEqual(uncoveredLines(app), { "half.ts": [6], "sign.pipe": [5] });
});

test("the project's Babel runs after us, and the cache follows the dialect", () => {
  const app = jestProject(
    {
      "babel.config.js": `const answer = () => ({ visitor: { Identifier({ node }) {
  if (node.name === "ANSWER") node.name = "Infinity";
} } });
module.exports = {
  presets: [["@babel/preset-env", { targets: { node: "current" } }], "@babel/preset-typescript"],
  plugins: [answer],
};`,
      "pipe.toml": 'dialect = "hack"\n',
      "a.test.ts": `import { ok } from "node:assert";
test("hack", () => { (ANSWER as number) |> ok(% > 9); });`,
    },
    { preset: undefined, transform: { "\\.[jt]s$": "pipe-lsp-plugin/jest" } },
  );
  assertPasses(app.jest([]), 1);
  const toml = join(app.root, "pipe.toml");
  writeFileSync(toml, `${readFileSync(toml, "utf8")}topic = "^^"\n`);
  const { status, stderr } = app.jest([]);
  assert.equal(status, 1);
  assert.match(stderr, /a\.test\.ts:2:\d+: /);
});
