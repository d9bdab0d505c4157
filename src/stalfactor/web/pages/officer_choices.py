"""What an officer chose about the files of an application, and answered about its lines.

The name of each form field holds a mark of what it is about, so that a choice for one file never counts for
another.
"""

import hashlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from stalfactor.applications.claim_columns import COLUMNS, MAPPABLE
from stalfactor.messages import Message, msg
from stalfactor.reports.assessment import verdict_words
from stalfactor.schemas.checking import checked
from stalfactor.tables.grids import TableOptions
from stalfactor.web.exchange import Upload, Visit
from stalfactor.web.pages.line_entries import Entries

UNUSED = "-"
OPTIONS: dict[str, tuple[Message, dict[str, Message | str]]] = {
    "decimal": (msg("Decimal mark"), {"comma": msg("comma: 1.234,5"), "point": msg("point: 1,234.5")}),
    "dates": (msg("Order in dates"), {"day-first": msg("day first"), "month-first": msg("month first")}),
    "delimiter": (msg("Between columns"), {";": ";", ",": ",", "tab": "Tab", "space": msg("spaces")}),
    "encoding": (msg("Encoding"), {"utf-8": "UTF-8", "cp1252": "Windows-1252", "utf-16": "UTF-16"}),
}
KEYS = {column.key: verdict_words.field(column.key) for column in COLUMNS}
SIDE_KEYS = {column.key: verdict_words.field(column.key) for column in MAPPABLE if column.key not in KEYS}


def _mark(*parts: bytes) -> str:
    return hashlib.sha256(b"".join(hashlib.sha256(each).digest() for each in parts)).hexdigest()[:12]


def mark_of(upload: Upload) -> str:
    """Of one file."""
    return _mark(upload.name.encode(errors="replace"), upload.content)


@dataclass(frozen=True)
class Source:
    """A file of claims, with the choices for it by the rest of their fields' names."""

    path: Path
    mark: str
    chosen: dict[str, str]

    def under(self, prefix: str) -> dict[str, str]:
        """The choices of one kind."""
        return {
            key.removeprefix(prefix): value for key, value in self.chosen.items() if key.startswith(prefix)
        }

    @property
    def is_permitted(self) -> bool:
        """Whether it holds the permitted situation, whatever it says."""
        return self.chosen.get("role") == "permitted"

    def options(self) -> TableOptions:
        """The choices as the reader takes them."""
        mapping = {f"situation:{text}": role.strip(UNUSED) for text, role in self.under("words.").items()}
        for header, key in self.under("column.").items():
            name, value = (header, "") if key == UNUSED else (key, header)
            while name in mapping:  # several columns can hold techniques, and the reader ignores the space
                name += " "
            mapping[name] = value
        given = {key: self.chosen[key] for key in (*OPTIONS, "sheet") if key in self.chosen}
        return checked(TableOptions, given | {"columns": mapping})


@dataclass(frozen=True)
class Choices:
    """All that was chosen and answered for some files."""

    visit: Visit
    sources: Sequence[Source]

    @classmethod
    def of(cls, visit: Visit, marks: Iterable[tuple[Path, str]]) -> "Choices":
        """From a form. Its button `undo` drops everything."""
        visit = Visit(visit.lang) if visit.get("undo") else visit
        return cls(visit, [Source(path, mark, visit.under(f"{mark}.")) for path, mark in marks])

    @cached_property
    def mark(self) -> str:
        """Of the files together."""
        return _mark(b"files", *(each.mark.encode() for each in self.sources))

    @cached_property
    def situations(self) -> dict[str, str]:
        """What some situations count as, by their names. That outlasts a file that is added or removed."""
        is_known = any(each.mark in self.visit.get("marks").split() for each in self.sources)
        return self.visit.under(f"{self.visit.get('files') if is_known else self.mark}.")

    @cached_property
    def entries(self) -> Entries:
        """What was entered about lines. A field may also name one by its index under one reading."""
        reading = _mark(*(ascii((each.mark, sorted(each.chosen.items()))).encode() for each in self.sources))
        marks = {each.path: each.mark for each in self.sources}
        return Entries.of(self.visit, marks, self.visit.under(f"answer.{reading}."))

    @property
    def any(self) -> bool:
        """Whether anything was chosen or answered."""
        return bool(self.situations or self.entries.typed or any(each.chosen for each in self.sources))
