"""What an officer chose about the files of an application, and answered about its lines.

The name of each form field holds a mark of what it is about, so that a choice for one file never counts for
another.
"""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from stalfactor.messages import Message, msg
from stalfactor.schemas.checking import checked
from stalfactor.schemas.reading import Answer
from stalfactor.tables.grids import TableOptions
from stalfactor.web.exchange import Upload, Visit
from stalfactor.web.pages.line_entries import Entries
from stalfactor.web.pages.reading_answers import Answers

UNUSED = "-"
OPTIONS: dict[str, tuple[Message, dict[str, Message | str]]] = {
    "decimal": (msg("Decimal mark"), {"comma": msg("comma: 1.234,5"), "point": msg("point: 1,234.5")}),
    "dates": (msg("Order in dates"), {"day-first": msg("day first"), "month-first": msg("month first")}),
    "delimiter": (msg("Between columns"), {";": ";", ",": ",", "tab": "Tab", "space": msg("spaces")}),
    "encoding": (msg("Encoding"), {"utf-8": "UTF-8", "cp1252": "Windows-1252", "utf-16": "UTF-16"}),
}


def _mark(*parts: bytes) -> str:
    return hashlib.sha256(b"".join(hashlib.sha256(each).digest() for each in parts)).hexdigest()[:12]


def mark_of(upload: Upload) -> str:
    """Of one file."""
    return _mark(upload.name.encode(errors="replace"), upload.content)


def _renewal(visit: Visit, marks: Mapping[Path, str]) -> tuple[str, str]:
    """The marks of a file and of its new version, which is the file that the form did not have yet."""
    old = visit.get("replaces")
    added = [each for each in marks.values() if each not in (old, *visit.get("marks").split())]
    return (old, added[-1]) if old and added else ("", "")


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

    @property
    def mapped(self) -> dict[str, str]:
        """The choices that name a column or a situation by its words, as --map does. They have no control."""
        return {key: value for key, value in self.chosen.items() if key.startswith(("column.", "words."))}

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
    answers: Answers

    @classmethod
    def of(cls, visit: Visit, marks: Mapping[Path, str], saved: Sequence[Answer] = ()) -> "Choices":
        """From a form, and the answers of saved readings.

        The button `undo` drops everything. `replaces` is the mark of the old version of the new file.
        """
        visit = Visit(visit.lang) if visit.get("undo") else visit
        old, new = _renewal(visit, marks)
        sources = [
            Source(path, mark, visit.under(f"{old if mark == new else mark}."))
            for path, mark in marks.items()
        ]
        names = {path.name for path in marks}
        said = {
            f"{mark}.{each.id}": each.answer
            for path, mark in marks.items()
            for each in saved
            if each.file == path.name or each.file not in names
        }
        answers = Answers.of(visit, said)
        return cls(visit, sources, answers.passed_on(old, new) if new else answers)

    def to_save(self) -> "Choices":
        """For a saved reading. That holds no entries about lines, so no text may count as handled by them."""
        answers = self.answers
        for each in self.sources:
            answers = answers.unhandled(each.mark) if self.entries.has_any(each.mark) else answers
        return replace(self, answers=answers)

    @property
    def reading(self) -> list[Answer]:
        """What was said about the files, as the reader takes it."""
        return [
            Answer(id=key, answer=answer, file=each.path.name)
            for each in self.sources
            for key, answer in self.answers.about(each.mark).items()
        ]

    def as_before(self) -> "Choices":
        """Without what was just said about the reading."""
        return replace(self, answers=replace(self.answers, fresh={}))

    @property
    def reading_mark(self) -> str:
        """Of what was said. When it changes, all controls of a subject must show its new answer."""
        return _mark(ascii(self.reading).encode())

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
        entries = Entries.of(self.visit, marks, self.visit.under(f"answer.{reading}."))
        entries.pass_on(*_renewal(self.visit, marks))
        return entries

    @property
    def any(self) -> bool:
        """Whether anything was chosen or answered."""
        has_chosen = any(each.chosen for each in self.sources)
        return bool(self.situations or self.entries.typed or self.answers.stored or has_chosen)
