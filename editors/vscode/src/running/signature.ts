// Finds the top-level function around a line, to know which arguments to ask for.
// It goes by layout: a top-level statement starts in the first column.

export interface Signature {
  name: string;
  /** As written, with annotations and defaults. */
  parameters: string[];
}

const NAME = String.raw`[\p{ID_Continue}$]+`;
// Up to the `>` before the parameters. A constraint may hold an arrow.
const TYPE_PARAMETERS = String.raw`(?:<(?:(?!\n\w)[^])*?(?<!=)>\s*)?`;
// A return type may come between the parameters and the arrow.
const ARROW = /^\s*(?::[^]*)?=>/;
const CONTINUATION = /^(?:$|[\s|#)\]}{>]|\/[/*])/;
const DECLARED = new RegExp(
  String.raw`^(?:export\s+(?:default\s+)?)?(?:async\s+)?(?:def\s+|function\b\s*\*?\s*)(${NAME})\s*${TYPE_PARAMETERS}\(`,
  "u",
);
const ASSIGNED = new RegExp(
  String.raw`^(?:export\s+)?(?:const|let|var)\s+(${NAME})\s*(?::(?:=>|[^=;])*)?=\s*(?:async\b\s*)?` +
    String.raw`(?:(${NAME})\s*=>|(function\b[^(<]*)?${TYPE_PARAMETERS}\()`,
  "u",
);
const TOKEN = /\/\/.*|\/\*[^]*?\*\/|(["'`])(?:\\[^]|(?!\1)[^\\])*\1|=>|[^]/g;

export function signatureAt(text: string, line: number): Signature | undefined {
  const lines = text.split(/\r\n?|\n/);
  const start = lines.findLastIndex(
    (content, index) => index <= line && !CONTINUATION.test(content) && !/\|\s*$/.test(lines[index - 1] ?? ""),
  );
  if (start < 0) return undefined;
  const statement = lines.slice(start).join("\n");

  const declared = DECLARED.exec(statement);
  const [header, name, onlyParameter, keyword] = declared ?? ASSIGNED.exec(statement) ?? [];
  if (!header || !name) return undefined;
  if (onlyParameter) return { name, parameters: [onlyParameter] };
  const list = splitList(statement.slice(header.length));
  const isFunction = list && (declared || keyword || ARROW.test(list.rest));
  return isFunction ? { name, parameters: list.items } : undefined;
}

/** Splits at the commas of a list whose opening bracket comes just before `text`. */
function splitList(text: string): { items: string[]; rest: string } | undefined {
  const items: string[] = [];
  let item = "";
  let depth = 0;
  let inType = false;
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if (/^\/[/*]/.test(token)) continue;
    if (depth === 0 && token === ":") inType = !item.includes("=");
    if (depth === 0 && (token === "=" || token === ",")) inType = false;
    // Elsewhere, `<` and `>` may compare.
    if (token === "<" && /\bnew\s+[\w$.]+$/.test(item) && depth === 0) inType = true;
    if (/^[([{]/.test(token) || (inType && token === "<")) depth++;
    if (/^[)\]}]/.test(token) || (inType && token === ">")) depth--;
    if (depth < 0 || (depth === 0 && token === ",")) {
      if (item.trim()) items.push(item.trim());
      if (depth < 0) return { items, rest: text.slice(index + 1) };
      item = "";
    } else {
      item += token;
    }
  }
  return undefined;
}
