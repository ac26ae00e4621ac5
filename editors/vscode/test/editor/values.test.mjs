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

const scenario = session({
  userSettings: { "pipe.inlayHints.implicit": false },
  files: {
    "package.json": JSON.stringify({ type: "module", scripts: { test: "node --import pipe-lsp-plugin/register check.js" } }),
    "cart.pipe": cart,
    "check.js": cartTest,
    "top $(x) 'y'.ts": "const start: number = 20;\nstart\n  |> # + 1 as next\n  |> # * next\n  |> console.log(#);\n",
  },
  links: Object.fromEntries(["lodash", "pipe-lsp-plugin"].map((name) => [`node_modules/${name}`, path.join(packages, name)])),
});

scenario("stops at a stage of a taken-over file with no launch.json", async (vscode) => {
  await vscode.open("top $(x) 'y'.ts");
  await until(() => vscode.language(), /Typed Pipe/);
  await vscode.goTo(3, 1);
  await vscode.press("F9");
  await until(() => vscode.breakpoints(), 1);
  await vscode.press("F5");
  await until(() => vscode.frames(), /^top.*\.ts:3:/);
  await vscode.press("F10");
  await until(() => vscode.frames(), /^top.*\.ts:4:/);
  await vscode.ask("[topic, next].join()");
  await until(() => vscode.debugConsole(), /'21,21'/);
  await vscode.press("F5");
  await until(() => vscode.debugConsole(), /^441$/m);
  await until(() => vscode.isDebugging(), false);
});
