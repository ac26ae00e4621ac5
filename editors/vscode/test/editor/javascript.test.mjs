import assert from "node:assert/strict";
import { neighbours } from "../support/neighbours.mjs";
import { session } from "../support/session.mjs";
import { insist, until } from "../support/until.mjs";

const FORMATTING = { "editor.defaultFormatter": "esbenp.prettier-vscode", "editor.formatOnSave": true };
const EVERY_FILE = { "*.js": "pipe", "*.jsx": "pipe", "*.mjs": "pipe", "*.cjs": "pipe" };

const scenario = session({
  files: {
    "app.js": "const n = 'a'\n  |> % + 2;\ndebugger;\n",
    "plain.js": '// a |> b\nconst m = "c |> d"',
    "eslint.config.js": "export default [];\n",
  },
  settings: { "pipe.dialect": "hack" },
  userSettings: { "[javascript][json]": FORMATTING },
  extensions: neighbours,
});

scenario("takes over a JavaScript file with a pipeline, and no false error stays", async (vscode) => {
  await vscode.open("app.js");
  await until(() => vscode.language(), "Pipe");
  await until(() => vscode.status(), /Dialect: hack %/);
  await until(() => vscode.squiggles(), 0);
  assert.deepEqual(vscode.settings(), { "pipe.dialect": "hack" });
});

scenario("keeps the linter and the formatter running on it", async (vscode) => {
  await vscode.choose(/Keep ESLint and your formatting settings in JavaScript files/, "Yes");
  await until(() => vscode.settings(), {
    "pipe.dialect": "hack",
    "eslint.validate": ["javascript", "typescript", "markdown", "pipe"],
    "[pipe]": FORMATTING,
  });
  await until(() => vscode.problems(), /no-debugger in pipe/);
  await vscode.goTo(4, 1);
  // The new settings may be on the disk before the editor goes by them.
  const editAndSave = () => vscode.type(";").then(() => vscode.save());
  await insist(editAndSave, () => vscode.file("app.js"), /^const n = "a"\n {2}\|> % \+ 2;\ndebugger;\n;+$/);
});

scenario("takes over from the first pipe in code, until a save without one", async (vscode) => {
  await vscode.open("plain.js");
  await vscode.goTo(2, 19);
  assert.equal(await vscode.language(), "JavaScript");
  await vscode.type(" |>");
  await until(() => vscode.language(), "Pipe");
  await vscode.type(" % + 1");
  await until(() => vscode.squiggles(), 0);
  for (let left = " |> % + 1".length; left > 0; left--) await vscode.press("Backspace");
  await vscode.save();
  await until(() => vscode.language(), "JavaScript");
});

scenario("follows the associations, and a change of dialect", async (vscode) => {
  const associations = { ...EVERY_FILE, "*.conf": "ini" };
  await vscode.configure({ "pipe.dialect": "minimal", "pipe.takeOver.javascript": false, "files.associations": associations });
  await vscode.open("plain.js");
  await until(() => vscode.language(), "Pipe");
  await until(() => vscode.status(), /Dialect: minimal/);
});

scenario("narrows the associations to the files with Pipe, by the command", async (vscode) => {
  await vscode.command("Pipe: Treat JavaScript as Pipe");
  await until(() => vscode.language(), "JavaScript");
  await until(() => vscode.settings()["[pipe]"], FORMATTING);
  assert.deepEqual(vscode.settings()["files.associations"], { "*.conf": "ini" });
  await vscode.open("app.js");
  await until(() => vscode.language(), "Pipe");
  await until(() => vscode.problems(), /not-in-dialect/);
});

scenario("keeps a file through a change of other associations", async (vscode) => {
  await vscode.configure({ "pipe.dialect": "hack", "files.associations": { "*.cfg": "ini" } });
  await until(() => vscode.status(), /Dialect: hack/);
});

scenario("gives the files back while the setting is off", async (vscode) => {
  await vscode.configure({ "pipe.takeOver.javascript": false });
  await until(() => vscode.language(), "JavaScript");
  await vscode.configure({});
  await until(() => vscode.language(), "Pipe");
});

scenario("leaves a file in the language that the user chooses", async (vscode) => {
  await vscode.setLanguage("(javascript)");
  await until(() => vscode.problems(), /app\.js[^]*1109/);
  assert.equal(await vscode.language(), "JavaScript");
});
