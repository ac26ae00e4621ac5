import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { test } from "node:test";
import { BUILDS, project, uncoveredLines } from "./project.js";

const SPEC = `import { Cart } from "./cart.tpipe";
mocks.mock("./rate.pipe", () => 2 |> ({ rate: # }));
test("total", () => {
  mocks.useFakeTimers();
  expect(new Cart([{ cents: 1 }, { cents: 2 }]).total()).toBe(3);
  expect(() => new Cart([]).total()).toThrow("empty");
});
`;

const shop = (mocks) => ({
  "cart.tpipe": `import { sum } from "ramda";
export class Cart {
  constructor(private items: { cents: number }[]) {}
  total() {
    return this.items
      |> #.map((it) => it.cents)
      |> (#.length ? sum(#) : throw new Error("empty"));
  }
  unused() {
    return 1 |> -#;
  }
}
`,
  "rate.pipe": "export const rate = 1;\n",
  "a.test.pipe": SPEC.replaceAll("mocks", mocks),
  "b.test.pipe": SPEC.replaceAll("mocks", mocks),
});

/** Runs the package's own `pipe-lsp`, with a cache of its own. */
function pipeLsp(app, args) {
  const cache = { XDG_CACHE_HOME: `${app.root} cache` };
  const run =
    "process.exit(require('node:child_process').spawnSync(process.env.PIPE_LSP, process.argv.slice(1), { stdio: 'inherit' }).status)";
  const { status, stdout, stderr } = app.node(["-e", run, "--", ...args], cache);
  assert.equal(status, 0, stdout + stderr);
  return stdout;
}

function assertRecords(app, args) {
  pipeLsp(app, ["record", "--", process.execPath, ...args]);
  const lines = pipeLsp(app, ["values", "cart.tpipe"]).trimEnd().split("\n");
  assert.deepEqual(
    lines.map((line) => line.replace(/ .* (?=[→✗])/, " ")),
    ["5:12 → []  (×4)", "6:10 → []  (×4)", "7:10 → 3  (×2)", "7:10 ✗ Error: empty  (×2)"],
  );
}

test("Jest's workers are recorded, also from its cache, and coverage stays", () => {
  const config = {
    preset: "pipe-lsp-plugin",
    cacheDirectory: "<rootDir>/cache",
    coverageReporters: ["json"],
  };
  const app = project({
    ...shop("jest"),
    "package.json": "{}",
    "jest.config.json": JSON.stringify(config),
  });
  const jest = ["../node_modules/jest/bin/jest.js"];
  assertRecords(app, [...jest, "--maxWorkers=2"]);
  assertRecords(app, [...jest, "--runInBand"]);
  assertRecords(app, [...jest, "--coverage"]);
  assert.deepEqual([...new Set(uncoveredLines(app)["cart.tpipe"])], [10]);
});

test("a threshold of V8's coverage holds under a recording", () => {
  const config = {
    preset: "pipe-lsp-plugin",
    cacheDirectory: "<rootDir>/cache",
    coverageThreshold: { global: { branches: 100 } },
  };
  const app = project({
    "package.json": "{}",
    "jest.config.json": JSON.stringify(config),
    "twice.js": "exports.twice = (n) => n |> # * 2;\n",
    "a.test.js": 'test("twice", () => expect(require("./twice.js").twice(2)).toBe(4));\n',
  });
  const jest = ["../node_modules/jest/bin/jest.js", "--coverage", "--coverageProvider=v8"];
  pipeLsp(app, ["record", "--", process.execPath, ...jest]);
  assert.match(pipeLsp(app, ["values", "twice.js"]), /→ 4\n$/);
});

for (const pool of ["forks", "threads", "vmThreads"]) {
  test(`Vitest's ${pool} are recorded`, () => {
    const app = project({
      ...shop("vi"),
      "vitest.config.js": `import pipe from "pipe-lsp-plugin/vite";
export default { plugins: [pipe()], test: { include: ["*.test.pipe"], globals: true, pool: "${pool}" } };`,
    });
    assertRecords(app, ["../node_modules/vitest/vitest.mjs", "run"]);
  });
}

test("a build under a recording has nothing of it", () => {
  const app = project({
    "main.pipe": "export const f = (n) => n |> Math.abs |> String;\n",
    "build.js": `import pipe from "pipe-lsp-plugin/vite";\nconst plugins = [pipe()];\n${BUILDS.vite}`,
  });
  pipeLsp(app, ["record", "--", process.execPath, "build.js"]);
  const built = readFileSync(join(app.root, "dist/main.js"), "utf8");
  assert.match(built, /Math\.abs\(n\)/);
  assert.doesNotMatch(built, /recorder|catch/i);
});
