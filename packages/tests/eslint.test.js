import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, test } from "node:test";
import { assertPrints, project } from "./project.js";

const IMPORTS = `import js from "@eslint/js";
import pipe from "pipe-lsp-plugin/eslint";
`;
const TS = 'import ts from "typescript-eslint";\n';
const config = (list, imports = "") => `${IMPORTS}${imports}export default [${list}];\n`;
const RECOMMENDED = config("js.configs.recommended, pipe.configs.recommended");

/** Each finding as `file:line:column rule`. */
function lint(eslint, files, ...flags) {
  const made = project(files);
  const bin = `../node_modules/${eslint}/bin/eslint.js`;
  const { stdout, stderr, status } = made.node([bin, "--format", "json", ...flags, "src"]);
  assert.ok(status < 2, stderr);
  const messages = JSON.parse(stdout).flatMap(({ filePath, messages }) =>
    messages.map((it) => ({ ...it, file: filePath.split(/[\\/]/).at(-1) })),
  );
  const found = messages.map((it) => `${it.file}:${it.line}:${it.column} ${it.ruleId}`);
  return { ...made, messages, found };
}

const CLEAN = {
  "src/all.pipe": `# Bills é😀
import { f, g, Order, Row } from "./lib.js";
export def invoice(price: float, rows: list[Row] = [1]) -> str | None =
    f(1) as original |   # a comment
    [f, g(1), new Order] as net |
    f($$) if $$ > rows else g if rows else g(net) |
    g(original, net, $$)
export async def every(a, b, ...c) = f | import({});
composite total(expression<number> $rows, attribute $field = id) {
  return $rows.reduce((sum, row) => sum + row.$field, 0);
}
export const y = f as k
  |> total(#, price) as _ignored |> (# ?? throw new Error(k)) as k
  |> new Order |> <p>{#}{k}</p> |> Array |> Boolean
  |> f.g`,
  "src/hack/pipe.toml": 'dialect = "hack"\ntopic = "%"\n',
  "src/hack/a.js": "export default [1] |> %.at(0) |> typeof% |> (% ? 1 : 2);\n",
  "src/fsharp/pipe.toml": 'dialect = "fsharp"\n',
  "src/fsharp/b.mjs": "export default async (f) => 1 |> f(?, 2) |> await |> x => x + 1 |> f(3);\n",
  "src/plain.cjs": 'module.exports = "|>";\nreturn;\n',
};

const WRONG = {
  "src/names.pipe": `import { used, unused } from "x";
def idle(a, b) = used(1)
composite spare(expression $e, attribute $a) { return $e; }
export const v = early as early |> missing as late |> used(#, early, $$);
export const w = late |> Math;
`,
  "src/stage.js": "export default [1]\n  |> Math.max();\n",
  "src/syntax.js": 'export default "😀" |> # + ;\n',
};

const FIXABLE = `# a comment
const out = [], o = { f: (a, b) => [a, b], 'k': 2 };
def first(x, n) = Math.pow(2) | o["f"](n) as pair | ($$ && (n | 1)) + pair.length  # another
def picked(x) = Array if x > 1 else String
def bits(x) = $$ ? (x | 4) : 0
composite get(expression $e, attribute $a) { return [$e["$a"], { $a: $e.$a }]; }
composite bump(expression $n) { return $n++; }
composite twice(expression $n) { return bump($n) + bump($n); }
let count = 0;
out.push(7 + twice(count) - 1);
var a = 0;
let kept = 3 |> Array |> #.length;
out.push(first(3, 4), picked(2), bits(1), get(o, k), kept, [1] |> new Set |> #.size);
out.push((2 |> # + 1) * 2, Math.pow(1 |> # + 1, 3), !!(0 |> # + 1), (1 |> # - 1) ? false : true);
out.push(a || (a = 5) |> # + 1, a, 2 |> "n" + #, {} |> Object.assign |> typeof #);
out.push(1 |> (function () { return 7; }).bind(#) |> #(), "8" |> parseInt, 0 |> Boolean);
a = a * (1 |> # + 1);
out.push(a
|> String
        |> [#].map(function (it) { return it + # |> #.length; }));
console.log(JSON.stringify(out))
`;

const EVERY_RULE = (eslint) => `import { builtinRules } from "${eslint}/use-at-your-own-risk";
const rules = Object.fromEntries([...builtinRules.keys()].map((name) => [name, "warn"]));
rules["comma-dangle"] = ["warn", "always"];
rules["logical-assignment-operators"] = ["warn", "always"];
`;

for (const eslint of ["eslint", "eslint10"]) {
  describe(eslint, () => {
    test("finds the mistakes and nothing else, with one compiler", () => {
      const run = lint(eslint, { "eslint.config.js": RECOMMENDED, ...CLEAN, ...WRONG });
      assert.deepEqual(run.found, [
        "names.pipe:1:16 no-unused-vars",
        "names.pipe:2:5 no-unused-vars",
        "names.pipe:2:13 no-unused-vars",
        "names.pipe:3:11 no-unused-vars",
        "names.pipe:3:42 no-unused-vars",
        "names.pipe:4:18 no-undef",
        "names.pipe:4:36 no-undef",
        "names.pipe:4:47 pipe/diagnostics",
        "names.pipe:4:47 no-unused-vars",
        "names.pipe:4:70 no-undef",
        "names.pipe:5:18 no-undef",
        "names.pipe:5:26 no-obj-calls",
        "stage.js:2:6 pipe/diagnostics",
        "syntax.js:1:28 null",
      ]);
      assert.match(run.messages.at(-2).message, /never uses its topic.*\[topic-missing\]/);
      assert.match(run.messages.at(-1).message, /^Parsing error: .*\[syntax\]/);
      assert.equal(run.starts(), 1);
    });

    test("the fixes of all core rules keep the meaning", () => {
      const all = config("pipe.configs.recommended, { rules }", EVERY_RULE(eslint));
      const files = { "eslint.config.js": all, "before.pipe": FIXABLE, "src/main.pipe": FIXABLE };
      const { node, root, messages } = lint(eslint, { ...files, "src/all.pipe": CLEAN["src/all.pipe"] }, "--fix");
      assert.deepEqual(messages.filter((it) => /^(pipe|null)/.test(it.ruleId)), []);
      const run = (file) => node(["--import", "pipe-lsp-plugin/register", file]);
      const before = run("before.pipe");
      assert.match(before.stdout, /^\[7,/, before.stderr);
      assertPrints(run("src/main.pipe"), before.stdout);
      const fixed = readFileSync(join(root, "src/main.pipe"), "utf8");
      for (const text of ["const kept", "`n${#}`", "o.f(n)"]) assert.ok(fixed.includes(text), fixed);
    });
  });
}

const TYPED = {
  "src/a.tpipe": `import type { Order, Idle } from "./lib";
export def first<T>(xs: readonly T[], _?: Order) -> T | undefined = $$.at(_ ? 0 : 1)
export const label = "{}" |> JSON.parse as Order as order |> new Set<any> |> [#, order];
`,
  "src/b.ts": "const n = 1;\nn |> Array<number>;\nexport const m = <string>(n |> String);\n",
  "src/c.pipe": "export def f(a, b) = Array(1)\n",
  "src/plain.ts": "export async function f(): Promise<void> {\n  await 1;\n}\n",
  "tsconfig.json": '{ "compilerOptions": { "strict": true, "types": [], "lib": ["es2020"] } }',
};
const IN_TYPED = [
  "a.tpipe:1:22 @typescript-eslint/no-unused-vars",
  "a.tpipe:3:70 @typescript-eslint/no-explicit-any",
  "c.pipe:1:17 @typescript-eslint/no-unused-vars",
  "c.pipe:1:22 @typescript-eslint/no-array-constructor",
];

test("typescript-eslint's rules work before ours", () => {
  const list = "js.configs.recommended, ...ts.configs.recommended, pipe.configs.recommended";
  assert.deepEqual(lint("eslint", { "eslint.config.js": config(list, TS), ...TYPED }).found, IN_TYPED);
});

test("they work after ours, and those that need types run on files without Pipe's syntax", () => {
  const list = `js.configs.recommended, pipe.configs.recommended, ...ts.configs.recommendedTypeChecked,
    { languageOptions: { parserOptions: { projectService: true } } }`;
  assert.deepEqual(lint("eslint10", { "eslint.config.js": config(list, TS), ...TYPED }).found, [
    ...IN_TYPED,
    "plain.ts:2:3 @typescript-eslint/await-thenable",
  ]);
});

test("React's rules see a tacit stage as a call", () => {
  const hooks = 'import hooks from "eslint-plugin-react-hooks";\n';
  const { found } = lint("eslint10", {
    "eslint.config.js": config("pipe.configs.recommended, hooks.configs.flat.recommended", hooks),
    "src/a.pipe": `import { useEffect, useState, useThing } from "react";
export def useOwn(x) = useThing | useThing($$, 1)
export def plain(x) = useThing
export function View({ id }) {
  const [value, setValue] = 0 |> useState;
  useEffect(() => { id |> setValue; }, [id]);
  useEffect(() => { id |> setValue; }, []);
  return value ? (id |> useThing) : <p />;
}
`,
  });
  assert.deepEqual(found, [
    "a.pipe:3:23 react-hooks/rules-of-hooks",
    "a.pipe:7:40 react-hooks/exhaustive-deps",
    "a.pipe:8:25 react-hooks/rules-of-hooks",
  ]);
});

test("a CommonJS configuration loads, and plain files start no compiler", () => {
  const { found, starts } = lint("eslint", {
    "eslint.config.cjs": `const pipe = require("pipe-lsp-plugin/eslint");
module.exports = [pipe.configs.recommended, { rules: { "no-undef": "error" } }];`,
    "src/a.js": "missing();\n",
  });
  assert.deepEqual(found, ["a.js:1:1 no-undef"]);
  assert.equal(starts(), 0);
});
