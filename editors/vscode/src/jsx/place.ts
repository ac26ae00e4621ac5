// Where an Emmet abbreviation may stand. `order.total` is one too, and must not become an element.
// This goes by the text, since an abbreviation such as `ul>li` does not parse.

const AFTER_TAG = /(?:<\/|(?<![\w$])<)[\w$.:-]*(?:\s[^<>]*|\/)?>[^<{};=]*$/;
const BEFORE_TAG = /^[^<>{};=]*(?:<\/|(?<![\w$]|(?:\breturn|[(?:&|,])\s*)<[\w$>])/;
const BEGUN_EXPRESSION = /(?:\breturn\s|[=|]>|[(=?:]|&&)\s*([a-z][a-z\d]*)(?:[.#>+*[{][^\s(]*)?$/;

/** How far the text around the cursor is read. */
const REACH = 2000;

export function isBetweenTags(text: string, offset: number): boolean {
  const [before, after] = [text.slice(Math.max(0, offset - REACH), offset), text.slice(offset, offset + REACH)];
  return AFTER_TAG.test(withoutBraces(before)) && BEFORE_TAG.test(withoutBraces(after));
}

/** The first word of the expression being typed, if the file uses it for nothing but tags. */
export function unknownHead(text: string, offset: number): string | undefined {
  const head = BEGUN_EXPRESSION.exec(text.slice(Math.max(0, offset - REACH), offset))?.[1];
  const uses = head && text.match(new RegExp(`(?<![\\w$.<]|</)${head}(?![\\w$])`, "g"));
  return uses?.length === 1 ? head : undefined;
}

function withoutBraces(text: string): string {
  const shorter = text.replace(/\{[^{}]*\}/g, "");
  return shorter === text ? text : withoutBraces(shorter);
}
