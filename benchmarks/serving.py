"""A running `stalfactor serve`, and requests to it. The tests use this too."""

import contextlib
import http.client
import io
import json
import os
import signal
import subprocess
import sys
from dataclasses import dataclass
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import urlsplit

from werkzeug.datastructures import FileStorage, MultiDict
from werkzeug.test import encode_multipart


@dataclass
class Answer:
    status: int
    headers: http.client.HTTPMessage
    body: bytes

    @property
    def text(self):
        return self.body.decode()

    def json(self):
        return json.loads(self.body)


@dataclass
class Site:
    address: str
    folder: Path | None = None
    process: subprocess.Popen | None = None

    def ask(self, path, fields=None, files=(), headers=None, body=None):
        """A GET, or with fields, files or a body a POST. A file is a path, or a name with its content."""
        headers = dict(headers or {})
        if fields is not None or files:
            values = MultiDict(fields or {})
            for file in files:
                name, content = (file.name, file.read_bytes()) if isinstance(file, Path) else file
                values.add("file", FileStorage(io.BytesIO(content), name))
            boundary, body = encode_multipart(values)
            headers["Content-Type"] = f'multipart/form-data; boundary="{boundary}"'
        with contextlib.closing(
            http.client.HTTPConnection(urlsplit(self.address).netloc, timeout=600)
        ) as line:
            line.request("GET" if body is None else "POST", f"/{path}", body, headers)
            response = line.getresponse()
            return Answer(response.status, response.headers, response.read())


def _heed_ctrl_c():
    """A shell starts a job in the background with Ctrl-C ignored, and its children inherit that."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


@contextlib.contextmanager
def started(folder, *options, workers=1, **environment):
    """The command on a free port of this computer. Its standard error goes to server.log in the folder."""
    command = [sys.executable, "-m", "stalfactor", "serve", "--port", "0", "--no-browser", "--json"]
    with (
        (folder / "server.log").open("wb") as log,
        subprocess.Popen(
            [*command, "--workers", str(workers), *options],
            cwd=folder,
            env=os.environ | environment,
            stdout=subprocess.PIPE,
            stderr=log,
            preexec_fn=_heed_ctrl_c if os.name == "posix" else None,
        ) as process,
    ):
        try:
            printed = b"".join(process.stdout.readline() for _ in range(3))
            if not printed:
                raise RuntimeError((folder / "server.log").read_text("utf-8"))
            yield Site(json.loads(printed)["address"], folder, process)
        finally:
            process.terminate()


class _Form(HTMLParser):
    def __init__(self):
        super().__init__()
        self.fields, self._select, self._area = {}, None, None

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        kind, name = given.get("type"), given.get("name")
        if tag == "input" and name and kind != "file":
            if kind not in ("checkbox", "radio") or "checked" in given:
                self.fields[name] = given.get("value") or ""
        elif tag == "option" and (self._select not in self.fields or "selected" in given):
            self.fields[self._select] = given["value"]
        self._select = name if tag == "select" else self._select
        self._area = name if tag == "textarea" else None

    def handle_data(self, data):
        if self._area:
            self.fields[self._area] = data

    def handle_endtag(self, tag):
        self._area = None


def form_of(html):
    """The fields that a browser would send for a page."""
    parser = _Form()
    parser.feed(html)
    return parser.fields
