import assert from "node:assert/strict";
import { session } from "../support/session.mjs";
import { until } from "../support/until.mjs";

const scenario = session({
  userSettings: { "pipe.inlayHints.implicit": false },
  files: {
    "order.tpipe": `interface Order { readonly id: number; items: { sku: string }[] }
def first<T>(xs: readonly T[], seen: Map<T, number>) -> T | undefined = $$.at(0)

const label: string = '{"id":7,"items":[{"sku":"a"}]}'
  |> JSON.parse as Order as order
  |> #.items.map((item): string => item.sku)
  |> new Set<string>
  |> \`\${order.id}: \${#.size}\`;
`,
    "typing.tpipe": "const n: number = 1",
    "app.ts": "const same = <T>(x: T) => x;\nexport const n = <number>2\n  |> same\n  |> # * 3;\n",
    "Plain.vue": "<script>\nconst n = 1\nlet let;\n</script>\n",
    "Piped.svelte": '<script lang="ts">\nconst n: number = 1 |> 2;\n</script>\n<p>{n}</p>\n',
  },
});

const [CONTROL, LANGUAGE, TYPE, FUNCTION] = ["rgb(197, 134, 192)", "rgb(86, 156, 214)", "rgb(78, 201, 176)", "rgb(220, 220, 170)"];

scenario("starts for a component with a pipeline", async (vscode) => {
  await vscode.open("Piped.svelte");
  await until(() => vscode.problems(), /topic-missing[^]*Ln 2/);
  await vscode.goTo(2, 24);
  await vscode.type("# + ");
  await until(() => vscode.problems(), /No problems/);
  await vscode.command("Pipe: Show Desugared");
  await until(() => vscode.code(1), /const n: number = .*1 \+ 2/);
  await vscode.command("View: Close Editors in Other Groups");
});

scenario("leaves a component alone until it has a pipeline", async (vscode) => {
  await vscode.open("Plain.vue");
  await until(() => vscode.status(), (text) => !text.includes("Dialect"));
  await vscode.goTo(2, 12);
  assert.match(await vscode.problems(), /No problems/);
  await vscode.goTo(2, 12);
  await vscode.type(" |> String");
  await until(() => vscode.problems(), /Plain\.vue[^]*Ln 3/);
  await until(() => vscode.status(), /Dialect: pipe/);
  await vscode.command("File: Revert File");
  await until(() => vscode.problems(), /No problems/);
});

scenario("colours a tpipe file, and evaluates it by the key", async (vscode) => {
  await vscode.open("order.tpipe");
  await until(() => vscode.status(), /Dialect: pipe[^]*Typed Pipe|Typed Pipe[^]*Dialect: pipe/);
  await vscode.goTo(8, 3);
  await vscode.press("Shift+Enter");
  await until(() => vscode.output(), /Value\n {2}'7: 1'/);
  await until(() => vscode.code(), /→ '7: 1'/);
  await until(() => vscode.colour("|>"), CONTROL);
  await until(() => vscode.colour("#"), LANGUAGE);
  await until(() => vscode.colour("Order"), TYPE);
  // Only the server knows that this name is called.
  await until(() => vscode.colour("parse"), FUNCTION);
});

scenario("asks for the arguments of a generic def, by its lens", async (vscode) => {
  await vscode.lens("Evaluate");
  await vscode.answer(/1 of 2[^]*xs: readonly T\[\]/, "[4, 5]");
  await vscode.answer(/seen: Map<T, number>/, "");
  await until(() => vscode.output(), /Value\n {2}4/);
});

scenario("indents a stage, and desugars with the types in place", async (vscode) => {
  await vscode.open("typing.tpipe");
  await vscode.goTo(1, 20);
  await vscode.type("\n|>");
  await until(() => vscode.code(), "const n: number = 1\n    |>");
  await vscode.type(" Number;");
  await vscode.command("Pipe: Show Desugared");
  await until(() => vscode.code(1), /^const n: number = [^]*Number\(/);
  await until(() => vscode.problems(), /No problems/);
  await vscode.goTo(1, 1);
  await vscode.command("View: Close Editors in Other Groups");
});

scenario("takes over a TypeScript file with a pipeline, and no false error stays", async (vscode) => {
  await vscode.open("app.ts");
  await until(() => vscode.language(), "Typed Pipe without JSX");
  await until(() => vscode.status(), /Dialect: pipe/);
  await until(() => vscode.problems(), /No problems/);
  assert.deepEqual(vscode.settings(), {});
  await vscode.goTo(4, 4);
  await vscode.command("Pipe: Evaluate");
  await until(() => vscode.output(), /Value\n {2}6/);
});
