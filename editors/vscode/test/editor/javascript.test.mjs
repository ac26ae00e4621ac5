import assert from "node:assert/strict";
import { session } from "../support/session.mjs";
import { until } from "../support/until.mjs";

const OFFER = /Treat this workspace's JavaScript files as Pipe/;

const scenario = session({
  files: { "app.js": "const n = 1\n  |> % + 2;\n", "other.js": "\nconst m = 1 |> % * 2;\n" },
  settings: { "pipe.dialect": "hack", "files.associations": { "*.conf": "ini" } },
});

scenario("offers to take over JavaScript, and the false errors go", async (vscode) => {
  await vscode.open("app.js");
  await until(() => vscode.squiggles(), (count) => count > 0);
  await vscode.choose(OFFER, "Yes");
  await until(() => vscode.status(), /Dialect: hack %/);
  await until(() => vscode.squiggles(), 0);
  await until(() => vscode.problems(), /No problems/);
  const associations = vscode.settings()["files.associations"];
  assert.deepEqual([associations["*.js"], associations["*.conf"]], ["pipe", "ini"]);
});

scenario("follows a change of dialect", async (vscode) => {
  await vscode.configure({ "pipe.dialect": "minimal", "files.associations": { "*.js": "pipe" } });
  await until(() => vscode.status(), /Dialect: minimal/);
  await until(() => vscode.problems(), /not-in-dialect/);
});

scenario("does not offer twice", async (vscode) => {
  await vscode.configure({});
  await vscode.open("other.js");
  // The extension hears of these errors before they are shown, so an offer would be there by now.
  await until(() => vscode.problems(), /other\.js[^]*1109/);
  assert.doesNotMatch(await vscode.notifications(), OFFER);
});
