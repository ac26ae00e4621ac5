// The binary that goes into the npm package and into the VS Code extension.
import { execFileSync } from "node:child_process";
import { resolve } from "node:path";
import process from "node:process";

/** Builds the release binary, and returns its path. */
export function buildRelease() {
  const flags = ["build", "--release", "--locked", "--message-format=json-render-diagnostics"];
  const output = execFileSync("cargo", flags, {
    cwd: resolve(import.meta.dirname, ".."),
    stdio: ["ignore", "pipe", "inherit"],
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  const messages = output.trim().split("\n");
  return String(messages.map((line) => JSON.parse(line)).findLast((message) => message.executable).executable);
}

/**
 * npm starts a script in its package's folder, but a path is meant from where the user stands.
 * @param {string} path
 */
export const fromCaller = (path) => resolve(process.env.INIT_CWD ?? "", path);
