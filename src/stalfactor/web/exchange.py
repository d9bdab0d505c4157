"""A web request and its response, as plain data that passes between the server and a worker."""

import json
from dataclasses import dataclass, field
from typing import NamedTuple

from stalfactor.answers import error_json
from stalfactor.messages import Notice

HTML, JSON = "text/html; charset=utf-8", "application/json"
_KINDS = {
    "csv": "text/csv; charset=utf-8",
    "docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
    "html": HTML,
    "json": JSON,
    "pdf": "application/pdf",
    "toml": "application/toml",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "zip": "application/zip",
}


class Upload(NamedTuple):
    """A file that was sent, with the name of its form field."""

    field: str
    name: str
    content: bytes


@dataclass(frozen=True)
class Visit:
    """One request. A field that is given several times keeps all its values in `repeated`."""

    lang: str
    fields: dict[str, str] = field(default_factory=dict)
    uploads: tuple[Upload, ...] = ()
    repeated: dict[str, list[str]] = field(default_factory=dict)
    most_bytes: int = 0  # that the server takes at once
    makes_pdf: bool = True

    def get(self, name: str) -> str:
        """A field without the space around it, or nothing."""
        return self.fields.get(name, "").strip()

    def number(self, name: str) -> int:
        """A field that counts something, or zero."""
        text = self.get(name)
        return int(text) if text.isascii() and text.isdigit() and len(text) < 9 else 0

    def all(self, name: str) -> list[str]:
        """Every value of a field."""
        return self.repeated.get(name) or list(filter(None, [self.get(name)]))

    def under(self, prefix: str) -> dict[str, str]:
        """The filled fields whose names start with a prefix, by the rest of their names."""
        return {
            name.removeprefix(prefix): value.strip()
            for name, value in self.fields.items()
            if name.startswith(prefix) and value.strip()
        }


@dataclass(frozen=True)
class Reply:
    """One answer. With a name it is a download."""

    body: bytes
    status: int = 200
    kind: str = HTML
    name: str = ""

    @classmethod
    def download(cls, name: str, content: bytes) -> "Reply":
        """A file, of the kind that its suffix tells."""
        return cls(content, kind=_KINDS[name.rpartition(".")[2]], name=name)

    @classmethod
    def error(cls, status: int, error: Notice) -> "Reply":
        """A refusal for a program, which is in English as all JSON is."""
        return cls(json.dumps(error_json(error)).encode() + b"\n", status, JSON)
