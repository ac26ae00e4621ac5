import assert from "node:assert/strict";
import { test } from "node:test";
import { assertFails, assertPrints, project } from "./project.js";

const VITE = "../node_modules/vite/bin/vite.js";

// The framework's plugin stands first, so the order in the list is seen not to matter.
const configuration = (imported, plugin) => `${imported}
import pipe from "pipe-lsp-plugin/vite";
export default {
  plugins: [${plugin}, pipe()],
  logLevel: "warn",
  build: { sourcemap: true },
};`;

const DEPENDENCY = {
  "node_modules/dep/package.json": '{ "name": "dep", "main": "index.js" }',
  "node_modules/dep/index.js": "module.exports = 3;\n",
};

const VUE = {
  ...DEPENDENCY,
  "vite.config.js": configuration('import vue from "@vitejs/plugin-vue";', "vue()"),
  "index.html": '<script type="module" src="/App.vue"></script>',
  "main.tpipe": `import { createSSRApp } from "vue";
import { renderToString } from "vue/server-renderer";
import App from "./App.vue";
const props: object = { fails: process.argv[2] === "fail" };
createSSRApp(App, props) |> await renderToString(#) |> console.log;
`,
  "prices.ts": `export interface Props { fails?: boolean }
export enum Rate { Double = 2 }
export const total = (prices: number[]): number => prices |> #.reduce((a, b) => a + b) |> # * Rate.Double;
`,
  "App.vue": `<template><p>{{ sum }} a |> b <Badge /></p></template>
<script lang="ts">
export const PRICES: number[] = [1, 2] |> #.concat(#);
</script>
<script setup lang="ts" generic="T extends Array<number>">
import Badge from "./Badge.vue";
import { total, type Props } from "./prices";
const { fails } = defineProps<Props>();
const sum: number = PRICES
  |> total |> # + # |> (fails ? throw new RangeError("got " + #) : #);
</script>
`,
  "Badge.vue": `<script setup>
import dep from "dep";
const props = defineProps({ size: { default: Math.abs(-2) |> # * # } });
const label = props.size + dep |> [#, #].join("/");
</script>
<template><b>{{ label }}</b></template>
`,
};

const SVELTE = {
  ...DEPENDENCY,
  "vite.config.js": configuration(
    'import { svelte, vitePreprocess } from "@sveltejs/vite-plugin-svelte";',
    "svelte({ configFile: false, preprocess: vitePreprocess({ script: true }) })",
  ),
  "index.html": '<script type="module" src="/App.svelte"></script>',
  "main.js": `import { render } from "svelte/server";
import App from "./App.svelte";
render(App, { props: { fails: process.argv[2] === "fail" } }).body
  |> #.replace(/<!--.*?-->/g, "")
  |> console.log;
`,
  "App.svelte": `<script lang="ts">
  import Legacy from "./Legacy.svelte";
  let { fails }: { fails: boolean } = $props();
  let count: number = Math.abs(-1) |> # + # |> $state;
  const square = count
    |> # + 1 |> (fails ? throw new RangeError("got " + #) : # * #)
    |> $derived;
</script>
<p>{square} a |> b <Legacy size={count} /></p>
`,
  "Legacy.svelte": `<script>
  import dep from "dep";
  export let size = 0;
  $: label = area + dep |> [#, #].join("/");
  $: area = size + 0 |> # * #;
</script>
<b>{label}</b>
`,
};

const FRAMEWORKS = [
  ["Vue", VUE, "main.tpipe", "<p>24 a |&gt; b <b>7/7</b></p>\n", /App\.vue:10:39\b/],
  // Svelte's own map has no place for `new`, so the nearest is that of `throw`.
  ["Svelte", SVELTE, "main.js", "<p>9 a |> b <b>7/7</b></p>\n", /App\.svelte:6:26\b/],
];

const SERVER = `import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "vite";
const server = await createServer({ server: { middlewareMode: true, ws: false, watch: null } });
const { client } = server.environments;
/** Changes a file, and gives what the server then tells the browser. */
function edit(name, old, replacement) {
  const path = server.config.root + "/" + name;
  writeFileSync(path, readFileSync(path, "utf8").replace(old, replacement));
  return new Promise((resolve) => {
    client.hot.send = (message) => message.type !== "custom" && resolve(message);
    server.watcher.emit("change", path);
  });
}
const served = async (name) => (await client.transformRequest("/" + name)).code;
`;

function serve(files, steps) {
  const app = project({ ...files, "serve.js": `${SERVER}${steps}\nawait server.close();` });
  return app.node(["serve.js"]);
}

for (const [name, files, entry, page, thrownAt] of FRAMEWORKS) {
  test(`a ${name} project builds and runs, and a stack names the user's own place`, () => {
    const app = project(files);
    assertPrints(app.node([VITE, "build", "--ssr", entry]), "");
    assertPrints(app.node(["dist/main.js"]), page);
    assertFails(app.node(["--enable-source-maps", "dist/main.js", "fail"]), thrownAt);
    const forBrowser = app.node([VITE, "build"]);
    assertPrints(forBrowser, "");
    assert.doesNotMatch(forBrowser.stderr, /_t\d/);
  });

  test(`the development server finds a ${name} component's dependencies, and updates it`, () => {
    const file = name === "Vue" ? "Badge.vue" : "Legacy.svelte";
    const outcome = serve(
      files,
      `await client.depsOptimizer.scanProcessing;
const { discovered, optimized } = client.depsOptimizer.metadata;
console.log("dep" in { ...discovered, ...optimized });
await served("${file}");
console.log((await edit("${file}", 'join("/")', 'join("+")')).type);
console.log((await served("${file}")).includes('.join("+")'));`,
    );
    assertPrints(outcome, "true\nupdate\ntrue\n");
  });
}

test("an edit of a Vue template keeps the component's state", () => {
  const outcome = serve(
    VUE,
    `await served("Badge.vue");
await edit("Badge.vue", "<b>", "<b>new ");
console.log((await served("Badge.vue")).includes("_rerender_only"));`,
  );
  assertPrints(outcome, "true\n");
});

test("a pipeline in the markup stops the build, with its place", () => {
  const app = project({ ...VUE, "App.vue": "<template>\n<p>{{ 1 |> f }}</p></template>" });
  assertFails(app.node([VITE, "build"]), /App\.vue:2:9: Pipelines work only.*unsupported-syntax/);
});
