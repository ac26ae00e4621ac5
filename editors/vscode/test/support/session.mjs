// One VS Code for the scenarios of a test file. Each leaves a screenshot in test-results/.

import path from "node:path";
import { after, before, test } from "node:test";
import { launch } from "./launch.mjs";
import { root } from "./tools.mjs";

/** Takes the options of `launch`, and returns `scenario(name, async (vscode) => …)`. */
export function session(options) {
  let vscode;
  let failed = false;
  before(async () => (vscode = await launch(options)));
  after(() => vscode?.close());

  return (name, steps) =>
    test(name, async (context) => {
      // The editor is in an unknown state, and every wait would take its full time.
      if (failed) return context.skip("an earlier scenario failed");
      try {
        await steps(vscode);
      } catch (error) {
        failed = true;
        throw error;
      } finally {
        await vscode.screenshot(path.join(root, "test-results"), name);
      }
    });
}
