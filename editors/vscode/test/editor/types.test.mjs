import { session } from "../support/session.mjs";
import { typescript } from "../support/tools.mjs";
import { until } from "../support/until.mjs";

const scenario = session({
  files: { "a.pipe": '"a,b"\n  |> #.split(",")\n  |> #.length\n' },
  links: { "node_modules/typescript": typescript },
  userSettings: { "pipe.types.enable": true },
});

scenario("shows each stage's type", async (vscode) => {
  await vscode.open("a.pipe");
  await until(() => vscode.code(), /split\(","\): string\[\]\n.*length: number/);
});

scenario("completes a member of the topic's type in an unfinished stage", async (vscode) => {
  await vscode.goTo(4, 1);
  await vscode.type("|> #.");
  // An answer that comes while TypeScript loads has no members.
  await until(() => vscode.suggest(), /toFixed/);
  await vscode.type("toFi");
  await until(() => vscode.suggestions(), /^toFixed/);
  await vscode.press("Tab");
  await until(() => vscode.code(), /\|> #\.toFixed/);
});

scenario("reports a type error once checking is on", async (vscode) => {
  await vscode.type("() |> #.missing;");
  await vscode.configure({ "pipe.types.check": true });
  await until(() => vscode.problems(), /'missing' does not exist on type 'string'/);
});

scenario("says what to do about a missing TypeScript", async (vscode) => {
  await vscode.configure({ "pipe.types.check": true, "pipe.typescript.path": "no-such-tsc" });
  await until(() => vscode.notifications(), /There is no TypeScript at no-such-tsc.*npm install/);
});
