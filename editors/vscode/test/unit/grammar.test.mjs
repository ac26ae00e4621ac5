import assert from "node:assert/strict";
import { test } from "node:test";
import { tokenize } from "../support/tokenize.mjs";

const KINDS = {
  pipe: "keyword.control.pipeline.pipe",
  topic: "variable.language.topic.pipe",
  capture: "variable.other.constant.capture.pipe",
  comment: "comment.line.number-sign.pipe",
  declares: "storage.type.function.pipe",
  branch: "keyword.control.conditional.pipe",
  type: "support.type.pipe",
};

/** The scopes of TypeScript's own grammars. */
const TYPESCRIPT = /^(?:entity\.name\.type|support\.type\.(?:primitive|builtin))\b.*\.tsx?$/;

/** The source without its marks must tokenize to the source with them: `‹topic:#›`. */
async function check(marked, scope) {
  const tokens = await tokenize(marked.replace(/‹\w+:(.*?)›/g, "$1"), scope);
  const shown = tokens.map(({ text, scope }) => {
    const kind = TYPESCRIPT.test(scope) ? "ts" : Object.keys(KINDS).find((name) => KINDS[name] === scope);
    return kind ? `‹${kind}:${text}›` : text;
  });
  assert.equal(shown.join(""), marked.replaceAll("\n", ""));
}

const [P, T, D, BAR] = ["‹pipe:|>›", "‹topic:#›", "‹topic:$$›", "‹pipe:|›"];
const DEF = "‹declares:def›";

const cases = {
  "stages and captures": `const n = a as ‹capture:first›\n  ${P} f(${T}) as ‹capture:b›\n  ${P} ${T}.x as ‹capture:c› ${P} c;`,
  "functions and brackets": `function f() { return [{ a: g(x as ‹capture:y› ${P} ${T} + 1) }, () => x ${P} ${T}[0]]; }`,
  "a class and its private names": `class A { #a = 1; m() { return this.#a ${P} ${T} + this.#a; } }`,
  "an object as a stage": `x\n  ${P} { a: ${T}, ...${T} }\n  ${P} f`,
  "what follows a call with no space": `f(x)|> g;\n#‹comment: still at the top level›`,
  "a divided topic": `x ${P} ${T} / 2 ${P} ${T} / 3`,
  "strings, comments and regular expressions": `"|> #"; /|> #/; \`|> #\`; // |> #\n/* |> # */`,
  "nested templates": `x ${P} \`# \${${T} ${P} \`# \${${T} + "#"}\`}\``,
  JSX: `x ${P} <a b="#" c={${T}}># |> {${T} ${P} <b># {${T}}</b>}</a>`,
  "hack topics": `x ${P} f(‹topic:%›, 1) ${P} ‹topic:%› % 2 ${P} ‹topic:^› ^ 1 ${P} [‹topic:^^›] ${P} ‹topic:@@›.a`,
  "a placeholder": `x ${P} add(‹topic:?›, a ? b : c, ‹topic:?›)`,
  "plain JavaScript": `#!/usr/bin/env node\nimport { a as b, c as d } from "m";\nexport { b as e };\nlet def = $$(as) | composite, i = i++ % 2 ^ 1; def(1); a.def in (b);`,
  "a def": `#‹comment: Bills›\nexport async ${DEF} f(a: ‹type:list›[‹type:int›], b = 1) -> ‹type:str› | ‹type:None› =\n    #‹comment: first›\n    g(a | b) as ‹capture:net› ${BAR}  #‹comment: why›\n    [h(${D}), \`\${${D}}\`] #‹comment: more›\n    ${BAR} a ‹branch:if› ${D} || b ‹branch:else› f(x ${P} ${T} + 1)\n$$ | 1`,
  "a def in a function": `function f() {\n  ${DEF} g(x) =\n    ${D} + 1 ${BAR}\n    ${D}\n  return $$ | 1;\n}\n{ ${DEF} h(x) = ${D} } $$`,
  "a stage in the first column": `${DEF} f(x) =\ng ${BAR}\nh(${D})\n$$`,
  "a composite": `‹declares:composite› c(expression<‹type:number›> $a, type $T) {\n  return $a ${P} new $T(${T});\n}\n#‹comment: after›`,
};

for (const [name, marked] of Object.entries(cases)) test(`colours ${name}`, () => check(marked));

const typedCases = {
  "a capture after an assertion": `const n: ‹ts:string› = text\n  ${P} parse as ‹ts:Order› as ‹capture:order›\n  ${P} ${T}.id as ‹capture:id› ${P} f;`,
  "a stage after a type": `x as ‹ts:A›<‹ts:B›> | ‹ts:C› ${P} f satisfies ‹ts:D›[]${P} g as const ${P} ${T} as ‹ts:any› ${P} h`,
  "assertions that are no captures": `(x as ‹ts:id›) ${P} f as ‹ts:id›;\ny as ‹ts:string›\n  ${P} g as ‹ts:Order›\n  ${P} h;\nz as ‹ts:a› | ‹ts:b›;`,
  "type arguments and annotated arrows": `x ${P} new Set<‹ts:string›>(${T}) ${P} ${T}.map((a: ‹ts:A›): ‹ts:B› => a) ${P} ${T}!.b`,
  "plain TypeScript": `import { a as b } from "m";\ninterface ‹ts:I› { a?: ‹ts:A› | ‹ts:B›; f(b?, c?): ‹ts:void› }\nlet n = a! % 2, m = def satisfies (‹ts:A›);`,
  "a typed def": `${DEF} first<‹ts:T›>(xs: readonly ‹ts:T›[], f: (a: ‹ts:T›) => ‹ts:T›, n = 1) -> ‹ts:T› | ‹ts:null› =\n  ${D}.at(0) as ‹ts:T› ${BAR} f as ‹capture:one› ${BAR} g\n$$ | 1`,
  "a composite": `‹declares:composite› c(expression $a) {\n  return ($a as ‹ts:A›) ${P} ${T};\n}`,
};

for (const language of ["tpipe", "tpipe-ts"]) {
  for (const [name, marked] of Object.entries(typedCases)) {
    test(`colours ${name} in ${language}`, () => check(marked, `source.${language}`));
  }
}

test("reads an angle bracket as JSX in tpipe, and as a type without JSX", async () => {
  await check(`x ${P} <b># {${T}}</b> ${P} f`, "source.tpipe");
  await check(`const f = <‹ts:T›>(x: ‹ts:T›) => <‹ts:U›>x ${P} ${T};`, "source.tpipe-ts");
});

test("colours a fenced tpipe block in Markdown", () =>
  check(`\`\`\`tpipe\nx as ‹ts:A› ${P} f(${T})\n\`\`\`\n\na |> #`, "text.html.markdown"));

test("colours a composite's parameters, and no other name", async () => {
  const tokens = await tokenize("composite c(attribute $a) { return row.$a + f($a); }\n$a;");
  const isParameter = tokens.filter((it) => it.text === "$a").map((it) => it.scope === "variable.parameter.pipe");
  assert.deepEqual(isParameter, [true, true, true, false]);
});

test("colours only fenced pipe blocks in Markdown", () =>
  check(
    `a |> #\n\n\`\`\`pipe\n${DEF} f(x) = ${D} ${BAR} g\nf(x ${P} ${T}\n\`\`\`\n\na |> #\n\n\`\`\`js\na |> #\n\`\`\``,
    "text.html.markdown",
  ));
