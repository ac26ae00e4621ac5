// Prints the dialect that Babel gives each of some files, when it is run in each of some folders.
import { createRequire } from "node:module";
import process from "node:process";

const babel = createRequire(import.meta.url)("@babel/core");
const [files = "", ...folders] = process.argv.slice(2);

for (const cwd of folders) {
  for (const filename of files.split(",")) {
    const plugins = babel.loadOptions({ cwd, filename, envName: "development" })?.plugins ?? [];
    const { proposal = "pipe", topicToken } = plugins[0]?.options ?? {};
    const topic = topicToken ? ` with the topic \`${topicToken}\`` : "";
    process.stdout.write(`${filename}: dialect \`${proposal}\`${topic}\n`);
  }
}
