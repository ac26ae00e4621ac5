// Vite knows a script of another extension by `Sec-Fetch-Dest`, which browsers send only to HTTPS
// and to localhost. A phone on the same network would get the file as it is written.
import { isPipeFile } from "./files.js";
import { pathOf } from "./plugin.js";

/** @returns {import("vite").Plugin} */
export const scriptsPlugin = () => ({
  name: "pipe:scripts",
  configureServer({ middlewares }) {
    middlewares.use(({ url = "", headers }, _response, next) => {
      const isForReading = headers.accept?.includes("text/html");
      if (isPipeFile(pathOf(url)) && !isForReading) headers["sec-fetch-dest"] ??= "script";
      next();
    });
  },
});
