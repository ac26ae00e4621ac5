// @ts-check
// `URL` and `URLSearchParams`. The host parses and prints; the state is private, as in Node.
/**
 * @typedef {Record<string, string>} Parts
 * @typedef {[name: string, value: string]} Pair
 */
/**
 * @param {object} host
 * @param {(input: string, base?: string) => Parts | undefined} host.parse
 * @param {(href: string, part: string, value: string) => Parts | undefined} host.change
 * @param {(query: string) => Pair[]} host.parseQuery
 * @param {(pairs: Pair[]) => string} host.printQuery
 * @param {(name: string, viewer: (object: object) => object | undefined) => void} host.addViewer
 * @param {ObjectConstructor} host.Object
 * @param {typeof globalThis} host.builtIns
 */
({ parse, change, parseQuery, printQuery, addViewer, Object, builtIns }) => {
  const { Reflect, Symbol, TypeError } = builtIns;

  /** @param {unknown} value */
  const text = (value) => `${value}`.toWellFormed();
  /** @type {(code: string, message: string, more?: object) => Error} */
  const failure = (code, message, more) => Object.assign(new TypeError(message), { code }, more);
  /**
   * @param {unknown} value
   * @returns {value is Record<PropertyKey, any>}
   */
  const isObject = (value) => Object(value) === value;

  /** @type {(given: number, ...names: string[]) => void} */
  function expect(given, ...names) {
    if (given >= names.length) return;
    const noun = names.length > 1 ? 'arguments' : 'argument';
    throw failure('ERR_MISSING_ARGS', `The "${names.join('" and "')}" ${noun} must be specified`);
  }

  /** @type {(input: unknown, base: unknown) => Parts | undefined} */
  const tryParse = (input, base) => parse(text(input), base === undefined ? base : text(base));

  /** @type {(input: unknown, base?: unknown) => Parts} */
  function mustParse(input, base) {
    const given = { input: `${input}`, ...(base !== undefined && { base: `${base}` }) };
    const parts = tryParse(given.input, given.base);
    if (!parts) throw failure('ERR_INVALID_URL', 'Invalid URL', given);
    return parts;
  }

  /** @type {(init: unknown) => Pair[]} */
  function pairsOf(init) {
    if (!isObject(init)) return init === undefined || init === null ? [] : parseQuery(text(init));
    const iterate = init[Symbol.iterator];
    if (iterate === undefined || iterate === null) {
      return Object.keys(init).map((name) => [text(name), text(init[name])]);
    }
    if (typeof iterate !== 'function') {
      throw failure('ERR_ARG_NOT_ITERABLE', 'Query pairs must be iterable');
    }
    return [.../** @type {unknown[]} */ (init)].map((entry) => {
      const isIterable = isObject(entry) && typeof entry[Symbol.iterator] === 'function';
      const pair = isIterable ? [.../** @type {unknown[]} */ (entry)] : [];
      if (pair.length === 2) return [text(pair[0]), text(pair[1])];
      throw failure('ERR_INVALID_TUPLE', 'Each query pair must be an iterable [name, value] tuple');
    });
  }

  /** @type {(name: unknown, value?: unknown) => (pair: Pair) => boolean} */
  function matching(name, value) {
    const [wanted, only] = [text(name), value === undefined ? value : text(value)];
    return (pair) => pair[0] === wanted && (only === undefined || pair[1] === only);
  }

  const iteratorPrototype = Object.create(Object.getPrototypeOf(Object.getPrototypeOf([].keys())), {
    [Symbol.toStringTag]: { value: 'URLSearchParams Iterator', configurable: true },
  });

  /**
   * Gives `params` the query of a URL, and tells `changed` of each later one.
   * @type {(params: URLSearchParams, query: string, changed?: (query: string) => void) => void}
   */
  let follow;

  class URLSearchParams {
    /** @type {Pair[]} */
    #pairs;
    /** @type {((query: string) => void) | undefined} */
    #changed;

    static {
      follow = (params, query, changed) => {
        params.#pairs = parseQuery(query);
        params.#changed ??= changed;
      };
      addViewer('URLSearchParams', (it) => {
        if (!(#pairs in it)) return undefined;
        return { __proto__: null, class: 'URLSearchParams', pairs: it.#pairs };
      });
    }

    /** @param {unknown} [init] */
    constructor(init = undefined) {
      this.#pairs = pairsOf(init);
    }

    #update(pairs = this.#pairs) {
      this.#pairs = pairs;
      this.#changed?.(printQuery(pairs));
    }

    /**
     * It sees changes made meanwhile.
     * @template T
     * @param {(pair: Pair) => T} pick
     * @returns {IterableIterator<T>}
     */
    #iterate(pick) {
      let at = 0;
      const next = () =>
        at < this.#pairs.length
          ? { value: pick(this.#pairs[at++]), done: false }
          : { value: undefined, done: true };
      return Object.create(iteratorPrototype, { next: { value: next, writable: true } });
    }

    get size() {
      return this.#pairs.length;
    }

    /** @type {(name: unknown, value: unknown) => void} */
    append(name, value) {
      expect(arguments.length, 'name', 'value');
      this.#pairs.push([text(name), text(value)]);
      this.#update();
    }

    /** @type {(name: unknown, value?: unknown) => void} */
    delete(name, value = undefined) {
      expect(arguments.length, 'name');
      const matches = matching(name, value);
      this.#update(this.#pairs.filter((pair) => !matches(pair)));
    }

    /** @param {unknown} name */
    get(name) {
      expect(arguments.length, 'name');
      return this.#pairs.find(matching(name))?.[1] ?? null;
    }

    /** @param {unknown} name */
    getAll(name) {
      expect(arguments.length, 'name');
      return this.#pairs.filter(matching(name)).map((pair) => pair[1]);
    }

    /** @type {(name: unknown, value?: unknown) => boolean} */
    has(name, value = undefined) {
      expect(arguments.length, 'name');
      return this.#pairs.some(matching(name, value));
    }

    /** @type {(name: unknown, value: unknown) => void} */
    set(name, value) {
      expect(arguments.length, 'name', 'value');
      const pair = /** @type {Pair} */ ([text(name), text(value)]);
      const first = this.#pairs.findIndex(matching(pair[0]));
      const others = this.#pairs.filter((it) => it[0] !== pair[0]);
      this.#update(others.toSpliced(first < 0 ? others.length : first, 0, pair));
    }

    sort() {
      this.#update(this.#pairs.toSorted((a, b) => +(a[0] > b[0]) - +(a[0] < b[0])));
    }

    entries() {
      return this.#iterate((pair) => [pair[0], pair[1]]);
    }

    /** @type {(callback: unknown, receiver?: unknown) => void} */
    forEach(callback, receiver = undefined) {
      if (typeof callback !== 'function') {
        throw failure('ERR_INVALID_ARG_TYPE', 'The "callback" argument must be of type function.');
      }
      for (const [name, value] of this.#iterate((pair) => pair)) {
        Reflect.apply(callback, receiver, [value, name, this]);
      }
    }

    keys() {
      return this.#iterate((pair) => pair[0]);
    }

    values() {
      return this.#iterate((pair) => pair[1]);
    }

    toString() {
      return printQuery(this.#pairs);
    }
  }

  class URL {
    /** @type {Parts} */
    #parts;
    #params = new URLSearchParams();

    /**
     * @param {unknown} input
     * @param {unknown} [base]
     */
    constructor(input, base = undefined) {
      expect(arguments.length, 'url');
      this.#parts = mustParse(input, base);
      follow(this.#params, this.#parts.search, (query) => this.#change('search', query));
    }

    /** @type {(part: string, value: string) => void} */
    #change(part, value) {
      this.#parts = change(this.#parts.href, part, value) ?? this.#parts;
    }

    /** @type {(part: string, value: unknown) => void} */
    #set(part, value) {
      if (part === 'href') this.#parts = mustParse(value);
      else this.#change(part, text(value));
      if (part === 'href' || part === 'search') follow(this.#params, this.#parts.search);
    }

    toString() {
      return this.#parts.href;
    }

    static {
      const names = 'href origin protocol username password host hostname port pathname search';
      for (const part of [...names.split(' '), 'searchParams', 'hash']) {
        /** @this {URL} */
        const get = function () {
          return part === 'searchParams' ? this.#params : this.#parts[part];
        };
        /** @type {(this: URL, value: unknown) => void} */
        const set = function (value) {
          this.#set(part, value);
        };
        const isFixed = part === 'origin' || part === 'searchParams';
        const accessor = { get, set: isFixed ? undefined : set, configurable: true };
        Object.defineProperty(this.prototype, part, accessor);
      }
      addViewer('URL', (it) => {
        if (!(#parts in it)) return undefined;
        const { hash, ...before } = it.#parts;
        const fields = { ...before, searchParams: it.#params, hash };
        return { __proto__: null, class: 'URL', fields };
      });
    }

    toJSON() {
      return this.#parts.href;
    }

    /** @type {(input: unknown, base?: unknown) => URL | null} */
    static parse(input, base = undefined) {
      expect(arguments.length, 'url');
      const parts = tryParse(input, base);
      return parts ? new URL(parts.href) : null;
    }

    /** @type {(input: unknown, base?: unknown) => boolean} */
    static canParse(input, base = undefined) {
      expect(arguments.length, 'url');
      return tryParse(input, base) !== undefined;
    }
  }

  for (const { name, prototype } of [URL, URLSearchParams]) {
    for (const key of Object.getOwnPropertyNames(prototype)) {
      Object.defineProperty(prototype, key, { enumerable: key !== 'constructor' });
    }
    Object.defineProperty(prototype, Symbol.toStringTag, { value: name, configurable: true });
  }
  const iterate = { value: URLSearchParams.prototype.entries, writable: true, configurable: true };
  Object.defineProperty(URLSearchParams.prototype, Symbol.iterator, iterate);

  return { URL, URLSearchParams };
};
