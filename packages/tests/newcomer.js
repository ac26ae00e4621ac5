// A user who has Node and the tarball, and neither Rust, nor `pipe-lsp`, nor the checkout's tools.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { copyFileSync, existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import process from "node:process";
import { after } from "node:test";

assert.ok(process.env.PIPE_INSTALLED, "Run these tests with packages/test.");

export const CHECKOUT = join(import.meta.dirname, "../..");
export const TARBALL = readdirSync(process.env.PIPE_INSTALLED).find((name) => name.endsWith(".tgz"));

const home = mkdtempSync(join(tmpdir(), "pipe-newcomer-"));
after(() => rmSync(home, { recursive: true }));

// Links to single programs, since their folders may hold a `pipe-lsp` too.
mkdirSync(join(home, "bin"));
for (const name of ["node", "npm", "npx", "sh"]) {
  const places = process.env.PATH.split(delimiter).map((folder) => join(folder, name));
  symlinkSync(places.find(existsSync), join(home, "bin", name));
}
const inherited = Object.entries(process.env).filter(([name]) => !/^(PIPE_|NODE_TEST_)/.test(name));
const env = {
  ...Object.fromEntries(inherited),
  PATH: join(home, "bin"),
  NO_COLOR: "1",
  npm_config_prefer_offline: "true",
  npm_config_ignore_scripts: "true",
  npm_config_audit: "false",
};

/** A folder with only the tarball in it, and a shell there. */
export function newProject(name) {
  const root = join(home, name);
  mkdirSync(root);
  copyFileSync(join(process.env.PIPE_INSTALLED, TARBALL), join(root, TARBALL));
  const attempt = (command) => spawnSync("sh", ["-c", command], { cwd: root, env, encoding: "utf8" });
  function run(command) {
    const { status, stdout, stderr } = attempt(command);
    assert.equal(status, 0, `${command}\n${stdout}${stderr}`);
    return stdout;
  }
  return { root, attempt, run };
}
