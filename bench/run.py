#!/usr/bin/env python3
"""run.py [PIPE_LSP]: times pipe-lsp beside its peers, and prints a Markdown table.

Run `npm ci` and `cargo build --release` first.
"""

import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from keystrokes import Editor, median, typing
from suite import runners, write_suite

ROOT = Path(__file__).resolve().parent.parent
RUNS = 7

Command = list[str | Path]


@dataclass
class Cost:
    milliseconds: float
    megabytes: float
    busy_cores: float

    def __str__(self) -> str:
        return f"{self.milliseconds:,.0f} ms, {self.megabytes:,.0f} MB"


def run_once(command: Command) -> Cost:
    started = time.perf_counter()
    child = subprocess.Popen(command, cwd=ROOT, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    elapsed = time.perf_counter() - started
    child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode:
        sys.exit(f"{command} exited with {child.returncode}")
    return Cost(elapsed * 1000, usage.ru_maxrss / 1024, (usage.ru_utime + usage.ru_stime) / elapsed)


def measure(*commands: Command, runs: int = RUNS) -> list[Cost]:
    """The commands take turns, so that a slow spell of the machine falls on them all."""
    rounds = [[run_once(command) for command in commands] for _ in range(runs)]
    return [
        Cost(
            statistics.median(it.milliseconds for it in costs),
            max(it.megabytes for it in costs),
            statistics.median(it.busy_cores for it in costs),
        )
        for costs in zip(*rounds, strict=True)
    ]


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
    check, eslint, desugar, babel, tenfold = measure(
        [binary, "check", module],
        ["node", "node_modules/eslint/bin/eslint.js", "-c", "bench/babel-eslint.js", module],
        [binary, "desugar", module],
        ["node", "bench/peers.js", "transform", module],
        [binary, "check", corpus(100_000)],
    )
    row("`check`", check, f"ESLint: {eslint}", eslint.milliseconds / check.milliseconds)
    row("`desugar`", desugar, f"Babel: {babel}", babel.milliseconds / desugar.milliseconds)
    slower, larger = tenfold.milliseconds / check.milliseconds, tenfold.megabytes / check.megabytes
    row("`check`, 100,000 lines", f"{tenfold}: {slower:.1f} times the time, {larger:.1f} times the memory")
    with tempfile.TemporaryDirectory() as folder:
        small = corpus(100).read_bytes()
        for number in range(2_000):
            Path(folder, f"{number}.pipe").write_bytes(small)
        (many,) = measure([binary, "check", folder])
        row("`check`, 2,000 files of 100 lines", f"{many}, {many.busy_cores:.1f} cores busy")
    (bundle,) = measure([binary, "check", ROOT / "node_modules/typescript/lib/typescript.js"])
    row("`check`, the 9 MB `typescript.js`", bundle)


def linting(binary: Path) -> None:
    eslint: Command = ["env", f"PIPE_LSP={binary}", "node", "node_modules/eslint/bin/eslint.js", corpus(10_000), "-c"]
    ours, babel = measure([*eslint, "bench/pipe-eslint.js"], [*eslint, "bench/babel-eslint.js"])
    row("ESLint with our parser", ours, f"with Babel's: {babel}", babel.milliseconds / ours.milliseconds)


def formatting(binary: Path) -> None:
    # Prettier by itself knows only the topic `%`.
    with tempfile.TemporaryDirectory() as folder:
        module = Path(folder, "corpus.mjs")
        module.write_text(re.sub(r"#(?!\w)", "%", corpus(10_000).read_text()))
        Path(folder, "pipe.toml").write_text('dialect = "hack"\ntopic = "%"\n')
        prettier: Command = ["env", f"PIPE_LSP={binary}", "node", "node_modules/prettier/bin/prettier.cjs", module]
        ours, babel = measure([*prettier, "--plugin", "pipe-lsp-plugin/prettier"], prettier, runs=21)
    row("Prettier with our plugin", ours, f"with Babel's parser: {babel}", babel.milliseconds / ours.milliseconds)


def recording(binary: Path) -> None:
    folder = ROOT / "target" / "bench" / "suite"
    write_suite(folder)
    variables: Command = ["env", f"PIPE_LSP={binary}", f"XDG_CACHE_HOME={folder / 'cache'}"]
    for name, runner in runners(folder).items():
        plain, recorded = measure([*variables, *runner], [*variables, binary, "record", "--", *runner], runs=5)
        peer = f"not recorded: {plain}"
        row(f"a test suite in {name}, recorded", recorded, peer, plain.milliseconds / recorded.milliseconds)


def warm_peer(work: str) -> float:
    return float(subprocess.check_output(["node", "bench/peers.js", work, corpus(10_000)], cwd=ROOT))


def keystrokes(binary: Path) -> None:
    text = corpus(10_000).read_text()
    parser, linter = warm_peer("parse"), warm_peer("lint")
    in_function = f"async function all() {{\n{text.replace('export ', '')}}}\n"
    for name, variant, keys in [
        ("", text, Editor.making_a_mistake),
        (", writing a whole stage", text, Editor.writing_a_stage),
        (", all in one function", in_function, Editor.making_a_mistake),
        (", a syntax error at the top", f"let broken = 1 2;\n{text}", Editor.making_a_mistake),
        (", 100,000 lines", corpus(100_000).read_text(), Editor.making_a_mistake),
        (", one line", "1 |> Math.min(#, 2);", Editor.making_a_mistake),
    ]:
        editor = Editor(binary, variant)
        typical, worst = typing(keys(editor))
        editor.close()
        work, ours = f"keystroke to diagnostics{name}", f"{typical:.1f} ms, p99 {worst:.1f} ms"
        if "line" in name:
            row(work, ours)
        else:
            row(work, ours, f"Babel's parser, warm: {parser:.0f} ms", parser / typical)
        if not name:
            row("the same", ours, f"ESLint, warm: {linter:,.0f} ms", linter / typical)


def requests(binary: Path) -> None:
    editor = Editor(binary, corpus(10_000).read_text())
    for method in ("hover", "completion", "inlayHint"):
        row(
            f"`{method}`",
            f"{editor.request(method):.2f} ms; first after an edit, {editor.request_after_edit(method):.1f} ms",
        )
    editor.close()

    pipeline = "1 |> # + 2 |> # * 3"
    row("start to first diagnostics, one line", f"{median(lambda: Editor(binary, pipeline).close()):.1f} ms")
    editor = Editor(binary, pipeline)
    row("evaluating that line", f"{editor.evaluation():.1f} ms")
    editor.close()


def main() -> None:
    binary = Path(sys.argv[1]).resolve() if len(sys.argv) > 1 else ROOT / "target/release/pipe-lsp"
    print("| Work | pipe-lsp | Peer | Times faster |\n| --- | --- | --- | --- |")
    keystrokes(binary)
    requests(binary)
    commands(binary)
    linting(binary)
    formatting(binary)
    recording(binary)


if __name__ == "__main__":
    main()
