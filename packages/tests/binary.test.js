// Which binary the package starts, and what `npm run pack` puts into it.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { test } from "node:test";

import { assertFails, assertPrints, BUILDS, project } from "./project.js";

const INSTALLED = join(process.env.PIPE_INSTALLED, "node_modules/pipe-lsp-plugin");
const ONE = { "main.pipe": "1 |> console.log;\n" };
const RUN = ["--import", "pipe-lsp-plugin/register", "main.pipe"];

/** As `npm pack` in the package's own folder makes it. */
function withoutPackedBinary() {
  const app = project(ONE);
  const filter = (path) => path !== join(INSTALLED, "bin");
  cpSync(INSTALLED, join(app.root, "node_modules/pipe-lsp-plugin"), { recursive: true, filter });
  return app;
}

test("the package's own binary comes before the one on PATH", () => {
  const app = project(ONE);
  assertPrints(app.node(RUN, { PIPE_LSP: "", PATH: join(app.root, "bin") }), "1\n");
  assert.equal(app.starts(), 0);
});

test("PIPE_LSP comes before the package's own, and may be a name on PATH", () => {
  const app = project(ONE);
  assertPrints(app.node(RUN, { PIPE_LSP: "pipe-lsp", PATH: `${join(app.root, "bin")}:${process.env.PATH}` }), "1\n");
  assert.equal(app.starts(), 1);
});

test("the option comes before PIPE_LSP", () => {
  const start = 'import pipe from "pipe-lsp-plugin/esbuild";\nconst plugins = [pipe({ binary: "bin/pipe-lsp" })];\n';
  const app = project({ ...ONE, "build.js": start + BUILDS.esbuild });
  assertPrints(app.node(["build.js"], { PIPE_LSP: "no-such-pipe-lsp" }), "");
  assert.equal(app.starts(), 1);
});

test("a package without a binary takes the one on PATH", () => {
  const app = withoutPackedBinary();
  assertPrints(app.node(RUN, { PIPE_LSP: "", PATH: `${join(app.root, "bin")}:${process.env.PATH}` }), "1\n");
  assert.equal(app.starts(), 1);
});

test("a missing binary says what to do", () => {
  const app = withoutPackedBinary();
  assertFails(app.node(RUN, { PIPE_LSP: "", PATH: app.root }), /Cannot start pipe-lsp.*cargo install.*PIPE_LSP/);
});

test("the tarball names its platform, and has no install script", () => {
  const { os, cpu, scripts } = JSON.parse(readFileSync(join(INSTALLED, "package.json"), "utf8"));
  assert.deepEqual({ os, cpu, scripts }, { os: [process.platform], cpu: [process.arch], scripts: undefined });
});

test("packing refuses a file that is no pipe-lsp", () => {
  const args = ["run", "--silent", "pack", "--", "--binary", "package.json"];
  const packing = spawnSync("npm", args, { cwd: join(import.meta.dirname, "../.."), encoding: "utf8" });
  assertFails(packing, /Cannot pack: .*package\.json is not a pipe-lsp that runs on this machine/);
});
