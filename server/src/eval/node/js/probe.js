// The global object that probed code reports to. It counts as `trace.rs` does, in shared memory.

import { types } from "node:util";

import { partsOf } from "./parts.js";
import { print } from "./print.js";

/** @typedef {ReturnType<typeof installProbe>} Probe */

const [CLOCK, CLEARED, START, END] = [0, 1, 2, 3];
/** Where the stages' counters begin: runs under way, time of entry and hits, for each. */
export const STAGES = 4;
/** The work that printing one stage's values may take before they are printed only now and then. */
const PRINTING_BUDGET = 20_000;
const PRINTING_OVERHEAD = 10;

/**
 * @param {import("./main.js").Job} job
 * @param {import("./link.js").Link} link
 */
export function installProbe(job, link) {
  const counters = new Float64Array(new SharedArrayBuffer(8 * (STAGES + 3 * job.stages)));
  const wanted = new Set(job.wanted);
  const spent = new Float64Array(job.stages);
  /** @type {Map<number, unknown>} */
  const unprinted = new Map();

  /** @type {(id: number, value: unknown) => void} */
  const record = (id, value) => {
    try {
      const { text, work } = print(value);
      const copied = job.wantsParts ? partsOf(value) : undefined;
      spent[id] += Math.max(work, copied?.work ?? 0) + PRINTING_OVERHEAD;
      link.tell({ stage: [id, text, copied?.part ?? null] });
      unprinted.delete(id);
    } catch {
      // Printing fails at the very end of the stack, which the program must not notice.
      unprinted.set(id, value);
    }
  };
  const probe = {
    counters,
    /** Thrown to end the run normally. */
    stop: {},
    /** @type {Promise<unknown> | undefined} The promise whose outcome is the run's result. */
    awaited: undefined,
    /** @param {number} id */
    enter(id) {
      const at = STAGES + 3 * id;
      counters[at] = counters[at + 1] > counters[CLEARED] ? counters[at] + 1 : 1;
      counters[at + 1] = ++counters[CLOCK];
    },
    /** @type {(id: number, value: unknown) => unknown} */
    leave(id, value) {
      const at = STAGES + 3 * id;
      if (counters[at] > 0) counters[at]--;
      counters[at + 2]++;
      if (!wanted.has(id)) return value;
      if (spent[id] < PRINTING_BUDGET) record(id, value);
      else unprinted.set(id, value);
      return value;
    },
    /** @type {(start: number, end: number) => void} */
    statement(start, end) {
      probe.flush();
      counters[START] = start;
      counters[END] = end;
      probe.caught();
    },
    caught() {
      counters[CLEARED] = counters[CLOCK];
    },
    /** @param {unknown} value */
    result(value) {
      // `run` shows no result.
      if (job.outputKb !== null) link.tell({ result: print(value).text });
      return value;
    },
    /** @param {unknown} value */
    settle(value) {
      if (types.isPromise(value)) probe.awaited = value;
      else probe.result(value);
    },
    flush() {
      unprinted.forEach((value, id) => record(id, value));
    },
  };
  Object.defineProperty(globalThis, job.hook, { value: probe });
  return probe;
}
