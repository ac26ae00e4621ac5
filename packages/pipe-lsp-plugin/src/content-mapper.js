// TypeScript starts this for `.pipe` and `.tpipe` files, and then talks to the binary directly.
import { Buffer } from "node:buffer";
import { spawn } from "node:child_process";
import process from "node:process";

import { cannotStart, findBinary } from "./binary.js";

const INTERNAL_ERROR = -32603;

const child = spawn(findBinary(), ["content-mapper"], { stdio: "inherit", windowsHide: true });
child.on("exit", (status) => (process.exitCode = status ?? 1));
child.on("error", (cause) => refuseFirstRequest(cannotStart(cause)));

/**
 * TypeScript shows an error in a reply, but not what is written to standard error.
 * @param {string} message
 */
function refuseFirstRequest(message) {
  let received = "";
  process.stdin.setEncoding("utf8").on("data", (/** @type {string} */ text) => {
    received += text;
    const id = /"id":\s*("[^"]*"|\d+)\s*[,}]/.exec(received)?.[1];
    if (!id) return;
    const error = { code: INTERNAL_ERROR, message };
    const reply = JSON.stringify({ jsonrpc: "2.0", id: JSON.parse(id), error });
    process.stdout.write(`Content-Length: ${Buffer.byteLength(reply)}\r\n\r\n${reply}`);
    received = "";
  });
}
