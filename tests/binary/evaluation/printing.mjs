// `printing.txt` is what Node 20 prints: node printing.mjs > printing.txt
const range = (/** @type {number} */ length) => Array.from({ length }, (_, at) => at);
class Point { x = 1; y = 2; }
class Origin extends Point {}
class Stack extends Array {}
const cycle = { name: 'a', list: [] };
cycle.list.push(cycle, { cycle });
const rejected = Promise.reject(3);
rejected.catch(() => {});
const revoked = Proxy.revocable({}, {});
revoked.revoke();

const values = [
  undefined, null, true, -0, NaN, 1e21, 0.1 + 0.2, 12n, Symbol('s'), Symbol(),
  '', "it's", `'"`, '\'"`', 'a\n\t\x1b\x7f\x9b\\', '😀é', 'line\n'.repeat(20),
  [], {}, [[]], [1, 'a', [2, [3, [4]]]], { a: { b: { c: { d: 1 }, e: {}, f: [] } } },
  [1, , , 4, ,], new Array(1e9), Object.assign([1], { key: 2 }), Stack.of(1, 2),
  range(7), range(30), range(120), range(26).map((at) => 'abc'.repeat(at % 4)),
  range(8).map((id) => ({ id, name: `user ${id}` })), range(8).map(() => '漢字'),
  { 'a-b': 1, $c: 2, 3: 4, [Symbol('k')]: 5, ['__proto__']: 6 },
  { first: 'x'.repeat(30), second: 'y'.repeat(30), third: 'z' },
  { get a() { return 1; }, set b(_) {}, get c() { return 1; }, set c(_) {} },
  Object.create(null), Object.assign(Object.create(null), { a: 1 }), Object.create({ a: 1 }),
  new Point(), [[[new Origin()]]], Point, Origin, class {}, cycle, Math, { [Symbol.toStringTag]: 't' },
  function named() {}, () => {}, async function wait() {}, function* steps() {}, async function* flow() {},
  Math.max, Object.assign(function tagged() {}, { a: 1 }), (function* () {})(), [].values(),
  (function () { return arguments; })(1, 2),
  new Map(), new Map([['a', { b: 1 }], [{}, new Set([1])]]), new Set(range(9)), new WeakMap(),
  new WeakRef(Point), new Date(0), new Date(NaN), /a\/b/giu,
  new Number(1), new String('ab'), Object(1n), Object(Symbol('s')), new Boolean(false),
  new Uint8Array(3), new Float64Array(0), new BigInt64Array(8), new ArrayBuffer(2),
  Promise.resolve({ a: 1 }), new Promise(() => {}), rejected, new Proxy({ a: 1 }, {}), revoked.proxy,
];
for (const value of values) console.dir(value);

console.log();
console.log('plain', 'text', 1, ['nested'], null);
console.log('%s|%s|%s|%s', 'a', 1n, -0, { a: { b: 1 } });
console.log('%s', new (class { toString() { return 'mine'; } })());
console.log('%d|%i|%f|%d|%d', '4.5', '4.5px', '4.5px', {}, 5n);
console.log('%j|%O|%c|%%|%x|%s', { a: 1 }, { a: 1 }, 'color: red');
console.log('100%%');
console.log('%', 1);
console.dir({ a: { b: { c: { d: { e: 1 } } } } }, { depth: null });
console.group('group');
console.info('a\nb');
console.groupEnd();
console.count();
console.count();
console.countReset();
console.count();
console.table([{ a: 1, b: 'x' }, { a: 22 }, 3]);
console.table('no table');
