"""Times the server over standard input and output, as an editor meets it."""

import itertools
import statistics
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from lsp_client import Client

KEYSTROKES = 500
SECONDS_BETWEEN_KEYS = 0.03
REQUESTS = 100
TYPED_STAGE = " |> #.map((row) => ({ ...row, name: `${row.name}!` }))"


def milliseconds(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return (time.perf_counter() - started) * 1000


class Editor:
    """One open document, with the cursor before a topic in its middle."""

    def __init__(self, binary: Path, text: str) -> None:
        self.folder = tempfile.TemporaryDirectory()
        self.client = Client([binary, "--stdio"], Path(self.folder.name), {"types.enable": False})
        self.document = {"uri": Path(self.folder.name, "bench.pipe").as_uri()}
        self.version = 1
        lines = text.split("\n")
        self.line = next((it for it in range(len(lines) // 2, len(lines)) if "min(#" in lines[it]), 0)
        self.column = lines[self.line].index("#")
        self.statement_end = len(lines[self.line].rstrip(";"))
        opened = {**self.document, "languageId": "pipe", "version": 1, "text": text}
        self.client.notify("textDocument/didOpen", {"textDocument": opened})
        self.diagnostics()

    def close(self) -> None:
        self.client.close()
        self.folder.cleanup()

    def diagnostics(self) -> list[Any]:
        """The next that are published for this version."""
        while (sent := self.client.notification("textDocument/publishDiagnostics"))["version"] != self.version:
            pass
        return list(sent["diagnostics"])

    def position(self, column: int, lines_down: int = 0) -> dict[str, int]:
        return {"line": max(0, self.line + lines_down), "character": column}

    def replace(self, start: int, end: int, text: str) -> list[Any]:
        self.version += 1
        change = {"range": {"start": self.position(start), "end": self.position(end)}, "text": text}
        document = {**self.document, "version": self.version}
        self.client.notify("textDocument/didChange", {"textDocument": document, "contentChanges": [change]})
        return self.diagnostics()

    def making_a_mistake(self) -> Iterator[None]:
        """Each step takes the topic away or puts it back, and sees that the server has noticed."""
        for key in itertools.cycle("1#"):
            codes = [it["code"] for it in self.replace(self.column, self.column + 1, key)]
            if ("topic-missing" in codes) != (key == "1"):
                sys.exit(f"after typing {key}, the diagnostics are {codes}")
            yield

    def writing_a_stage(self) -> Iterator[None]:
        """Each step types or deletes a character. Most leave a bracket open."""
        keys = list(enumerate(TYPED_STAGE, self.statement_end))
        edits = [(at, at, key) for at, key in keys] + [(at, at + 1, "") for at, _ in reversed(keys)]
        for edit in itertools.cycle(edits):
            self.replace(*edit)
            yield

    def ask(self, method: str) -> None:
        screen = {"start": self.position(0, -30), "end": self.position(0, 30)}
        column = self.column - len("> Math.min(") if method == "hover" else self.column
        params = {"textDocument": self.document, "position": self.position(column), "range": screen}
        if self.client.request(f"textDocument/{method}", params) is None:
            sys.exit(f"{method} has no answer")

    def request(self, method: str) -> float:
        return median(lambda: self.ask(method))

    def request_after_edit(self, method: str) -> float:
        keys = itertools.islice(self.making_a_mistake(), REQUESTS)
        return statistics.median(milliseconds(lambda: self.ask(method)) for _ in keys)

    def evaluation(self) -> float:
        params = {"command": "pipe.evaluate", "arguments": [self.document]}
        return median(lambda: self.client.request("workspace/executeCommand", params))


def median(work: Callable[[], object]) -> float:
    return statistics.median(milliseconds(work) for _ in range(REQUESTS))


def typing(keys: Iterator[None]) -> tuple[float, float]:
    """The median and the 99th percentile, from a keystroke to its first diagnostics."""
    times = []
    for _ in range(KEYSTROKES):
        time.sleep(SECONDS_BETWEEN_KEYS)
        times.append(milliseconds(lambda: next(keys)))
    return statistics.median(times), statistics.quantiles(times, n=100)[-1]
