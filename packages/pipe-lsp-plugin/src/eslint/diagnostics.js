// The rule `pipe/diagnostics`.

/** @type {import("eslint").Rule.RuleModule} */
export const diagnostics = {
  meta: {
    type: "problem",
    docs: { description: "Report what `pipe-lsp check` reports", recommended: true },
    messages: { diagnostic: "{{message}} [{{code}}]" },
    schema: [
      {
        type: "object",
        properties: { ignore: { type: "array", items: { type: "string" } } },
        additionalProperties: false,
      },
    ],
  },
  create: (context) => ({
    Program() {
      const { sourceCode, options } = context;
      /** @type {import("./parser.js").Services | undefined} */
      const pipe = sourceCode.parserServices?.pipe;
      for (const { code, message, range } of pipe?.diagnostics ?? []) {
        if (options[0]?.ignore?.includes(code)) continue;
        const [start, end] = range.map((offset) => sourceCode.getLocFromIndex(offset));
        context.report({ messageId: "diagnostic", data: { message, code }, loc: { start, end } });
      }
    },
  }),
};
