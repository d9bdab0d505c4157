"""What the user says about the columns with --map."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from stalfactor.errors import InputError, suggest
from stalfactor.messages import notice
from stalfactor.tables.cells import slug
from stalfactor.tables.columns import Column
from stalfactor.tables.headers import Heading

_LETTER = re.compile(r"(.*?)\s*\[([A-Z]{1,2})\]")


class AbsentHeaderError(InputError):
    """A mapping names a header that this file does not have."""

    header = ""


def _closeness(name: str, heading: Heading) -> int:
    """How well a name fits a heading: by its label, its whole text, or a part of that. Zero is not at all."""
    if name == heading.label:
        return 4
    if (
        (found := _LETTER.fullmatch(name))
        and found[2] == heading.letter
        and slug(found[1]) in ("", slug(heading.text))
    ):
        return 4 if heading.label or found[1] else 0
    parts = (heading.own, heading.name, re.split(r"[(\[]", heading.name)[0])
    if not slug(name):
        return 0
    return 3 if slug(name) == slug(heading.text) else 2 if slug(name) in map(slug, parts) else 0


@dataclass(frozen=True)
class Choices:
    """Pairs of a key and a header. The key is empty for a column that is to be left out."""

    pairs: Sequence[tuple[str, str]] = ()

    @classmethod
    def of(cls, mapping: Mapping[str, str], columns: Sequence[Column], path: Path) -> "Choices":
        """From `KEY=HEADER`, where a key may be any name of its column, and `HEADER=`."""
        keys = {name: column.key for column in columns for name in column.spellings()}
        keys |= {slug(column.key): column.key for column in columns}
        pairs = []
        for key, name in mapping.items():
            if name.strip() and slug(key) not in keys:
                remedy = suggest(key, [column.key for column in columns])
                raise InputError(
                    notice("column_not_mappable", "'{key}' cannot be mapped", key=key), remedy, file=path
                )
            pairs.append((keys[slug(key)], name.strip()) if name.strip() else ("", key.strip()))
        return cls(pairs)

    @property
    def keys(self) -> set[str]:
        """The keys that the user has given to a column, and that no other column gets."""
        return {key for key, _ in self.pairs if key}

    def key(self, heading: Heading) -> str | None:
        """The key for one heading, seen alone."""
        return next((key for key, name in self.pairs if _closeness(name, heading)), None)

    def among(self, headings: Sequence[Heading]) -> dict[int, str]:
        """The keys by column. A name goes to the headings that it fits best."""
        chosen: dict[int, str] = {}
        for key, name in self.pairs:
            fits = [_closeness(name, each) for each in headings]
            chosen |= {
                each.index: key for each, fit in zip(headings, fits, strict=True) if fit and fit == max(fits)
            }
        return chosen

    def require(self, headings: Sequence[Heading], path: Path) -> None:
        """Refuse a header that the file does not have. One to leave out may be that of another file."""
        for key, name in self.pairs:
            if key and not any(_closeness(name, each) for each in headings):
                problem = notice(
                    "mapped_column_missing", "there is no column '{name}' to map to {key}", name=name, key=key
                )
                error = AbsentHeaderError(
                    problem, suggest(name, [each.label for each in headings if each.text]), file=path
                )
                error.header = name
                raise error
