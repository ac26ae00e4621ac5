// Prints a value without running any of the program's code.

import { inspect, types } from "node:util";

const OPTIONS = {
  ...inspect.defaultOptions,
  colors: false,
  customInspect: false,
  depth: 2,
  maxStringLength: 1000,
};
const LONGEST = 2000;
const ITEMS = 100;
/** What `inspect` reads even where it is a getter. */
const READ = [Symbol.toStringTag, "name", "message", "stack", "cause", "errors", "size", "href"];
const FRAMES = /(\n +(at|\.\.\. \d+ lines matching cause) [^\n]*?(?=( \{|,)?(\n|$)))+/g;

const { defineProperty, getOwnPropertyDescriptor, getPrototypeOf, ownKeys } = Reflect;
const { toString } = Function.prototype;

/**
 * `work` measures the cost without a clock.
 * @param {unknown} value
 */
export function print(value) {
  const { getters, work } = survey(value);
  if (getters.some(({ descriptor }) => !descriptor.configurable)) return { text: "[Object]", work };
  try {
    // Nothing else runs until they are back, so the program cannot tell.
    for (const { owner, key } of getters) defineProperty(owner, key, { get() {} });
    const text = inspect(value, OPTIONS).replace(FRAMES, "");
    return { text: text.length > LONGEST ? `${text.slice(0, LONGEST)}…` : text, work };
  } finally {
    for (const { owner, key, descriptor } of getters) defineProperty(owner, key, descriptor);
  }
}

/**
 * Finds the program's getters that printing the value would call.
 * @param {unknown} root
 */
function survey(root) {
  /** @type {{owner: object, key: PropertyKey, descriptor: PropertyDescriptor}[]} */
  const getters = [];
  const checked = new Set();
  /** @param {object | null} owner */
  const check = (owner) => {
    for (; isOpen(owner) && !checked.has(owner); owner = getPrototypeOf(owner)) {
      checked.add(owner);
      // Node's own getters, which hold the error's name and message.
      if (owner === DOMException.prototype || owner === URL.prototype) continue;
      for (const key of READ) {
        const descriptor = getOwnPropertyDescriptor(owner, key);
        if (descriptor?.get && !toString.call(descriptor.get).endsWith("{ [native code] }")) {
          getters.push({ owner, key, descriptor });
        }
      }
      check(getOwnPropertyDescriptor(owner, "constructor")?.value);
    }
  };
  let work = 0;
  let level = [root];
  for (let depth = 0; depth <= OPTIONS.depth + 1; depth++) {
    work += level.length;
    const objects = [...new Set(level)].filter(isOpen);
    objects.forEach(check);
    level = depth <= OPTIONS.depth ? objects.flatMap((object) => [...parts(object)]) : [];
  }
  return { getters, work };
}

/**
 * Whether it is an object that can be looked into without calling a trap.
 * @param {unknown} value
 * @returns {value is object}
 */
function isOpen(value) {
  return Object(value) === value && !types.isProxy(value);
}

/** @param {object} object */
function* parts(object) {
  if (types.isTypedArray(object) || types.isModuleNamespaceObject(object)) return;
  const isLong = Array.isArray(object) && object.length > ITEMS;
  for (const key of isLong ? Array(ITEMS).keys() : ownKeys(object)) {
    const descriptor = getOwnPropertyDescriptor(object, key);
    if (descriptor?.enumerable || key === "cause" || key === "errors") yield descriptor?.value;
  }
  const kind = types.isMap(object) ? Map : types.isSet(object) ? Set : undefined;
  let count = 0;
  for (const entry of kind ? Reflect.apply(kind.prototype.entries, object, []) : []) {
    if (++count > ITEMS) return;
    yield* entry;
  }
}
