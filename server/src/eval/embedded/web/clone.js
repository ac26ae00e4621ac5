// @ts-check
// `structuredClone`.
/**
 * @param {object} host
 * @param {(object: object) => string} host.classOf The engine's own name for it, whatever its prototype.
 * @param {ObjectConstructor} host.Object
 * @param {ArrayConstructor} host.Array
 * @param {typeof globalThis} host.builtIns
 */
({ classOf, Object, Array, builtIns }) => {
  const { ArrayBuffer, DataView, Date, DOMException, Error, Map, RegExp, Set } = builtIns;
  const { String, TypeError } = builtIns;
  const ERRORS = [
    'EvalError',
    'RangeError',
    'ReferenceError',
    'SyntaxError',
    'TypeError',
    'URIError',
  ];
  /** @type {Record<string, {valueOf(): unknown}>} */
  const BOXED = { Boolean: false, Number: 0, String: '', BigInt: 0n };
  /** @type {(owner: object, name: string) => any} */
  const member = (owner, name) => /** @type {Record<string, unknown>} */ (owner)[name];

  /** @param {string} message */
  const refusal = (message) => new DOMException(message, 'DataCloneError');
  /** @type {(code: string, message: string) => Error} */
  const misuse = (code, message) => Object.assign(new TypeError(message), { code });

  /** @type {(object: object, key: string, value: unknown, enumerable: boolean) => void} */
  function define(object, key, value, enumerable) {
    Object.defineProperty(object, key, { value, enumerable, writable: true, configurable: true });
  }

  /** @param {ArrayBuffer} buffer */
  function copyBuffer(buffer) {
    if (buffer.detached) throw refusal('An ArrayBuffer is detached and could not be cloned.');
    const { byteLength, maxByteLength, resizable } = buffer;
    const copy = new ArrayBuffer(byteLength, resizable ? { maxByteLength } : undefined);
    new builtIns.Uint8Array(copy).set(new builtIns.Uint8Array(buffer));
    return copy;
  }

  /** @param {Error} error */
  function copyError(error) {
    const { name, stack } = error;
    const copy = new (ERRORS.includes(name) ? member(builtIns, name) : Error)();
    const message = Object.getOwnPropertyDescriptor(error, 'message');
    define(copy, 'stack', typeof stack === 'string' ? stack : undefined, false);
    if (message && 'value' in message) define(copy, 'message', `${message.value}`, false);
    return copy;
  }

  /**
   * The copy without what it holds, which may lead back to it.
   * @type {(value: any, kind: string, copies: Map<object, object>) => any}
   */
  function shell(value, kind, copies) {
    switch (kind) {
      case 'Object':
      case 'TextEncoder':
      case 'TextDecoder':
        return {};
      case 'Array':
        return new Array(value.length);
      case 'Map':
        return new Map();
      case 'Set':
        return new Set();
      case 'Date':
        return new Date(Date.prototype.getTime.call(value));
      case 'RegExp':
        return new RegExp(value.source, value.flags);
      case 'Error':
        return copyError(value);
      case 'DOMException':
        return new DOMException(value.message, value.name);
      case 'ArrayBuffer':
        return copyBuffer(value);
      // With one thread, the same object is as good as another on the same memory.
      case 'SharedArrayBuffer':
        return value;
      case 'DataView':
        return new DataView(clone(value.buffer, copies), value.byteOffset, value.byteLength);
      case 'URL':
      case 'URLSearchParams':
        throw refusal('Cannot clone object of unsupported type.');
    }
    if (Object.hasOwn(BOXED, kind)) return Object(BOXED[kind].valueOf.call(value));
    if (ArrayBuffer.isView(value)) {
      const buffer = clone(value.buffer, copies);
      return new (member(globalThis, kind))(buffer, value.byteOffset, member(value, 'length'));
    }
    throw refusal(`#<${kind === 'Proxy' ? 'Object' : kind}> could not be cloned.`);
  }

  /** @type {(value: any, copies: Map<object, object>) => any} */
  function clone(value, copies) {
    if (typeof value === 'function' || typeof value === 'symbol') {
      throw refusal(`${String(value)} could not be cloned.`);
    }
    if (typeof value !== 'object' || value === null) return value;
    if (copies.has(value)) return copies.get(value);
    const kind = classOf(value);
    const copy = shell(value, kind, copies);
    copies.set(value, copy);
    if (kind === 'Object' || kind === 'Array') {
      for (const key of Object.keys(value)) {
        // A getter may have deleted it.
        if (!Object.hasOwn(value, key)) continue;
        const item = clone(value[key], copies);
        // Assigning is faster, but would reach an inherited setter such as `__proto__`.
        if (key in copy) define(copy, key, item, true);
        else copy[key] = item;
      }
    } else if (kind === 'Map') {
      for (const [key, item] of [...Map.prototype.entries.call(value)]) {
        copy.set(clone(key, copies), clone(item, copies));
      }
    } else if (kind === 'Set') {
      for (const item of [...Set.prototype.values.call(value)]) copy.add(clone(item, copies));
    } else if (kind === 'Error') {
      const cause = Object.getOwnPropertyDescriptor(value, 'cause');
      if (cause && 'value' in cause) define(copy, 'cause', clone(cause.value, copies), false);
    }
    return copy;
  }

  /** @type {(value: unknown, options?: {transfer?: Iterable<ArrayBuffer>} | null) => unknown} */
  function structuredClone(value, options = undefined) {
    if (arguments.length === 0) {
      throw misuse('ERR_MISSING_ARGS', 'The value argument must be specified');
    }
    if (options !== undefined && typeof options !== 'object') {
      throw misuse('ERR_INVALID_ARG_TYPE', 'The "options" argument must be of type object.');
    }
    const moved = [...(options?.transfer ?? [])];
    if (!moved.every((it) => Object(it) === it && classOf(it) === 'ArrayBuffer')) {
      throw misuse('ERR_INVALID_TRANSFER_OBJECT', 'Found invalid object in transferList');
    }
    if (new Set(moved).size < moved.length) {
      throw refusal('Transfer list contains duplicate ArrayBuffer');
    }
    const copy = clone(value, new Map());
    for (const buffer of moved) buffer.transfer(0);
    return copy;
  }

  return { structuredClone };
};
