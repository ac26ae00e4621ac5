// Waiting on a condition.

import assert from "node:assert/strict";
import { setTimeout as pause } from "node:timers/promises";

/** Only a failure takes this long. */
export const PATIENCE_MS = Number(process.env.PATIENCE_MS ?? 120_000);

/** Reads until the value matches a pattern, passes a predicate or equals `expected`, and returns it. */
export async function until(read, expected, patience = PATIENCE_MS) {
  const deadline = Date.now() + patience;
  for (;;) {
    try {
      const value = await read();
      if (expected instanceof RegExp) assert.match(value, expected);
      else if (typeof expected === "function") assert.ok(expected(value), `${JSON.stringify(value)} fails ${expected}`);
      else assert.deepEqual(value, expected);
      return value;
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
    await pause(50);
  }
}

/** As `until`, after an action that is repeated while it has no effect. */
export function insist(act, read, expected) {
  return until(() => act().then(() => until(read, expected, 3000)), () => true);
}
