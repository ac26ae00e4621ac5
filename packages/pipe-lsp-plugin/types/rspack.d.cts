import type { RspackPluginInstance } from "@rspack/core" with { "resolution-mode": "import" };
import type { Options } from "./options.js" with { "resolution-mode": "import" };

declare function pipe(options?: Options): RspackPluginInstance;
export = pipe;
