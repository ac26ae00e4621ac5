// Lines and columns in a text, and the way back to it from its stand-in.

/** @typedef {import("./stand-in.js").Swap} Swap */

export class Positions {
  lineStarts = [0];
  #swaps;
  /** For each offset in the stand-in, how many swaps begin at or before it. */
  #begun;
  #lastLine = 0;
  #needsLines;

  /** @param {string} text @param {import("./stand-in.js").StandIn} [standIn] */
  constructor(text, standIn = { text: "", swaps: [] }, needsLines = true) {
    this.#needsLines = needsLines;
    for (const { index, 0: lineBreak } of text.matchAll(/\r\n|[\r\n\u2028\u2029]/g)) {
      this.lineStarts.push(index + lineBreak.length);
    }
    const swaps = (this.#swaps = standIn.swaps);
    this.#begun = new Uint32Array(standIn.text.length + 1);
    swaps.forEach((swap, index) => this.#begun.fill(index + 1, swap.from, swaps[index + 1]?.from));
  }

  /** @param {number} offset In the stand-in. @returns {Swap | undefined} The one that wrote there. */
  swapAt(offset) {
    const swap = this.#lastSwap(offset);
    return swap && offset < swap.to ? swap : undefined;
  }

  /** @param {number} offset Where something begins in the stand-in. */
  start(offset) {
    const swap = this.#lastSwap(offset);
    if (!swap) return offset;
    return offset < swap.to ? swap.start : swap.end + offset - swap.to;
  }

  /** @param {number} offset Where something ends in the stand-in. */
  end(offset) {
    const swap = this.#lastSwap(offset - 1);
    return swap ? swap.end + Math.max(0, offset - swap.to) : offset;
  }

  /** @param {number} offset @returns {Swap | undefined} */
  #lastSwap(offset) {
    const count = this.#begun[offset];
    return count ? this.#swaps[count - 1] : undefined;
  }

  /** @param {number} offset In the text. It is looked for from the last one, which is near. */
  at(offset) {
    const starts = this.lineStarts;
    let line = this.#lastLine;
    while (starts[line] > offset) line--;
    while (line + 1 < starts.length && starts[line + 1] <= offset) line++;
    this.#lastLine = line;
    return { line: line + 1, column: offset - starts[line] };
  }

  /**
   * Gives a node or a token its place in the text.
   * @template {Record<string, any>} T
   * @param {T} node @param {number} start @param {number} end
   */
  place(node, start, end) {
    const placed = /** @type {Record<string, any>} */ (node);
    placed.start = start;
    placed.end = end;
    placed.range = [start, end];
    if (this.#needsLines) placed.loc = { start: this.at(start), end: this.at(end) };
    return node;
  }
}
