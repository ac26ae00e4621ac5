import { session } from "../support/session.mjs";
import { until } from "../support/until.mjs";

const scenario = session({
  // These hints would be read as part of the text that a scenario types.
  userSettings: { "pipe.inlayHints.implicit": false },
  files: {
    "mistakes.pipe": "const a = 1\n  |> 2 + 3;\nconst b = 1\n  |> # + late\n  |> # * 2 as late\n  |> # + late;\n",
    "sum.pipe": 'console.log("hello");\n1\n  |> # + 2\n  |> # * 3;\nnull |> #.size;\n',
    "scale.pipe": "def scale(list: list[int], by: int = 2) -> list =\n    $$.map((n) => n * by) |\n    $$.join('+')\n",
    "typing.pipe": "const total = [1, 2]",
    "live.pipe": "20\n  |> # + 1 as next\n  |> # * next;\n",
    "notes.md": "```pipe\n1 |> # + 2\n```\n",
  },
});

const [CONTROL, LANGUAGE] = ["rgb(197, 134, 192)", "rgb(86, 156, 214)"];

scenario("colours a file and shows its dialect", async (vscode) => {
  await vscode.open("mistakes.pipe");
  await until(() => vscode.colour("|>"), CONTROL);
  await until(() => vscode.colour("#"), LANGUAGE);
  await until(() => vscode.status(), /Dialect: pipe/);
});

scenario("shows mistakes, which typing clears", async (vscode) => {
  await until(() => vscode.squiggles(), 2);
  await until(() => vscode.problems(), /topic-missing[^]*Ln 2[^]*forward-capture[^]*Ln 4/);
  await vscode.goTo(2, 6);
  await vscode.type("# * ");
  await until(() => vscode.squiggles(), 1);
  await vscode.goTo(3, 12);
  await vscode.type(" as late");
  await until(() => vscode.squiggles(), 0);
  await until(() => vscode.problems(), /No problems/);
});

scenario("shows the nested form on hover", async (vscode) => {
  await vscode.open("sum.pipe");
  await vscode.goTo(4, 4);
  await vscode.command("Show or Focus Hover");
  await until(() => vscode.hover(), /\(1 \+ 2\) \* 3/);
});

scenario("evaluates a pipeline by its key", async (vscode) => {
  await vscode.goTo(3, 6);
  await vscode.press("Shift+Enter");
  await until(() => vscode.output(), /# \+ 2 +→ 3\n.*→ 9\nConsole\n {2}hello\nValue\n {2}9/);
});

scenario("shows what an evaluation throws", async (vscode) => {
  await vscode.goTo(5, 1);
  await vscode.command("Pipe: Evaluate");
  await until(() => vscode.output(), /Error\n {2}.*TypeError.*\n {2}at .*sum\.pipe:5:9/);
});

scenario("asks for the arguments of a def", async (vscode) => {
  await vscode.open("scale.pipe");
  await vscode.goTo(2, 8);
  await vscode.press("Shift+Enter");
  await vscode.answer(/list: list\[int\]/, "[1, 2]");
  await vscode.answer(/by: int = 2/, "10");
  await until(() => vscode.output(), /Value\n {2}'10\+20'/);
});

scenario("shows live values by a lens, which an edit marks as old", async (vscode) => {
  await vscode.open("live.pipe");
  await vscode.lens("Evaluate");
  await until(() => vscode.code(), /^20→ 20\n.*as next→ 21\n.*next;→ 441/);
  // By now the server's colours are there too.
  await until(() => vscode.colour("|>"), CONTROL);
  await vscode.goTo(1, 1);
  await vscode.type("1");
  await until(() => vscode.code(), /^120→.*\(old\).*\n.*as next→ .*\(old\).*\n.*next;→ 441 \(old\)/);
});

scenario("indents a leading pipe", async (vscode) => {
  await vscode.open("typing.pipe");
  await vscode.goTo(1, 21);
  await vscode.type("\n|>");
  await until(() => vscode.code(), "const total = [1, 2]\n    |>");
  await vscode.type(" String\n|> Number;");
  // VS Code applies its rules for Enter only to a line that it has coloured.
  await until(() => vscode.colour("Number"), Boolean);
  await vscode.type("\nlet");
  await until(() => vscode.code(), "const total = [1, 2]\n    |> String\n    |> Number;\nlet");
});

scenario("colours a fenced block in Markdown", async (vscode) => {
  await vscode.open("notes.md");
  await until(() => vscode.colour("|>"), CONTROL);
  await until(() => vscode.status(), (text) => !text.includes("Dialect"));
});

scenario("keeps the desugared view up to date, also over a restart", async (vscode) => {
  await vscode.open("sum.pipe");
  await vscode.command("Pipe: Show Desugared");
  await until(() => vscode.code(1), /\(1 \+ 2\s*\) \* 3/);
  await vscode.goTo(4, 11);
  await vscode.type(" +");
  await until(() => vscode.code(1), /^\/\/ Out of date\. Line 4[^]*\(1 \+ 2\s*\) \* 3/);
  await vscode.command("Pipe: Restart Server");
  await vscode.goTo(4, 13);
  await vscode.type(" 40");
  await until(() => vscode.code(1), /^(?!\/\/)[^]*\(1 \+ 2\s*\) \* 3 \+ 40/);
});
