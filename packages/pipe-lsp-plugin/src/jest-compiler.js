// One compiler for a run of Jest. Jest loads a transformer before it starts any worker, so the first
// process offers its compiler on a socket, and the workers find that in their environment.
import { Buffer } from "node:buffer";
import { randomUUID } from "node:crypto";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { URL } from "node:url";
import { isMainThread } from "node:worker_threads";
import { ask, startThread } from "./threads.js";

/**
 * @typedef {Parameters<typeof import("./compile.js").compile>} Request
 * @typedef {(...request: Request) => import("./compile.js").Compiled | undefined} CompileNow
 */

const OFFER = "PIPE_LSP_JEST_SOCKET";

/** @type {CompileNow | undefined} */
let shared;

export const sharedCompiler = () => (shared ??= start());

/** @returns {CompileNow} */
function start() {
  const offered = offeredAddress();
  const toOffer = offered ? undefined : offer();
  const port = startThread(new URL("jest-thread.js", import.meta.url), { offered, toOffer });

  return (...request) => {
    /** @type {import("./jest-thread.js").Answer} */
    const { compiled, failure } = ask(port, request);
    if (!failure) return compiled;
    const { name, message, loc } = failure;
    // Jest shows the code around the first frame.
    const frame = loc ? `\n    at ${loc.file}:${loc.line}:${loc.column + 1}` : "";
    throw Object.assign(new Error(message), { name, stack: `${name}: ${message}${frame}` });
  };
}

/** Nothing in a Jest that a test has started, though it inherits the variable. */
function offeredAddress() {
  const [, pid, address] = /^(\d+):(.*)$/s.exec(process.env[OFFER] ?? "") ?? [];
  const parent = isMainThread ? process.send && process.ppid : process.pid;
  return Number(pid) === parent ? address : undefined;
}

/** Nothing where there is no place for a socket. Then each worker has a compiler of its own. */
function offer() {
  try {
    const address =
      process.platform === "win32" ? `\\\\.\\pipe\\pipe-lsp-${randomUUID()}` : privateSocket();
    process.env[OFFER] = `${process.pid}:${address}`;
    return address;
  } catch {
    return undefined;
  }
}

/** Only this user can enter its folder. */
function privateSocket() {
  const folder = mkdtempSync(join(tmpdir(), "pipe-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  const address = join(folder, "s");
  // Some versions of Node cut a longer path short, which could lead out of the folder.
  if (Buffer.byteLength(address) > 100) throw new RangeError("too long for a socket");
  return address;
}
