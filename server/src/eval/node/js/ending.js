// Reports how the program ends: with a throw, waiting for ever, or well.

import { fileURLToPath } from "node:url";
import { types } from "node:util";

import { print } from "./print.js";

const LONGEST_MESSAGE = 4000;
const FRAME = /^ +at (?:async )?(?:.*? \((.+):(\d+):(\d+)\)|(.+):(\d+):(\d+))$/s;
/** How Node says that a module lacks an export. */
const UNLINKED = /^(?:Named export .* )?The requested module '(.*?)'/s;
const OURS = new URL(".", import.meta.url).href;

/**
 * Returns the function that starts the program and follows it.
 * @param {import("./main.js").Job} job
 * @param {import("./link.js").Link} link
 * @param {import("./probe.js").Probe} probe
 */
export function watchEnding(job, link, probe) {
  const exit = process.exit.bind(process);
  let isWaiting = true;
  let isIdle = false;
  /** @type {{value: unknown} | undefined} */
  let topLevel;

  process.on("uncaughtException", (value, origin) => {
    // The program has a handler of its own.
    if (process.listenerCount("uncaughtException") > 1) return;
    const isTopLevel = topLevel !== undefined && Object.is(topLevel.value, value);
    fail(value, isTopLevel, origin === "unhandledRejection" && !isTopLevel);
  });
  // Node would wrap a reason that is no error in a long one of its own.
  process.on("unhandledRejection", (reason) => {
    if (reason === probe.stop || process.listenerCount("unhandledRejection") > 1) return;
    if (process.listenerCount("uncaughtException") === 1) return fail(reason, false, true);
    process.nextTick(() => {
      throw reason;
    });
  });
  process.on("beforeExit", () => (isIdle = true));
  process.on("exit", () => {
    probe.flush();
    link.ask({ exit: { isWaiting: isIdle && isWaiting } });
  });

  /** @type {(value: unknown, isTopLevel: boolean, isRejection: boolean) => void} */
  function fail(value, isTopLevel, isRejection) {
    const { title, lines, refused } = describe(value);
    const prefix = isRejection ? "Unhandled rejection: " : isError(value) ? "" : "Uncaught ";
    const cut = title.length > LONGEST_MESSAGE ? `${title.slice(0, LONGEST_MESSAGE)}…` : title;
    const message = prefix + cut;
    link.ask({ thrown: { message, frames: lines.map(frame), isTopLevel, refused } });
    if (job.outputKb === null && lines.length > 0 && !refused) {
      process.stderr.write(`${[message, ...lines].join("\n")}\n\n`);
    }
    exit(1);
  }

  /** @param {unknown} value */
  function rethrow(value) {
    topLevel = { value };
    isWaiting = false;
    process.nextTick(() => {
      throw value;
    });
  }

  /** @param {() => unknown} start */
  return async (start) => {
    try {
      await start();
    } catch (value) {
      if (value !== probe.stop) return rethrow(value);
    }
    try {
      if (probe.awaited) probe.result(await probe.awaited);
      isWaiting = false;
    } catch (value) {
      rethrow(value);
    }
  };
}

/**
 * @param {unknown} value
 * @returns {value is Error & {entryImport?: string}}
 */
function isError(value) {
  return types.isNativeError(value) || (!types.isProxy(value) && value instanceof Error);
}

/**
 * `lines` are the frames that are the user's or a package's.
 * @param {unknown} value
 */
function describe(value) {
  try {
    if (!isError(value)) return { title: print(value).text, lines: [] };
    const isShown = (/** @type {string} */ line) =>
      FRAME.test(line) && !/[( ]node:/.test(line) && !line.includes(OURS);
    const cause = isError(value.cause) ? `, caused by ${heading(value.cause)}` : "";
    const unlinked = UNLINKED.exec(value.message)?.[1];
    return {
      title: heading(value) + cause,
      lines: String(value.stack).split("\n").filter(isShown),
      refused: value.entryImport ?? unlinked,
    };
  } catch {
    return { title: "a value that cannot be printed", lines: [] };
  }
}

/** @param {Error} error */
function heading(error) {
  return Error.prototype.toString.call(error);
}

/** @param {string} line */
function frame(line) {
  const [file, row, column] = (FRAME.exec(line) ?? []).slice(1).filter(Boolean);
  const path = file.startsWith("file:///") ? fileURLToPath(file) : file;
  return [path, Number(row), Number(column)];
}
