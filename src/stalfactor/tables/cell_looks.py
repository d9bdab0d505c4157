"""What a file shows besides its values: merged, hidden and struck cells, comments, pictures and prose."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeAlias

from stalfactor import limits
from stalfactor.messages import msg

Rows: TypeAlias = Iterator[tuple[int, list[Any]]]
Run: TypeAlias = tuple[str, bool]  # a piece of text, and whether it is struck out
EMU = 12_700  # Office's units in a point
_NOTE_CHARACTERS = 2_000
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_CM = 72 / 2.54  # points
_POINTS = {"in": 72, "cm": _CM, "mm": _CM / 10, "px": 0.75}


def points(length: str) -> float:
    """A length such as 2.5cm."""
    return float(length[:-2]) * _POINTS.get(length[-2:], 1)


def could_hold_text(width: float, height: float) -> bool:
    """Whether a picture, measured in points, is larger than a logo or a signature."""
    return (width >= 7 * _CM and height >= 0.8 * _CM) or width * height >= 20 * _CM**2


def raised(text: str, before: str) -> str:
    """Superscript as it is kept: the mark of a footnote must not become a digit of the number before it."""
    return text.translate(_RAISED) if before[-1:].isdigit() else text


class Merge(NamedTuple):
    """Merged cells, both ends included. Rows count from 1 and columns from 0."""

    top: int
    left: int
    bottom: int
    right: int


class Note(NamedTuple):
    """A comment, a text box, a footnote, or a sheet's page header or footer. Without a cell its row is 0."""

    row: int
    column: int
    text: str


@dataclass
class Looks:
    """Complete once all rows of the grid have been read. A cell is given by its row and its column."""

    hidden: bool = False
    merges: list[Merge] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    struck: set[tuple[int, int]] = field(default_factory=set)  # wholly or partly; the cell holds all its text
    struck_parts: dict[tuple[int, int], str] = field(default_factory=dict)  # what is left standing, if any
    notes: list[Note] = field(default_factory=list)
    pictures: list[int] = field(
        default_factory=list
    )  # the row, or 0, of each that could hold a table or text
    # Only a document has the rest.
    prose: set[int] = field(default_factory=set)  # rows whose one cell is a paragraph outside any table
    margins: set[int] = field(default_factory=set)  # those of them that are a page header or footer
    tables: list[range] = field(default_factory=list)
    pages: dict[int, int] = field(default_factory=dict)  # of a PDF, by row

    def note(self, row: int, column: int, text: str) -> None:
        """Keep a note. One that is cut short ends in an ellipsis."""
        if text := " ".join(text.split()):
            limits.enforce(len(self.notes) + 1, limits.NOTES, msg("comments"), msg("Split the file."))
            self.notes.append(
                Note(row, column, text[:_NOTE_CHARACTERS] + "…" * (len(text) > _NOTE_CHARACTERS))
            )

    def strike(self, row: int, column: int, runs: Iterable[Run]) -> None:
        """Keep what is struck out of a cell's text. A struck space shows nothing."""
        runs = list(runs)
        if any(struck and text.strip() for text, struck in runs):
            self.struck.add((row, column))
            if left := " ".join(
                "".join(text for text, struck in runs if not struck or text.isspace()).split()
            ):
                self.struck_parts[row, column] = left
