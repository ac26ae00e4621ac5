// Imports a module of src/ that does not need VS Code.

import path from "node:path";
import { build } from "esbuild";
import { root } from "./tools.mjs";

export async function load(name) {
  const entryPoints = [path.join(root, "src", `${name}.ts`)];
  const { outputFiles } = await build({ entryPoints, bundle: true, format: "esm", platform: "node", write: false });
  return import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);
}
