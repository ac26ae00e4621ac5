// Gives `.pipe` and `.tpipe` files to the project's rules for Babel or SWC, which do not name them.

/**
 * @typedef {import("webpack").RuleSetRule} Rule
 * @typedef {import("webpack").Compiler["options"]["module"]["rules"]} Rules
 */

const PIPE_FILE = /\.t?pipe$/i;
/** Once compiled, such a file is JavaScript with JSX. The nearest kind comes first. */
const TAKEN_FOR = [".jsx", ".js", ".tsx", ".ts"];

/**
 * A copy, since configurations share their rules.
 * @param {Rules} rules @returns {Rules}
 */
function withPipeFiles(rules) {
  /** @param {string} path */
  const nameFor = (path) =>
    [path, ...TAKEN_FOR.map((it) => path.replace(PIPE_FILE, it))].find((name) =>
      rules.some((rule) => transpiles(rule, name)),
    ) ?? path;

  /** @template {Rules[number]} Item @param {Item} item @returns {Item} */
  function widen(item) {
    if (!transpiles(item)) return item;
    const rule = { .../** @type {Rule} */ (item) };
    for (const key of /** @type {const} */ (["test", "include", "resource"])) {
      const own = rule[key];
      // With `and`, Rspack calls into JavaScript only for our files.
      if (own) rule[key] = [own, { and: [PIPE_FILE, (path) => matches(own, nameFor(path))] }];
    }
    if (rule.oneOf) rule.oneOf = rule.oneOf.map(widen);
    if (rule.rules) rule.rules = rule.rules.map(widen);
    return /** @type {Item} */ (rule);
  }
  return rules.map(widen);
}

/**
 * Whether the rule, or one inside it, hands a file to Babel or SWC.
 * @param {Rules[number]} rule @param {string} [path] Without it, any file.
 * @returns {boolean}
 */
function transpiles(rule, path) {
  if (!rule || typeof rule !== "object") return false;
  const { test, include, resource, exclude, loader, use, oneOf = [], rules = [] } = rule;
  const condition = { and: [test, include, resource].filter(Boolean), not: exclude };
  if (path && !matches(condition, path)) return false;
  // A function is known only by its text.
  const loaders = [loader, use].flat().map((it) => (it && typeof it === "object" ? it.loader : it));
  return (
    loaders.some((it) => /(babel|swc)[\w/\\-]*loader/.test(String(it))) ||
    [...oneOf, ...rules].some((inner) => transpiles(inner, path))
  );
}

/**
 * A rule's condition, as webpack reads it.
 * @param {any} condition @param {string} path @returns {boolean}
 */
function matches(condition, path) {
  if (typeof condition === "string") return path.startsWith(condition);
  if (typeof condition === "function") return Boolean(condition(path));
  if (condition instanceof RegExp) return path.search(condition) >= 0;
  if (Array.isArray(condition)) return condition.some((it) => matches(it, path));
  const { and = [], or, not } = condition;
  return (
    [...and].every((it) => matches(it, path)) &&
    (!or || matches(or, path)) &&
    !(not && matches(not, path))
  );
}

module.exports = { PIPE_FILE, withPipeFiles };
