// Stand-ins for the ESLint and Prettier extensions, which are not published where tests can install them.
// Each chooses its documents as the real one does, and then does one visible thing.

const extension = (publisher, name, properties, activate) => ({
  [`${publisher}.${name}-1.0.0/package.json`]: JSON.stringify({
    publisher,
    name,
    version: "1.0.0",
    engines: { vscode: "^1.90.0" },
    main: "main.js",
    activationEvents: ["onStartupFinished"],
    contributes: { configuration: { properties } },
  }),
  [`${publisher}.${name}-1.0.0/main.js`]: `exports.activate = () => (${activate})(require("vscode"));`,
});

/** Warns of `debugger` in the languages of `eslint.validate`, or without that in JavaScript. */
function lint({ Diagnostic, DiagnosticSeverity, languages, Range, workspace }) {
  const found = languages.createDiagnosticCollection("eslint");
  const check = (document) => {
    const isLinted = (workspace.getConfiguration("eslint").get("validate") ?? ["javascript"]).includes(document.languageId);
    const warning = new Diagnostic(new Range(0, 0, 0, 1), `no-debugger in ${document.languageId}`, DiagnosticSeverity.Warning);
    found.set(document.uri, isLinted && document.getText().includes("debugger") ? [warning] : []);
  };
  workspace.onDidOpenTextDocument(check);
  workspace.onDidChangeConfiguration(() => workspace.textDocuments.forEach(check));
  workspace.textDocuments.forEach(check);
}

/** Doubles single quotes in `.js` files, whatever their language. */
function format({ languages, Range, TextEdit }) {
  languages.registerDocumentFormattingEditProvider([{ scheme: "file", pattern: "**/*.js" }], {
    provideDocumentFormattingEdits: (document) => [
      TextEdit.replace(new Range(0, 0, document.lineCount, 0), document.getText().replaceAll("'", '"')),
    ],
  });
}

const ESLINT_SETTINGS = {
  "eslint.validate": { type: ["array", "null"], default: null },
  "eslint.probe": { type: "array", default: ["javascript", "typescript", "markdown"] },
};

export const neighbours = {
  ...extension("dbaeumer", "vscode-eslint", ESLINT_SETTINGS, lint),
  ...extension("esbenp", "prettier-vscode", {}, format),
};
