import assert from "node:assert/strict";
import { test } from "node:test";
import { load } from "../support/load.mjs";

const { signatureAt } = await load("running/signature");

// The cursor is on the last line.
const cases = [
  ["def f(a: dict[str, int], b = ',)') =\n  # why\n  g", ["a: dict[str, int]", "b = ',)'"]],
  ["export async def f(\r\n  a, // it's first\r\n  b,\r\n) = g |\r\nh", ["a", "b"]],
  ["def f() = g", []],
  ["function f({ a, b }) {\n  return a |> g;\n}", ["{ a, b }"]],
  ["const f = async (a, b) => a\n  |> g", ["a", "b"]],
  ["const f = é => é", ["é"]],
  ["const f = (a, b) |> g", undefined],
  ["def f(a) = g\nf(1)\n  |> h", undefined],
  ["def f<T extends Map<K, () => V>>(a: Map<K, V>, b?: (x: T) => void) -> T = g", ["a: Map<K, V>", "b?: (x: T) => void"]],
  ["function f<T>(a: T, b = new Map<K, V>(), c = a < 1, d = a > 1 ? b : c < 2) {}", ["a: T", "b = new Map<K, V>()", "c = a < 1", "d = a > 1 ? b : c < 2"]],
  ["export const f = async <T,>(a: T[]): Promise<{ n: T }> => a\n  |> g", ["a: T[]"]],
  ["const f: (a: A) => B = (a) => a |> g", ["a"]],
  ["const f: Handler = function <T>(a: T) {}", ["a: T"]],
  ["const n: number = (a) |> g", undefined],
  ["def f(a", undefined],
  ["", undefined],
];

for (const [text, parameters] of cases) {
  test(`parameters of ${JSON.stringify(text)}`, () => {
    assert.deepEqual(signatureAt(text, text.split("\n").length - 1)?.parameters, parameters);
  });
}
