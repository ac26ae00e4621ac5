import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { session } from "../support/session.mjs";
import { until } from "../support/until.mjs";

const INSTALLED = "node_modules/pipe-lsp-plugin/bin/pipe-lsp";

const scenario = session({
  trusted: false,
  files: {
    "a.pipe": "1 |> # + 2;\n",
    "bin/own": '#!/bin/sh\ntouch "$0.ran"\n',
    [INSTALLED]: '#!/bin/sh\ntouch "$0.ran"\nexec "$HOME"/extensions/pipe-lsp.pipe-*/server/pipe-lsp "$@"\n',
  },
  settings: { "pipe.server.path": "bin/own" },
});

const ownServerRan = (vscode) => fs.existsSync(path.join(vscode.folder, "bin/own.ran"));
const installedServerRan = (vscode) => fs.existsSync(path.join(vscode.folder, `${INSTALLED}.ran`));

scenario("an untrusted workspace cannot choose the server", async (vscode) => {
  await vscode.open("a.pipe");
  await until(() => vscode.status(), /Restricted Mode[^]*Dialect: pipe/);
  assert.equal(ownServerRan(vscode), false);
  assert.equal(installedServerRan(vscode), false);
});

scenario("an untrusted workspace evaluates nothing", async (vscode) => {
  await vscode.goTo(1, 6);
  await vscode.press("Shift+Enter");
  await until(() => vscode.notifications(), /runs nothing in an untrusted workspace/);
  assert.equal(await vscode.output(), "");
});

scenario("an untrusted workspace records nothing, and debugs nothing", async (vscode) => {
  for (const title of ["Record Values", "Debug File", "Toggle Evaluation as You Type"]) {
    await vscode.command("Notifications: Clear All Notifications");
    await vscode.command(`Pipe: ${title}`);
    await until(() => vscode.notifications(), /runs nothing in an untrusted workspace/);
  }
  assert.equal(await vscode.isDebugging(), false);
  assert.doesNotMatch(await vscode.status(), /as you type/);
});

scenario("trust lets the workspace choose the server", async (vscode) => {
  await vscode.choose(/runs nothing/, "Manage Workspace Trust");
  await vscode.trust();
  await until(() => ownServerRan(vscode), true);
  assert.equal(installedServerRan(vscode), false);
});

scenario("without a setting, a trusted project's own copy serves it", async (vscode) => {
  await vscode.configure({ "pipe.server.path": "" });
  await until(() => installedServerRan(vscode), true);
  await vscode.open("a.pipe");
  await until(() => vscode.status(), /Dialect: pipe/);
});
