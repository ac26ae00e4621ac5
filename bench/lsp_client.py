"""The least of an editor that a benchmark needs: one request at a time, over standard input and output."""

import json
import subprocess
import sys
from pathlib import Path
from typing import Any

FORMATS = ["markdown", "plaintext"]


class Client:
    def __init__(self, command: list[str | Path], folder: Path, settings: object = None) -> None:
        self.server = subprocess.Popen(command, cwd=folder, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        assert self.server.stdin and self.server.stdout
        self.input, self.output = self.server.stdin, self.server.stdout
        self.last_id = 0
        params = {
            "processId": None,
            "initializationOptions": settings,
            "rootUri": folder.as_uri(),
            "workspaceFolders": [{"uri": folder.as_uri(), "name": folder.name}],
            "capabilities": {"textDocument": {"hover": {"contentFormat": FORMATS}}},
        }
        self.request("initialize", params)
        self.notify("initialized", {})

    def notify(self, method: str, params: object) -> None:
        self._send({"method": method, "params": params})

    def request(self, method: str, params: object) -> Any:
        self.last_id += 1
        self._send({"id": self.last_id, "method": method, "params": params})
        while True:
            message = self._receive()
            if "method" not in message:
                if "error" in message:
                    sys.exit(f"{method} failed: {message['error']}")
                return message["result"]
            if "id" in message:
                self._send({"id": message["id"], "result": None})

    def notification(self, method: str) -> Any:
        """The parameters of the next notification of this kind."""
        while (message := self._receive()).get("method") != method:
            pass
        return message["params"]

    def close(self) -> None:
        self.server.kill()
        self.server.wait()

    def _send(self, message: dict[str, object]) -> None:
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.input.write(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))
        self.input.flush()

    def _receive(self) -> Any:
        length = None
        while header := self.output.readline().strip():
            name, _, value = header.partition(b":")
            if name.lower() == b"content-length":
                length = int(value)
        if length is None:
            sys.exit(f"{self.server.args!r} has ended")
        return json.loads(self.output.read(length))
