"""What an officer entered about single lines: facts, and that a line is removed.

A line's key follows from its file and its place there. So an entry outlasts another column or another file,
and never comes to stand with another line.
"""

import hashlib
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from stalfactor.schemas.claims import Claim
from stalfactor.web.exchange import Visit
from stalfactor.web.pages import claim_fields

PREFIX, REMOVED = "line.", "removed"


@dataclass
class Entries:
    """`typed` has the fields of each line by its key, also of lines that are not read at present."""

    lang: str
    marks: Mapping[Path, str]
    typed: dict[str, dict[str, str]]
    by_index: Mapping[str, str]  # fields that name a line by its index, as `3.built`
    keys: list[str] = field(default_factory=list)
    origins: Sequence[Path | None] = ()

    @classmethod
    def of(cls, visit: Visit, marks: Mapping[Path, str], by_index: Mapping[str, str]) -> "Entries":
        """From a form, for the files with these marks."""
        typed: dict[str, dict[str, str]] = {}
        for name, text in visit.under(PREFIX).items():
            line, _, key = name.rpartition(".")
            typed.setdefault(line, {})[key] = claim_fields.respelt(key, text, visit)
        return cls(visit.lang, marks, typed, by_index)

    def facts_for(self, claims: Sequence[Claim], origins: Sequence[Path | None]) -> dict[int, dict[str, str]]:
        """Learn the lines, and give the facts that can be used by the index of their line."""
        spots = [
            (self.marks[path] if path else "", claim.place, claim.group and claim.id)
            for claim, path in zip(claims, origins, strict=True)
        ]
        counts, seen = Counter(spots), Counter[object]()
        self.keys, self.origins = [], origins
        for spot in spots:  # a row of a side-by-side sheet, or a source of AERIUS, has several lines
            seen[spot] += 1
            place = ascii((spot, seen[spot], counts[spot])).encode()
            self.keys.append(f"{spot[0]}.{hashlib.blake2b(place, digest_size=6).hexdigest()}")
        for name, text in self.by_index.items():
            index, _, key = name.partition(".")
            if index.isascii() and index.isdigit() and len(index) < 9 and int(index) < len(claims):
                self.typed.setdefault(self.keys[int(index)], {})[key] = text
        return {
            index: claim_fields.usable(self.typed[key], self.lang)
            for index, key in enumerate(self.keys)
            if key in self.typed and REMOVED not in self.typed[key]
        }

    @cached_property
    def removed(self) -> dict[int, str]:
        """The name of the file of each removed line, by its index."""
        return {
            index: path.name
            for index, (key, path) in enumerate(zip(self.keys, self.origins, strict=True))
            if path and REMOVED in self.typed.get(key, ())
        }

    @property
    def idle(self) -> int:
        """The number of lines with entries that their file, as it is read now, does not have."""
        absent = self.typed.keys() - set(self.keys) if self.keys else ()
        return sum(key.partition(".")[0] in self.marks.values() for key in absent)

    def has_any(self, mark: str) -> bool:
        """Whether anything was entered about the lines of a file."""
        return any(key.startswith(f"{mark}.") for key in self.typed)

    def hidden(self, shown: Sequence[str]) -> Iterator[tuple[str, str]]:
        """The form fields of all lines but those that are shown."""
        for line, fields in self.typed.items():
            if line not in shown:
                yield from ((f"{PREFIX}{line}.{key}", text) for key, text in fields.items())
