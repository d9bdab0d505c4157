"""The rows under a header, collected by column."""

import itertools
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from operator import itemgetter
from pathlib import Path

from stalfactor import limits
from stalfactor.errors import InputError
from stalfactor.messages import msg, notice
from stalfactor.tables.cell_looks import Rows
from stalfactor.tables.cells import Cell, as_text, is_figure
from stalfactor.tables.grids import SPACES, Grid
from stalfactor.tables.headers import (
    Header,
    Heading,
    Line,
    Vocabulary,
    first_header,
    logger_header,
)

_HEADER_WITHIN = 50
_CHUNK = 256  # rows; more would leave the processor's cache
_MOST_SHARED = 50_000
_ROW = itemgetter(1)
_FIGURES = re.compile(r"\d[\d.,:/ TZEe+-]*+(?:\|\d[\d.,:/ TZEe+-]*+)*+")


@dataclass
class Block:
    """One header with the rows under it. A column beyond the header has a heading without words."""

    grid: Grid
    headings: list[Heading]
    header: list[Line]
    lines: list[int] = field(default_factory=list)
    stores: list[list[Cell]] = field(default_factory=list)
    short: set[int] = field(default_factory=set)  # the lines of aligned text that lack a cell
    # Equal cells become one object, which keeps long logs small.
    _shared: list[dict[Cell, Cell]] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.width = len(self.headings)
        self.add([])

    def add(self, rows: list[Line]) -> None:
        """Take more rows."""
        whole = list(map(_ROW, rows))
        widths = set(map(len, whole))
        for index in range(len(self.stores), max(self.width, *widths, 0)):
            if index >= self.width:
                self.headings.append(Heading(index, "", label=f"[{Heading(index, '').letter}]"))
            self.stores.append([""] * len(self.lines))
            self._shared.append({})
        width = len(self.stores)
        if self.grid.delimiter == SPACES:
            self.short.update(line for line, row in rows if len(row) < self.width)
        self.lines += map(itemgetter(0), rows)
        if widths != {width}:
            whole = [row + [""] * (width - len(row)) for row in whole]
        for store, known, column in zip(self.stores, self._shared, zip(*whole, strict=True), strict=False):
            store.extend(map(known.setdefault, column, column) if len(known) < _MOST_SHARED else column)

    def row(self, index: int) -> list[Cell]:
        """The cells of one row."""
        return [store[index] for store in self.stores]

    def drop(self, indices: set[int]) -> None:
        """Remove some rows."""
        if indices:
            kept = [index not in indices for index in range(len(self.lines))]
            self.lines = list(itertools.compress(self.lines, kept))
            self.stores = [list(itertools.compress(store, kept)) for store in self.stores]


@dataclass
class Opened:
    """A grid whose first header has been found, and whose other rows wait."""

    grid: Grid
    head: list[Line]
    header: Header
    rest: Rows


def _raising(error: InputError) -> Rows:
    yield from ()
    raise error


def trimmed(row: list[Cell], path: Path) -> list[Cell]:
    """A row without the empty cells that take it over the limit."""
    if len(row) > limits.TABLE_COLUMNS:
        width = max((index + 1 for index, cell in enumerate(row) if as_text(cell)), default=0)
        limits.enforce(width, limits.TABLE_COLUMNS, msg("columns"), msg("Remove the unused ones."), path)
    return row[: limits.TABLE_COLUMNS]


def opened(grid: Grid, words: Vocabulary, path: Path) -> Opened:
    """Find the first header of a grid."""
    head: list[Line] = []
    rest = grid.rows
    try:
        if grid.sheet:  # a workbook names its merged cells after its rows
            rest = iter(list(rest))
        for line, row in rest:
            if any(map(as_text, row)):
                head.append((line, trimmed(row, path)))
            if len(head) == _HEADER_WITHIN:
                break
    except InputError as error:  # perhaps only with this delimiter, so it opening once the grid is chosen
        if grid.sheet or not head:
            raise
        rest = _raising(error)
    logged = logger_header(head)
    if logged and words.known(logged.headings):
        return Opened(replace(grid, logger=True), head, logged, rest)
    return Opened(grid, head, first_header(head, grid, words), rest)


def _all_values(chunk: list[Line], width: int, marker: int) -> bool:
    """Whether each row has this width, and a figure at this place. Most chunks of a long table do."""
    rows = list(map(_ROW, chunk))
    if set(map(len, rows)) != {width}:
        return False
    column = list(map(itemgetter(marker), rows))
    try:
        return bool(_FIGURES.fullmatch("|".join(column)))
    except TypeError:
        return str not in set(map(type, column))


def _runs(source: Opened, words: Vocabulary, path: Path) -> Iterator[tuple[bool, list[Line]]]:
    """The rows that are not empty, in runs that hold values and runs that hold only words."""
    rows = itertools.chain(source.head[source.header.last + 1 :], source.rest)
    width, marker = -1, 0  # of the latest row with a value, and where that stood
    wordy: list[Line] = []
    while chunk := list(itertools.islice(rows, _CHUNK)):
        limits.enforce(chunk[-1][0], limits.TABLE_ROWS, msg("rows"), msg("Split the file."), path)
        if not wordy and _all_values(chunk, width, marker):
            yield True, chunk
            continue
        values: list[Line] = []
        for line, given in chunk:
            row = trimmed(given, path)
            found = next((index for index, cell in enumerate(row) if is_figure(cell)), None)
            if found is None and not any(map(words.is_value, row)):
                wordy += [(line, row)] if any(map(as_text, row)) else []
                continue
            width, marker = len(row), found or 0
            if wordy:
                yield from ((True, values), (False, wordy))
                values, wordy = [], []
            values.append((line, row))
        yield True, values
    yield False, wordy


def _refuse_other_header(run: list[Line], block: Block, words: Vocabulary, path: Path) -> None:
    """Downloads may follow each other in one file, but not with other columns or units."""

    def texts(row: list[Cell]) -> str:
        return "|".join(map(as_text, row)).rstrip("|").casefold()

    header = [texts(row) for _, row in block.header]
    for at, (line, row) in enumerate(run):
        if texts(row) == header[0] if header else False:
            same = [texts(row) for _, row in run[at : at + len(header)]] == header[: len(run) - at]
        else:
            same = texts(row) in header or words.count(row) < 2 or len(row) < block.width / 2
        if not same:
            raise InputError(
                notice(
                    "further_header_differs", "a further header has other columns or units than the first"
                ),
                msg("Split the file here, and give each part its own header."),
                place=msg("line {line}", line=str(line)),
                file=path,
            )


def block_of(source: Opened, words: Vocabulary, path: Path, max_rows: int) -> Block:
    """The table of a grid. A header that is repeated is passed over."""
    header = source.header
    block = Block(source.grid, list(header.headings), source.head[header.first : header.last + 1])
    repeated = [[as_text(cell) for cell in row] for _, row in block.header]
    for has_values, run in _runs(source, words, path):
        if source.grid.logger or not has_values:
            run = [entry for entry in run if entry[1][0] != "TOA5"]  # it opens a further download
        if not has_values:
            _refuse_other_header(run, block, words, path)
            run = [entry for entry in run if [as_text(cell) for cell in entry[1]] not in repeated]
        block.add(run)
        limits.enforce(len(block.lines), max_rows, msg("rows"), msg("Split the file."), path)
    return block
