// The main thread's way to `pipe-lsp`, through the relay's thread.

import { MessageChannel, Worker, receiveMessageOnPort } from "node:worker_threads";

/** @typedef {ReturnType<typeof connect>["link"]} Link */

export function connect() {
  const [port, password] = String(process.env.PIPE_LSP_CHANNEL).split(" ");
  delete process.env.PIPE_LSP_CHANNEL;
  const [main, loader] = [new MessageChannel(), new MessageChannel()];
  const answered = new Int32Array(new SharedArrayBuffer(4));
  new Worker(new URL("relay.js", import.meta.url), {
    workerData: { port, password, answered, main: main.port2, loader: loader.port2 },
    transferList: [main.port2, loader.port2],
    execArgv: [],
    env: {},
  }).unref();

  let isExiting = false;
  process.on("exit", () => (isExiting = true));
  const link = {
    /**
     * Blocks until the answer comes, as `require` and an exit must.
     * @param {object} message
     */
    ask(message) {
      main.port1.postMessage({ id: 0, message });
      for (;;) {
        const seen = Atomics.load(answered, 0);
        const received = receiveMessageOnPort(main.port1);
        if (received) return received.message.answer;
        Atomics.wait(answered, 0, seen);
      }
    },
    /** @param {object} message */
    tell(message) {
      if (isExiting) link.ask(message);
      else main.port1.postMessage({ message });
    },
    /**
     * Has the relay report these, and the memory in use, from now on.
     * @param {Float64Array} counters
     */
    begin(counters) {
      main.port1.postMessage({ counters, baseline: process.memoryUsage.rss() });
    },
  };
  return { link, loaderPort: loader.port1 };
}
