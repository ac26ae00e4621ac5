// Where things are.

import { execFileSync } from "node:child_process";
import path from "node:path";

export const root = path.join(import.meta.dirname, "../..");

const tools =
  process.env.VSCODE_TOOLS ??
  execFileSync(path.join(root, "test/install"), { encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] }).trim();

export const node = path.join(tools, "bin/node");
export const codeServer = path.join(tools, "node_modules/code-server");
