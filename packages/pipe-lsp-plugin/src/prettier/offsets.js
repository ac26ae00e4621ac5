// Lets a walk pass over the parts of a tree that hold nothing for it.

export class Offsets {
  #sorted;

  /** @param {number[]} sorted */
  constructor(sorted) {
    this.#sorted = sorted;
  }

  /** @param {import("./nodes.js").Node} node */
  areIn({ start, end, range = [start, end], decorators, declaration }) {
    // A decorator may stand before the range of what it decorates.
    if (decorators?.length || declaration) return true;
    let low = 0;
    for (let high = this.#sorted.length; low < high;) {
      const middle = (low + high) >> 1;
      if (this.#sorted[middle] < range[0]) low = middle + 1;
      else high = middle;
    }
    return this.#sorted[low] <= range[1];
  }
}
