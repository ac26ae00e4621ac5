// examples/shop, installed by npm as its README says.
import assert from "node:assert/strict";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { before, test } from "node:test";

import { CHECKOUT, newProject, TARBALL } from "./newcomer.js";

const shop = newProject("my shop é");
const BILL = "$160.00 after $40.00 off\n";
const SCRIPTS = ["format", "lint", "jest", "vitest", "types", "build"];

before(() => {
  cpSync(join(CHECKOUT, "examples/shop"), shop.root, { recursive: true });
  // The workspace's lock file gives the same versions on every run. npm drops what is not needed.
  const lock = JSON.parse(readFileSync(join(CHECKOUT, "package-lock.json"), "utf8"));
  const fromRegistry = Object.entries(lock.packages).filter(([path, { link }]) => path.startsWith("node_modules/") && !link);
  const packages = { "": {}, ...Object.fromEntries(fromRegistry) };
  writeFileSync(join(shop.root, "package-lock.json"), JSON.stringify({ lockfileVersion: 3, packages }));
  shop.run(`npm install --save-dev ./${TARBALL}`);
});

test("the package's command runs", () => {
  assert.equal(shop.run("npx --no-install pipe-lsp run src/main.ts"), BILL);
});

for (const script of SCRIPTS) test(`npm run ${script} passes`, () => void shop.run(`npm run ${script}`));

test("the bundle runs", () => {
  assert.equal(shop.run("npm start --silent"), BILL);
});

test("every tool reports a mistake with our message", () => {
  const file = join(shop.root, "src/bill.tpipe");
  writeFileSync(file, readFileSync(file, "utf8").replace("|> sum as", "|> sum() as"));
  for (const script of SCRIPTS) {
    const { status, stdout, stderr } = shop.attempt(`npm run ${script}`);
    assert.notEqual(status, 0, script);
    assert.match(stdout + stderr, /This stage never uses its topic/, script);
  }
});
