import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { session } from "../support/session.mjs";
import { until } from "../support/until.mjs";

const scenario = session({
  trusted: false,
  files: { "a.pipe": "1 |> # + 2;\n", "bin/own": '#!/bin/sh\ntouch "$0.ran"\n' },
  settings: { "pipe.server.path": "bin/own" },
});

const ownServerRan = (vscode) => fs.existsSync(path.join(vscode.folder, "bin/own.ran"));

scenario("an untrusted workspace cannot choose the server", async (vscode) => {
  await vscode.open("a.pipe");
  await until(() => vscode.status(), /Restricted Mode[^]*Dialect: pipe/);
  assert.equal(ownServerRan(vscode), false);
});

scenario("an untrusted workspace evaluates nothing", async (vscode) => {
  await vscode.goTo(1, 6);
  await vscode.press("Shift+Enter");
  await until(() => vscode.notifications(), /evaluates nothing in an untrusted workspace/);
  assert.equal(await vscode.output(), "");
});

scenario("trust lets the workspace choose the server", async (vscode) => {
  await vscode.choose(/evaluates nothing/, "Manage Workspace Trust");
  await vscode.trust();
  await until(() => ownServerRan(vscode), true);
});
