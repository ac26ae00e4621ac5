// Turns each stand-in into the node that it stands for.

/**
 * @typedef {Record<string, any>} Node A node, token or comment from any ESTree parser.
 * @typedef {import("./stand-in.js").Swap} Swap
 */

const PLACE = ["start", "end", "range", "loc", "extra"];

/** Changes a node in place, since its parent holds it. @param {Node} node @param {Node} fields */
export function become(node, fields) {
  for (const key in node) if (!PLACE.includes(key) && !(key in fields)) node[key] = undefined;
  return Object.assign(node, fields);
}

export class Nodes {
  #text;
  #positions;
  /** @type {Set<Node>} The `_` of each `_([…], […])`. */
  #callees = new Set();
  /** @type {Map<number, number>} */
  #commentEnds = new Map();
  /** @type {Map<number, number>} */
  #commentStarts = new Map();
  /** @type {Swap[]} Each `def` and `composite`. */
  #keywords;

  /**
   * @param {string} text @param {Swap[]} swaps @param {Node[]} comments
   * @param {import("./positions.js").Positions} positions
   */
  constructor(text, swaps, comments, positions) {
    this.#text = text;
    this.#positions = positions;
    this.#keywords = swaps.filter((it) => it.header);
    for (const { start, end } of comments) {
      this.#commentEnds.set(start, end);
      this.#commentStarts.set(end, start);
    }
  }

  /**
   * @param {Node} node It and its children are in their places, and the children are rebuilt.
   * @param {Swap} [swap] The one that the node began in.
   * @returns {Node | undefined} The node, if it is one of Pipe's.
   */
  rebuild(node, swap) {
    if (node.type === "FunctionDeclaration") return this.#declaration(node);
    if (!swap) return undefined;
    if (node.type === "Identifier") return this.#name(node, swap);
    if (node.type === "UnaryExpression" && swap.role === "throw") {
      return Object.assign(node, { operator: "throw" });
    }
    if (node.type !== "CallExpression" || !this.#callees.has(node.callee)) return undefined;
    if (swap.role === "stages") return this.#pipeline(node, swap);
    const [consequent, test, alternate] = node.arguments.map(
      (/** @type {Node} */ it) => it.elements[0],
    );
    return become(node, { type: "ConditionalStage", consequent, test, alternate });
  }

  /** @param {Node} node @param {Swap} swap */
  #name(node, swap) {
    const name = this.#source(swap);
    switch (swap.role) {
      case "topic":
        return become(node, { type: "TopicReference", name });
      case "placeholder":
        return become(node, { type: "ArgumentPlaceholder" });
      case "defTopic":
        return Object.assign(node, { name, topic: true });
      case "attribute":
        return Object.assign(node, { name, attribute: "argument" });
      case "attributeUse":
        return Object.assign(node, { attribute: "use" });
      default:
        this.#callees.add(node);
        return undefined;
    }
  }

  /** @param {Node} node @param {Swap} swap */
  #pipeline(node, { steps }) {
    const stages = steps.map(({ style, parts = [] }, index) => {
      const { elements, start, end } = node.arguments[index];
      const expression = style === "await" ? null : elements[0];
      const stage = { type: "PipelineStage", expression, capture: elements[1] ?? null, style, parts };
      // The brackets map to the separators on both sides.
      const after = index > 0 ? start + this.#separatorAt(start).length : start;
      const before = index + 1 < steps.length ? node.arguments[index + 1].start : end;
      return this.#positions.place(stage, this.#skipForward(after), this.#skipBack(before));
    });
    const head = stages[0].style === "head" ? stages.shift() : null;
    return become(node, { type: "PipelineExpression", head, stages });
  }

  /** @param {Node} node */
  #declaration(node) {
    const nameStart = node.id?.start;
    const keyword = this.#keywords.find((it) => it.start >= node.start && it.end <= nameStart);
    if (!keyword?.header) return undefined;
    const { id, async, typeParameters = null, params, body } = node;
    const { header } = keyword;
    if (keyword.role === "composite") {
      const parameters = params.map((/** @type {Node} */ it, /** @type {number} */ index) =>
        this.#compositeParameter(it, header, params[index - 1]?.end ?? id.end),
      );
      return become(node, { type: "CompositeDeclaration", id, params: parameters, body });
    }
    return become(node, {
      type: "DefDeclaration",
      id,
      async,
      typeParameters,
      params: params.map((/** @type {Node} */ it, /** @type {number} */ index) =>
        this.#defParameter(it, header, params[index + 1]?.start ?? body.start),
      ),
      returnType: this.#type(header.find((it) => it.role === "returnType")),
      stages: body.body[0].expression.stages,
    });
  }

  /** @param {Node} node @param {Swap[]} header @param {number} before Where the next one begins. */
  #defParameter(node, header, before) {
    const own = header.filter((it) => it.start >= node.start && it.end <= before);
    const optional = own.find((it) => it.role === "optional");
    const annotation = this.#type(own.find((it) => it.role === "type"));
    const [pattern, value] = withDefault(node);
    const end = Math.max(node.end, optional?.end ?? 0, annotation?.end ?? 0);
    const fields = { pattern, optional: Boolean(optional), annotation, default: value };
    return this.#positions.place({ type: "DefParameter", ...fields }, node.start, end);
  }

  /** @param {Node} node @param {Swap[]} header @param {number} after Where the last one ends. */
  #compositeParameter(node, header, after) {
    const [kind, type] = header.filter((it) => it.start >= after && it.end <= node.start);
    const [id, value] = withDefault(node);
    const declaredType = type ? this.#source(type) : null;
    const fields = { kind: this.#source(kind), declaredType, id, default: value };
    return this.#positions.place({ type: "CompositeParameter", ...fields }, kind.start, node.end);
  }

  /** @param {Swap} [swap] @returns {Node | null} */
  #type(swap) {
    if (!swap) return null;
    return this.#positions.place({ type: "DefType", text: this.#source(swap) }, swap.start, swap.end);
  }

  /** @param {Swap} swap */
  #source({ start, end }) {
    return this.#text.slice(start, end);
  }

  /** @param {number} offset */
  #separatorAt(offset) {
    return this.#text.startsWith("|>", offset) ? "|>" : "|";
  }

  /** Past white space and comments. @param {number} offset */
  #skipForward(offset) {
    for (;;) {
      const next = /\s/.test(this.#text[offset]) ? offset + 1 : this.#commentEnds.get(offset);
      if (next === undefined) return offset;
      offset = next;
    }
  }

  /** @param {number} offset */
  #skipBack(offset) {
    for (;;) {
      const comment = this.#commentStarts.get(offset);
      if (comment === undefined && !/\s/.test(this.#text[offset - 1])) return offset;
      offset = comment ?? offset - 1;
    }
  }
}

/** @param {Node} parameter @returns {[Node, Node | null]} */
const withDefault = (parameter) =>
  parameter.type === "AssignmentPattern" ? [parameter.left, parameter.right] : [parameter, null];
