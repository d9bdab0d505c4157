"""What a sheet shows besides its values: merged, hidden and struck cells, and comments."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeAlias

Rows: TypeAlias = Iterator[tuple[int, list[Any]]]
_MOST_NOTES = 1_000


class Merge(NamedTuple):
    """Merged cells, both ends included. Rows count from 1 and columns from 0."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass
class Looks:
    """Complete once all rows of the sheet have been read."""

    hidden: bool = False
    merges: list[Merge] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    struck: set[tuple[int, int]] = field(default_factory=set)  # row and column
    notes: list[tuple[int, str]] = field(default_factory=list)  # comments by row, and text boxes with row 0

    def note(self, row: int, text: str) -> None:
        """Keep the start of a comment or a text box."""
        if text.strip() and len(self.notes) < _MOST_NOTES:
            self.notes.append((row, " ".join(text[:1_000].split())[:200]))
