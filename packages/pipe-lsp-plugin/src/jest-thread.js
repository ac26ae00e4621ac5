// The thread that compiles while Jest's own one sleeps. In a worker, it asks the first process.
import { connect, createServer } from "node:net";
import { workerData } from "node:worker_threads";
import { compile } from "./compile.js";
import { onLine } from "./compiler.js";
import { answerOn } from "./threads.js";

/**
 * @typedef {import("./jest-compiler.js").Request} Request
 * @typedef {{ name: string, message: string, loc?: { file: string, line: number, column: number } }} Failure
 * @typedef {{ compiled?: import("./compile.js").Compiled, failure?: Failure }} Answer
 */

/** @type {{ port: import("node:worker_threads").MessagePort, offered?: string, toOffer?: string }} */
const { port, offered, toOffer } = workerData;

/** @param {Request} request @returns {Promise<Answer>} */
const answerHere = ([path, options, text, wishes]) =>
  compile(path, options, text ?? undefined, wishes).then(
    (compiled) => ({ compiled }),
    ({ name, message, loc }) => ({ failure: { name, message, loc } }),
  );

/** @param {string} address */
function listen(address) {
  const server = createServer((worker) => {
    // Jest may end a worker at any time.
    worker.on("error", () => {});
    onLine(worker, async (line) => {
      worker.write(`${JSON.stringify(await answerHere(JSON.parse(line)))}\n`);
    });
  });
  // The workers then find nobody, and compile by themselves.
  server.on("error", () => {}).listen(address);
}

/**
 * A worker has one request at a time, since it sleeps.
 * @param {string} address @returns {typeof answerHere}
 */
function answerFrom(address) {
  /** @type {(answer?: Answer) => void} */
  let receive = () => {};
  const socket = connect(address);
  socket.on("error", () => {}).on("close", () => receive());
  onLine(socket, (line) => receive(JSON.parse(line)));
  return async (request) => {
    if (socket.destroyed) return answerHere(request);
    socket.write(`${JSON.stringify(request)}\n`);
    /** @type {Answer | undefined} */
    const answer = await new Promise((resolve) => (receive = resolve));
    return answer ?? answerHere(request);
  };
}

if (toOffer) listen(toOffer);
// Connecting waits for the first request, by when the first process is listening.
/** @type {typeof answerHere | undefined} */
let chosen;
answerOn(port, (request) => (chosen ??= offered ? answerFrom(offered) : answerHere)(request));
