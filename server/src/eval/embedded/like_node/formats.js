// @ts-check
// The `toLocale…String` methods, for American English.
/**
 * @typedef {object} Host
 * @property {(name: string, reason: string) => void} warn
 * @property {string} defaultLocale
 * @property {BigIntConstructor} BigInt
 * @property {Math} Math
 * @property {ObjectConstructor} Object
 * @property {() => number} numberOf
 * @property {() => bigint} bigIntOf
 * @property {() => string} dayText
 * @property {() => number} getHours
 * @property {() => number} getMinutes
 * @property {() => number} getSeconds
 */
/** @typedef {(original: Function, receiver: any, locales?: unknown, options?: any) => string} Method */
/** @param {Host} host */
({ warn, defaultLocale, BigInt, Math, Object, numberOf, bigIntOf, dayText, ...clock }) => {
  const MONTHS = 'JanFebMarAprMayJunJulAugSepOctNovDec';
  /** @type {Record<string, string>} */
  const CURRENCIES = { USD: '$', EUR: '€', GBP: '£' };
  /** @type {(value: any) => boolean} */
  const isDigitCount = (value) => value === (value | 0) && value >= 0 && value <= 20;
  /** @type {Record<string, (value: any) => boolean>} */
  const NUMBER_OPTIONS = {
    style: (value) => ['decimal', 'percent', 'currency'].includes(value),
    currency: (value) => Object.hasOwn(CURRENCIES, value),
    useGrouping: (value) => typeof value === 'boolean',
    minimumFractionDigits: isDigitCount,
    maximumFractionDigits: isDigitCount,
  };

  /**
   * Warns unless the locale and all the options are known.
   * @param {string} name
   * @param {any} locales
   * @param {any} options
   * @param {typeof NUMBER_OPTIONS} known
   */
  function knownOptions(name, locales, options, known) {
    /** @type {Record<string, any>} */
    const kept = {};
    let doubt = options === null ? 'with these options' : '';
    for (const key in options) {
      const value = options[key];
      if (value === undefined) continue;
      if (Object.hasOwn(known, key) && known[key](value)) kept[key] = value;
      else doubt = 'with these options';
    }
    const first = typeof locales === 'object' && locales?.length >= 0 ? locales[0] : locales;
    const locale = first === undefined ? defaultLocale : first;
    if (locale !== 'en-US' && locale !== 'en') doubt = 'in this locale';
    if (doubt) doubtful(name, doubt);
    return kept;
  }

  /** @type {(name: string, doubt: string) => void} */
  const doubtful = (name, doubt) =>
    warn(name, `\`${name}\` may give another text than Node's ${doubt}.`);

  /**
   * Rounds the shortest decimal form, a half away from zero. So 1.005 gives 1.01, unlike `toFixed`.
   * @param {number | bigint} size
   * @param {number} places
   */
  function scaled(size, places) {
    const [mantissa, exponent = '0'] = `${size}`.split('e');
    const [whole, fraction = ''] = mantissa.split('.');
    const shift = +exponent - fraction.length + places;
    const digits = BigInt(whole + fraction);
    const unit = 10n ** BigInt(Math.abs(shift));
    return shift >= 0 ? digits * unit : (digits + unit / 2n) / unit;
  }

  /** @type {(value: number | bigint, locales: unknown, options: unknown) => string} */
  function formatNumber(value, locales, options) {
    const known = knownOptions('toLocaleString', locales, options, NUMBER_OPTIONS);
    const { style, currency, useGrouping = true } = known;
    const { minimumFractionDigits, maximumFractionDigits } = known;
    const [usualLeast, usualMost] =
      style === 'currency' ? [2, 2] : [0, style === 'percent' ? 0 : 3];
    const least = minimumFractionDigits ?? Math.min(usualLeast, maximumFractionDigits ?? 2);
    const most = maximumFractionDigits ?? Math.max(usualMost, least);
    if (style === 'currency' && options && !(/** @type {any} */ (options).currency)) {
      throw new TypeError('Currency code is required with currency style.');
    }
    if (least > most) throw new RangeError('maximumFractionDigits value is out of range.');

    const isNegative = value < 0 || Object.is(value, -0);
    const size = isNegative ? -value : value;
    let text = size === 1 / 0 ? '∞' : 'NaN';
    if (size < 1 / 0) {
      const units = scaled(size, style === 'percent' ? most + 2 : most);
      const digits = `${units}`.padStart(most + 1, '0');
      const point = digits.length - most;
      const fraction = digits.slice(point).replace(/0+$/, '').padEnd(least, '0');
      text = useGrouping ? grouped(digits.slice(0, point)) : digits.slice(0, point);
      if (fraction) text += `.${fraction}`;
    }
    const sign = style === 'currency' ? (CURRENCIES[currency] ?? '¤') : '';
    return `${isNegative ? '-' : ''}${sign}${text}${style === 'percent' ? '%' : ''}`;
  }

  /** @param {string} digits */
  function grouped(digits) {
    const head = digits.length % 3 || 3;
    return digits.slice(0, head) + digits.slice(head).replace(/.../g, ',$&');
  }

  /** @type {(name: string, join: (day: string, time: string) => string) => Method} */
  const dateMethod = (name, join) => (_, date, locales, options) => {
    const text = dayText.call(date);
    const [, month, day, year] = text.split(' ');
    if (!year) return text;
    knownOptions(name, locales, options, {});
    if (+year < 1) doubtful(name, 'before the year 1');
    const hours = clock.getHours.call(date);
    const minutes = `${clock.getMinutes.call(date)}`.padStart(2, '0');
    const seconds = `${clock.getSeconds.call(date)}`.padStart(2, '0');
    const time = `${hours % 12 || 12}:${minutes}:${seconds} ${hours < 12 ? 'AM' : 'PM'}`;
    return join(`${MONTHS.indexOf(month) / 3 + 1}/${+day}/${+year}`, time);
  };

  /** @type {Record<string, Method>} */
  const methods = {
    number: (_, value, locales, options) => formatNumber(numberOf.call(value), locales, options),
    bigInt: (_, value, locales, options) => formatNumber(bigIntOf.call(value), locales, options),
    list(_, list, locales, options) {
      let text = '';
      for (let at = 0, { length } = list; at < length; at++) {
        const item = list[at];
        if (at > 0) text += ',';
        if (item !== undefined && item !== null) text += `${item.toLocaleString(locales, options)}`;
      }
      return text;
    },
    toLocaleString: dateMethod('toLocaleString', (day, time) => `${day}, ${time}`),
    toLocaleDateString: dateMethod('toLocaleDateString', (day) => day),
    toLocaleTimeString: dateMethod('toLocaleTimeString', (_, time) => time),
  };
  return methods;
};
