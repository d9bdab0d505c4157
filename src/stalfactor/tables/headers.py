"""Finding the header of a table, which may take several rows."""

import itertools
import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias

from stalfactor.tables.cells import Cell, as_text, is_figure, is_missing
from stalfactor.tables.grids import Grid

Line: TypeAlias = tuple[int, list[Cell]]
_MOST_ROWS = 4
_LONGEST = 300
_UNIT = re.compile(
    r"[(\[].*[)\]]|%|°.*|(?:in |per |x )?(?:[kmµμu]?g|m[23²³]|pp[mb]v?|oue?|deg ?c|stuks?|st|"
    r"ton|jaar|year|dier|dag|plaats|dp)(?:[ /.].*|nh.*)?|"
    r"/.*|[dmjy]{2,4}[-/][dmjy/-]+.*|[hu]{2}:mm.*",
    re.IGNORECASE | re.DOTALL,
)
_DASHES = re.compile(r"[-–—−_= ]+")  # under a name: it has no unit, or the header is underlined


@dataclass(frozen=True)
class Heading:
    """All that stands above a column."""

    index: int
    name: str  # in the header's main row
    own: str = ""  # in all its rows
    group: str = ""  # what stands above this column and its neighbours
    unit: str = ""  # in the row under the name, or in a logger's line of units
    label: str = ""  # how messages and --map tell it from all others
    processing: str = ""  # how a logger made the value: Avg, Smp, Max, Tot, …

    @property
    def text(self) -> str:
        """The whole header, top to bottom."""
        return f"{self.group} {self.own}".strip()

    @property
    def is_level(self) -> bool:
        """Whether it holds means or samples, and no extremes, totals or spreads."""
        return self.processing.casefold() in ("", "avg", "smp")

    @property
    def letter(self) -> str:
        """The column as a spreadsheet names it."""
        letters, rest = "", self.index + 1
        while rest:
            rest, last = divmod(rest - 1, 26)
            letters = chr(ord("A") + last) + letters
        return letters


@dataclass(frozen=True)
class Vocabulary:
    """What a reader knows of headers."""

    key: Callable[[Heading], str | None]
    spans: Callable[[str], bool] = lambda text: False  # whether words may stand over several columns
    is_value: Callable[[Cell], bool] = is_figure

    def knows(self, text: str) -> bool:
        """Whether some words belong in a header."""
        return bool(self.key(Heading(-1, text, text)) or self.spans(text) or _UNIT.fullmatch(text))

    def count(self, row: Sequence[Cell]) -> int:
        """How many different columns a row names."""
        return self.known([Heading(index, text, text) for index, text in enumerate(_texts(row)) if text])

    def known(self, headings: Sequence[Heading]) -> int:
        """How many different columns some headings name."""
        return len({self.key(each) for each in headings if each.text} - {None})


@dataclass(frozen=True)
class Header:
    """The headings, and the positions of their first and last row among the rows that were searched."""

    headings: list[Heading]
    first: int
    last: int


def _texts(row: Sequence[Cell]) -> list[str]:
    return [" ".join(as_text(cell)[:_LONGEST].split()) for cell in row]


def _filled(line: Line) -> dict[int, str]:
    return {index: text for index, text in enumerate(_texts(line[1])) if text}


def _without_dashes(line: Line) -> Line:
    return line[0], ["" if _DASHES.fullmatch(as_text(cell)) else cell for cell in line[1]]


def _is_caption(cells: dict[int, str], names: dict[int, str], words: Vocabulary) -> bool:
    """Whether a row starts with words that hold for the whole table, and has no others like them."""
    return [index <= min(names) for index, text in cells.items() if words.spans(text)] == [True]


def _continues(line: Line, main: Line, grid: Grid, words: Vocabulary) -> bool:
    """Whether a row under the header is part of it."""
    written = _filled(_without_dashes(line))
    if not written:
        return True
    cells = {index: text for index, text in written.items() if not is_missing(text)}
    if not cells or any(map(words.is_value, line[1])):
        return False
    if any(merge.top <= main[0] < line[0] <= merge.bottom for merge in grid.looks.merges):
        return True
    if _is_caption(cells, _filled(main), words):
        return False
    if len(cells) == 1:  # more often the caption of the lines under it
        ((index, text),) = cells.items()
        return index > min(_filled(main)) and words.knows(text) and not words.spans(text)
    return 2 * sum(map(words.knows, cells.values())) >= len(cells)


def _precedes(line: Line, main: Line, grid: Grid, words: Vocabulary) -> bool:
    """Whether a row above the header is part of it, and not a title."""
    cells, names = _filled(line), _filled(main)
    if any(map(words.is_value, line[1])) or not cells:
        return False
    own = [merge for merge in grid.looks.merges if merge.top == line[0]]
    if any(merge.bottom >= main[0] for merge in own):
        return True
    if len(cells) == 1:
        ((index, text),) = cells.items()
        partial = any(merge.left == index < merge.right < max(names) for merge in own)
        return (index > min(names) or partial) and words.knows(text) and len(text.split()) < 5
    if _is_caption(cells, names, words):
        return False
    if sum(map(words.spans, cells.values())) > any(text.endswith(":") for text in cells.values()):
        return True
    known = [index for index, text in cells.items() if words.knows(text) and not text.endswith(":")]
    return len(known) > 1 or bool(set(known) - set(names))


def _spread(lines: Sequence[Line], at: int, width: int, grid: Grid, words: Vocabulary) -> dict[int, str]:
    """The words of one header row that stand over several columns, by column."""
    cells = _filled(lines[at])
    under = {index for line in lines[at + 1 :] for index in _filled(line)}
    merged = {merge.left: merge.right for merge in grid.looks.merges if merge.top == lines[at][0]}
    spread: dict[int, str] = {}
    for index, text in cells.items():
        end = index
        if index in merged:
            end = min(merged[index], width - 1)
        elif index in under or words.spans(text):
            while end + 1 in under and end + 1 not in cells:
                end += 1
        if end > index and under:
            spread |= dict.fromkeys(range(index, end + 1), text)
    return spread


def _headings(lines: Sequence[Line], main: int, grid: Grid, words: Vocabulary) -> list[Heading]:
    width, lines = max(len(row) for _, row in lines), list(map(_without_dashes, lines))
    rows = [_filled(line) for line in lines]
    spreads = [_spread(lines, at, width, grid, words) for at in range(len(lines))]
    headings = []
    for index in range(width):
        own = [
            row[index] for row, over in zip(rows, spreads, strict=True) if index in row and index not in over
        ]
        group = " ".join(over[index] for over in spreads if index in over)
        unit = " ".join(row[index] for row in rows[main + 1 :] if index in row)
        headings.append(Heading(index, rows[main].get(index, ""), " ".join(own), group, unit))
    return headings


def labelled(headings: Sequence[Heading]) -> list[Heading]:
    """Headings that can be told apart: one that is empty or not unique gets its column's letter."""
    counts = Counter(each.text.casefold() for each in headings)
    return [
        replace(
            each,
            label=each.text
            if each.text and counts[each.text.casefold()] == 1
            else f"{each.text} [{each.letter}]".strip(),
        )
        for each in headings
    ]


def logger_header(lines: Sequence[Line]) -> Header | None:
    """That of a Campbell TOA5 file, also if it was saved again: names, units, and how each value was made.

    It is known by the line above the names, or else by the unit of its timestamps.
    """
    for at, (above, below) in enumerate(itertools.pairwise(_texts(row) for _, row in lines)):
        if "TOA5" in above[:2] or ("TIMESTAMP", "TS") in zip(above, below, strict=False):
            first = at + ("TOA5" in above[:2])
            rows = [_texts(row) for _, row in lines[first : first + 3]]
            rows[1:] = itertools.takewhile(lambda row: not any(map(is_figure, row[:2])), rows[1:])
            columns = itertools.zip_longest(*rows, [], [], fillvalue="")
            headings = [
                Heading(index, name, name, unit="" if _DASHES.fullmatch(unit) else unit, processing=made)
                for index, (name, unit, made, *_) in zip(range(len(rows[0])), columns, strict=False)
            ]
            return Header(labelled(headings), first, first + len(rows) - 1)
    return None


def header_at(lines: Sequence[Line], main: int, grid: Grid, words: Vocabulary) -> Header:
    """The header whose main row is given. None of the lines is empty."""
    first = last = main
    while last + 1 < min(len(lines), main + _MOST_ROWS) and _continues(
        lines[last + 1], lines[main], grid, words
    ):
        last += 1
    while first > max(0, main - 2) and _precedes(lines[first - 1], lines[main], grid, words):
        first -= 1
    return Header(labelled(_headings(lines[first : last + 1], main - first, grid, words)), first, last)


def first_header(lines: Sequence[Line], grid: Grid, words: Vocabulary) -> Header:
    """The header that names most columns. If none does, it is the last row of words above the values."""
    best, most = None, 0.0
    for position, (_, row) in enumerate(lines):
        values = sum(map(words.is_value, row))
        if values > 1 and most >= 2 and best and position > best.last and len(row) >= len(best.headings) - 1:
            break
        alone = words.count(row)
        if alone or (not values and position < 10):
            header = header_at(lines, position, grid, words)
            # Of the rows of one header, the main one names most columns by itself.
            score = words.known(header.headings) + alone / 1_000
            under = (words.count(row) for _, row in lines[position + 1 : header.last + 1])
            if score > most and alone >= max(under, default=0):
                best, most = header, score
    if best:
        return best
    start = next((at for at, (_, row) in enumerate(lines) if any(map(words.is_value, row))), 0)
    return header_at(lines, max(0, start - 1), grid, words) if lines else Header([], 0, 0)
