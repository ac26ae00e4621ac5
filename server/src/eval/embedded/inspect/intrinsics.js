// @ts-check
// The built-in functions that printing needs, taken before the program can replace them.
(() => {
  /** @type {(owner: object, key: string) => Function | undefined} */
  const getter = (owner, key) => Object.getOwnPropertyDescriptor(owner, key)?.get;

  return {
    __proto__: null,
    toStringTag: Symbol.toStringTag,
    slice: String.prototype.slice,
    functionSource: Function.prototype.toString,
    errorStack: getter(Error.prototype, 'stack'),
    isoDate: Date.prototype.toISOString,
    time: Date.prototype.getTime,
    typedLength: getter(Object.getPrototypeOf(Uint8Array.prototype), 'length'),
    parseInt,
    parseFloat,
    toNumber: Number,
    Uint8Array,
    domName: getter(globalThis.DOMException.prototype, 'name'),
    domMessage: getter(globalThis.DOMException.prototype, 'message'),
    // Filled as the web classes are loaded.
    viewers: { __proto__: null },

    Number: Number.prototype.valueOf,
    String: String.prototype.valueOf,
    Boolean: Boolean.prototype.valueOf,
    Symbol: Symbol.prototype.valueOf,
    BigInt: BigInt.prototype.valueOf,

    mapSize: getter(Map.prototype, 'size'),
    mapEntries: Map.prototype.entries,
    mapNext: new Map().entries().next,
    setSize: getter(Set.prototype, 'size'),
    setEntries: Set.prototype.entries,
    setNext: new Set().entries().next,

    // One getter a flag, since `flags` itself reads replaceable properties.
    source: getter(RegExp.prototype, 'source'),
    d: getter(RegExp.prototype, 'hasIndices'),
    g: getter(RegExp.prototype, 'global'),
    i: getter(RegExp.prototype, 'ignoreCase'),
    m: getter(RegExp.prototype, 'multiline'),
    s: getter(RegExp.prototype, 'dotAll'),
    u: getter(RegExp.prototype, 'unicode'),
    v: getter(RegExp.prototype, 'unicodeSets'),
    y: getter(RegExp.prototype, 'sticky'),
  };
})();
