// Finds the server's binary.

import * as fs from "node:fs";
import * as os from "node:os";
import * as path from "node:path";

export interface Search {
  /** The value of `pipe.server.path`. */
  setting: string;
  extensionPath: string;
  /** The project, where a relative setting starts. Absent in an untrusted workspace, whose files must not run. */
  trustedFolder: string | undefined;
  searchPath: string;
}

/** Returns an absolute path, or throws a message that says what to do. */
export function findBinary({ setting, extensionPath, trustedFolder, searchPath }: Search): string {
  // A relative entry would be read from the working directory, which may be the workspace.
  const folders = searchPath.split(path.delimiter).filter((folder) => path.isAbsolute(folder));
  const onPath = (name: string): string[] => folders.map((folder) => path.join(folder, name));

  if (setting === "") {
    const inProject = trustedFolder ? installedCopies(trustedFolder) : [];
    return firstExecutable(
      [...inProject, path.join(extensionPath, "server", "pipe-lsp"), ...onPath("pipe-lsp")],
      "Pipe cannot find its server. Put pipe-lsp on PATH, or set pipe.server.path.",
    );
  }
  const complaint = `Pipe cannot find an executable server at "${setting}". Correct pipe.server.path, or clear it to use the bundled server.`;
  const given = setting.replace(/^~(?=[/\\])/, () => os.homedir());
  if (path.isAbsolute(given)) return firstExecutable([given], complaint);
  if (path.basename(given) === given) return firstExecutable(onPath(given), complaint);
  if (trustedFolder) return firstExecutable([path.join(trustedFolder, given)], complaint);
  throw new Error("A relative pipe.server.path needs a trusted folder. Make it absolute, or clear it.");
}

/** Where the npm package may be, nearest first, as Node looks for it. */
function installedCopies(folder: string): string[] {
  const parent = path.dirname(folder);
  const here = path.join(folder, "node_modules", "pipe-lsp-plugin", "bin", "pipe-lsp");
  return parent === folder ? [here] : [here, ...installedCopies(parent)];
}

function firstExecutable(files: string[], complaint: string): string {
  const suffixes = process.platform === "win32" ? [".exe", ""] : [""];
  const found = files.flatMap((file) => suffixes.map((suffix) => file + suffix)).find(isExecutable);
  if (found === undefined) throw new Error(complaint);
  return found;
}

function isExecutable(file: string): boolean {
  try {
    fs.accessSync(file, fs.constants.X_OK);
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}
