// @ts-check
// Reads a date's text. Beyond the standard's form, engines agree only on the usual ones.
/** @param {{warn(name: string, reason: string): void, parse(text: string): number}} host */
({ warn, parse }) => {
  const STANDARD =
    /^(?:\d{4}|\+\d{6}|-(?!0{6})\d{6})(?:-(?:0[1-9]|1[0-2])(?:-(?:0[1-9]|[12]\d|3[01]))?)?(T\d\d:\d\d(?::\d\d(?:\.\d{1,9})?)?(Z|[+-]\d\d:?\d\d)?)?$/;

  const year = '[1-9]\\d{3}';
  const day = '(?:0?[1-9]|[12]\\d|3[01])';
  const month = '(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*';
  const date = [
    `${year}-\\d\\d?-\\d\\d?`,
    `${year}/\\d\\d?/\\d\\d?`,
    `${day}/${day}/${year}`,
    `${month} ${day},? ${year}`,
    `${day} ${month},? ${year}`,
    `${month} ${year}`,
  ].join('|');
  const weekday = '(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? ';
  const rest = ':[0-5]\\d(?::[0-5]\\d(?:\\.\\d{3,9})?)?';
  const time = `(?:0?[1-9]|1[0-2])${rest} [ap]m|(?:[01]?\\d|2[0-3])${rest}`;
  const zone = 'z|utc?|gmt|[ecmp][sd]t|(?:gmt|utc)?[+-](?:[01]\\d|2[0-3]):?[0-5]\\d';
  const USUAL = `^(?:${weekday})?(?:${date})(?:,? (?:${time})(?: (?:${zone})(?: \\([\\w ]+\\))?)?)?$`;
  const ZONED = /[\d ](?:z|utc?|gmt|[ecmp][sd]t|[wce]es?t)\b|:\d\d.*[+-]\d/i;
  const INVALID = { time: NaN, isLocal: false };
  /** @type {RegExp | undefined} */
  let usual;

  return {
    /**
     * A local time is given as if it were in UTC.
     * @param {unknown} value
     * @param {string} caller
     */
    parse(value, caller) {
      const text = `${value}`;
      const standard = STANDARD.exec(text);
      if (standard) {
        const isLocal = Boolean(standard[1]) && !standard[2];
        return { time: parse(isLocal ? `${text}Z` : text), isLocal };
      }
      if (!/\d/.test(text)) return INVALID;
      usual ??= new RegExp(USUAL, 'i');
      if (!usual.test(text)) warn(caller, 'Node may read a date in this form differently.');
      // The engine takes a month or day that is out of range for the year.
      const numbers = /\b\d{4}[-/](\d\d?)[-/](\d\d?)\b/.exec(text);
      if (numbers?.slice(1).some((number) => +number < 1 || +number > 31)) return INVALID;
      const isLocal = !ZONED.test(text);
      return { time: parse(isLocal ? `${text} GMT` : text), isLocal };
    },
  };
};
