#!/usr/bin/env python3
"""typed.py [PIPE_LSP]: times typed answers beside TypeScript's own, and prints a Markdown table.

Run `npm ci` and `cargo build --release` first.
"""

import statistics
import sys
import tempfile
import time
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

from lsp_client import Client

ROOT = Path(__file__).resolve().parent.parent
FUNCTIONS = 100
WARM_UP = 10
RUNS = 50
PATIENCE_SECONDS = 60
NO_DOWNLOADS = {"userPreferences": {"disableAutomaticTypeAcquisition": True}}

PIPE = """\
/** @param {{price: number, name: string}[]} rows */
export function reportN(rows) {
  return rows
    |> #.filter((row) => row.price > N)
    |> #.map((row) => row.name)
    |> #.join(", ")
    |> #.toUpperCase();
}
"""

PLAIN = """\
/** @param {{price: number, name: string}[]} rows */
export function reportN(rows) {
  const dear = rows.filter((row) => row.price > N);
  const names = dear.map((row) => row.name);
  const text = names.join(", ");

  return text.toUpperCase();
}
"""


@dataclass
class Work:
    name: str
    method: str
    # From the start of `.join`: on the object, or after the dot.
    shift: int
    # Only an answer with types has this.
    proof: str
    edits: bool = False


WORKS = [
    Work("Hover", "hover", -1, "string[]"),
    Work("Member completion", "completion", 1, "flatMap"),
    Work("Hover after an edit", "hover", -1, "string[]", edits=True),
    Work("Member completion after an edit", "completion", 1, "flatMap", edits=True),
]


class Document:
    def __init__(self, client: Client, path: Path, language: str, function: str) -> None:
        self.client, self.uri, self.version = client, path.as_uri(), 1
        self.text = "".join(function.replace("N", str(index)) for index in range(FUNCTIONS))
        path.write_text(self.text)
        document = {"uri": self.uri, "languageId": language, "version": 1, "text": self.text}
        client.notify("textDocument/didOpen", {"textDocument": document})

    def edit(self) -> None:
        self.version += 1
        start = {"line": self.text.count("\n"), "character": 0}
        change = {"range": {"start": start, "end": start}, "text": f"void {self.version};\n"}
        document = {"uri": self.uri, "version": self.version}
        self.client.notify("textDocument/didChange", {"textDocument": document, "contentChanges": [change]})

    def milliseconds(self, work: Work) -> float | None:
        """`None` for an answer without types."""
        lines = self.text[: self.text.index(".join", len(self.text) // 2) + work.shift].split("\n")
        position = {"line": len(lines) - 1, "character": len(lines[-1])}
        params = {"textDocument": {"uri": self.uri}, "position": position}
        started = time.perf_counter()
        if work.edits:
            self.edit()
        answer = self.client.request(f"textDocument/{work.method}", params)
        elapsed = time.perf_counter() - started
        return elapsed * 1000 if work.proof in str(answer) else None


def medians(work: Work, documents: list[Document]) -> list[float]:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while any(it.milliseconds(work) is None for it in documents):
        if time.monotonic() > deadline:
            sys.exit(f"{work.name}: no answer has types")
    times: list[list[float]] = [[] for _ in documents]
    for _ in range(WARM_UP + RUNS):
        # In turns, so that a change in the machine's load falls on both.
        for document, own in zip(documents, times, strict=True):
            own.append(document.milliseconds(work) or sys.exit(f"{work.name}: a warm answer has no types"))
    return [statistics.median(it[WARM_UP:]) for it in times]


def main() -> None:
    binary = Path(sys.argv[1]).resolve() if len(sys.argv) > 1 else ROOT / "target/release/pipe-lsp"
    tsc = next(ROOT.glob("node_modules/@typescript/typescript-*/lib/tsc"), None) or sys.exit("Run `npm ci` first.")
    with tempfile.TemporaryDirectory() as temporary:
        pipe, plain = (Path(temporary).resolve() / name for name in ("pipe", "plain"))
        for folder in pipe, plain:
            (folder / "node_modules").mkdir(parents=True)
            (folder / "node_modules/typescript").symlink_to(ROOT / "node_modules/typescript7")
        with (
            closing(Client([binary, "--stdio"], pipe)) as server,
            closing(Client([tsc, "--lsp", "--stdio"], plain, NO_DOWNLOADS)) as typescript,
        ):
            documents = [
                Document(server, pipe / "report.pipe", "pipe", PIPE),
                Document(typescript, plain / "report.js", "javascript", PLAIN),
            ]
            print(f"| Warm, {documents[0].text.count(chr(10))} lines | pipe-lsp | TypeScript | Bound | Within |")
            print("| --- | --- | --- | --- | --- |")
            for work in WORKS:
                ours, theirs = medians(work, documents)
                bound = 1.5 * theirs + 5
                verdict = "yes" if ours <= bound else "no"
                print(f"| {work.name} | {ours:.1f} ms | {theirs:.1f} ms | {bound:.1f} ms | {verdict} |")


main()
