import assert from "node:assert/strict";
import path from "node:path";
import { session } from "../support/session.mjs";
import { packages } from "../support/tools.mjs";
import { until } from "../support/until.mjs";

const cart = `import lodash from "lodash";

export class Cart {
  total(items) {
    return items
      |> #.filter((item) => item.price > 0)
      |> lodash.sumBy(#, "price") as gross
      |> # * 0.5
      |> \`\${#} of \${gross}\`;
  }
}
`;

const cartTest = `import assert from "node:assert/strict";
import { Cart } from "./cart.pipe";

const [tea, bag, pot] = [{ name: "tea", price: 4 }, { name: "bag", price: 0 }, { name: "pot", price: 26 }];
assert.equal(new Cart().total([tea]), "2 of 4");
[tea, bag, pot] |> new Cart().total(#) |> assert.equal(#, "15 of 30");
console.log("all passed");
`;

const MARKUP = "```\n**[a](command:pipe.restartServer)**";
/** A shell would split it. */
const TYPED = "top $x & y.ts";

const scenario = session({
  // These hints would stand between a stage and its value.
  userSettings: { "pipe.inlayHints.implicit": false },
  files: {
    "package.json": JSON.stringify({ type: "module", scripts: { test: "node --import pipe-lsp-plugin/register check.js" } }),
    "cart.pipe": cart,
    "check.js": cartTest,
    "deep.pipe": `({ a: { b: { c: { d: [7] } } }, note: ${JSON.stringify(MARKUP)} })\n  |> Array(5000).fill(#.a.b.c.d[0]);\n`,
    "where.pipe": 'function where(end) {\n  return process.cwd() |> #.slice(-7) + end;\n}\nclass A {\n  b() { return 1 |> # + 1; }\n}\n',
    [TYPED]: "const start: number = 20;\nstart\n  |> # + 1 as next\n  |> # * next\n  |> console.log(#);\n",
  },
  links: Object.fromEntries(["lodash", "pipe-lsp-plugin"].map((name) => [`node_modules/${name}`, path.join(packages, name)])),
});

scenario("runs on Node once, with the same arguments", async (vscode) => {
  await vscode.open("where.pipe");
  await vscode.lens("Evaluate");
  await vscode.answer(/Value of end/, '"!"');
  await vscode.choose(/needs Node/, "Run with Node");
  await until(() => vscode.output(), /Value\n {2}'project!'/);
  await vscode.lens("Evaluate");
  await vscode.answer(/Value of end/, '"?"');
  await until(() => vscode.output(), /Error\n.*process/);
  await vscode.lens("Run with Node");
  await until(() => vscode.output(), /Value\n {2}'project\?'/);
});

scenario("offers to record a method, and shows a test's values in another file", async (vscode) => {
  await vscode.goTo(5, 20);
  await vscode.press("Shift+Enter");
  await vscode.choose(/Nothing here ran/, "Record Values");
  await until(() => vscode.proposal(), "npm test");
  await vscode.answer(/A command to run in project/, "npm test && echo 'and  more'");
  await until(() => vscode.terminal(), /^all passed\s+and {2}more/m);
  await vscode.open("cart.pipe");
  await until(() => vscode.code(), /as gross→ 30 ×2\n.*→ 15 ×2\n.*→ '15 of 30' ×2/);
  await vscode.command("Pipe: Record Values");
  await until(() => vscode.proposal(), "npm test && echo 'and  more'");
  await vscode.press("Escape");
});

scenario("steps between runs by a lens, a command and the view", async (vscode) => {
  await vscode.command("Pipe: Show Values");
  await until(() => vscode.values(), /^Line 5 2 runs[^]*^ {2}# \* 0\.5 15 ×2$/m);
  await vscode.lens("Next");
  await until(() => vscode.lenses(), /Run 1 of 2/);
  await until(() => vscode.values(), /^Line 5 run 1 of 2[^]*^ {2}# \* 0\.5 2$/m);
  await vscode.clickValue(/Line 5/, "Show Next Run");
  await until(() => vscode.code(), /→ '15 of 30'\n/);
  await vscode.clickValue(/# \* 0\.5/);
  await until(() => vscode.status(), /Ln 8, Col 17 \(7 selected\)/);
  await vscode.command("Pipe: Show Previous Run");
  await until(() => vscode.code(), /→ '2 of 4'\n/);
  await vscode.command("Pipe: Show Next Run");
  await until(() => vscode.values(), /^Line 5 run 2 of 2/);
});

scenario("shows like records as a table, and copies one", async (vscode) => {
  await vscode.clickValue(/^#\.filter/, "Show as Table");
  await until(() => vscode.code(1), "   name   price\n0  'tea'  4\n1  'pot'  26");
  await vscode.unfoldValue(/^#\.filter/);
  await vscode.clickValue(/^1.*'pot'/, "Copy as JSON");
  await until(async () => JSON.parse(await vscode.clipboard()), { name: "pot", price: 26 });
  await vscode.command("View: Close Editors in Other Groups");
});

scenario("steps through the method in the debugger", async (vscode) => {
  await vscode.goTo(6, 1);
  await vscode.press("F9");
  await until(() => vscode.breakpoints(), 1);
  await vscode.open("check.js");
  await until(() => vscode.language(), "Pipe");
  await vscode.press("F5");
  await until(() => vscode.stoppedAt(), /^cart\.pipe:6:/);
  for (const line of [7, 8, 9]) {
    await vscode.press("F10");
    await until(() => vscode.stoppedAt(), new RegExp(`^cart\\.pipe:${line}:`));
  }
  await until(() => vscode.variables(), /^gross = 4$[^]*^topic = 2$/m);
  await vscode.ask("gross * 100 + topic");
  await until(() => vscode.debugConsole(), /^402$/m);
  await vscode.press("Shift+F5");
  await until(() => vscode.isDebugging(), false);
});

scenario("stops at the top level of a TypeScript file, and runs on", async (vscode) => {
  await vscode.open(TYPED);
  await until(() => vscode.language(), /Typed Pipe/);
  await vscode.goTo(4, 1);
  await vscode.press("F9");
  await until(() => vscode.breakpoints(), 1);
  await vscode.command("Pipe: Debug File");
  await until(() => vscode.stoppedAt(), /^top \$x & y\.ts:4:/);
  await vscode.press("F5");
  await until(() => vscode.debugConsole(), /^441$/m);
  await until(() => vscode.isDebugging(), false);
});

scenario("unfolds a deep value, keeps it text, and says when a copy is cut", async (vscode) => {
  await vscode.open("deep.pipe");
  await vscode.command("Pipe: Show Values");
  await vscode.lens("Evaluate");
  for (const row of [/^\(?\{ a:/, /^a\{/, /^b\{/, /^c\{/]) await vscode.unfoldValue(row);
  await until(() => vscode.values(), /^ {10}d \[ 7 \]$/m);
  assert.deepEqual(await vscode.valueTooltip(/^note/), { tooltip: "'```\\n**[a](command:pipe.restartServer)**'", markup: 0 });
  await vscode.clickValue(/^Array/, "Copy as JSON");
  await until(() => vscode.notifications(), /The copy is cut/);
  assert.equal(JSON.parse(await vscode.clipboard())[0], 7);
});

scenario("marks old values, renews them as you type, and clears them", async (vscode) => {
  await vscode.goTo(1, 23);
  await vscode.type("1");
  await until(() => vscode.values(), /^ {2}Array.* \(old\) .*7, 7/m);
  await vscode.command("Pipe: Toggle Evaluation as You Type");
  await until(() => vscode.status(), /Evaluating as you type/);
  await until(() => vscode.values(), /^ {10}d \[ 17 \]$/m);
  await vscode.goTo(1, 23);
  await vscode.type("2");
  await until(() => vscode.values(), /^ {10}d \[ 217 \]$/m);
  await vscode.command("Pipe: Toggle Evaluation as You Type");
  await until(() => vscode.status(), (text) => !text.includes("as you type"));
  await vscode.command("Pipe: Clear Values");
  await until(() => vscode.values(), "");
  await until(() => vscode.code(), (text) => !text.includes("→"));
});
