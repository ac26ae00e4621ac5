"""Times the server over standard input and output, as an editor meets it."""

import statistics
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from lsp_client import Client

KEYSTROKES = 200
SECONDS_BETWEEN_KEYS = 0.03
REQUESTS = 100


def milliseconds(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return (time.perf_counter() - started) * 1000


class Editor:
    """One open document, with the cursor at the end of a stage in its middle."""

    def __init__(self, binary: Path, text: str) -> None:
        self.folder = tempfile.TemporaryDirectory()
        self.client = Client([binary, "--stdio"], Path(self.folder.name), {"types.enable": False})
        self.document = {"uri": Path(self.folder.name, "bench.pipe").as_uri()}
        self.version = 1
        lines = text.split("\n")
        self.line = next(it for it in range(len(lines) // 2, len(lines)) if "|> " in lines[it])
        self.column = lines[self.line].index("|> ") + 3
        opened = {**self.document, "languageId": "pipe", "version": 1, "text": text}
        self.client.notify("textDocument/didOpen", {"textDocument": opened})
        self.wait_for_diagnostics()

    def close(self) -> None:
        self.client.close()
        self.folder.cleanup()

    def wait_for_diagnostics(self) -> None:
        while self.client.notification("textDocument/publishDiagnostics")["version"] != self.version:
            pass

    def position(self, lines_down: int = 0, columns_right: int = 0) -> dict[str, int]:
        return {"line": max(0, self.line + lines_down), "character": self.column + columns_right}

    def keystroke(self) -> None:
        """Types `!` before the stage, and next time deletes it."""
        self.version += 1
        is_typing = self.version % 2 == 0
        span = {"start": self.position(), "end": self.position(0, 0 if is_typing else 1)}
        change = {"range": span, "text": "!" if is_typing else ""}
        document = {**self.document, "version": self.version}
        self.client.notify("textDocument/didChange", {"textDocument": document, "contentChanges": [change]})
        self.wait_for_diagnostics()

    def typing(self) -> tuple[float, float]:
        """The median and the 99th percentile, from a keystroke to its first diagnostics."""
        times = []
        for _ in range(KEYSTROKES):
            time.sleep(SECONDS_BETWEEN_KEYS)
            times.append(milliseconds(self.keystroke))
        return statistics.median(times), statistics.quantiles(times, n=100)[-1]

    def request(self, method: str) -> float:
        screen = {"start": self.position(-30), "end": self.position(30)}
        params = {"textDocument": self.document, "position": self.position(0, -2), "range": screen}
        if method == "completion":
            params["position"] = self.position()
        return median(lambda: self.client.request(f"textDocument/{method}", params))

    def evaluation(self) -> float:
        params = {"command": "pipe.evaluate", "arguments": [self.document]}
        return median(lambda: self.client.request("workspace/executeCommand", params))


def median(work: Callable[[], object]) -> float:
    return statistics.median(milliseconds(work) for _ in range(REQUESTS))
