// Seeded programs with pipelines in many positions. `§` stands for the topic.

const POSITIONS = [
  "@;",
  "const result = @;",
  "let first = @, second = @;",
  "target.value += @;",
  "first = second = @;",
  "const { alpha = 1, beta: { gamma } } = @;",
  "return @;",
  "throw @;",
  "yield @;",
  "call(@);",
  "call(first, @, (item) => @);",
  "new Thing(@);",
  "promise.then((value) => @).catch(report);",
  "const curried = (a) => (b) => @;",
  "const object = { key: @, [@]: 1, ...(@) };",
  "const list = [@, ...(@)];",
  "if (@) call(); else while (@) call();",
  "if (ready && (@)) call();",
  "switch (@) { case @: call(); }",
  "for (let index = @; @; ) call();",
  "for (const item of @) call();",
  "const picked = ready ? @ : other;",
  "call(ready ? (done ? @ : 1) : other);",
  "(@).method(1).property;",
  "(@)();",
  "const sum = 1 + (@) * 2;",
  "const negated = !(@);",
  "const awaited = await (@);",
  "table[@] = `a ${@} b`;",
  "function inner(parameter = @) {}",
  "class Holder { field = @; }",
  "const view = <p title={@}>{@}</p>;",
];

const HEADS = [
  "source",
  "loadEverything(fromThisPlace, withTheseOptions)",
  "[1, 2, 3]",
  "({ key: 1 })",
  "`text`",
  "-offset",
  "firstOperandWithALongName + secondOperandWithALongName",
  "(ready ? one : other)",
  "(cached ?? fresh)",
  "((item) => item)",
  "(function () { return 1; })",
  "(target = source)",
  "<b>bold</b>",
];

export const TOPICAL = [
  "step(§)",
  "aFunctionWithAVeryLongName(§, anArgumentWithALongName, { option: true })",
  "§.filter((row) => row.isKept).map((row) => row.value).join(separator)",
  "§.length",
  "§ + 1",
  "§ * aFactorWithAVeryLongName + anOffsetWithAVeryLongName",
  "§ || fallback",
  "(§ ? whenItIsThere : whenItIsNotThereAtAll)",
  "[§, §]",
  "({ ...§, key: 1 })",
  "`${§}!`",
  "new Wrapper(§)",
  "(() => §)",
  "(target = §)",
  "(log(§), §)",
  "each(§, function (item) { call(item); })",
  "<i>{§}</i>",
  "typeof §",
];

export class Generator {
  #state;
  #stages;
  #joints;

  constructor(seed, stages, joints = [" |> ", "\n|> "]) {
    this.#state = seed;
    this.#stages = stages;
    this.#joints = joints;
  }

  below(count) {
    this.#state = (Math.imul(this.#state, 1664525) + 1013904223) >>> 0;
    return (this.#state >>> 8) % count;
  }

  pick(choices) {
    return choices[this.below(choices.length)];
  }

  pipeline(depth = 1) {
    let text = this.pick(HEADS);
    for (let count = 1 + this.below(4); count > 0; count--) {
      const nests = depth > 0 && this.below(8) === 0;
      const topic = this.#stages.includes("step(§)") ? "§, " : "";
      const stage = nests
        ? `map(${topic}(item) => ${this.pipeline(depth - 1)})`
        : this.pick(this.#stages);
      text += this.pick(this.#joints) + stage;
    }
    return text;
  }

  /** One function for each position. */
  program(positions = []) {
    const bodies = [...POSITIONS, ...positions].map((it) => it.replaceAll("@", () => this.pipeline()));
    return bodies.map((it, index) => `async function* case${index}() { before(); ${it} }\n`).join("");
  }
}
