"""Whether cells hold codes, counts, factors or dates, whatever their header says."""

import re
from collections import Counter
from functools import cached_property, lru_cache
from itertools import compress, islice

from stalfactor.applications.applicant_words import situation_word
from stalfactor.errors import InputError
from stalfactor.tables import cells
from stalfactor.tables.cells import Cell, as_text
from stalfactor.tables.special_rows import DITTO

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
_SAMPLE = 200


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


def _says_nothing(cell: Cell) -> bool:
    return cells.is_missing(cell) or as_text(cell).casefold() in DITTO


def _kind(cell: Cell) -> str:
    if cells.is_figure(cell) and not has_code(cell):
        return "figure"
    text = as_text(cell)
    kinds = [kind for kind, _ in codes_in(text)]
    if kinds:
        return "housing_code" if "housing_code" in kinds else kinds[0]
    return "situation" if situation_word(text) else "words"


class Content:
    """The cells of a column in the rows that look like lines."""

    def __init__(self, store: list[Cell], lines: list[bool]) -> None:
        self._store, self._lines = store, lines

    @cached_property
    def counts(self) -> Counter[Cell]:
        """How often each cell occurs."""
        return Counter(compress(self._store, self._lines))

    @property
    def distinct(self) -> list[Cell]:
        """The first different cells."""
        return list(islice(self.counts, 10 * _SAMPLE))

    @cached_property
    def kinds(self) -> Counter[str]:
        """How many cells hold each kind of code, a situation, a figure or other words."""
        kinds: Counter[str] = Counter()
        filled = (each for each in self.counts.items() if not _says_nothing(each[0]))
        for cell, count in islice(filled, 10 * _SAMPLE):
            if (kind := _kind(cell)) == "figure" or not is_none(cell):
                kinds[kind] += count
        return kinds

    @cached_property
    def kind(self) -> str:
        """What at least half of the filled cells hold. Nothing for an empty column."""
        codes = Counter({kind: count for kind, count in self.kinds.items() if kind in CODE.groupindex})
        if codes and 2 * codes.total() >= self.kinds.total():
            return codes.most_common(1)[0][0]
        most = (kind for kind in ("situation", "figure") if 2 * self.kinds[kind] >= self.kinds.total())
        return next(most, "words") if self.kinds else ""

    @cached_property
    def sample(self) -> list[Cell]:
        """The first cells, which are of the same rows in every column."""
        return list(islice(compress(self._store, self._lines), _SAMPLE))

    @cached_property
    def numbers(self) -> list[float | None]:
        """The sample as numbers."""
        return list(map(rough, self.sample))

    @property
    def whole(self) -> bool:
        """Whether the column holds whole numbers, and no dates."""
        numbers = [number for number in self.numbers if number is not None]
        return self.kind == "figure" and bool(numbers) and all(number.is_integer() for number in numbers)

    def same(self, other: "Content") -> bool:
        """Whether two columns say the same on every line."""
        return list(compress(self._store, self._lines)) == list(compress(other._store, self._lines))

    def is_product(self, first: "Content", second: "Content") -> bool:
        """Whether this column is mostly the product of two others, but for rounding."""
        rows = zip(self.numbers, first.numbers, second.numbers, strict=True)
        fits = [abs(own - a * b) <= max(0.02 * own, 0.05) for own, a, b in rows if own and a and b and a != 1]
        return bool(fits) and 2 * sum(fits) >= len(fits)
