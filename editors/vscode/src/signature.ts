// Finds the top-level function around a line, to know which arguments to ask for.
// It goes by layout: a top-level statement starts in the first column.

export interface Signature {
  name: string;
  /** As written, with annotations and defaults. */
  parameters: string[];
}

const NAME = String.raw`[\p{ID_Continue}$]+`;
const CONTINUATION = /^(?:$|[\s|#)\]}{]|\/[/*])/;
const DECLARED = new RegExp(
  String.raw`^(?:export\s+(?:default\s+)?)?(?:async\s+)?(?:def\s+|function\b\s*\*?\s*)(${NAME})\s*\(`,
  "u",
);
const ASSIGNED = new RegExp(
  String.raw`^(?:export\s+)?(?:const|let|var)\s+(${NAME})\s*=\s*(?:async\b\s*)?` +
    String.raw`(?:(${NAME})\s*=>|(function\b[^(]*)?\()`,
  "u",
);
const TOKEN = /\/\/.*|\/\*[^]*?\*\/|(["'`])(?:\\[^]|(?!\1)[^\\])*\1|[^]/g;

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
  const isFunction = list && (declared || keyword || /^\s*=>/.test(list.rest));
  return isFunction ? { name, parameters: list.items } : undefined;
}

/** Splits at the commas of a list whose opening bracket comes just before `text`. */
function splitList(text: string): { items: string[]; rest: string } | undefined {
  const items: string[] = [];
  let item = "";
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if (/^\/[/*]/.test(token)) continue;
    if (/^[([{]/.test(token)) depth++;
    if (/^[)\]}]/.test(token)) depth--;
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
