// Waiting on a condition.

import assert from "node:assert/strict";
import { setTimeout as pause } from "node:timers/promises";

/** Only a failure takes this long. */
export const PATIENCE_MS = Number(process.env.PATIENCE_MS ?? 120_000);

/** Reads until the value matches a pattern, passes a predicate or equals `expected`, and returns it. */
export async function until(read, expected) {
  const deadline = Date.now() + PATIENCE_MS;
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
