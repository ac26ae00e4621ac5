#!/usr/bin/env python3
"""run.py [PIPE_LSP]: times pipe-lsp beside its peers, and prints a Markdown table.

Run `npm ci` and `cargo build --release` first.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from keystrokes import Editor, median

ROOT = Path(__file__).resolve().parent.parent
RUNS = 5


@dataclass
class Cost:
    milliseconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.milliseconds:,.0f} ms, {self.megabytes:,.0f} MB"


def run_once(command: list[str | Path]) -> Cost:
    started = time.perf_counter()
    child = subprocess.Popen(command, cwd=ROOT, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    elapsed = time.perf_counter() - started
    child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode:
        sys.exit(f"{command} exited with {child.returncode}")
    return Cost(elapsed * 1000, usage.ru_maxrss / 1024)


def measure(*command: str | Path) -> Cost:
    costs = [run_once(list(command)) for _ in range(RUNS)]
    return Cost(statistics.median(it.milliseconds for it in costs), max(it.megabytes for it in costs))


def corpus(lines: int) -> Path:
    # Inside the checkout, where the peers find their packages.
    path = ROOT / "target" / "bench" / f"corpus-{lines}.mjs"
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(subprocess.check_output([sys.executable, ROOT / "bench/corpus.py", str(lines)]))
    return path


def row(work: str, ours: object, peer: object = "", ratio: float | None = None) -> None:
    print(f"| {work} | {ours} | {peer} | {f'{ratio:.1f}' if ratio else ''} |", flush=True)


def commands(binary: Path) -> None:
    module = corpus(10_000)
    check, desugar = measure(binary, "check", module), measure(binary, "desugar", module)
    eslint = measure("node", "node_modules/eslint/bin/eslint.js", "-c", "bench/eslint.config.js", module)
    babel = measure("node", "bench/babel.js", "transform", module)
    row("`check`", check, f"ESLint: {eslint}", eslint.milliseconds / check.milliseconds)
    row("`desugar`", desugar, f"Babel: {babel}", babel.milliseconds / desugar.milliseconds)
    row("`check`, 100,000 lines", measure(binary, "check", corpus(100_000)))
    with tempfile.TemporaryDirectory() as folder:
        small = corpus(100).read_bytes()
        for number in range(2_000):
            Path(folder, f"{number}.pipe").write_bytes(small)
        row("`check`, 2,000 files of 100 lines", measure(binary, "check", folder))
    typescript = ROOT / "node_modules/typescript5/lib/typescript.js"
    row("`check`, the 9 MB `typescript.js`", measure(binary, "check", typescript))


def server(binary: Path) -> None:
    module = corpus(10_000)
    text = module.read_text()
    parser = float(subprocess.check_output(["node", "bench/babel.js", "parse", module], cwd=ROOT))
    variants = {
        "": text,
        ", all in one function": f"async function all() {{\n{text.replace('export ', '')}}}\n",
        ", a syntax error at the top": f"let broken = 1 2;\n{text}",
    }
    for name, variant in variants.items():
        editor = Editor(binary, variant)
        typical, worst = editor.typing()
        ours = f"{typical:.1f} ms, p99 {worst:.1f} ms"
        row(f"keystroke to diagnostics{name}", ours, f"Babel's parser, warm: {parser:.0f} ms", parser / typical)
        for method in () if name else ("hover", "completion", "inlayHint"):
            row(f"`{method}`", f"{editor.request(method):.2f} ms")
        editor.close()

    pipeline = "1 |> # + 2 |> # * 3"
    row("start to first diagnostics, one line", f"{median(lambda: Editor(binary, pipeline).close()):.1f} ms")
    editor = Editor(binary, pipeline)
    row("evaluating that line", f"{editor.evaluation():.1f} ms")
    editor.close()


def main() -> None:
    binary = Path(sys.argv[1]).resolve() if len(sys.argv) > 1 else ROOT / "target/release/pipe-lsp"
    print("| Work | pipe-lsp | Peer | Times faster |\n| --- | --- | --- | --- |")
    server(binary)
    commands(binary)


main()
