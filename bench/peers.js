// peers.js transform FILE: prints the file without pipelines, by Babel.
// peers.js parse|lint FILE: prints the median milliseconds that Babel's parser or ESLint takes, warm.

import { readFileSync } from "node:fs";

import babel from "@babel/core";

const [work, file] = process.argv.slice(2);
const source = readFileSync(file, "utf8");
const plugins = [["@babel/plugin-proposal-pipeline-operator", { proposal: "hack", topicToken: "#" }]];
const options = { plugins, babelrc: false, configFile: false };

/**
 * The first third of the rounds only warm up.
 * @param {number} rounds
 * @param {() => unknown} run
 */
function warmMedian(rounds, run) {
  const times = Array.from({ length: rounds }, () => {
    const started = performance.now();
    run();
    return performance.now() - started;
  });
  const warm = times.slice(rounds / 3).sort((a, b) => a - b);
  return warm[Math.floor(warm.length / 2)];
}

if (work === "transform") {
  console.log(babel.transformSync(source, options).code);
} else if (work === "parse") {
  console.log(warmMedian(30, () => babel.parseSync(source, options)));
} else {
  const { Linter } = await import("eslint");
  const { default: configuration } = await import("./babel-eslint.js");
  const linter = new Linter();
  console.log(warmMedian(9, () => linter.verify(source, configuration)));
}
