// Typing with the suggestion list on, as it is for a new user.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { session } from "../support/session.mjs";
import { root, typescript } from "../support/tools.mjs";
import { until } from "../support/until.mjs";

const PRELUDE = `const orderTotal = 0, orders = [4, 5];
const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
`;

const PROGRAMS = {
  "totals.pipe": `orders
    |> sum as total
    |> Math.round
    |> String as cost
    |> \`\${cost} of \${total}\`;
def double(n) =
    Math.abs |
    $$ * 2
`,
  "table.tpipe": `const size: number = table.rows
    |> #.length as t
    |> # * t;
`,
};

const scenario = session({
  suggesting: true,
  files: {
    "totals.pipe": PRELUDE,
    // With JSX in the file, Emmet could take `table.rows` for an element.
    "table.tpipe": "const table = { rows: [<hr />] };\n",
    "view.pipe": "",
    "card.jsx": "export const card = (title) => title |> (\n  <div>\n    {#}\n\n  </div>\n);\nexport const rule = () => ",
    "snippet.tpipe": "1\n  ",
  },
  links: { "node_modules/typescript": typescript },
  userSettings: { "pipe.types.enable": true, "pipe.inlayHints.types": false, "pipe.inlayHints.implicit": false },
});

/** Without their margins, which the editor leaves alone when keys come faster than its colours. */
const linesOf = (text) => text.trim().split(/\n */);

/** Presses Enter only when the list has had its chance to take it. */
async function typeLine(vscode, line) {
  await vscode.type(line.trimStart());
  const [, naming, word] = /( as )?([a-z]\w*)$/i.exec(line) ?? [];
  if (naming) await vscode.suggestNothing();
  else if (word) await vscode.awaitSuggestion(word);
  await vscode.press("Enter");
}

for (const [name, program] of Object.entries(PROGRAMS)) {
  scenario(`keeps every key of ${name}`, async (vscode) => {
    const before = vscode.file(name);
    await vscode.open(name);
    await vscode.goTo(before.split("\n").length, 1);
    // An answer that comes while TypeScript loads has no globals.
    await until(() => vscode.suggest(), /AbortController/);
    await vscode.press("Escape");
    for (const line of program.trimEnd().split("\n")) await typeLine(vscode, line);
    await vscode.save();
    assert.deepEqual(linesOf(vscode.file(name)), linesOf(before + program));
  });
}

scenario("completes a begun name, and a snippet, by Enter", async (vscode) => {
  await vscode.open("snippet.tpipe");
  await vscode.goTo(2, 3);
  await vscode.type("tap");
  await vscode.awaitSuggestion("tap");
  await vscode.type("\n |> parseFl");
  await vscode.awaitSuggestion("parseFloat", "l");
  await vscode.press("Enter");
  await until(() => vscode.code(), "1\n  |> (console.log(#), #) |> parseFloat");
});

scenario("shows our icon", async (vscode) => {
  await until(() => vscode.icon(), fs.readFileSync(path.join(root, "icons/pipe-dark.svg"), "utf8"));
});

scenario("closes a tag, and edits both of its names", async (vscode) => {
  await vscode.open("view.pipe");
  await vscode.goTo(1, 1);
  await vscode.type("1 |> <p>");
  await until(() => vscode.code(), "1 |> <p></p>");
  await vscode.type("{#}");
  await until(() => vscode.code(), "1 |> <p>{#}</p>");
  await vscode.goTo(1, 8);
  await until(() => vscode.linked(), 2);
  await vscode.type("re");
  await until(() => vscode.code(), "1 |> <pre>{#}</pre>");
  await vscode.goTo(1, 14);
  await vscode.press("Shift+End");
  await vscode.type("</");
  await until(() => vscode.code(), "1 |> <pre>{#}</pre>");
});

scenario("comments a line of JSX in braces, and a line of code with slashes", async (vscode) => {
  await vscode.open("card.jsx");
  await until(() => vscode.language(), "Pipe");
  await vscode.goTo(3, 5);
  await vscode.press("Control+/");
  await vscode.goTo(1, 1);
  await vscode.press("Control+/");
  await until(() => vscode.code(), /^\/\/ export const card.*\n.*\n {4}\{\/\* \{#\} \*\/\}\n/);
  await vscode.press("Control+/");
});

scenario("expands Emmet between tags, and where an expression begins", async (vscode) => {
  await vscode.goTo(4, 1);
  await vscode.type("ul.list>li*2");
  await until(() => vscode.suggestions(), /^ul\.list>li\*2/);
  await vscode.press("Tab");
  await until(() => vscode.code(), /<ul className="list">\n\s+<li><\/li>\n\s+<li><\/li>\n<\/ul>/);
  await vscode.goTo(10, 27);
  await vscode.type("hr.thin");
  await until(() => vscode.suggestions(), /^hr\.thin/);
  await vscode.press("Tab");
  await until(() => vscode.code(), /rule = \(\) => <hr className="thin" \/>$/);
});
