// Prints the same on every Node from 20 on. `web.txt` is its output there.
const show = (make) => {
  try {
    console.log(make());
  } catch (error) {
    console.log(error.name, error.code);
  }
};

show(() => new URL('HTTPS://ann:pw@Bücher.example:8080/a/../b c?q=é&r=1+2#top'));
show(() => ({ nested: [new URL('mailto:a@b.c')], deep: [[new URL('a:b')]] }));
show(() => new (class Link extends URL {})('http://a'));
for (const input of ['', '..', '//h', '?x', '#y', '\\z', 'http://[::1]:80', 'http://0x7f.1', '\ud800', 'http://']) {
  show(() => new URL(input, new URL('http://a/b/c?d#e')).href);
}
show(() => new URL('nothing'));
show(() => new URL());
show(() => [URL.canParse('a:b'), URL.canParse('b'), URL.canParse('b', 'http://a')]);
const changes = { protocol: 'https', username: 'a b', password: ':', host: 'b:443', hostname: 'c', port: '81x' };
for (const [part, value] of Object.entries({ ...changes, pathname: 'x?', search: 'a b', hash: '', href: 'no', origin: 'x' })) {
  show(() => JSON.stringify(Object.assign(new URL('http://a/b?c#d'), { [part]: value })));
}

const url = new URL('http://a/?b=1 2&a=~&b=3');
const { searchParams: params } = url;
show(() => [params.size, params.get('b'), params.get('z'), params.getAll('b'), params.has('b', '4'), `${url}`]);
for (const change of [
  () => params.append('c', 'é&'),
  () => params.sort(),
  () => params.delete('b', '3'),
  () => params.set('a', 1),
  () => params.set('n', null),
  () => (url.search = '??x=%zz&y'),
  () => (url.href = 'http://b/?only'),
  () => params.delete('only'),
]) {
  change();
  console.log(url.href, params, url.searchParams === params);
}
for (const init of ['?a=1&&b=%ff', { a: [1, 2] }, new Map([[1, 2]]), new URLSearchParams('a=1&a=2'), [[1]], ['ab'], 7]) {
  show(() => [...new URLSearchParams(init)]);
}
show(() => new URLSearchParams({ first: 'x'.repeat(30), second: 'y'.repeat(20) }));
show(() => new URLSearchParams().append('a'));
show(() => [...new URLSearchParams('a=1&b=2').keys().next().value, ...new URLSearchParams('a=1').values()]);
new URLSearchParams('a=1&b=2&c=3').forEach((value, name, all) => console.log(name, value, all.delete('b')));
show(() => [Object.keys(url), Object.keys(URL.prototype).sort().join(), Object.prototype.toString.call(params)]);

show(() => [new TextEncoder(), new TextDecoder('latin1', { fatal: true }).encoding, TextEncoder]);
show(() => new TextDecoder());
show(() => [new TextEncoder().encode('é😀\ud800'), new TextEncoder().encode()]);
for (const room of [0, 2, 3, 6, 9]) show(() => new TextEncoder().encodeInto('aé😀', new Uint8Array(room)));
const bytes = new Uint8Array([0xef, 0xbb, 0xbf, 0x61, 0xf0, 0x9f, 0x98, 0x80, 0xff, 0xc3]);
for (const options of [{}, { ignoreBOM: true }, { fatal: true }]) {
  show(() => escape(new TextDecoder('utf8', options).decode(bytes)));
}
const decoder = new TextDecoder();
show(() => [...bytes].map((byte) => decoder.decode(Uint8Array.of(byte), { stream: true })).join('|') + decoder.decode());
show(() => [decoder.decode(new DataView(bytes.buffer, 3, 1)), decoder.decode(bytes.buffer)]);
for (const label of ['utf-16le', 'UTF-16BE', 'koi8-r', 'shift_jis', 'none']) {
  show(() => new TextDecoder(label).decode(Uint8Array.of(0xb1, 0x30)));
}
show(() => decoder.decode('text'));

const ring = { list: Object.assign([1, , 3], { named: true }), at: new Date(0), pattern: /a/gi };
ring.map = new Map([[ring, new Set([ring.list])]]);
const copy = structuredClone(ring);
show(() => copy);
show(() => [copy !== ring, copy.map.get(copy).has(copy.list), copy.at !== ring.at]);
show(() => structuredClone([-0, 1n, undefined, Object(1), Object('a'), Object(2n), Object(true)]));
show(() => structuredClone(new (class Point { x = 1; #y = 2; [Symbol()] = 3; get z() { return 4; } })()));
show(() => structuredClone({ get read() { return 1; }, ['__proto__']: 2, toString: 3 }));
show(() => {
  const error = structuredClone(Object.assign(new RangeError('far', { cause: [1] }), { extra: 1 }));
  return [error instanceof RangeError, error.message, error.cause, error.extra, error.stack.split('\n')[0]];
});
show(() => {
  const [first, second] = structuredClone([bytes.subarray(3, 5), new DataView(bytes.buffer)]);
  return [first, first.buffer === second.buffer, first.buffer !== bytes.buffer];
});
show(() => [structuredClone(bytes, { transfer: [bytes.buffer] }).length, bytes.length]);
for (const value of [() => 1, Symbol('a'), new WeakMap(), Promise.resolve(), new Proxy({}, {}), bytes.buffer]) {
  show(() => structuredClone({ value }));
}
show(() => structuredClone());
