// The entry of `node --import pipe-lsp-plugin/register`.
import { register } from "node:module";
import process from "node:process";
import { MessageChannel } from "node:worker_threads";
import { hookRequire } from "./require-hook.js";

process.setSourceMapsEnabled(true);

// `require` asks the thread of the import hooks, so that both share one process.
const { port1, port2 } = new MessageChannel();
register("./import-hooks.js", import.meta.url, { data: port2, transferList: [port2] });
hookRequire(port1);
