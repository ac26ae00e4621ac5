import assert from "node:assert/strict";
import { test } from "node:test";
import { SIGNS, project, uncoveredLines } from "./project.js";

for (const provider of ["v8", "istanbul"]) {
  test(`Vitest hoists a mock, and its ${provider} coverage is on the user's lines`, () => {
    const app = project({
      ...SIGNS,
      "vitest.config.js": `import pipe from "pipe-lsp-plugin/vite";
export default {
  plugins: [pipe()],
  test: {
    include: ["*.test.pipe"],
    coverage: { provider: "${provider}", reporter: "json", include: ["{sign,half,unused}.*"] },
  },
};`,
      "unused.pipe": "// Nothing imports this.\n1 |> console.log;\n",
      "four.pipe": "export const four = -4;\n",
      "a.test.pipe": `import { expect, test, vi } from "vitest";
import { four } from "./four.pipe";
import { half } from "./half.js";
import { sign } from "./sign.pipe";
vi.mock("./four.pipe", () => 4 |> ({ four: # }));
test("sign", () => { four |> half |> sign |> expect(#).toBe("+"); });
`,
    });
    const { status, stdout, stderr } = app.node([
      "../node_modules/vitest/vitest.mjs",
      "run",
      "--coverage",
    ]);
    assert.equal(status, 0, stdout + stderr);
    assert.deepEqual(uncoveredLines(app), { "half.ts": [6], "sign.pipe": [5], "unused.pipe": [2] });
    assert.equal(app.starts(), 1);
  });
}
