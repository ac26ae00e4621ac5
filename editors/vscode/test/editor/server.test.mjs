import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { session } from "../support/session.mjs";
import { until } from "../support/until.mjs";

const scenario = session({
  files: {
    "a.pipe": "1 |> 2;\n",
    "bin/broken": "#!/bin/sh\nexit 1\n",
    "bin/watched": `#!/bin/sh\necho $$ >> "$0.pids"\nexec "$HOME"/extensions/pipe-lsp.pipe-*/server/pipe-lsp "$@"\n`,
  },
  settings: { "pipe.server.path": "/missing/[link](command:pipe.restartServer)" },
});

scenario("says what to do about a missing binary", async (vscode) => {
  await vscode.open("a.pipe");
  await until(() => vscode.notifications(), /cannot find an executable server at "\/missing\/\[link\].*Correct pipe\.server\.path/);
  assert.equal(await vscode.notificationLinks(), 0);
  await until(() => vscode.status(), /Pipe server stopped/);
});

scenario("says what to do about a binary that is no server", async (vscode) => {
  await vscode.configure({ "pipe.server.path": "bin/broken" });
  await until(() => vscode.notifications(), /could not start .*bin\/broken.*Set pipe\.server\.path/);
});

scenario("restarts a crashed server, and reports the third crash", async (vscode) => {
  const pids = () => fs.readFileSync(path.join(vscode.folder, "bin/watched.pids"), "utf8").trim().split("\n");
  await vscode.configure({ "pipe.server.path": "bin/watched" });
  for (const run of [1, 2, 3]) {
    await until(() => pids().length, run);
    // Only this run can have seen the new mistake.
    await vscode.goTo(run + 1, 1);
    await vscode.type("1 |> 2;\n");
    await until(() => vscode.squiggles(), run + 1);
    process.kill(Number(pids().at(-1)), "SIGKILL");
  }
  await until(() => vscode.status(), /Pipe server stopped/);
  await vscode.choose(/crashed 3 times/, "Restart Server");
  await until(() => vscode.status(), /Dialect: pipe/);
  await until(() => vscode.squiggles(), 4);
});
