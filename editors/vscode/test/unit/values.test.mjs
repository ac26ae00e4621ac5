import assert from "node:assert/strict";
import { test } from "node:test";
import { load } from "../support/load.mjs";

const { report } = await load("running/report");
const { rowsOf } = await load("values/rows");
const { fenced } = await load("text");

const range = { start: { line: 0, character: 0 }, end: { line: 0, character: 5 } };

test("the further lines of a value start under its stage's code", () => {
  const evaluation = { stages: [{ range, value: "[\n  1\n]", hits: 1 }], console: [], value: "1", error: null };
  assert.equal(report(evaluation, { path: "a.pipe", text: "items" }), "Stages\n    1  items  → [\n         1\n       ]\nValue\n  1\n");
});

test("only a value can be copied, and what was not kept is counted", () => {
  const stage = { range, name: "items", hits: 1, isOld: false, isFailure: false };
  const stages = [
    { ...stage, text: "[ 5, … ]", children: [{ name: "0", text: "5" }], leftOut: 2 },
    { ...stage, text: "TypeError", isFailure: true, isOld: true, hits: 3 },
  ];
  const [pipeline] = rowsOf("file:///a.pipe", [{ range, code: "items", runs: null, stages }]);
  const [value, failure] = pipeline.children;
  assert.deepEqual(value.children.map(({ label, path }) => [label, path]), [["0", [0]], ["… 2 more", undefined]]);
  assert.deepEqual([failure.kind, failure.description, failure.path], ["failure", "(old) TypeError ×3", undefined]);
  assert.equal(pipeline.runsAt, undefined);
});

test("a value cannot close its code block", () => {
  assert.equal(fenced("````\n# a"), "`````text\n````\n# a\n`````");
});
