// Under `pipe-lsp record`, gives each of Vitest's workers a recorder.
import process from "node:process";
import { fileURLToPath, URL } from "node:url";
import { isRecording } from "./watchers.js";

/** @returns {import("vite").Plugin} */
export const recordingPlugin = () => ({
  name: "pipe:recording",
  apply: () => isRecording() && Boolean(process.env.VITEST),
  config(config) {
    /** @type {{ setupFiles?: string | string[], browser?: { enabled?: boolean } }} */
    const test = Reflect.get(config, "test") ?? {};
    Reflect.set(config, "test", test);
    if (test.browser?.enabled) return;
    // First, since the project's own may run pipelines.
    test.setupFiles = [
      fileURLToPath(new URL("vitest-setup.js", import.meta.url)),
      test.setupFiles ?? [],
    ].flat();
  },
});
