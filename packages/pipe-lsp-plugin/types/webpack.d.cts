import type { WebpackPluginInstance } from "webpack";
import type { Options } from "./options.js" with { "resolution-mode": "import" };

declare function pipe(options?: Options): WebpackPluginInstance;
export = pipe;
