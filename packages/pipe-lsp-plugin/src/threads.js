// For a caller that cannot await: its thread sleeps while another one works.
import process from "node:process";
import { MessageChannel, Worker, receiveMessageOnPort } from "node:worker_threads";

/** @typedef {import("node:worker_threads").MessagePort} MessagePort */

/**
 * Starts a thread that does not keep Node alive.
 * @param {import("node:url").URL} url @param {object} [data] It is the thread's `workerData`, with `port` added.
 * @returns {MessagePort} The other end of that port.
 */
export function startThread(url, data) {
  const { port1, port2 } = new MessageChannel();
  new Worker(url, {
    workerData: { ...data, port: port2 },
    transferList: [port2],
    // Either would have the thread load the host's loaders again, ours among them.
    execArgv: [],
    env: { ...process.env, NODE_OPTIONS: "" },
  }).unref();
  return port1;
}

/** @param {MessagePort} port Its other end is given to `answerOn`. @param {unknown} request */
export function ask(port, request) {
  const done = new Int32Array(new SharedArrayBuffer(4));
  port.postMessage({ request, done });
  Atomics.wait(done, 0, 0);
  const { answer, error } = receiveMessageOnPort(port)?.message ?? {};
  if (error) throw error;
  return answer;
}

/** @param {MessagePort} port @param {(request: any) => Promise<unknown>} work */
export function answerOn(port, work) {
  port.on("message", async (/** @type {{ request: unknown, done: Int32Array }} */ message) => {
    try {
      port.postMessage({ answer: await work(message.request) });
    } catch (error) {
      port.postMessage({ error });
    }
    Atomics.store(message.done, 0, 1);
    Atomics.notify(message.done, 0);
  });
}
