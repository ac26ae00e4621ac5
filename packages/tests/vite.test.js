import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { assertPrints, project } from "./project.js";

const SITE = {
  "vite.config.js":
    'import pipe from "pipe-lsp-plugin/vite";\nexport default { plugins: [pipe()], logLevel: "warn" };',
  "index.html": '<script type="module" src="/main.pipe"></script>',
  "main.pipe": `import { a } from "./a.js";
import raw from "./b.PIPE?raw";
import Job from "./job.pipe?worker";
a |> console.log(#, raw, new Job());
`,
  "a.js": 'import { b } from "./b.PIPE";\nexport const a = b |> # + 1;\n',
  "b.PIPE": 'import dep from "dep";\nexport const b = dep |> # * 2;\n',
  "job.pipe": '"from the worker" |> postMessage;\n',
  "node_modules/dep/package.json": '{ "name": "dep", "main": "index.js" }',
  "node_modules/dep/index.js": "module.exports = 3;\n",
};

test("`vite build` bundles a page with a worker and a raw import", () => {
  const app = project(SITE);
  assertPrints(app.node(["../node_modules/vite/bin/vite.js", "build"]), "");
  const assets = join(app.root, "dist/assets");
  const asset = (start) =>
    readFileSync(
      join(
        assets,
        readdirSync(assets).find((name) => name.startsWith(start)),
      ),
      "utf8",
    );
  assert.match(asset("index"), /dep \|> # \* 2/);
  assert.match(asset("job"), /postMessage\(/);
  assert.equal(app.starts(), 1);
});

test("the development server scans for dependencies, and compiles a file with a query", () => {
  const app = project({
    ...SITE,
    "serve.js": `import { createServer } from "vite";
const server = await createServer({ server: { middlewareMode: true, ws: false, watch: null } });
const { depsOptimizer } = server.environments.client;
await depsOptimizer.scanProcessing;
const { discovered, optimized } = depsOptimizer.metadata;
console.log(Object.keys({ ...discovered, ...optimized }).join());
console.log((await server.transformRequest("/job.pipe?worker_file&type=module")).code);
await server.close();
`,
  });
  const { status, stdout, stderr } = app.node(["serve.js"]);
  assert.equal(status, 0, stderr);
  assert.match(stdout, /^dep\n[^]*postMessage\(/);
  assert.equal(app.starts(), 1);
});

test("the development server compiles a script that is asked for without `Sec-Fetch-Dest`", () => {
  const app = project({
    ...SITE,
    "serve.js": `import { get } from "node:http";
import { text } from "node:stream/consumers";
import { createServer } from "vite";
const settings = { host: "127.0.0.1", port: 0, ws: false, watch: null };
const server = await createServer({ server: settings, optimizeDeps: { noDiscovery: true } });
await server.listen();
const { port } = server.httpServer.address();
for (const headers of [{ accept: "*/*" }, { accept: "text/html" }, { "sec-fetch-dest": "empty" }]) {
  const request = { host: "127.0.0.1", port, path: "/job.pipe?t=1", headers };
  const response = await new Promise((resolve) => get(request, resolve));
  console.log((await text(response)).split("\\n")[0]);
}
await server.close();
`,
  });
  assertPrints(app.node(["serve.js"]), `postMessage("from the worker");\n${SITE["job.pipe"].repeat(2)}`);
});
