// Where things are.

import { execFileSync } from "node:child_process";
import path from "node:path";

export const root = path.join(import.meta.dirname, "../..");

const install = (script) =>
  execFileSync(path.join(root, script), { encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] }).trim();

const tools = process.env.VSCODE_TOOLS ?? install("test/install");

export const node = path.join(tools, "bin/node");
export const codeServer = path.join(tools, "node_modules/code-server");

export const packages = path.join(root, "../../node_modules");
export const typescript = path.join(packages, "typescript7");
