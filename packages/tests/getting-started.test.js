// Follows docs/getting-started.md. A `sh` block is run, a `console` block is run and compared, and any
// other is the file that its first line names.
import assert from "node:assert/strict";
import { mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";

import { CHECKOUT, newProject } from "./newcomer.js";

const PAGE = readFileSync(join(CHECKOUT, "docs/getting-started.md"), "utf8");
const BABEL_PROJECT = `@babel/core @babel/preset-env @babel/plugin-proposal-pipeline-operator babel-loader
  webpack webpack-cli jest eslint @eslint/js globals prettier`.split(/\s+/);

function place(path) {
  mkdirSync(dirname(path), { recursive: true });
  rmSync(path, { recursive: true, force: true });
  return path;
}

/** Stands in for the registry: links just the named tools, in the versions that the workspace pins. */
function linkTools(root, specifiers) {
  for (const specifier of specifiers) {
    const [, name, major] = /^(.[^@]*)(?:@(\d+))?$/.exec(specifier);
    const source = join(CHECKOUT, "node_modules", specifier === "typescript@7" ? "typescript7" : name);
    const { version, bin = {} } = JSON.parse(readFileSync(join(source, "package.json"), "utf8"));
    assert.ok(!major || version.startsWith(`${major}.`), `${specifier} is tested as ${version}`);
    symlinkSync(source, place(join(root, "node_modules", name)));
    for (const [command, file] of Object.entries(typeof bin === "string" ? { [name]: bin } : bin)) {
      symlinkSync(join(source, file), place(join(root, "node_modules/.bin", command)));
    }
  }
}

/** `tools` are those that the project has beforehand. */
function follow(heading, { root, run }, tools = []) {
  function perform(command) {
    const wanted = /^npm install --save-dev (.*)/.exec(command)?.[1];
    if (wanted && !wanted.endsWith(".tgz")) return linkTools(root, wanted.split(" "));
    run(command);
    // Only now, since npm removes links that it did not make.
    if (wanted) linkTools(root, tools);
  }

  const section = PAGE.split(/^## /m).find((text) => text.startsWith(`${heading}\n`));
  const blocks = [...section.matchAll(/^```(\w+)\n(.*?)^```/gms)];
  assert.ok(blocks.length > 0);
  for (const [, kind, text] of blocks) {
    if (kind === "sh") {
      text.trim().split("\n").forEach(perform);
    } else if (kind === "console") {
      for (const [, command, printed] of text.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)) {
        assert.equal(run(command), printed);
      }
    } else {
      const [, name, content] = /^\/\/ (\S+)\n(.*)/s.exec(text);
      writeFileSync(place(join(root, name)), content);
    }
  }
}

test("from nothing", () => follow("From nothing", newProject("fresh")));

test("from a Babel project", () => {
  const blog = newProject("blog");
  writeFileSync(join(blog.root, "package.json"), '{ "name": "blog" }');
  follow("From a Babel project", blog, BABEL_PROJECT);
});
