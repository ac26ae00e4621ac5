// What a thread remembers of one pipeline: counts, and a few whole runs.
import { errorTitle, partsOf } from "./parts.js";

/**
 * @typedef {import("./parts.js").Part} Part
 * @typedef {{ budget: number, changed(): void }} Keeper
 */

const KEPT_AT_EACH_END = 3;
/** The work of copying that one pipeline may cause between two writes, after its first runs. */
const BUDGET = 4000;
const OVERHEAD = 5;

export class History {
  total = 0;
  ended = 0;
  spent = 0;
  /** @type {Run[]} */ first = [];
  /** @type {Run[]} A ring. */ last = [];
  /** @type {Run[]} The latest that threw, by stage, and after those the latest that finished. */
  endings = [];

  /** @param {number} pipeline @param {number} stages @param {boolean} isGuarded @param {Keeper} keeper */
  constructor(pipeline, stages, isGuarded, keeper) {
    this.pipeline = pipeline;
    this.stages = stages;
    /** Whether the compiled code catches what a stage throws. */
    this.isGuarded = isGuarded;
    this.keeper = keeper;
    this.hits = new Float64Array(stages);
    this.throws = new Float64Array(stages);
  }

  begin() {
    const index = this.total++;
    const isFirst = index < KEPT_AT_EACH_END;
    const run = new Run(this, this.total, isFirst || (this.spent < BUDGET && this.keeper.budget > 0));
    if (isFirst) this.first[index] = run;
    else this.last[index % KEPT_AT_EACH_END] = run;
    this.keeper.changed();
    return run;
  }

  /** For an error that nothing has caught. @param {unknown} error */
  endLatest(error) {
    const index = this.total - 1;
    if (!this.isGuarded) (this.first[index] ?? this.last[index % KEPT_AT_EACH_END])?.threw(error);
  }

  /** As the binary's `recording` module reads it. */
  describe() {
    const runs = [...new Set([...this.first, ...this.last, ...this.endings])].filter((it) => it);
    const described = runs.sort((a, b) => a.number - b.number).map((it) => it.describe());
    this.spent = 0;
    const { pipeline, total } = this;
    return { pipeline, total, hits: [...this.hits], throws: [...this.throws], runs: described };
  }
}

class Run {
  /** How many stages have finished. */
  done = 0;
  /** How many of `values` are parts by now. */
  copied = 0;
  /** @type {unknown[]} */ values = [];
  /** @type {string | undefined} */ error = undefined;
  /** @type {number | null} Its place among those that have ended. */ ended = null;
  hasHead = false;
  isLate = false;

  /** @param {History} history @param {number} number @param {boolean} copiesAtOnce */
  constructor(history, number, copiesAtOnce) {
    this.history = history;
    this.number = number;
    this.copiesAtOnce = copiesAtOnce;
  }

  /** @param {number} stage @param {unknown} value */
  keep(stage, value) {
    const { history } = this;
    history.hits[stage]++;
    if (stage === 0) this.hasHead = true;
    this.values[stage] = value;
    this.done = stage + 1;
    if (this.done === history.stages) this.end();
    if (this.copiesAtOnce) this.copy();
    history.keeper.changed();
  }

  /** @param {unknown} error */
  threw(error) {
    const { history, done } = this;
    if (done === history.stages || this.error !== undefined) return;
    try {
      const isObject = typeof error === "object" && error !== null;
      this.error = isObject ? errorTitle(error) : partsOf(error).part[1];
      history.throws[done]++;
      this.end();
      history.keeper.changed();
    } catch {
      // At the very end of the stack, the program's own error must go on.
    }
  }

  end() {
    this.ended = ++this.history.ended;
    this.history.endings[this.done] = this;
  }

  copy() {
    try {
      for (; this.copied < this.done; this.copied++) {
        const { part, work } = partsOf(this.values[this.copied]);
        this.values[this.copied] = part;
        this.history.spent += work + OVERHEAD;
        this.history.keeper.budget -= work + OVERHEAD;
      }
    } catch {
      // It is tried again later, with more stack, or once a module's names are set.
    }
  }

  describe() {
    this.isLate ||= this.copied < this.done;
    this.copy();
    const values = [];
    for (let stage = 0; stage < this.done; stage++)
      values[stage] = stage < this.copied && (stage > 0 || this.hasHead) ? this.values[stage] : null;
    return {
      number: this.number,
      ended: this.ended,
      values,
      error: this.error ?? null,
      isLate: this.isLate,
    };
  }
}
