import assert from "node:assert/strict";
import { test } from "node:test";
import { load } from "../support/load.mjs";

const { signatureAt } = await load("signature");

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
  ["def f(a", undefined],
  ["", undefined],
];

for (const [text, parameters] of cases) {
  test(`parameters of ${JSON.stringify(text)}`, () => {
    assert.deepEqual(signatureAt(text, text.split("\n").length - 1)?.parameters, parameters);
  });
}
