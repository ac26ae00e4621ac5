// `like_node.txt` is what Node prints for this in New York, in the locale en-US.
const log = (...values) => console.log(JSON.stringify(values));
const thrown = (call) => { try { call(); } catch (error) { return error.name; } };

const words = ['pear', 'Zoo', 'apple', 'Apple', 'éclair', 'Eclair', 'èclair', 'a10', 'a9', '_x', '1', ''];
for (const options of [undefined, { numeric: true }, { sensitivity: 'base' }, { sensitivity: 'case' }]) {
  log(words.toSorted((a, b) => a.localeCompare(b, undefined, options)).join());
}
log('a'.localeCompare('B', ['de']), 'é'.localeCompare('e\u0301'), 'я'.localeCompare('я'));
log('i'.toLocaleUpperCase(), 'I'.toLocaleLowerCase('en-GB'));

log([1234567.891, -0, 1.0005, 1e21, 1e-7, -Infinity, NaN, 10n ** 20n].map((n) => n.toLocaleString()));
log((1.005).toLocaleString('en-US', { maximumFractionDigits: 2 }), (0.256).toLocaleString('en', { style: 'percent' }));
log([-1234.5, null, 2].toLocaleString('en-US', { style: 'currency', currency: 'USD' }), new Int32Array([1e6]).toLocaleString());
log(thrown(() => (1).toLocaleString('en', { minimumFractionDigits: 2, maximumFractionDigits: 1 })));
const date = new Date(2024, 0, 5, 0, 7);
log(date.toLocaleString(), date.toLocaleDateString(), date.toLocaleTimeString(), new Date(NaN).toLocaleString());

// Clocks skip from 2:00 to 3:00 on 10 March, and show 1:00 to 2:00 twice on 3 November.
for (const [month, day] of [[2, 10], [10, 3]]) {
  for (const hour of [0, 1, 2, 3, 5]) {
    const made = new Date(2024, month, day, hour, 30);
    const set = new Date(2024, month, day - 1, hour, 30);
    set.setDate(day);
    const text = `2024-${`${month + 1}`.padStart(2, 0)}-${`${day}`.padStart(2, 0)}T0${hour}:30`;
    log(made, made.getHours(), set, new Date(text), new Date(Date.parse(text.replace('T', ' '))));
  }
}
log(date.toDateString(), new Date(NaN).setFullYear(2000), new Date(0).setYear(99));
for (const text of ['2024-03-10', '3/10/2024', 'March 10, 2024 5:30 AM', 'Oct 3 2024 5:30', 'Sun, 10 Mar 2024 05:00:00 GMT', '2024-10-32', 'soon']) {
  log(text, new Date(text));
}
class Day extends Date {}
log(new Day(2024, 2, 10, 5) instanceof Day, new Day(2024, 2, 10, 5), new Date(['2024-03-10T05:00']), new Date(new Date(1)), new Date(null));
log(Date.name, Date.length, date.constructor === Date, date.setHours.length, thrown(() => date.getHours.call({})));

const pairs = [3, 1, 2, 1, 3, 5, 4, 1, 2].map((key, index) => [key, index]);
for (const compare of [(a, b) => a[0] > b[0], (a, b) => (a[0] > b[0] ? 1 : -1), () => -1]) {
  log(pairs.slice().sort(compare).map(([, index]) => index).join());
}
log([2, undefined, , 1].sort((a, b) => a - b), Array.from({ length: 99 }, (_, n) => n % 7).sort((a, b) => b - a)[0]);

const error = new TypeError('no');
log(error.stack.split('\n')[0], ((error.stack = 'mine'), error.stack));
error.name = 'Refusal';
Error.captureStackTrace(error);
log(error.stack.split('\n')[0], ((error.stack = undefined), error.stack), Object.keys(error));

clearTimeout(`${+setTimeout(() => log('not cleared'))}`);
