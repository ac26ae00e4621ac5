import type { ESLint, Linter } from "eslint";

declare const plugin: ESLint.Plugin & {
  configs: { recommended: Linter.Config };
  parser: Linter.Parser;
  /** Fits another plugin's layout rules and fixes to Pipe's syntax, and returns that plugin. */
  adapt<Other extends { rules?: object }>(other: Other): Other;
};

export default plugin;
