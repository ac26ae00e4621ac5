#!/usr/bin/env python3
"""run.py [PIPE_LSP]: times pipe-lsp beside its peers, and prints a Markdown table.

Run `npm ci` and `cargo build --release` first.
"""

import os
import statistics
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
RUNS = 7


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


def main() -> None:
    binary = Path(sys.argv[1]) if len(sys.argv) > 1 else ROOT / "target/release/pipe-lsp"
    module = corpus(10_000)
    ours = measure(binary, "check", module)
    eslint = measure("node", "node_modules/eslint/bin/eslint.js", "-c", "bench/eslint.config.js", module)
    print("| Work | pipe-lsp | Peer | Times faster |\n| --- | --- | --- | --- |")
    print(f"| `check`, 10,000 lines | {ours} | ESLint: {eslint} | {eslint.milliseconds / ours.milliseconds:.1f} |")
    typescript = measure(binary, "check", ROOT / "node_modules/typescript5/lib/typescript.js")
    print(f"| `check`, the 9 MB `typescript.js` | {typescript} | | |")


main()
