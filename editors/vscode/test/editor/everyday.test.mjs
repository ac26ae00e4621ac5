// What a JavaScript file gets from VS Code, in files with pipelines.

import assert from "node:assert/strict";
import { session } from "../support/session.mjs";
import { typescript } from "../support/tools.mjs";
import { insist, until } from "../support/until.mjs";

const SHAPES = `export interface Shape { area(): number }
export class Square implements Shape { area() { return 2 |> # * #; } }
export function measure(shape: Shape) { return shape.area(); }
export function twice(shape: Shape) { return shape |> measure |> # * 2; }
`;

const scenario = session({
  files: {
    "shapes.tpipe": SHAPES,
    "tidy.tpipe": 'import { twice, measure, Square } from "./shapes.tpipe";\nnew Square() |> twice |> halve;\n',
    "new.pipe": "\n\nfunction add(a,b){return a|>#+b}\n",
    "util.js": 'import { one } from "./lib/index.js";\nexport const halve = (n) => n / 2, unit = one;\n',
    "index.js": "export const one = -1;\n",
    "lib/index.js": "export const one = 1;\n",
    "piped.js": 'import { unit } from "./util.js";\nexport const size = unit |> String;\n',
    "plain.js": 'import { unit } from "./util.js";\nimport { size } from "./piped.js";\nconsole.log(unit, size);\n',
    "tsconfig.json": '{ "compilerOptions": { "allowJs": true, "noEmit": true, "module": "nodenext" } }',
  },
  links: { "node_modules/typescript": typescript },
  userSettings: {
    "pipe.types.enable": true,
    "pipe.inlayHints.implicit": false,
    "js/ts.updateImportsOnFileMove.enabled": "always",
  },
});

scenario("fades an unused name", async (vscode) => {
  await vscode.open("tidy.tpipe");
  await until(() => vscode.faded(), ["measure"]);
});

scenario("applies a quick fix of TypeScript's", async (vscode) => {
  await until(() => vscode.squiggles(), 1);
  await vscode.goTo(2, 27);
  await until(() => vscode.fix(/import from "\.\/util\.js"/), undefined);
  await until(() => vscode.code(), /^import \{ halve \} from "\.\/util\.js";$/m);
});

scenario("organizes imports", async (vscode) => {
  await until(() => vscode.squiggles(), 0);
  // VS Code drops the request when diagnostics arrive.
  await insist(() => vscode.press("Shift+Alt+o"), () => vscode.code(), /^import \{ Square, twice \} from "\.\/shapes\.tpipe";\nimport \{ halve \}/);
  await vscode.save();
});

scenario("goes to a type's definition, and to an implementation", async (vscode) => {
  await vscode.open("shapes.tpipe");
  await vscode.goTo(4, 47);
  await vscode.command("Go to Type Definition");
  await until(() => vscode.status(), /Ln 1, Col 18\b/);
  await vscode.command("Go to Implementations");
  await until(() => vscode.status(), /Ln 2, Col 14\b/);
});

scenario("shows a tacit stage among a function's callers", async (vscode) => {
  await vscode.goTo(3, 18);
  await vscode.command("Peek Call Hierarchy");
  await until(() => vscode.peeked(), "measure\ntwice");
  await vscode.press("Escape");
});

scenario("formats the whole file", async (vscode) => {
  await vscode.open("new.pipe");
  await vscode.goTo(2, 1);
  await vscode.command("Format Document");
  await until(() => vscode.code(), /^function add\(a, b\) \{ return a \|> # \+ b \}$/m);
});

scenario("writes a JSDoc template", async (vscode) => {
  await vscode.goTo(2, 1);
  await vscode.type("/**");
  await until(() => vscode.suggestions(), /^\/\*\* \*\//);
  await vscode.press("Enter");
  await until(() => vscode.code(), /\/\*\*\n \*\n \* @param .*a\n \* @param .*b\n[^]* \*\/\nfunction add/);
});

scenario("completes a path", async (vscode) => {
  await vscode.goTo(1, 1);
  await vscode.type('import "./sha');
  await until(() => vscode.suggest(), /^shapes\.tpipe/);
  await vscode.press("Tab");
  await until(() => vscode.code(), /^import "\.\/shapes\.tpipe"\n/);
});

scenario("imports a name as it is completed", async (vscode) => {
  await vscode.press("Control+End");
  await vscode.type("4 |> halv");
  await until(() => vscode.suggest(), /^halve\n\.\/util\.js/m);
  await vscode.accept("halve");
  await until(() => vscode.code(), /^import \{ halve \} from "\.\/util\.js";?\n[^]*4 \|> halve$/m);
  await vscode.save();
});

scenario("renames in a plain file with unsaved changes", async (vscode) => {
  await vscode.open("plain.js");
  await vscode.goTo(1, 1);
  await vscode.type("\n");
  await vscode.open("piped.js");
  await until(() => vscode.language(), "Pipe");
  await vscode.goTo(2, 15);
  await vscode.rename("width");
  await until(() => vscode.file("plain.js"), /^\nimport .*\nimport \{ width \} from "\.\/piped\.js";\nconsole\.log\(unit, width\);\n$/);
});

scenario("mends each import once when a file moves", async (vscode) => {
  await vscode.move("util.js", "lib/util.js");
  // VS Code's own support writes this one, with anything else that it would change.
  await until(() => vscode.code(), /^import \{ one \} from "\.\/index\.js";/);
  await vscode.command("File: Save All Files");
  for (const name of ["piped.js", "plain.js", "tidy.tpipe", "new.pipe"]) {
    await until(() => vscode.file(name), /^import \{ \w+ \} from "\.\/lib\/util\.js";?$/m);
  }
  await vscode.open("piped.js");
  await until(() => vscode.language(), "Pipe");
  assert.equal(await vscode.code(), 'import { unit } from "./lib/util.js";\nexport const width = unit |> String;\n');
});
