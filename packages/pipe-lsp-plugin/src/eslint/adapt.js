// Fits rules that were written for JavaScript to a file with Pipe's syntax. No tree can do that alone:
// `x |> f` is a call to a rule about meaning, but has no parentheses for a rule about layout. In any
// other file an adapted rule runs as it is.
import { fixChecker } from "./fixes.js";
import { fromEslint } from "./host.js";

/**
 * @typedef {Record<string, any>} Rule
 * @typedef {import("eslint").Rule.RuleContext} Context
 */

/** Besides those of the type `layout`. */
const ABOUT_TOKENS = new Set(["no-unexpected-multiline", "func-style"]);

const adapted = new WeakSet();

/** ESLint's own rules, each as it is loaded. */
export function adaptCoreRules() {
  const { builtinRules } = fromEslint("./unsupported-api.js");
  const load = builtinRules.get.bind(builtinRules);
  builtinRules.get = (/** @type {string} */ name) => adaptRule(load(name), name);
}

/** @template {{ rules?: object }} Plugin @param {Plugin} plugin */
export function adapt(plugin) {
  for (const [name, rule] of Object.entries(plugin.rules ?? {})) adaptRule(rule, name);
  return plugin;
}

/** @param {Rule | undefined} rule @param {string} name */
function adaptRule(rule, name) {
  if (!rule || adapted.has(rule)) return rule;
  adapted.add(rule);
  const { create, meta = {} } = rule;
  rule.create = (/** @type {Context} */ context, /** @type {unknown[]} */ ...rest) => {
    const pipe = context.sourceCode.parserServices?.pipe;
    if (!pipe) return create.call(rule, context, ...rest);
    if (meta.docs?.requiresTypeChecking) return {};
    const canFix = meta.fixable || meta.hasSuggestions;
    const listeners = create.call(rule, canFix ? withCheckedFixes(context) : context, ...rest);
    return meta.type === "layout" || ABOUT_TOKENS.has(name) ? forWritten(listeners) : listeners;
  };
  return rule;
}

/** @param {Record<string, Function | undefined>} listeners */
function forWritten(listeners) {
  const entries = Object.entries(listeners).map(([selector, listener]) => [
    selector,
    (/** @type {any[]} */ ...args) => args[0]?.implicit || listener?.(...args),
  ]);
  return Object.fromEntries(entries);
}

/** @param {Context} context @returns {Context} */
function withCheckedFixes(context) {
  const isSafe = fixChecker(context.sourceCode);
  /** @param {any} problem @param {any[]} rest */
  function report(problem, ...rest) {
    if (rest.length > 0) return Reflect.apply(context.report, context, [problem, ...rest]);
    /** @param {any} offer */
    const checked = (offer) => ({
      ...offer,
      fix(/** @type {unknown} */ fixer) {
        const result = problem.node?.implicit ? null : offer.fix?.(fixer);
        if (!result) return null;
        const fixes = Symbol.iterator in result ? [...result] : [result];
        return fixes.length > 0 && isSafe(fixes) ? fixes : null;
      },
    });
    return context.report({ ...checked(problem), suggest: problem.suggest?.map(checked) });
  }
  return Object.create(context, { report: { value: report } });
}
