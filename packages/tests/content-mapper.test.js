// The package as TypeScript's content mapper, in `tsc` and in TypeScript's own language server.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import process from "node:process";
import { test } from "node:test";
import { pathToFileURL } from "node:url";

import { project } from "./project.js";

const TSC = join(process.env.PIPE_INSTALLED, "node_modules/typescript7/bin/tsc");

const SHOP = {
  "tsconfig.json": JSON.stringify({
    compilerOptions: {
      strict: true,
      noEmit: true,
      checkJs: true,
      noUnusedLocals: true,
      module: "nodenext",
    },
    contentMappers: [{ package: "pipe-lsp-plugin" }],
  }),
  "orders.ts": `export interface Order { price: number }
export const load = async (id: number): Promise<Order[]> => [{ price: id }];
`,
  "tax.pipe": `composite percent(expression $n) { return $n.valueOf() / 100; }
export def taxed(net: float) -> float = Math.abs | $$ * percent(120)
export const label = "é🙂" |> #.length as unused |> taxed;
`,
  "bill.tpipe": `import { load, type Order } from "./orders.js";
import { taxed } from "./tax.pipe";
export const bill = async (id: number) => id
  |> await load(#) as orders
  |> /* 🙂 */ #.map((order: Order): number => order.price * orders.length)
  |> taxed(#[0]);
`,
  "main.ts": `import { bill } from "./bill.tpipe";
import { taxed } from "./tax.pipe";
export const total: number = taxed(await bill(1));
`,
};

const changed = (name, from, to) => ({ ...SHOP, [name]: SHOP[name].replace(from, to) });

/** Each error as `file(line,column) code`. */
function errorsIn(files, env) {
  const { status, stdout } = project(files).node([TSC, "--runExternalCode"], env);
  const errors = [...stdout.matchAll(/^(\S*?):? ?error (\w+)/gm)].map(([, at, code]) => `${at} ${code}`);
  assert.equal(status === 0, errors.length === 0, stdout);
  return { errors, stdout };
}

test("a sound project has no error, and a warning is none", () => {
  assert.deepEqual(errorsIn(SHOP).errors, []);
});

test("a type error is found across files, in place", () => {
  for (const [name, from, to, ...expected] of [
    ["main.ts", "total: number", "total: string", "main.ts(3,14) TS2322"],
    ["main.ts", "taxed(await bill(1))", "taxed(bill(1))", "main.ts(3,36) TS2345"],
    ["orders.ts", /price/g, "cost", "bill.tpipe(5,53) TS2339"],
    ["tax.pipe", "#.length", "#.trim()", "tax.pipe(3,53) TS2345"],
    ["tax.pipe", "-> float", "-> str", "main.ts(3,14) TS2322", "main.ts(3,36) TS2345", "tax.pipe(2,50) TS2322"],
    ["tax.pipe", "percent(120)", "percent('1')", "tax.pipe(2,65) TS2362"],
    ["bill.tpipe", "taxed(#[0])", "taxed(await load(#[0]))", "bill.tpipe(6,12) TS2345"],
  ]) {
    const { errors, stdout } = errorsIn(changed(name, from, to));
    assert.deepEqual(errors, expected, stdout);
  }
});

test("inference is that of the nested calls", () => {
  const text = `import { isText, keep, pipe } from "./tools.js";
export const a = (/** @type {string | number} */ x) => (x |> isText) ? x.length : x.toFixed();
/** @type {"a"} */
export const b = "a" |> keep |> keep;
/** @type {Set<string>} */
export const c = new Set() |> keep;
export const d = ((n) => n.toFixed()) |> pipe(1, #);
`;
  const tools = `export const isText = (x: unknown): x is string => typeof x === "string";
export const keep = <const T,>(x: T) => x;
export const pipe = <A, B>(a: A, f: (a: A) => B) => f(a);
`;
  const { errors, stdout } = errorsIn({ ...SHOP, "a.pipe": text, "tools.ts": tools });
  assert.deepEqual(errors, [], stdout);
});

test("a message names the topic or the capture", () => {
  const text = "'a'.match(/a/) as found |> [#.length, found.length];\n";
  const { stdout } = errorsIn({ ...SHOP, "a.pipe": text });
  assert.match(stdout, /a\.pipe\(1,29\).*'#' is possibly.*\na\.pipe\(1,39\).*'found' is possibly/);
});

test("our own errors are reported in place", () => {
  const { errors, stdout } = errorsIn(changed("tax.pipe", "|> taxed", "|> taxed(1)"));
  assert.equal(errors.length, 1, stdout);
  assert.match(stdout, /^tax\.pipe\(3,53\): error pipe\d+: This stage never.*\[topic-missing\]/);
});

test("without the binary, tsc says how to get it", () => {
  const { stdout } = errorsIn(SHOP, { PIPE_LSP: "no-such-pipe-lsp" });
  assert.match(stdout, /Cannot start pipe-lsp.*PIPE_LSP/);
});

/** TypeScript's server, with every file of the project open. */
async function editorOn(files, context) {
  const { root } = project(files);
  const server = spawn(process.execPath, [TSC, "--lsp", "--stdio"], {
    cwd: root,
    stdio: ["pipe", "pipe", "ignore"],
  });
  context.after(() => server.stdin.end());
  const send = (message) => {
    const body = JSON.stringify({ jsonrpc: "2.0", ...message });
    server.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  };
  const waiting = [];
  let received = Buffer.alloc(0);
  server.stdout.on("data", (bytes) => {
    received = Buffer.concat([received, bytes]);
    for (let header; (header = /^Content-Length: (\d+)\r\n\r\n/.exec(received.toString())); ) {
      const end = header[0].length + Number(header[1]);
      if (received.length < end) return;
      const message = JSON.parse(received.subarray(header[0].length, end).toString());
      received = received.subarray(end);
      if (!message.method) waiting[message.id](message);
      else if ("id" in message) send({ id: message.id, result: null });
    }
  });
  const request = async (method, params) => {
    const reply = await new Promise((done) => send({ id: waiting.push(done) - 1, method, params }));
    assert.equal(reply.error, undefined);
    return reply.result;
  };

  const uri = (name) => pathToFileURL(join(root, name)).href;
  const initializationOptions = { runExternalCode: true };
  // The server starts only a mapper that is installed inside the workspace.
  const rootUri = uri("..");
  await request("initialize", { processId: null, rootUri, capabilities: {}, initializationOptions });
  send({ method: "initialized", params: {} });
  for (const name of ["main.ts", "tax.pipe", "bill.tpipe"]) {
    const languageId = name === "main.ts" ? "typescript" : name.split(".")[1];
    const text = readFileSync(join(root, name), "utf8");
    const textDocument = { uri: uri(name), languageId, version: 1, text };
    send({ method: "textDocument/didOpen", params: { textDocument } });
  }
  return (method, name, line, character, more) =>
    request(`textDocument/${method}`, {
      textDocument: { uri: uri(name) },
      position: { line, character },
      ...more,
    });
}

const place = (uri, { start, end }) => `${basename(uri)} ${start.line}:${start.character}-${end.character}`;

test("TypeScript's server crosses the boundary both ways", async (context) => {
  const ask = await editorOn(SHOP, context);
  const hover = async (...at) => (await ask("hover", ...at)).contents.value;
  assert.match(await hover("main.ts", 2, 42), /bill: \(id: number\) => Promise<number>/);
  assert.match(await hover("bill.tpipe", 4, 52), /Order\.price: number/);
  assert.match(await hover("bill.tpipe", 4, 14), /: Order\[\]/);

  const definition = async (...at) => (await ask("definition", ...at)).map((it) => place(it.uri, it.range));
  assert.deepEqual(await definition("main.ts", 2, 30), ["tax.pipe 1:11-16"]);
  assert.deepEqual(await definition("bill.tpipe", 4, 52), ["orders.ts 0:25-30"]);

  const renamed = async (...at) => {
    const { changes } = await ask("rename", ...at, { newName: "other" });
    return Object.entries(changes).flatMap(([uri, edits]) => edits.map((it) => place(uri, it.range))).sort();
  };
  assert.deepEqual(await renamed("tax.pipe", 1, 12), [
    "bill.tpipe 1:9-14",
    "bill.tpipe 5:5-10",
    "main.ts 1:9-14",
    "main.ts 2:29-34",
    "tax.pipe 1:11-16",
    "tax.pipe 2:52-57",
  ]);
  assert.deepEqual(await renamed("orders.ts", 0, 26), [
    "bill.tpipe 4:52-57",
    "orders.ts 0:25-30",
    "orders.ts 1:63-68",
  ]);
});

test("TypeScript's server shows both kinds of error, and each mistake once", async (context) => {
  const text = `${SHOP["tax.pipe"]}"🙂" |> taxed;\n"🙂" |> taxed();\n`;
  const ask = await editorOn({ ...SHOP, "tax.pipe": text }, context);
  const { items } = await ask("diagnostic", "tax.pipe");
  const errors = items.filter((it) => it.severity === 1).map((it) => place(it.source, it.range));
  assert.deepEqual(errors.sort(), ["pipe 4:8-15", "ts 3:8-13"]);
});
