"""Whether cells hold codes, figures or words, whatever their header says."""

import re
from collections.abc import Sequence
from functools import lru_cache

from stalfactor.errors import InputError
from stalfactor.tables import cells
from stalfactor.tables.cells import Cell, as_text
from stalfactor.tables.special_rows import is_ditto

CODE = re.compile(
    r"(?<![a-z0-9])(?:(?P<techniques>(?:LW|AV|AP|AR) ?\d{1,3}(?:[.,]\d+)+|(?:D ?4|E ?[67]|F ?6|"
    r"G ?4)(?:[.,]\d+)+)"
    r"|(?P<feed_measures>(?:PAS ?)?20\d\d\.\d\d[-–]\d\d)"
    r"|(?P<system_number>(?:BWL|OW|BB)[ -]?\d{2,4}(?:\.\d+)+(?:[. ]?V\d+)?)"
    r"|(?P<housing_code>H?[A-L][ .]? ?\d{1,2}(?:[.,]\d{1,3})+))",
    re.IGNORECASE,
)
_NONE = re.compile(
    r"(?:geen|zonder|no)(?: [a-z]*(?:wasser|techniek(?:en)?|maatregel(?:en)?|scrubber))?|none|neen?|0|"
    r"niet(?: van toepassing| emissiearm)?|traditioneel|conventioneel"
)
Numbers = Sequence[float | None]


@lru_cache(maxsize=20_000)
def codes_in(text: str) -> tuple[tuple[str, str], ...]:
    """The kind of each code in a text, and the code without its spaces."""
    return tuple(
        (found.lastgroup or "", re.sub(r"(?<=[A-Z])[ .]+| ", "", found[0].upper()).replace(",", "."))
        for found in CODE.finditer(text[:500])
    )


def has_code(cell: Cell) -> bool:
    """Whether there is a code anywhere in a cell."""
    return isinstance(cell, str) and ("." in cell or "," in cell) and bool(CODE.search(cell[:500]))


def is_value(cell: Cell) -> bool:
    """Whether a cell belongs to a line rather than to a header."""
    return cells.is_figure(cell) or bool(CODE.match(as_text(cell)))


def is_none(cell: Cell) -> bool:
    """Whether a cell is empty, or says that there is no such thing."""
    return cells.is_missing(cell) or bool(_NONE.fullmatch(as_text(cell).casefold()))


def rough(cell: Cell) -> float | None:
    """A cell's number as a Dutch sheet would mean it. It tells what a column is, and is never a result."""
    try:
        return float(cells.as_number(cell, ","))
    except InputError:
        return None


def kind_of(cell: Cell) -> str:
    """A kind of code, `figure` or `words`. Nothing for a cell that says nothing by itself."""
    if cells.is_missing(cell) or is_ditto(cell):
        return ""
    if kinds := [kind for kind, _ in codes_in(as_text(cell))]:
        return "housing_code" if "housing_code" in kinds else kinds[0]
    return "figure" if cells.is_figure(cell) else "" if is_none(cell) else "words"


def is_product(totals: Numbers, first: Numbers, second: Numbers) -> bool:
    """Whether a column is mostly the product of two others, but for rounding."""
    rows = zip(totals, first, second, strict=True)
    fits = [abs(own - a * b) <= max(0.02 * own, 0.05) for own, a, b in rows if own and a and b and a != 1]
    return bool(fits) and 2 * sum(fits) >= len(fits)
