import assert from "node:assert/strict";
import { test } from "node:test";
import { load } from "../support/load.mjs";

const { isBetweenTags, unknownHead } = await load("jsx/place");

const at = (find, marked) => find(marked.replace("‸", ""), marked.indexOf("‸"));

test("an abbreviation may stand between tags", () => {
  const places = [
    "<p>b‸</p>",
    "<>.card‸</>",
    "<p>\n  ul>li*3‸\n</p>",
    "<p onClick={() => go({ a: 1 })}>\n  a‸\n  <br />\n</p>",
    "<p><br/>{a > b}\n  em‸\n  {c}</p>",
    "<p>{rows.map((row) => <li>b‸</li>)}</p>",
    "<p\n  id='a'\n>text<b>x</b> i‸</p>",
  ];
  assert.deepEqual(places.filter((it) => !at(isBetweenTags, it)), []);
});

test("code near a tag is not between tags", () => {
  const places = [
    "<p>{order.total‸}</p>",
    "<p id={a.b‸}></p>",
    "<p id‸></p>",
    "const a = <br />;\norder.total‸\nconst b = <hr />;",
    "if (a) return <br />\norder.total‸\nreturn <hr />",
    "x |> <br />\n  |> order.total‸\n  |> <hr />",
    "x |> new Set<string>\n  |> order.total‸\n  |> new Set<number>",
    "<br />\nif (a) {\n  order.total‸\n}\n<hr />",
  ];
  assert.deepEqual(places.filter((it) => at(isBetweenTags, it)), []);
});

test("an expression may begin with a word that only tags use", () => {
  const heads = {
    "<div></div>; return div.card‸": "div",
    "return (\n  ul>li*2‸\n)": "ul",
    "x |> h1‸": "h1",
    "const table = []; x |> table.length‸": undefined,
    "(input) => input‸": undefined,
    "x |> #.label‸": undefined,
    "x |> f as label‸": undefined,
    "const main‸": undefined,
  };
  for (const [marked, head] of Object.entries(heads)) assert.equal(at(unknownHead, marked), head, marked);
});
