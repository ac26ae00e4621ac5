// A plugin for Prettier 3. It stands in for Prettier's parsers of JavaScript and TypeScript.
import { FORMAT, parserFor } from "./prettier/parser.js";
import { printer } from "./prettier/printer.js";

export const languages = [
  { name: "Pipe", extensions: [".pipe"], parsers: ["pipe"], vscodeLanguageIds: ["pipe"] },
  {
    name: "TPipe",
    extensions: [".tpipe"],
    parsers: ["tpipe"],
    vscodeLanguageIds: ["tpipe", "tpipe-ts"],
  },
];

const babel = () => import("prettier/plugins/babel");
const typescript = () => import("prettier/plugins/typescript");

export const parsers = {
  babel: parserFor("babel", babel, ".js"),
  "babel-ts": parserFor("babel-ts", babel, ".ts"),
  typescript: parserFor("typescript", typescript, ".ts"),
  pipe: parserFor("babel", babel, ".pipe"),
  tpipe: parserFor("typescript", typescript, ".tpipe"),
};

export const printers = { [FORMAT]: printer };

export default { languages, parsers, printers };
