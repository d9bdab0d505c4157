"""What the readers of workbooks share: size limits, number formats, XML parsing and the error for damage."""

import bisect
import datetime as dt
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import IO, NoReturn, TypeAlias
from xml.parsers import expat

from stalfactor import limits
from stalfactor.errors import InputError
from stalfactor.messages import msg, notice
from stalfactor.tables.cell_looks import Looks, Rows
from stalfactor.tables.cells import Cell, as_text

Sheet: TypeAlias = tuple[str, Rows, Looks]
CHUNK = 1 << 20  # bytes
DAY_ZERO = {False: dt.datetime(1899, 12, 30), True: dt.datetime(1904, 1, 1)}  # by whether it counts from 1904
_YEARS = (1900, 2100)
_ELAPSED = re.compile(r"\[(h+|m+|s+)\]", re.IGNORECASE)
_MARGIN_CODE = re.compile(r'&(?:"[^"]*"|K[\dA-Fa-f+-]{6}|\d+|.)', re.DOTALL)
_PAGE_NUMBER = re.compile(r"(?:pagina|page|pag|bladzijde|blad|blz|seite|van|of|von|\W)*", re.IGNORECASE)
_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]')
_DAMAGE = (ValueError, LookupError, OverflowError, EOFError, OSError, RuntimeError, SyntaxError)


def unreadable(path: Path) -> InputError:
    """The error for a file that only starts as a workbook does."""
    problem = notice(
        "workbook_unreadable", "this is not a readable workbook: it is damaged, protected or of another kind"
    )
    return InputError(problem, msg("Save it as .xlsx or CSV, without a password."), file=path)


@contextmanager
def damage(path: Path) -> Iterator[None]:
    """Turn whatever a damaged workbook raises into an input error."""
    try:
        yield
    except InputError:
        raise
    except (*_DAMAGE, expat.ExpatError, zipfile.BadZipFile, zlib.error):
        raise unreadable(path) from None


def _symbols(number_format: str) -> str:
    """The part of a number format that acts on a positive number, without the text that it merely prints."""
    return _LITERAL.sub("", number_format).partition(";")[0].casefold()


@lru_cache(maxsize=20_000)
def column_number(letters: str) -> int:
    """Column A is 0."""
    number = 0
    for letter in letters.upper():
        number = number * 26 + ord(letter) - ord("A") + 1
    if number < 1 or len(letters) > 3:
        raise ValueError(letters)
    return number - 1


def percent(share: float) -> float:
    """A cell that shows 81% holds 0.81, and every share here is given in percent."""
    return float(f"{share * 100:.15g}")


def form_of(number_format: str) -> str:
    """Whether a number format shows a percentage (%), a date (d) or a time (h)."""
    code = _symbols(number_format).replace("general", "").replace("standaard", "")
    if "%" in code:
        return "%"
    return (
        "d"
        if re.search("[dy]", code)
        else "h"
        if re.search("[hms]", code) or _ELAPSED.search(number_format)
        else ""
    )


def shown(number: float, form: str, zero: dt.datetime) -> Cell:
    """What a number means in a cell of some form, in whichever kind of workbook."""
    if form == "%":
        return percent(number)
    # A year that is typed into a column of dates is stored as a day in 1905, or in 1909.
    if not form or not 0 <= number < 100_000 or (_YEARS[0] <= number <= _YEARS[1] and number.is_integer()):
        return number
    if number < (_YEARS[0] if form == "h" else 1):
        minutes, seconds = divmod(round(number * 86_400), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    return to_second(zero + dt.timedelta(days=number))


def note_margin(looks: Looks, text: str) -> None:
    """Keep a part of a page header or footer, unless only the words around a page number are left."""
    if not _PAGE_NUMBER.fullmatch(text):
        looks.note(0, 0, text)


def note_margins(looks: Looks, coded: str) -> None:
    """Keep the left, middle and right of a page header or footer in Excel's codes."""
    plain = _MARGIN_CODE.sub(
        lambda found: {"&&": "&", "&L": "\0", "&C": "\0", "&R": "\0"}.get(found[0], ""), coded
    )
    for part in plain.split("\0"):
        note_margin(looks, part)


def uncover(rows: list[tuple[int, list[Cell]]], looks: Looks) -> None:
    """Turn a value that lies hidden under a merged cell, and differs from it, into a note."""
    for top, left, bottom, right in looks.merges:
        first, last = (bisect.bisect_left(rows, each, key=lambda row: row[0]) for each in (top, bottom + 1))
        seen = rows[first][1][left : left + 1] if first < last and rows[first][0] == top else []
        for at in range(first, last):
            number, cells = rows[at]
            for column, cell in enumerate(cells[left : right + 1], start=left):
                if cell != "" and [cell] != seen:
                    looks.note(number, column, as_text(cell))
                    rows[at] = number, [*rows[at][1][:column], "", *rows[at][1][column + 1 :]]


def to_second(moment: dt.datetime) -> dt.datetime:
    """A moment without the error of its binary fraction of a day."""
    return (moment + dt.timedelta(microseconds=500_000)).replace(microsecond=0, tzinfo=None)


@dataclass
class Budget:
    """Holds a workbook to the limits: a few bytes can stand for a great many cells."""

    path: Path
    cells: int = 0

    def spend(self, last_row: int, width: int, rows: int = 1) -> None:
        """Count some rows, before they are made."""
        self.cells += width * rows
        if last_row > limits.TABLE_ROWS or width > limits.TABLE_COLUMNS or self.cells > limits.SHEET_CELLS:
            limits.enforce(last_row, limits.TABLE_ROWS, msg("rows"), msg("Split the file."), self.path)
            limits.enforce(
                width, limits.TABLE_COLUMNS, msg("columns"), msg("Remove the unused ones."), self.path
            )
            limits.enforce(
                self.cells,
                limits.SHEET_CELLS,
                msg("cells"),
                msg("Split the file, or save it as CSV."),
                self.path,
            )


def _no_entities(*_: object) -> NoReturn:
    raise ValueError("a workbook has no DTD")


def walk(
    stream: IO[bytes],
    start: Callable[[str, dict[str, str]], None],
    end: Callable[[str], None],
    text: Callable[[str], None],
    chunks: Callable[[IO[bytes]], Iterator[bytes]] = lambda stream: iter(lambda: stream.read(CHUNK), b""),
) -> None:
    """Pass the tags and the text of an XML part to three functions, without building a tree."""
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = _no_entities
    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = start, end, text
    with stream:
        for chunk in chunks(stream):
            parser.Parse(chunk, False)
    parser.Parse(b"", True)
