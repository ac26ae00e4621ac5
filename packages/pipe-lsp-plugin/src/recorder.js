// Under `pipe-lsp record`, receives the values of compiled code and writes them to the session's
// folder. The code finds it on `process`, which Jest and Vitest hand into their sandboxes.
import { randomUUID } from "node:crypto";
import fs from "node:fs";
import { join } from "node:path";
import process from "node:process";
import timers from "node:timers";
import { History } from "./history.js";

// Taken now, since a test may fake them or spy on them. `writeFileSync` would call the spies.
const { closeSync, openSync, renameSync, writeSync } = fs;
const { isArray } = Array;
const { max } = Math;
const { entries } = Object;
const { setTimeout } = timers;
const { now } = Date;
const { stringify } = JSON;

const SHORTEST_PAUSE_MS = 100;
/** Writing takes at most one part in this many of the time. */
const PAUSE_PER_WRITING = 20;
/** The work of copying that all pipelines together may cause between two writes. */
const BUDGET = 40_000;
/** A program that never waits is interrupted for a look at the clock after this many runs. */
const RUNS_PER_LOOK = 1 << 16;

class Recorder {
  #folder;
  #thread = randomUUID();
  /** @type {Map<string, History>} By the source's key and the pipeline's index. */
  #histories = new Map();
  /** @type {Map<string, Source>} */
  #sources = new Map();
  #isPlanned = false;
  #pause = SHORTEST_PAUSE_MS;
  #written = now();
  #runs = 0;
  budget = BUDGET;

  /** @param {string} folder */
  constructor(folder) {
    this.#folder = folder;
  }

  /** @param {string} key @param {number} stages @param {boolean} isGuarded */
  begin(key, stages, isGuarded) {
    if (++this.#runs % RUNS_PER_LOOK === 0 && now() - this.#written > 10 * this.#pause) this.write();
    return (this.#histories.get(key) ?? this.#add(key, stages, isGuarded)).begin();
  }

  /** @param {string} key @param {number} stages @param {boolean} isGuarded */
  #add(key, stages, isGuarded) {
    const [name, pipeline] = key.split(":");
    const source = this.#sources.get(name) ?? new Source(this);
    const history = new History(Number(pipeline), stages, isGuarded, source);
    source.histories.push(history);
    this.#sources.set(name, source);
    this.#histories.set(key, history);
    return history;
  }

  /** A worker can be killed without warning, so its values do not wait for its end. */
  planWriting() {
    if (this.#isPlanned) return;
    this.#isPlanned = true;
    setTimeout(() => {
      this.#isPlanned = false;
      this.write();
    }, this.#pause).unref();
  }

  write(isFinal = false) {
    const started = now();
    for (const [name, source] of this.#sources) {
      if (!source.hasNews && !isFinal) continue;
      const path = join(this.#folder, `${name}.${this.#thread}`);
      try {
        if (source.hasNews) {
          const histories = source.histories.map((it) => it.describe());
          writePrivate(path, toJson({ began: source.began, histories }));
          renameSync(path, `${path}.piece`);
          source.hasNews = false;
        }
        if (isFinal) renameSync(`${path}.piece`, `${path}.ended`);
      } catch {
        // The session has ended, or the disk is full. Neither is the program's concern.
      }
    }
    this.#written = now();
    this.#pause = max(SHORTEST_PAUSE_MS, (this.#written - started) * PAUSE_PER_WRITING);
    this.budget = BUDGET;
  }

  /** @param {unknown} error */
  uncaught(error) {
    for (const history of this.#histories.values()) history.endLatest(error);
  }
}

class Source {
  /** @type {History[]} */
  histories = [];
  began = now();
  hasNews = false;

  /** @param {Recorder} recorder */
  constructor(recorder) {
    this.recorder = recorder;
  }

  get budget() {
    return this.recorder.budget;
  }

  set budget(left) {
    this.recorder.budget = left;
  }

  changed() {
    if (this.hasNews) return;
    this.hasNews = true;
    this.recorder.planWriting();
  }
}

/** `JSON.stringify` would call a `toJSON` that the program has given to every object. @param {unknown} value @returns {string} */
function toJson(value) {
  if (!("toJSON" in [])) return stringify(value);
  if (isArray(value)) return `[${value.map(toJson).join()}]`;
  if (typeof value !== "object" || value === null) return stringify(value);
  return `{${entries(value)
    .map(([key, field]) => `"${key}":${toJson(field)}`)
    .join()}}`;
}

/** @param {string} path @param {string} text */
function writePrivate(path, text) {
  const file = openSync(path, "w", 0o600);
  try {
    writeSync(file, text);
  } finally {
    closeSync(file);
  }
}

/** @type {{ __pipeRecorder?: Pick<Recorder, "begin" | "write"> }} */
const host = /** @type {any} */ (process);

/** Does nothing outside a recording, or a second time. */
export function installRecorder() {
  const folder = process.env.PIPE_LSP_RECORDING;
  if (!folder || host.__pipeRecorder) return;
  const recorder = new Recorder(folder);
  // Functions, because Jest copies the objects that it finds on `process`.
  const value = { begin: recorder.begin.bind(recorder), write: recorder.write.bind(recorder) };
  Object.defineProperty(host, "__pipeRecorder", { value });
  process.on("uncaughtExceptionMonitor", (error) => recorder.uncaught(error));
  process.on("exit", () => recorder.write(true));
}

export const writeRecording = () => host.__pipeRecorder?.write();
