"""What the readers of workbooks share: size limits, number formats, XML parsing and the error for damage."""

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

Sheet: TypeAlias = tuple[str, Rows, Looks]
CHUNK = 1 << 20  # bytes
BUILT_IN_PERCENT = (9, 10)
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


def symbols(number_format: str) -> str:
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
