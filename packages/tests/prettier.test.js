import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import process from "node:process";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { Generator, TOPICAL } from "./pipelines.js";
import { assertPrints, project } from "./project.js";

const DIALECTS = {
  pipe: 'dialect = "pipe"',
  smart: 'dialect = "smart"',
  minimal: 'dialect = "minimal"',
  fsharp: 'dialect = "fsharp"',
  percent: 'dialect = "hack"\ntopic = "%"',
  caret: 'dialect = "hack"\ntopic = "^"',
  ats: 'dialect = "hack"\ntopic = "@@"',
};
const { root } = project(
  Object.fromEntries(Object.entries(DIALECTS).map(([name, text]) => [`${name}/pipe.toml`, text])),
);
const require = createRequire(join(root, "index.js"));
const load = (name) => import(pathToFileURL(require.resolve(name)).href);
const { default: prettier } = await load("prettier");
const { default: plugin } = await load("pipe-lsp-plugin/prettier");
const { parsers } = require("prettier/plugins/babel");

const STYLES = [
  {},
  { printWidth: 40, semi: false },
  { printWidth: 120, tabWidth: 4, arrowParens: "avoid" },
  { printWidth: 60, useTabs: true, trailingComma: "none" },
];
const ROUNDS = Number(process.env.PIPE_ROUNDS ?? 1);
const rounds = (styles) =>
  Array.from({ length: ROUNDS }, () => styles)
    .flat()
    .entries();

const format = (file, text, style) =>
  prettier.format(text, { filepath: join(root, file), plugins: [plugin], ...style });

function run(file, input, ...args) {
  const [folder, name] = file.split("/");
  const { root: cwd } = project({ "pipe.toml": DIALECTS[folder], [name]: input });
  const { status, stdout, stderr } = spawnSync(process.env.PIPE_LSP, [...args, name], {
    cwd,
    encoding: "utf8",
  });
  assert.equal(status, 0, stderr);
  return { stdout, text: readFileSync(join(cwd, name), "utf8") };
}

const LAYOUT = /^(start|end|loc|range|extra|comments|errors|__contentEnd|\w+Comments)$/;

/** The desugared statements, with their trees but for layout. */
function meaning(file, text) {
  // The form `js` depends on where lines break.
  const { stdout } = run(file, text, "desugar", "--form", "nested");
  const { body } = parsers["babel-ts"].parse(stdout, {}).program;
  const kept = (key, value) => {
    if (LAYOUT.test(key)) return undefined;
    const isLayout = (it) =>
      it?.type === "EmptyStatement" || (it?.type === "JSXText" && !it.value.trim());
    if (value?.type === "JSXText") return value.value.trim();
    return Array.isArray(value) ? value.filter((it) => !isLayout(it)) : value;
  };
  const described = (it) => ({ tree: JSON.stringify(it, kept), code: stdout.slice(it.start, it.end) });
  return kept("body", body).map(described);
}

const remarks = (text) => text.match(/remark\w*/g) ?? [];

async function assertSound(file, source, style = {}) {
  const once = await format(file, source, style);
  assert.equal(await format(file, once, style), once, "a second run changes it");
  const [before, after] = [meaning(file, source), meaning(file, once)];
  assert.equal(after.length, before.length);
  after.forEach(({ tree, code }, at) =>
    assert.ok(tree === before[at].tree, `${before[at].code}\n${code}`),
  );
  assert.deepEqual(remarks(once), remarks(source));
  assert.equal(
    run(file, once, "fmt", "--width", `${style.printWidth ?? 80}`).text,
    once,
    "fmt changes it",
  );
  return once;
}

test("a pipeline is laid out as Prettier lays it out in hack", async () => {
  for (const [seed, style] of rounds(STYLES)) {
    const source = new Generator(seed, TOPICAL).program();
    const expected = await prettier.format(source.replaceAll("§", "%"), { parser: "babel", ...style });
    assert.equal(await format("percent/a.js", source.replaceAll("§", "%"), style), expected);
    assert.equal(
      await format("pipe/a.pipe", source.replaceAll("§", "#"), style),
      expected.replaceAll("%", "#"),
    );
  }
});

const JOINTS = [
  " |> ",
  " |> ",
  " |> ",
  "\n|> ",
  " // remarkA\n|> ",
  "\n// remarkB\n|> ",
  " |> /* remarkC */ ",
];
const TACIT = ["step", "helpers.with.aRatherLongName"];
const CALLED = [
  ...TACIT,
  "add(1)",
  "divide(?, 2)",
  "((item) => item + 1)",
  "(one || other)",
  "(one |> other)",
];
const GROUPED = [
  "const tested = (@) ? 1 : 2;",
  "const last = ready ? 1 : (@);",
  "const bare = ready ? 1 : @;",
];

for (const [file, topic, stages] of [
  ["pipe/a.pipe", "#", [...TOPICAL, ...TACIT, "new Wrapper", "step as kept |> (kept)", "§ + 1 as _sum"]],
  [
    "pipe/a.tpipe",
    "#",
    [...TOPICAL, "parse<A>", "new Set<A>", "parse as A", "(§ as id)", "step as A as _a |> step"],
  ],
  ["smart/a.js", "#", [...TACIT, "step(§)", "§ + 1", "[§]"]],
  ["percent/a.js", "%", TOPICAL],
  ["caret/a.jsx", "^", TOPICAL],
  ["ats/a.tsx", "@@", [...TOPICAL, "§ as id"]],
  ["minimal/a.js", "", CALLED],
  ["fsharp/a.js", "", [...CALLED, "item => item * 2", "item => (item |> step)"]],
]) {
  test(`${file} keeps its meaning and its comments, and is stable`, async () => {
    for (const [seed, style] of rounds(STYLES)) {
      const source = new Generator(seed + 100, stages, JOINTS).program(GROUPED);
      await assertSound(file, source.replaceAll("§", topic), style);
    }
  });
}

test("a def keeps its meaning and its comments, and is stable", async () => {
  const stages = [
    ...TACIT,
    ...["new Wrapper", "new Wrapper(1)", "add(firstArgumentWithALongName, secondArgumentWithALongName)"],
    ...[
      "[step, new Wrapper, add(1)]",
      "[(step), add($$)]",
      "([step, add($$)])",
      "($$ | 1)",
      "($$ | 1) && 2",
    ],
    ...[
      "step as kept | (kept)",
      "step as kept | (kept).size",
      "step as kept | [kept, step]",
      "(() => $$)",
    ],
    ...["$$ ? (1 | 2) : 3", "($$ |> step)", "({ value: $$ })", "await step($$)", "<b>{$$}</b>"],
    "aStepWithAVeryLongName if aConditionWithAVeryLongName else new Wrapper if (x | 1) else add(2)",
  ];
  const joints = [" | ", " | ", "\n| ", " | # remarkA\n", " |\n  # remarkB\n", " // remarkC\n| "];
  const after = [
    "",
    ";",
    " # remarkD",
    "; # remarkE\n",
    "\n  # remarkF\n;",
    "\n;[1].map(step)",
    "\n  # remarkG\n;(a || b).c()",
  ];
  for (const [seed, style] of rounds(STYLES)) {
    const random = new Generator(seed, stages);
    const defs = Array.from({ length: 40 }, (_, index) => {
      const rest = Array.from(
        { length: random.below(4) },
        () => random.pick(joints) + random.pick(stages),
      );
      const def = `async def d${index}(x: list[int] | None, { y } = {}) -> str = step${rest.join("")}${random.pick(after)}\n`;
      return random.pick([def, `export ${def}`, `x |> step\n# remarkH\n${def}`, `{\n${def}}\n`]);
    });
    await assertSound(seed % 2 ? "pipe/a.tpipe" : "pipe/a.pipe", defs.join(""), style);
  }
});

const EXAMPLE = `# Bills one item
export def invoice(price: float) -> str =
  multiply(1) as original | # remark
  # remark
  discount($$, 20) as net |
  format(original, net); # remark

export default def short({ a, b }) = f | g;

composite total(
  expression<number> $rows,
  attribute $field,
  expression $start = 0,
) {
  // remark
  return { "$field": $start, $field: $rows.$field };
}

const message =
  name as _name
  |> (await lookup(#)) // remark
  // remark
  |> # ?? throw new TypeError("unknown")
  // prettier-ignore
  |> [#,   #]
  |> /*#__PURE__*/ capitalize
  |> total(#, class)
  |> new User.Message;
`;

test("def, composite and comments have one layout", async () => {
  const untidy = EXAMPLE.replaceAll(/^ +/gm, "\t ")
    .replaceAll(", ", " ,  ")
    .replace("# ,    #", "#,   #");
  assert.equal(await assertSound("pipe/a.pipe", untidy), EXAMPLE);
});

for (const [file, source, expected, style] of [
  ["pipe/a.pipe", "(a |> f) |> (g(#) |> h)", "a |> f |> g(#) |> h;"],
  ["pipe/a.pipe", "(a as n |> f(n)) |> g(#, n)", "(a as n |> f(n)) |> g(#, n);"],
  ["pipe/a.pipe", "c ? a : b |> # ? 1 : 2", "(c ? a : b) |> (# ? 1 : 2);"],
  ["pipe/a.pipe", "function* g() { (yield) |> f }", "function* g() {\n  (yield) |> f;\n}"],
  ["pipe/a.tpipe", "(x as id)|>f as (id)|>g", "(x as id) |> f as (id) |> g;"],
  [
    "pipe/a.tpipe",
    "def f<T>(x?:T)=g as (A|B)|($$ as id)|h",
    "def f<T>(x?: T) = g as (A | B) | ($$ as id) | h;",
  ],
  ["pipe/a.js", "y = /** @type {A} */ (x).a |> f", "y = /** @type {A} */ (x).a |> f;"],
  ["pipe/a.js", "y = /** @type {A} */ (x |> f) |> g", "y = /** @type {A} */ (x |> f) |> g;"],
  ["pipe/a.js", "x |> ( // c\n# + 1) |> f", "x // c\n|> # + 1\n|> f;"],
  ["pipe/a.pipe", "// prettier-ignore\ndef f(x)=g\n;[1].a", "// prettier-ignore\ndef f(x)=g\n;[1].a;"],
  ["pipe/a.ts", "@a(x|>f) class A { @b(x|>g) c }", "@a(x |> f)\nclass A {\n  @b(x |> g) c;\n}"],
  ["pipe/a.ts", "const n = <N>x |> f", "const n = <N>x |> f;"],
  ["percent/a.js", "(a |> f(%)) |> (g(%) |> h(%)) |> (() => %)", "a |> f(%) |> g(%) |> h(%) |> (() => %);"],
  ["percent/a.js", "c ? a : (b |> f(%))", "c ? a : b |> f(%);"],
  ["percent/a.js", "x |> (() => { a; %.b() })", "x\n|> (() => {\n  a\n  ;%.b()\n})", { semi: false }],
  ["fsharp/a.mjs", "x |> f |> await; g()", ";(x |> f |> await)\ng()", { semi: false }],
  ["pipe/a.pipe", "x = { 'a': 1, '2': 2 } |> f", "x = { a: 1, 2: 2 } |> f;"],
]) {
  test(`${file}: ${source}`, async () => {
    const once = await format(file, source, style);
    assert.equal(once, `${expected}\n`);
    assert.equal(await format(file, once, style), once);
  });
}

test("plain code comes out as without the plugin", async () => {
  for (const name of [
    "ramda/es/internal/_equals.js",
    "lodash-es/template.js",
    "rxjs/src/internal/Observable.ts",
  ]) {
    const filepath = join(process.env.PIPE_INSTALLED, "node_modules", name);
    const text = readFileSync(filepath, "utf8");
    const expected = await prettier.format(text, { filepath, semi: false });
    assert.equal(await prettier.format(text, { filepath, semi: false, plugins: [plugin] }), expected);
    const piped = await prettier.format(`${text.trimEnd()}\n\nx |> f;`, {
      filepath,
      semi: false,
      plugins: [plugin],
    });
    assert.equal(piped, `${expected}\nx |> f\n`);
  }
});

test("embedded code and a range are formatted", async () => {
  assert.equal(
    await format("pipe/a.md", "```pipe\ndef f(x)=g|h # c\n```"),
    "```pipe\ndef f(x) = g | h; # c\n```\n",
  );
  assert.equal(await format("pipe/a.vue", "<script>x|>f</script>"), "<script>\nx |> f;\n</script>\n");
  assert.equal(
    await format("pipe/a.pipe", "a|>css`b{c:d}`[#]"),
    "a\n|> css`\n  b {\n    c: d;\n  }\n`[#];\n",
  );
  assert.equal(await format("pipe/a.pipe", "a|>f;\nb|>g;\n", { rangeStart: 6 }), "a|>f;\nb |> g;\n");
});

test("the shortcuts for a file with pipelines print what Prettier prints", async () => {
  const sources = [
    "x = [1..a, 1.50, 0XA, 10 .b, (let)[0], { 1: a, b }]; for ((async) of c);",
    "x = /* HTML */ `<p   a>`; y = styled.a<B>`c:d`; z = a(b) `c`; w = styled(A)`c:d`",
    "x = <a css={`b:c`}><style jsx>{`b{c:d}`}</style></a>",
    "graphql(schema, `{a   b}`)",
    "@Component({ template: `<p   a></p>` }) class A {}",
    "// prettier-ignore\nx  =  1",
  ];
  for (const source of sources) {
    const plain = await format("pipe/a.tsx", source, { plugins: [] });
    assert.equal(await format("pipe/a.tsx", `${source};\na|>f`), `${plain}a |> f;\n`);
  }
  const options = { filepath: join(root, "pipe/a.pipe"), plugins: [plugin], cursorOffset: 13 };
  const { formatted, cursorOffset } = await prettier.formatWithCursor("a|>f(#,     name)", options);
  assert.equal(formatted.slice(cursorOffset), "ame);\n");
});

test("another plugin's parser still gets the plain files", async () => {
  const other = { parsers: { babel: { ...parsers.babel, preprocess: (text) => text.toUpperCase() } } };
  assert.equal(await format("pipe/a.js", "a", { plugins: [other, plugin] }), "A;\n");
  assert.equal(await format("pipe/a.js", "a|>f", { plugins: [other, plugin] }), "a |> f;\n");
});

test("the command line formats every kind with one compiler, and reports a mistake at its place", () => {
  const { node, root, starts } = project({
    ".prettierrc": '{ "plugins": ["pipe-lsp-plugin/prettier"] }',
    "good/a $(b).pipe": "def f(x)=g|h",
    "good/b.tpipe": "x|>f<T>",
    "good/c.cjs": "x as y|>f(y)",
    "bad/a.pipe": "[1]\n  |> sum();\n",
    "bad/b.ts": "let a: T = x |> ;\n",
  });
  const command = require.resolve("prettier/bin/prettier.cjs");
  assertPrints(node([command, "good"]), "def f(x) = g | h;\nx |> f<T>;\nx as y |> f(y);\n");
  assert.equal(starts(), 1);
  const { status, stderr } = node([command, "--write", "bad"]);
  assert.equal(status, 2);
  assert.match(
    stderr,
    /a\.pipe: SyntaxError: This stage never uses its topic.*\[topic-missing\] \(2:6\)/,
  );
  assert.match(stderr, /b\.ts: SyntaxError: .*\[syntax\] \(1:\d+\)/);
  assert.equal(readFileSync(join(root, "bad/a.pipe"), "utf8"), "[1]\n  |> sum();\n");
});
