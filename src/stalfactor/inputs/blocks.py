"""The rows under a header, collected by column."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from stalfactor import limits
from stalfactor.errors import InputError
from stalfactor.inputs.cells import Cell, as_text
from stalfactor.inputs.grids import SPACES, Grid
from stalfactor.inputs.headers import Header, Heading, Line, Vocabulary, first_header, header_at
from stalfactor.inputs.looks import Rows
from stalfactor.messages import msg

_HEADER_WITHIN = 50
_CHUNK = 256  # rows; more would leave the processor's cache
_MOST_SHARED = 50_000


@dataclass
class Block:
    """One header with the rows under it. A column beyond the header has a heading without words."""

    grid: Grid
    headings: list[Heading]
    titles: list[Line]  # the rows of words above the header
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
        widths = {len(row) for _, row in rows}
        for index in range(len(self.stores), max(self.width, *widths, 0)):
            if index >= self.width:
                self.headings.append(Heading(index, "", label=f"[{Heading(index, '').letter}]"))
            self.stores.append([""] * len(self.lines))
            self._shared.append({})
        width = len(self.stores)
        if self.grid.delimiter == SPACES:
            self.short.update(line for line, row in rows if len(row) < self.width)
        self.lines += [line for line, _ in rows]
        whole = [row if len(row) == width else row + [""] * (width - len(row)) for _, row in rows]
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


def _trimmed(row: list[Cell], path: Path) -> list[Cell]:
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
            if any(map(as_text, row)) or (grid.logger and row):
                head.append((line, _trimmed(row, path)))
            if len(head) == _HEADER_WITHIN:
                break
    except InputError as error:  # perhaps only with this delimiter, so it opening once the grid is chosen
        if grid.sheet or not head:
            raise
        rest = _raising(error)
    return Opened(grid, head, first_header(head, grid, words), rest)


def _block(grid: Grid, lines: list[Line], header: Header) -> Block:
    return Block(grid, list(header.headings), lines[: header.first], lines[header.first : header.last + 1])


def _next_header(run: list[Line], grid: Grid, words: Vocabulary) -> Header | None:
    """The header, if any, among rows that hold no values."""
    opening = (at for at, (_, row) in enumerate(run) if words.opens(row))
    first = next(opening, None)
    if first is None:
        return None
    main = max(range(first, min(first + 2, len(run))), key=lambda at: words.opens(run[at][1]))
    return header_at(run, main, grid, words)


def _runs(source: Opened, words: Vocabulary, path: Path) -> Iterator[tuple[bool, list[Line]]]:
    """The rows that are not empty, in runs that hold values and runs that hold only words."""
    rows = itertools.chain(source.head[source.header.last + 1 :], source.rest)
    width, marker = -1, 0  # of the latest row with a value, and where that stood
    values: list[Line] = []
    wordy: list[Line] = []
    for entry in rows:
        row = entry[1]
        if len(row) != width or not (
            (cell := row[marker]).__class__ is not str or (cell[-1:].isdigit() and cell[0].isdigit())
        ):
            row = _trimmed(row, path)
            entry = (entry[0], row)
            found = next((index for index in reversed(range(len(row))) if words.is_value(row[index])), None)
            if found is None:
                if any(map(as_text, row)):
                    wordy.append(entry)
                    limits.enforce(entry[0], limits.TABLE_ROWS, msg("rows"), msg("Split the file."), path)
                continue
            width, marker = len(row), found
        if wordy:
            yield from ((True, values), (False, wordy))
            values, wordy = [], []
        values.append(entry)
        if len(values) == _CHUNK:
            limits.enforce(entry[0], limits.TABLE_ROWS, msg("rows"), msg("Split the file."), path)
            yield True, values
            values = []
    yield from ((True, values), (False, wordy))


def blocks(source: Opened, words: Vocabulary, path: Path, max_rows: int, *, several: bool) -> list[Block]:
    """The tables of a grid, top to bottom. Unless there may be several, a repeated header is passed over."""
    found = [_block(source.grid, source.head, source.header)]
    repeated = [[as_text(cell) for cell in row] for _, row in found[0].header]
    count = 0
    for has_values, run in _runs(source, words, path):
        if not has_values and not several:
            run = [entry for entry in run if [as_text(cell) for cell in entry[1]] not in repeated]
        while several and not has_values and run and (header := _next_header(run, source.grid, words)):
            found.append(_block(source.grid, run, header))
            limits.enforce(len(found), limits.TABLES_IN_FILE, msg("tables"), msg("Split the file."), path)
            run = run[header.last + 1 :]
        found[-1].add(run)
        count += len(run)
        limits.enforce(count, max_rows, msg("rows"), msg("Split the file."), path)
    return found
