// @ts-check
// With a comparator that contradicts itself, such as `(a, b) => a > b`, or `a > b ? 1 : -1` on a
// tie, the order depends on the engine's algorithm.
/** @typedef {(a: unknown, b: unknown) => number} Compare */
/** @param {{warn(name: string, reason: string): void, Array: ArrayConstructor}} host */
({ warn, Array: { isArray } }) => {
  /** From this length on, Node merges runs. */
  const LONG = 64;

  /**
   * Node's way with a short array: take the run at its start, then insert the rest by bisection.
   * @param {unknown[]} array
   * @param {Compare} compare
   */
  function sortedAsInNode(array, compare) {
    const items = [];
    for (let at = 0; at < array.length; at++) items[at] = array[at];
    if (items.length < 2) return items;
    const descends = +compare(items[1], items[0]) < 0;
    let done = 2;
    while (done < items.length && +compare(items[done], items[done - 1]) < 0 === descends) done++;
    for (let low = 0, high = done - 1; descends && low < high; low++, high--) {
      /** @type {unknown} */
      const item = items[low];
      items[low] = items[high];
      items[high] = item;
    }
    for (; done < items.length; done++) {
      /** @type {unknown} */
      const item = items[done];
      let low = 0;
      for (let high = done; low < high; ) {
        const middle = (low + high) >> 1;
        if (+compare(item, items[middle]) < 0) high = middle;
        else low = middle + 1;
      }
      for (let at = done; at > low; at--) items[at] = items[at - 1];
      items[low] = item;
    }
    return items;
  }

  /**
   * @param {unknown[]} sorted
   * @param {Compare} compare
   */
  function contradictsItself(sorted, compare) {
    for (let at = 1; at < sorted.length && sorted[at] !== undefined; at++) {
      const first = sorted[at - 1];
      const second = sorted[at];
      if (first === second) continue;
      const forward = +compare(first, second);
      const backward = +compare(second, first);
      if (forward > 0 || backward < 0 || forward < 0 !== backward > 0) return true;
    }
    return false;
  }

  /** @type {(name: string) => (original: Function, array: unknown, compare: Compare) => unknown} */
  const method = (name) => (original, array, compare) => {
    if (typeof compare !== 'function') return original.call(array, compare);
    if (isArray(array) && array.length < LONG && !array.includes(undefined)) {
      const sorted = sortedAsInNode(array, compare);
      if (name === 'toSorted') return sorted;
      for (let at = 0; at < sorted.length && sorted.length > 1; at++) array[at] = sorted[at];
      return array;
    }
    const sorted = original.call(array, compare);
    if (contradictsItself(sorted, compare)) {
      warn(name, 'This comparator contradicts itself, so Node may give another order.');
    }
    return sorted;
  };

  return { sort: method('sort'), toSorted: method('toSorted') };
};
