// @ts-check
// `TextEncoder` and `TextDecoder`. The host converts.
/** @typedef {{encoding: string, next(bytes: Uint8Array, isLast: boolean): string | undefined}} Decoder */
/**
 * @param {object} host
 * @param {(text: string, room: number) => Uint8Array} host.encode
 * @param {(label: string, fatal: boolean, ignoreBOM: boolean) => Decoder | undefined} host.openDecoder
 * @param {(name: string, viewer: (object: object) => object | undefined) => void} host.addViewer
 * @param {ObjectConstructor} host.Object
 * @param {typeof globalThis} host.builtIns
 */
({ encode, openDecoder, addViewer, Object, builtIns }) => {
  const { ArrayBuffer, RangeError, Symbol, TypeError, Uint8Array } = builtIns;

  /** @type {(code: string, message: string, kind?: ErrorConstructor) => Error} */
  const failure = (code, message, kind = TypeError) => Object.assign(new kind(message), { code });
  /** @type {(name: string, type: string) => Error} */
  const wrongType = (name, type) =>
    failure('ERR_INVALID_ARG_TYPE', `The "${name}" argument must be ${type}.`);

  /** @param {unknown} input */
  function bytesOf(input) {
    if (ArrayBuffer.isView(input)) {
      return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
    }
    if (Object.prototype.toString.call(input).endsWith('ArrayBuffer]')) {
      return new Uint8Array(/** @type {ArrayBuffer} */ (input));
    }
    throw wrongType('input', 'an instance of SharedArrayBuffer, ArrayBuffer or ArrayBufferView');
  }

  class TextEncoder {
    #encoding = 'utf-8';

    static {
      addViewer('TextEncoder', (it) => {
        if (!(#encoding in it)) return undefined;
        return { __proto__: null, class: 'TextEncoder', fields: { encoding: it.#encoding } };
      });
    }

    get encoding() {
      return this.#encoding;
    }

    /** @param {unknown} input */
    encode(input = '') {
      return encode(`${input}`.toWellFormed(), Infinity);
    }

    /** @type {(source: unknown, target: unknown) => {read: number, written: number}} */
    encodeInto(source, target) {
      if (typeof source !== 'string') throw wrongType('src', 'of type string');
      if (!(target instanceof Uint8Array)) throw wrongType('dest', 'an instance of Uint8Array');
      const bytes = encode(source.toWellFormed(), target.length);
      target.set(bytes);
      // Each first byte is one UTF-16 unit, or two if its character has four bytes.
      const read = bytes.reduce((sum, byte) => sum + +(byte >> 6 !== 2) + +(byte >= 0xf0), 0);
      return { read, written: bytes.length };
    }
  }

  class TextDecoder {
    #decoder;
    #settings;

    static {
      addViewer('TextDecoder', (it) => {
        if (!(#settings in it)) return undefined;
        return { __proto__: null, class: 'TextDecoder', fields: it.#settings };
      });
    }

    /**
     * @param {unknown} label
     * @param {{fatal?: unknown, ignoreBOM?: unknown} | null} options
     */
    constructor(label = 'utf-8', options = {}) {
      const name = `${label}`.toWellFormed();
      if (typeof options !== 'object') throw wrongType('options', 'of type object');
      const [fatal, ignoreBOM] = [!!options?.fatal, !!options?.ignoreBOM];
      const decoder = openDecoder(name, fatal, ignoreBOM);
      if (!decoder) {
        const message = `The "${name}" encoding is not supported`;
        throw failure('ERR_ENCODING_NOT_SUPPORTED', message, RangeError);
      }
      this.#decoder = decoder;
      this.#settings = { encoding: decoder.encoding, fatal, ignoreBOM };
    }

    /** @type {(input?: unknown, options?: {stream?: unknown} | null) => string} */
    decode(input = new Uint8Array(), options = {}) {
      if (typeof options !== 'object') throw wrongType('options', 'of type object');
      const text = this.#decoder.next(bytesOf(input), !options?.stream);
      if (text !== undefined) return text;
      const message = `The encoded data was not valid for encoding ${this.#settings.encoding}`;
      throw failure('ERR_ENCODING_INVALID_ENCODED_DATA', message);
    }

    get encoding() {
      return this.#settings.encoding;
    }

    get fatal() {
      return this.#settings.fatal;
    }

    get ignoreBOM() {
      return this.#settings.ignoreBOM;
    }
  }

  for (const { name, prototype } of [TextEncoder, TextDecoder]) {
    for (const key of Object.getOwnPropertyNames(prototype)) {
      Object.defineProperty(prototype, key, { enumerable: key !== 'constructor' });
    }
    Object.defineProperty(prototype, Symbol.toStringTag, { value: name, configurable: true });
  }

  return { TextEncoder, TextDecoder };
};
