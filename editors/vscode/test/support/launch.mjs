// Starts a fresh VS Code, with pipe.vsix installed, on a temporary workspace.

import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { promisify } from "node:util";
import { chromium } from "playwright-core";
import { codeServer, node, root } from "./tools.mjs";
import { PATIENCE_MS, until } from "./until.mjs";
import { Workbench } from "./workbench.mjs";

const USER_SETTINGS = {
  "chat.disableAIFeatures": true,
  "editor.cursorBlinking": "solid",
  "editor.minimap.enabled": false,
  "extensions.autoCheckUpdates": false,
  "extensions.ignoreRecommendations": true,
  "files.autoSave": "off",
  "git.enabled": false,
  // A loaded machine may need longer than the default.
  "pipe.evaluate.timeoutMs": PATIENCE_MS,
  // Otherwise what a scenario sees would depend on a `tsc` on PATH.
  "pipe.types.enable": false,
  "remote.autoForwardPorts": false,
  "security.workspace.trust.startupPrompt": "never",
  "telemetry.telemetryLevel": "off",
  // Its text is then in the page.
  "terminal.integrated.gpuAcceleration": "off",
  "typescript.disableAutomaticTypeAcquisition": true,
  "update.mode": "none",
  "workbench.colorTheme": "Default Dark Modern",
  "workbench.editor.useModal": "off",
  "workbench.enableExperiments": false,
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.startupEditor": "none",
};

/**
 * `files` maps names to texts; one that starts with `#!` is executable. `links` maps names to targets.
 * `settings` are the workspace's. `extensions` are files like `files`, with a folder for each other extension.
 * The suggestion list opens by itself only with `suggesting`.
 */
export async function launch(options) {
  const { files, links = {}, settings = {}, userSettings = {}, extensions = {}, suggesting = false, trusted = true, view = {} } = options;
  const home = fs.mkdtempSync(path.join(os.tmpdir(), "pipe-vscode-"));
  const folder = path.join(home, "project");
  const cleanups = [() => fs.rmSync(home, { recursive: true, force: true, maxRetries: 10 })];
  const close = async () => {
    while (cleanups.length > 0) await cleanups.pop()();
  };

  try {
    writeFiles(folder, { ...files, ".vscode/settings.json": JSON.stringify(settings) });
    for (const [name, target] of Object.entries(links)) {
      fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
      fs.symlinkSync(target, path.join(folder, name));
    }
    const quiet = suggesting ? {} : { "editor.quickSuggestions": { other: "off" } };
    writeFiles(home, { "data/User/settings.json": JSON.stringify({ ...USER_SETTINGS, ...quiet, ...userSettings }) });
    writeFiles(path.join(home, "extensions"), extensions);
    const address = await serve(home, trusted, cleanups);
    const browser = await chromium.launch({
      executablePath: "/usr/bin/chromium",
      // Chromium's sandbox does not start as root.
      chromiumSandbox: process.getuid() !== 0,
      args: ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
    });
    cleanups.push(() => browser.close());
    const page = await browser.newPage({ viewport: { width: 1400, height: 900 }, ...view });
    await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
    page.setDefaultTimeout(PATIENCE_MS);
    await page.goto(`${address}?folder=${encodeURIComponent(folder)}`);
    return new Workbench(page, folder, close);
  } catch (error) {
    await close();
    throw error;
  }
}

function writeFiles(folder, files) {
  for (const [name, text] of Object.entries(files)) {
    const file = path.join(folder, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, text, { mode: text.startsWith("#!") ? 0o755 : 0o644 });
  }
}

async function serve(home, trusted, cleanups) {
  const env = {
    PATH: process.env.PATH,
    HOME: home,
    // Where recordings go.
    XDG_CACHE_HOME: path.join(home, "cache"),
    // A linked npm package has no binary of its own.
    PIPE_LSP: path.join(root, "dist/package/server/pipe-lsp"),
    EXTENSIONS_GALLERY: "{}",
    // Without it, extensions get a login shell's PATH.
    VSCODE_CLI: "1",
    npm_config_update_notifier: "false",
  };
  const entry = path.join(codeServer, "out/node/entry.js");
  const common = [entry, `--user-data-dir=${home}/data`, `--extensions-dir=${home}/extensions`];
  await promisify(execFile)(node, [...common, "--install-extension", path.join(root, "pipe.vsix")], { env });

  const flags = ["--bind-addr=127.0.0.1:0", "--auth=none", "--disable-telemetry", "--disable-update-check", "--disable-proxy"];
  if (trusted) flags.push("--disable-workspace-trust");
  // A process group of its own, so that its extension hosts and their servers end with it.
  const server = spawn(node, [...common, ...flags], { env, detached: true, stdio: ["ignore", "pipe", "pipe"] });
  const ended = once(server, "exit");
  const kill = () => server.exitCode === null && server.signalCode === null && process.kill(-server.pid, "SIGKILL");
  process.once("exit", kill);
  cleanups.push(() => (kill(), ended));

  let log = "";
  for (const stream of [server.stdout, server.stderr]) stream.on("data", (chunk) => (log += chunk));
  const listening = /HTTP server listening on (http:\S+)\s/;
  return listening.exec(await until(() => log, listening))[1];
}
