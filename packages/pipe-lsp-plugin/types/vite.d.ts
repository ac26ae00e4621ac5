import type { Plugin } from "vite";
import type { Options } from "./options.js";

export default function pipe(options?: Options): Plugin[];
