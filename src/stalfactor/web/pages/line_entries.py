"""What an officer entered about single lines: facts, and that a line is removed.

A line's key follows from its file and the content of its row. So an entry outlasts another column or another
file, and never comes to stand with another line. In a new version the same row may stand under another house
or situation, so there an entry first waits under its key with that setting, until a line has both.
"""

import hashlib
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from operator import attrgetter
from pathlib import Path

from stalfactor.applications.ledger import Ledger
from stalfactor.schemas.claims import Claim
from stalfactor.web.exchange import Visit
from stalfactor.web.pages import claim_fields

PREFIX, REMOVED = "line.", "removed"
_OWN_WORDS = attrgetter(
    "id",
    "house",
    "housing_code",
    "description",
    "techniques",
    "feed_measures",
    "places",
    "claimed_factor",
    "built",
)
_IN = "-"  # between a key and a setting


def _digest(*content: object) -> str:
    return hashlib.blake2b(ascii(content).encode(), digest_size=6).hexdigest()


def _contents(
    claims: Sequence[Claim], origins: Sequence[Path | None], ledgers: Sequence[Ledger]
) -> Iterator[object]:
    """The row of each line. One from AERIUS, or one that an answer added, has only what it says itself."""
    rows = defaultdict[tuple[Path | None, str], tuple[str, ...]](tuple)
    for ledger in ledgers:
        for sheet in ledger.sheets:
            for row, key in sheet.row_ids.items():
                rows[ledger.path, str(sheet.grid.place(row))] += (key,)
    for claim, path in zip(claims, origins, strict=True):
        own = None if claim.id.startswith("+") else rows.get((path, claim.place))
        yield own or _OWN_WORDS(claim)


@dataclass
class Entries:
    """`typed` has the fields of each line by its key, also of lines that are not read at present."""

    visit: Visit
    marks: Mapping[Path, str]
    typed: dict[str, dict[str, str]]
    by_index: Mapping[str, str]  # fields that name a line by its index, as `3.built`
    keys: list[str] = field(default_factory=list)
    claims: Sequence[Claim] = ()
    origins: Sequence[Path | None] = ()

    @classmethod
    def of(cls, visit: Visit, marks: Mapping[Path, str], by_index: Mapping[str, str]) -> "Entries":
        """From a form, for the files with these marks."""
        typed: dict[str, dict[str, str]] = {}
        for name, text in visit.under(PREFIX).items():
            line, _, key = name.rpartition(".")
            typed.setdefault(line, {})[key] = claim_fields.respelt(key, text, visit)
        return cls(visit, marks, typed, by_index)

    def pass_on(self, old: str, new: str) -> None:
        """Let the entries of one file wait for their lines in its new version, by the marks of both."""
        settings = {each.partition(_IN)[0]: each for each in self.visit.get("settings").split()}
        for key in [each for each in self.typed if new and each.startswith(f"{old}.")]:
            waiting = settings.get(key, key if _IN in key else key + _IN)
            self.typed[new + waiting.removeprefix(old)] = dict(self.typed[key])

    def _in_setting(self, index: int) -> str:
        claim = self.claims[index]
        return (
            self.keys[index] + _IN + _digest(claim.situation, claim.situation_name, claim.farm, claim.house)
        )

    def facts_for(
        self, claims: Sequence[Claim], origins: Sequence[Path | None], ledgers: Sequence[Ledger]
    ) -> dict[int, dict[str, str]]:
        """Learn the lines, and give the facts that can be used by the index of their line."""
        marks = (self.marks[path] if path else "" for path in origins)
        spots = list(zip(marks, _contents(claims, origins, ledgers), strict=True))
        counts, seen = Counter(spots), Counter[object]()
        self.keys, self.claims, self.origins = [], list(claims), origins
        for spot in spots:  # a row of a side-by-side sheet has several lines
            seen[spot] += 1
            self.keys.append(f"{spot[0]}.{_digest(spot[1], seen[spot], counts[spot])}")
        for at, key in enumerate(self.keys) if self.outdated else ():
            if passed := self.typed.pop(self._in_setting(at), None):
                self.typed.setdefault(key, passed)
        for key in self.outdated if self.visit.get("forget") else ():
            del self.typed[key]
        for name, text in self.by_index.items():
            index, _, key = name.partition(".")
            if index.isascii() and index.isdigit() and len(index) < 9 and int(index) < len(claims):
                self.typed.setdefault(self.keys[int(index)], {})[key] = text
        return {
            index: claim_fields.usable(self.typed[key], self.visit.lang)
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

    def _absent(self) -> list[str]:
        return [
            key for key in self.typed.keys() - set(self.keys) if key.partition(".")[0] in self.marks.values()
        ]

    @property
    def outdated(self) -> list[str]:
        """The entries from an earlier version whose lines have changed."""
        return [key for key in self._absent() if _IN in key]

    @property
    def idle(self) -> int:
        """The number of other lines with entries that their file, as it is read now, does not have."""
        return sum(_IN not in key for key in self._absent())

    def settings(self, shown: Collection[str]) -> str:
        """For the next form: where the lines stand that have entries, or can get them."""
        if not self.keys:  # the files could not be read
            return self.visit.get("settings")
        own = (index for index, key in enumerate(self.keys) if key in self.typed or key in shown)
        return " ".join(map(self._in_setting, own))

    def has_any(self, mark: str) -> bool:
        """Whether anything was entered about the lines of a file."""
        return any(key.startswith(f"{mark}.") for key in self.typed)

    def hidden(self, shown: Sequence[str]) -> Iterator[tuple[str, str]]:
        """The form fields of all lines but those that are shown."""
        for line, fields in self.typed.items():
            if line not in shown:
                yield from ((f"{PREFIX}{line}.{key}", text) for key, text in fields.items())
