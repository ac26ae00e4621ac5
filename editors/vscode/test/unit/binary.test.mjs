import assert from "node:assert/strict";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { after, test } from "node:test";
import { load } from "../support/load.mjs";

const { findBinary } = await load("binary");

const folder = fs.mkdtempSync(path.join(os.tmpdir(), "pipe-binary-"));
after(() => fs.rmSync(folder, { recursive: true }));
const [bundled, onPath, installed] = ["server", "bin", "shop/node_modules/pipe-lsp-plugin/bin"].map((name) => {
  const file = path.join(folder, name, "pipe-lsp");
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, "", { mode: 0o755 });
  return file;
});
const find = (search) => findBinary({ setting: "", extensionPath: folder, searchPath: path.dirname(onPath), ...search });

test("takes the setting, then the bundled binary, then PATH", () => {
  assert.equal(find({ setting: onPath }), onPath);
  assert.equal(find({ setting: "pipe-lsp" }), onPath);
  assert.equal(find({}), bundled);
  assert.equal(find({ extensionPath: "/missing" }), onPath);
  assert.throws(() => find({ setting: folder }), /Correct pipe\.server\.path/);
});

test("prefers a trusted project's copy to all but the setting", () => {
  const trustedFolder = path.join(folder, "shop");
  assert.equal(find({ trustedFolder }), installed);
  assert.equal(find({ trustedFolder: path.join(trustedFolder, "packages/cart") }), installed);
  assert.equal(find({ trustedFolder, setting: "pipe-lsp" }), onPath);
  assert.equal(find({ trustedFolder: folder }), bundled);
});

test("follows a relative path only from a trusted folder", () => {
  assert.equal(find({ setting: "bin/pipe-lsp", trustedFolder: folder }), onPath);
  assert.throws(() => find({ setting: "bin/pipe-lsp" }), /trusted/);
  const searchPath = path.relative(".", path.dirname(onPath));
  assert.throws(() => find({ extensionPath: "/missing", searchPath }), /Put pipe-lsp on PATH/);
});
