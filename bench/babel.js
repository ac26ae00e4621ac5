// babel.js transform FILE: prints the file without pipelines.
// babel.js parse FILE: prints the median milliseconds that a warm parser takes.

import { readFileSync } from "node:fs";

import babel from "@babel/core";

const [work, file] = process.argv.slice(2);
const source = readFileSync(file, "utf8");
const plugins = [["@babel/plugin-proposal-pipeline-operator", { proposal: "hack", topicToken: "#" }]];
const options = { plugins, babelrc: false, configFile: false };

if (work === "transform") {
  console.log(babel.transformSync(source, options).code);
} else {
  const times = Array.from({ length: 30 }, () => {
    const started = performance.now();
    babel.parseSync(source, options);
    return performance.now() - started;
  });
  const warm = times.slice(10).sort((a, b) => a - b);
  console.log(warm[warm.length / 2]);
}
