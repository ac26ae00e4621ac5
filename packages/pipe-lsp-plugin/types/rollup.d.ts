import type { Plugin } from "rollup";
import type { Options } from "./options.js";

export default function pipe(options?: Options): Plugin;
