// Takes docs/images/vscode.png, with the pipe.vsix that was last packaged.

import path from "node:path";
import { launch } from "./support/launch.mjs";
import { root } from "./support/tools.mjs";
import { until } from "./support/until.mjs";

const source = `const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
const discount = (amount, percent) => amount * (1 - percent / 100);

"160, 25, 15"
  |> #.split(",").map(Number)
  |> sum as gross
  |> discount(#, 20) as net
  |> \`\${net} after \${gross - net} off\`;
`;

const vscode = await launch({
  files: { "invoice.pipe": source },
  userSettings: {
    "breadcrumbs.enabled": false,
    "editor.hover.above": false,
    "editor.occurrencesHighlight": "off",
    "workbench.activityBar.location": "hidden",
  },
  view: { viewport: { width: 900, height: 500 }, deviceScaleFactor: 2 },
});
try {
  await vscode.open("invoice.pipe");
  await vscode.command("View: Toggle Primary Side Bar Visibility");
  await vscode.lens("Evaluate");
  await until(() => vscode.output(), /Value/);
  await vscode.command("View: Toggle Panel Visibility");
  await until(() => vscode.code(), /→ '160 after 40 off'/);
  await vscode.goTo(8, 3);
  await vscode.command("Show or Focus Hover");
  await until(() => vscode.hover(), /gross/);
  await vscode.photograph(path.join(root, "../../docs/images/vscode.png"));
} finally {
  await vscode.close();
}
