import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { root } from "../support/tools.mjs";

const read = (name) => fs.readFileSync(path.join(root, name), "utf8");
const { contributes, capabilities } = JSON.parse(read("package.json"));
const settings = contributes.configuration.properties;

test("every setting is described, in the editor and in the manual", () => {
  for (const [name, setting] of Object.entries(settings)) {
    assert.ok(setting.description ?? setting.markdownDescription, name);
    assert.ok(read("../../docs/vscode.md").includes(`\`${name}\``), name);
  }
});

test("an untrusted workspace cannot set a path or a runtime", () => {
  const programs = Object.keys(settings).filter((name) => /(path|runtime)$/i.test(name));
  const { restrictedConfigurations } = capabilities.untrustedWorkspaces;
  assert.deepEqual(programs.filter((name) => !restrictedConfigurations.includes(name)), []);
});
