#!/usr/bin/env python3
"""compiled.py [PIPE_LSP]: prints what the form `js` costs, beside the form `nested`.

Run `npm ci` and `cargo build --release` first.
"""

import statistics
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
FORMS = ("js", "nested")
RUNS = 7

RETAINING = """
const n = Array(5e6).fill(1.5)
  |> #.map((x) => x + 1)
  |> Array.from
  |> #.filter((x) => x > 0)
  |> #.length;
await 0;
gc();
console.log(process.memoryUsage().heapUsed / 1e6);
"""

RUNNING = """
const double = (x) => x * 2;
function score(n) {
  const total = n % 100
    |> double
    |> Math.min(#, 150) as capped
    |> # * # + capped
    |> Math.sqrt;
  return total;
}
const started = performance.now();
let sum = 0;
for (let n = 0; n < 1e8; n++) sum += score(n);
console.log(performance.now() - started);
"""


def output(command: list[str | Path], text: str = "") -> str:
    return subprocess.check_output(command, input=text, text=True, cwd=ROOT)


def printed_by_node(module: str) -> float:
    return float(output(["node", "--expose-gc", "--input-type=module"], module))


def row(what: str, unit: str, ours: float, nested: float) -> None:
    digits = 0 if unit == "bytes" else 1
    print(f"| {what} | {ours:,.{digits}f} {unit} | {nested:,.{digits}f} {unit} | {ours / nested:.3f} |", flush=True)


def main() -> None:
    binary = Path(sys.argv[1]).resolve() if len(sys.argv) > 1 else ROOT / "target/release/pipe-lsp"

    def compiled(source: str) -> list[str]:
        return [output([binary, "desugar", "-", "--form", form], source) for form in FORMS]

    print("| Cost | `js` | `nested` | Ratio |\n| --- | --- | --- | --- |")
    corpus = output([sys.executable, ROOT / "bench/corpus.py", "10000"])
    minify: list[str | Path] = [ROOT / "node_modules/.bin/esbuild", "--minify"]
    row("size after `esbuild --minify`", "bytes", *(len(output(minify, it).encode()) for it in compiled(corpus)))
    row("heap after a top-level pipeline", "MB", *map(printed_by_node, compiled(RETAINING)))
    modules = compiled(RUNNING)
    rounds = [[printed_by_node(it) for it in modules] for _ in range(RUNS)]
    row("100 million runs of five stages", "ms", *map(statistics.median, zip(*rounds, strict=True)))


main()
