// Copies a value level by level, and calls no getter, trap or other code of the program's.
// The binary's `values` module reads the copy, and its Node runtime carries this file too.
import { URL, URLSearchParams } from "node:url";
import { types } from "node:util";

/**
 * @typedef {"literal" | "string" | "date" | "atom" | "list" | "set" | "object" | "map"} Kind
 * @typedef {[kind: Kind, text: string, count?: number, inside?: Part[]]} Part
 * @typedef {{ part: Part, object: object, keys?: PropertyKey[], parent?: Unopened, depth: number }} Unopened
 */

const MOST_ENTRIES = 100;
const MOST_PARTS = 2000;
const MOST_DEPTH = 12;
const LONGEST_STRING = 1000;
/** Listing more keys than this takes milliseconds, so it is done once for each object. */
const MOST_KEYS = 20_000;
/** @type {WeakSet<object>} */
const tooLarge = new WeakSet();

// Taken now, since a test may replace or spy on any of them.
const { apply, getOwnPropertyDescriptor, getPrototypeOf } = Reflect;
const { isArray } = Array;
const { isFinite, isNaN } = Number;
const { getOwnPropertySymbols, hasOwn, is, keys: enumerableNames } = Object;
const {
  isBoxedPrimitive,
  isDate,
  isMap,
  isNativeError,
  isPromise,
  isProxy,
  isRegExp,
  isSet,
  isTypedArray,
} = types;
/** @type {(method: Function | undefined) => (self: unknown, ...rest: unknown[]) => any} */
const free =
  (method) =>
  (self, ...rest) =>
    apply(/** @type {Function} */ (method), self, rest);
/** @type {(owner: object | null, key: string) => (self: unknown) => any} */
const getter = (owner, key) => free(getOwnPropertyDescriptor(owner ?? {}, key)?.get);
const slice = free(String.prototype.slice);
const wellFormed = free(String.prototype.toWellFormed);
const symbolText = free(Symbol.prototype.toString);
const time = free(Date.prototype.getTime);
const isoDate = free(Date.prototype.toISOString);
const typedLength = getter(getPrototypeOf(Uint8Array.prototype), "length");
const href = getter(URL.prototype, "href");
const query = free(URLSearchParams.prototype.toString);
const [domName, domMessage] = ["name", "message"].map((it) => getter(globalThis.DOMException.prototype, it));
const BOXES = [Number, String, Boolean, BigInt, Symbol].map((it) => ({
  name: it.name,
  unbox: free(it.prototype.valueOf),
}));
const source = getter(RegExp.prototype, "source");
const FLAGS = Object.entries({
  d: "hasIndices",
  g: "global",
  i: "ignoreCase",
  m: "multiline",
  s: "dotAll",
  u: "unicode",
  v: "unicodeSets",
  y: "sticky",
}).map(([flag, name]) => ({ flag, isSet: getter(RegExp.prototype, name) }));
const COLLECTIONS = {
  map: { size: getter(Map.prototype, "size"), entries: free(Map.prototype.entries) },
  set: { size: getter(Set.prototype, "size"), entries: free(Set.prototype.entries) },
};

/**
 * `work` measures the cost without a clock.
 * @param {unknown} value @returns {{ part: Part, work: number }}
 */
export function partsOf(value) {
  /** @type {Unopened[]} */
  const waiting = [];
  let [count, work] = [1, 1];

  /** @param {unknown} value @param {Unopened} [parent] @returns {Part} */
  function copy(value, parent) {
    if (typeof value !== "object" || value === null) return leaf(value);
    for (let around = parent; around; around = around.parent)
      if (around.object === value) return ["atom", "[Circular]"];
    const { part, keys } = outline(value);
    work += keys?.length ?? 0;
    if (part[2])
      waiting[waiting.length] = { part, object: value, keys, parent, depth: (parent?.depth ?? 0) + 1 };
    return part;
  }

  const part = copy(value);
  for (let next = 0; next < waiting.length; next++) {
    const unopened = waiting[next];
    const [kind, , size = 0] = unopened.part;
    const kept = size < MOST_ENTRIES ? size : MOST_ENTRIES;
    count += kind === "object" || kind === "map" ? 2 * kept : kept;
    if (count > MOST_PARTS || unopened.depth > MOST_DEPTH) break;
    open(unopened, kept, copy);
  }
  return { part, work: work + count };
}

/** @param {Unopened} unopened @param {number} kept @param {(value: unknown, parent: Unopened) => Part} copy */
function open(unopened, kept, copy) {
  const { part, object, keys } = unopened;
  const [kind] = part;
  /** @type {Part[]} */
  const inside = (part[3] = []);
  const entries = kind === "map" || kind === "set" ? COLLECTIONS[kind].entries(object) : undefined;
  for (let index = 0; index < kept; index++) {
    if (entries) {
      const pair = entries.next().value;
      inside[inside.length] = copy(pair[0], unopened);
      if (kind === "map") inside[inside.length] = copy(pair[1], unopened);
      continue;
    }
    if (keys) inside[inside.length] = leaf(keys[index]);
    const property = getOwnPropertyDescriptor(object, keys ? keys[index] : index);
    const accessor = property?.get
      ? property.set
        ? "[Getter/Setter]"
        : "[Getter]"
      : property?.set && "[Setter]";
    inside[inside.length] =
      !property || accessor ? ["atom", accessor ?? "<empty>"] : copy(property.value, unopened);
  }
}

/** @param {unknown} value Anything but an object. @returns {Part} */
function leaf(value) {
  switch (typeof value) {
    case "string":
      return ["string", cut(value), value.length > LONGEST_STRING ? value.length - LONGEST_STRING : 0];
    case "number":
      return [isFinite(value) ? "literal" : "atom", is(value, -0) ? "-0" : `${value}`];
    case "bigint":
      return ["atom", cut(`${value}n`)];
    case "symbol":
      return ["atom", cut(symbolText(value))];
    case "function": {
      const name = inheritedText(value, "name");
      return ["atom", name ? `[Function: ${name}]` : "[Function (anonymous)]"];
    }
    default:
      return [value === undefined ? "atom" : "literal", `${value}`];
  }
}

/** @param {object} object @returns {{ part: Part, keys?: PropertyKey[] }} */
function outline(object) {
  if (isProxy(object)) return { part: ["atom", "[Proxy]"] };
  const name = className(object);
  if (isArray(object)) return { part: ["list", name === "Array" ? "" : name, object.length] };
  if (name !== "Object") {
    if (isTypedArray(object)) return { part: ["list", name, typedLength(object)] };
    const kind = isMap(object) ? "map" : isSet(object) ? "set" : undefined;
    if (kind) return { part: [kind, name, COLLECTIONS[kind].size(object)] };
    if (isDate(object))
      return { part: isNaN(time(object)) ? ["atom", "Invalid Date"] : ["date", isoDate(object)] };
    const text = atomText(object, name);
    if (text) return { part: ["atom", text] };
  }
  if (tooLarge.has(object)) return { part: ["atom", `[${name} that had over ${MOST_KEYS} keys]`] };
  /** @type {PropertyKey[]} */
  const keys = enumerableNames(object);
  if (keys.length > MOST_KEYS) tooLarge.add(object);
  for (const key of getOwnPropertySymbols(object))
    if (getOwnPropertyDescriptor(object, key)?.enumerable) keys[keys.length] = key;
  if (name === "Object" || !isNativeError(object))
    return { part: ["object", name === "Object" ? "" : name, keys.length], keys };
  if (hasOwn(object, "cause") && !getOwnPropertyDescriptor(object, "cause")?.enumerable)
    keys[keys.length] = "cause";
  return { part: [keys.length > 0 ? "object" : "atom", `[${errorTitle(object)}]`, keys.length], keys };
}

/** For the built-in classes that keep their contents to themselves. @param {object} object @param {string} name */
function atomText(object, name) {
  if (isPromise(object)) return "Promise { … }";
  if (isRegExp(object))
    return cut(`/${source(object)}/${FLAGS.map((it) => (it.isSet(object) ? it.flag : "")).join("")}`);
  // The program may have a class of the same name.
  try {
    if (name === "URL") return `URL { href: '${cut(href(object))}' }`;
    if (name === "URLSearchParams") return `URLSearchParams { '${cut(query(object))}' }`;
    if (name === "DOMException") return `[${errorTitle(object)}]`;
    const boxed = isBoxedPrimitive(object) && BOXES.find((it) => it.name === name);
    return boxed ? `[${name}: ${leaf(boxed.unbox(object))[1]}]` : undefined;
  } catch {
    return undefined;
  }
}

/** The name and the message of an error. @param {object} error */
export function errorTitle(error) {
  if (isProxy(error)) return "[Proxy]";
  let [name, message] = [inheritedText(error, "name"), inheritedText(error, "message")];
  if (!name || name === "Error") name = className(error);
  try {
    if (name === "DOMException") [name, message] = [cut(domName(error)), cut(domMessage(error))];
  } catch {
    // It is not Node's own.
  }
  return message ? `${name}: ${message}` : name;
}

/** @param {object} object */
function className(object) {
  const prototype = getPrototypeOf(object);
  if (!prototype) return "[Object: null prototype]";
  const constructor = inherited(prototype, "constructor");
  return (typeof constructor === "function" && inheritedText(constructor, "name")) || "Object";
}

/** A property that holds a value, before any proxy. @param {object | null} owner @param {string} key */
function inherited(owner, key) {
  for (; owner && !isProxy(owner); owner = getPrototypeOf(owner)) {
    const property = getOwnPropertyDescriptor(owner, key);
    if (property) return /** @type {unknown} */ (property.value);
  }
  return undefined;
}

/** @param {object} owner @param {string} key */
function inheritedText(owner, key) {
  const value = inherited(owner, key);
  return typeof value === "string" ? cut(value) : "";
}

/** @param {string} text @returns {string} */
const cut = (text) => wellFormed(text.length > LONGEST_STRING ? slice(text, 0, LONGEST_STRING) : text);
