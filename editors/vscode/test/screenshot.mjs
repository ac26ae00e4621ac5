// Takes docs/images/vscode.png, with the pipe.vsix that was last packaged.

import path from "node:path";
import { launch } from "./support/launch.mjs";
import { packages, root } from "./support/tools.mjs";
import { until } from "./support/until.mjs";

const cart = `import { sum } from "ramda";

export class Cart {
  total(items, percent) {
    return items
      |> #.filter((it) => it.inStock)
      |> #.map((it) => it.price)
      |> sum as gross
      |> # * (1 - percent / 100) as net
      |> \`\${net} after \${gross - net} off\`;
  }
}
`;

const cartTest = `import assert from "node:assert/strict";
import { Cart } from "./cart.pipe";

const items = [160, 90, 25, 15].map((price) => ({ price, inStock: price !== 90 }));
assert.equal(new Cart().total([], 0), "0 after 0 off");
assert.equal(new Cart().total(items, 20), "160 after 40 off");
`;

const vscode = await launch({
  files: {
    "package.json": JSON.stringify({ type: "module", scripts: { test: "node --import pipe-lsp-plugin/register test.js" } }),
    "cart.pipe": cart,
    "test.js": cartTest,
  },
  links: Object.fromEntries(["ramda", "pipe-lsp-plugin"].map((name) => [`node_modules/${name}`, path.join(packages, name)])),
  userSettings: {
    "breadcrumbs.enabled": false,
    "editor.lightbulb.enabled": "off",
    "editor.occurrencesHighlight": "off",
    "workbench.activityBar.location": "hidden",
  },
  view: { viewport: { width: 1280, height: 400 }, deviceScaleFactor: 2 },
});
try {
  await vscode.open("cart.pipe");
  await vscode.command("Pipe: Record Values");
  await vscode.answer(/A command to run/, "npm test");
  await until(() => vscode.terminal(), /Terminal will be reused/);
  await vscode.command("View: Toggle Panel Visibility");
  await vscode.command("Pipe: Show Values");
  await vscode.lens("Previous");
  await until(() => vscode.values(), /run 2 of 2/);
  await vscode.unfoldValue(/^#\.filter/);
  await vscode.unfoldValue(/^0\{/);
  await vscode.goTo(2, 1);
  await until(() => vscode.code(), /→ '160 after 40 off'\n/);
  await until(() => vscode.lenses(), /Run 2 of 2/);
  await vscode.photograph(path.join(root, "../../docs/images/vscode.png"));
} finally {
  await vscode.close();
}
