// npm run pack [-- --binary FILE --out-dir FOLDER]: packs pipe-lsp-plugin with a binary inside, by
// default a new release build, and prints the tarball's path.
import { execFileSync, spawnSync } from "node:child_process";
import { chmodSync, cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { parseArgs } from "node:util";

import { buildRelease, fromCaller } from "./release.js";

const SOURCE = join(import.meta.dirname, "pipe-lsp-plugin");
const BINARY = process.platform === "win32" ? "bin/pipe-lsp.exe" : "bin/pipe-lsp";

/** The fields by which npm refuses the package on a machine that cannot run its binary. */
function platform() {
  const fields = { os: [process.platform], cpu: [process.arch] };
  if (process.platform !== "linux") return fields;
  const { header } = /** @type {{ header: { glibcVersionRuntime?: string } }} */ (process.report.getReport());
  return { ...fields, libc: [header.glibcVersionRuntime ? "glibc" : "musl"] };
}

/**
 * @param {string} binary
 * @param {string} folder
 */
function stage(binary, folder) {
  const { stdout } = spawnSync(binary, ["--version"], { encoding: "utf8" });
  if (!stdout?.startsWith("pipe-lsp ")) throw new Error(`${binary} is not a pipe-lsp that runs on this machine.`);

  cpSync(SOURCE, folder, { recursive: true, dereference: true });
  cpSync(binary, join(folder, BINARY), { dereference: true });
  chmodSync(join(folder, BINARY), 0o755);
  const manifest = JSON.parse(readFileSync(join(SOURCE, "package.json"), "utf8"));
  const packed = { ...manifest, ...platform(), bin: { "pipe-lsp": BINARY }, files: [...manifest.files, "bin"] };
  writeFileSync(join(folder, "package.json"), `${JSON.stringify(packed, null, 2)}\n`);
}

/** @param {string} folder An empty one to work in. */
function pack(folder) {
  const { values } = parseArgs({ options: { binary: { type: "string" }, "out-dir": { type: "string" } } });
  const npm = process.env.npm_execpath;
  if (!npm) throw new Error("Run this as `npm run pack`.");

  stage(values.binary ? fromCaller(values.binary) : buildRelease(), folder);
  const destination = values["out-dir"] ? fromCaller(values["out-dir"]) : process.cwd();
  mkdirSync(destination, { recursive: true });
  const args = [npm, "pack", "--loglevel=error", "--pack-destination", destination];
  return join(destination, execFileSync(process.execPath, args, { cwd: folder, encoding: "utf8" }).trim());
}

const folder = mkdtempSync(join(tmpdir(), "pipe-pack-"));
try {
  process.stdout.write(`${pack(folder)}\n`);
} catch (error) {
  process.stderr.write(`Cannot pack: ${error instanceof Error ? error.message : error}\n`);
  process.exitCode = 1;
} finally {
  rmSync(folder, { recursive: true });
}
