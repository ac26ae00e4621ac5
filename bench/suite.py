"""A test suite for the benchmark of `record`: 20 modules, whose tests run a million pipelines in all."""

import json
from pathlib import Path

MODULES = 20

MODULE = """\
const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
export const price = (item) => item.cents |> # * item.count |> Math.round;
export class Orders {
  constructor(items) {
    this.items = items;
  }
  total(least) {
    return this.items
      |> #.filter((item) => item.cents >= least)
      |> #.map(price)
      |> sum as gross
      |> ({ gross, net: Math.round(# / 1.2) });
  }
  names() {
    return this.items |> #.map((item) => item.name) |> new Set(#) |> [...#].sort() |> #.join();
  }
}
"""

TEST = """\
import assert from "node:assert/strict";
IMPORT
import { Orders } from "./NAME.pipe";
const items = Array.from({ length: 100 }, (_, n) => ({ name: `item ${n % 7}`, cents: n, count: 2, tags: ["a"] }));
for (let n = 0; n < 10; n++) {
  test(`orders ${n}`, () => {
    for (let round = 0; round < 50; round++) assert.equal(new Orders(items).total(1).gross, 9900);
    assert.equal(new Orders(items).names().split(",").length, 7);
  });
}
"""

VITEST = """\
import pipe from "pipe-lsp-plugin/vite";
export default { plugins: [pipe()], test: { include: ["*.spec.js"], globals: true } };
"""


def write_suite(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    jest = {"preset": "pipe-lsp-plugin", "testMatch": ["**/*.spec.js"], "reporters": []}
    (folder / "package.json").write_text(json.dumps({"type": "module", "jest": jest}))
    (folder / "vitest.config.js").write_text(VITEST)
    for number in range(MODULES):
        name = f"orders{number}"
        test = TEST.replace("NAME", name)
        (folder / f"{name}.pipe").write_text(MODULE)
        (folder / f"{name}.spec.js").write_text(test.replace("IMPORT", ""))
        (folder / f"{name}.node.js").write_text(test.replace("IMPORT", 'import { test } from "node:test";'))


def runners(folder: Path) -> dict[str, list[str | Path]]:
    """Each is run from the checkout."""
    return {
        "Jest": ["node", "node_modules/jest/bin/jest.js", "--rootDir", folder, "-c", folder / "package.json"],
        "Vitest": ["node", "node_modules/vitest/vitest.mjs", "run", "--root", folder],
        "Node's runner": ["node", "--import", "pipe-lsp-plugin/register", "--test", *sorted(folder.glob("*.node.js"))],
    }
