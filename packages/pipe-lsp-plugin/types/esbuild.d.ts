import type { Plugin } from "esbuild";
import type { Options } from "./options.js";

export default function pipe(options?: Options): Plugin;
