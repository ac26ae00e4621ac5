// The long-lived `pipe-lsp transform` process, and the requests that wait for it.
import { spawn } from "node:child_process";

import { cannotStart, findBinary } from "./binary.js";

/**
 * @typedef {import("../types/options.js").Options} Options
 * @typedef {{ message: string, code: string, line: number, column: number }} Diagnostic
 * @typedef {{ version: number, sources: string[], names: string[], mappings: string,
 *   sourcesContent?: string[] }} SourceMap
 * @typedef {{ keepTypes?: boolean, keepModules?: boolean, outline?: boolean,
 *   listConfiguration?: boolean, record?: boolean, debug?: boolean,
 *   surroundings?: "plain" | "blockCoverage" | "slowGlobals" }} Wishes
 * @typedef {{ code: string, map: SourceMap | null, format?: string, warnings: Diagnostic[] }} Output
 * @typedef {{ configuration?: { present: string[], absent: string[] } }} Listed
 * @typedef {(Output | { errors: Diagnostic[] }) & Listed} Reply
 * @typedef {{ path: string, text?: string, wishes?: Wishes, retried: boolean,
 *   resolve(reply: Reply): void, reject(error: Error): void }} Request
 */

class Compiler {
  #binary;
  #args;
  /** @type {import("node:child_process").ChildProcessWithoutNullStreams | undefined} */
  #child;
  /** @type {Map<number, Request>} Oldest first, which is the order of the replies. */
  #waiting = new Map();
  #nextId = 0;

  /** @param {string} binary @param {string[]} args */
  constructor(binary, args) {
    this.#binary = binary;
    this.#args = args;
  }

  /**
   * @param {string} path
   * @param {string} [text] Without it, the process reads and decodes the file.
   * @param {Wishes} [wishes]
   * @returns {Promise<Reply>}
   */
  transform(path, text, wishes) {
    return new Promise((resolve, reject) => {
      this.#send({ path, text, wishes, retried: false, resolve, reject });
    });
  }

  /** @param {Request} request */
  #send(request) {
    const child = (this.#child ??= this.#start());
    const id = this.#nextId++;
    this.#waiting.set(id, request);
    this.#holdHostWhileBusy();
    const { path, text, wishes } = request;
    child.stdin.write(`${JSON.stringify({ id, path, text, ...wishes })}\n`);
  }

  #start() {
    const child = spawn(this.#binary, this.#args, { windowsHide: true });
    let said = "";
    /** @type {Error | undefined} */
    let startError;
    child.on("error", (error) => (startError = error));
    // A broken pipe means that the process died, which `close` deals with.
    child.stdin.on("error", () => {});
    child.stderr.setEncoding("utf8").on("data", (text) => (said = (said + text).slice(-2000)));
    onLine(child.stdout, (line) => {
      if (this.#receive(line)) return;
      said = `It printed something that is not a reply: ${line.slice(0, 200)}`;
      child.kill();
    });
    child.on("close", (status, signal) => {
      this.#child = undefined;
      if (startError) this.#failAll(startError);
      else this.#recover(`${signal ?? `status ${status}`}`, said.trim());
    });
    return child;
  }

  /** @param {string} line @returns {boolean} Whether the line answered a request. */
  #receive(line) {
    let reply;
    try {
      reply = JSON.parse(line);
    } catch {
      return false;
    }
    const request = this.#waiting.get(reply?.id);
    if (!request) return false;
    this.#waiting.delete(reply.id);
    this.#holdHostWhileBusy();
    request.resolve(reply);
    return true;
  }

  /** @param {Error} cause */
  #failAll(cause) {
    const message = cannotStart(cause);
    for (const request of this.#takeWaiting()) request.reject(new Error(message));
  }

  /**
   * Only the oldest request can have caused a death, so only it uses up its one retry.
   * @param {string} how @param {string} said
   */
  #recover(how, said) {
    const requests = this.#takeWaiting();
    const oldest = requests[0];
    if (oldest?.retried) {
      const message = `\`${this.#binary} transform\` ended twice (${how}) on ${oldest.path}.`;
      requests.shift()?.reject(new Error(`${message}\n${said}`.trim()));
    } else if (oldest) {
      oldest.retried = true;
    }
    for (const request of requests) this.#send(request);
  }

  #takeWaiting() {
    const requests = [...this.#waiting.values()];
    this.#waiting.clear();
    return requests;
  }

  // An idle process must not keep the host alive. It ends by itself when its input closes.
  #holdHostWhileBusy() {
    const child = this.#child;
    if (!child) return;
    const pipes = /** @type {import("node:net").Socket[]} */ (child.stdio.slice(0, 3));
    for (const handle of [child, ...pipes]) {
      if (this.#waiting.size > 0) handle.ref();
      else handle.unref();
    }
  }
}

/**
 * Node's `readline` also ends a line at U+2028 and U+2029, which JSON may hold as they are.
 * @param {import("node:stream").Readable} stream @param {(line: string) => void} receive
 */
export function onLine(stream, receive) {
  let begun = "";
  stream.setEncoding("utf8").on("data", (/** @type {string} */ text) => {
    const lines = text.split("\n");
    lines[0] = begun + lines[0];
    begun = lines.pop() ?? "";
    for (const line of lines) receive(line);
  });
}

/** @type {Map<string, Compiler>} */
const compilers = new Map();

/** @param {Options} options */
export function commandFor({ binary, dialect, topic }) {
  const flags = [];
  if (dialect) flags.push("--dialect", dialect);
  if (topic) flags.push("--topic", topic);
  return { command: findBinary(binary), flags };
}

/**
 * Shared, because one Vite run makes several instances of a plugin.
 * @param {Options} options
 */
export function compilerFor(options) {
  const { command, flags } = commandFor(options);
  const args = ["transform", ...flags];
  const key = JSON.stringify([command, args]);
  const compiler = compilers.get(key) ?? new Compiler(command, args);
  compilers.set(key, compiler);
  return compiler;
}
