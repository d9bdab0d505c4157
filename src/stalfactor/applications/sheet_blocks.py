"""The sheets of a file, and the headers in them with the rows that each stands above."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from stalfactor import limits
from stalfactor.applications.cell_contents import has_code, is_value
from stalfactor.applications.header_meanings import BARE, meaning_of, spans
from stalfactor.applications.ledger import Sheet
from stalfactor.messages import msg
from stalfactor.tables.blocks import Opened, opened, trimmed
from stalfactor.tables.cells import Cell, is_figure
from stalfactor.tables.column_mapping import Choices
from stalfactor.tables.grids import TableOptions, grids
from stalfactor.tables.headers import Heading, Vocabulary, header_at, labelled

_NEAR = 4  # rows on either side of a header's main row
_SPARE_ROWS = 10_000  # beside the lines


@dataclass(eq=False)
class Block:
    """A header, which may be absent, and the rows down to the next one."""

    sheet: Sheet
    headings: list[Heading]
    header: list[int]
    body: list[int]
    coded: list[int]  # the rows of the body that hold a code and a figure


def header_words(choices: Choices) -> Vocabulary:
    """What is known of headers, with those that the user has named."""
    return Vocabulary(lambda each: choices.key(each) or meaning_of(each).key or None, spans, is_value)


def _fitness(source: Opened, known: Vocabulary) -> tuple[int, int]:
    lines = sum(any(map(has_code, row)) and any(map(is_figure, row)) for _, row in source.head)
    return known.known(source.header.headings) + 2 * bool(lines), lines


def sheets_of(path: Path, options: TableOptions, known: Vocabulary) -> Iterator[Sheet]:
    """Every sheet of a workbook, or a text as the delimiter splits it that gives most of a table."""
    sources = [opened(grid, known, path) for grid in grids(path, options)]
    if sources[0].grid.delimiter:
        sources = [max(sources, key=lambda source: _fitness(source, known))]
    shared: dict[Cell, Cell] = {}  # equal cells become one object
    for source in sources:
        most = limits.CLAIM_LINES + _SPARE_ROWS
        filled = (each for each in itertools.chain(source.head, source.rest) if any(each[1]) or 0 in each[1])
        rows = {at: list(map(shared.setdefault, row, row)) for at, row in itertools.islice(filled, most + 1)}
        limits.enforce(len(rows) - _SPARE_ROWS, limits.CLAIM_LINES, msg("rows"), msg("Split the file."), path)
        rows |= {at: trimmed(row, path) for at, row in rows.items() if len(row) > limits.TABLE_COLUMNS}
        yield Sheet(source.grid, rows)


def _named(sheet: Sheet, row: int, known: Vocabulary) -> int:
    """How many columns a row names, if a code or a count is among them."""
    texts = sheet.filled(row)
    keys = {
        known.key(Heading(at, text[:300], text[:300])) for at, text in texts.items() if not is_value(text)
    }
    opens = any(key.endswith(("housing_code", "places", BARE)) for key in keys if key)
    count = len(keys - {None})
    return count if opens and count > 1 + any(map(is_figure, texts.values())) else 0


def _heads_unknown(sheet: Sheet, row: int, below: int) -> bool:
    """Whether words, one to a column, stand right above the first line of a table."""
    texts, line = sheet.filled(row), sheet.filled(below)
    return len(texts) > 1 and len(texts) >= len(line) - 1 and not any(map(is_value, texts.values()))


def blocks_of(sheet: Sheet, known: Vocabulary, path: Path) -> list[Block]:
    """The blocks of a sheet, top to bottom."""
    looks, cells = sheet.grid.looks, set(itertools.chain.from_iterable(sheet.rows.values()))
    codes = set(filter(has_code, cells))
    figures = {cell for cell in cells - codes if not isinstance(cell, str) or cell.lstrip()[:1].isdigit()}
    numbers = [at for at in sheet.rows if at not in looks.prose]
    lines = {at for at in numbers if not (codes.isdisjoint(own := sheet.rows[at]) or figures.isdisjoint(own))}
    starts = {rows.start for rows in looks.tables}
    found: list[tuple[int, int, list[Heading]]] = []  # the positions of a header's first and last row
    for at in (at for at, row in enumerate(numbers) if row not in lines):
        row, below = numbers[at], numbers[min(at + 1, len(numbers) - 1)]
        if found and at <= found[-1][1]:
            continue
        count = _named(sheet, row, known)
        if count and below not in lines and _named(sheet, below, known) > count:
            continue
        fresh = not found or row in starts or row - 1 not in sheet.rows
        if count or (fresh and below in lines and _heads_unknown(sheet, row, below)):
            top = max(at - _NEAR, found[-1][1] + 1 if found else 0, at * (row in starts))
            near = [(each, sheet.rows[each]) for each in numbers[top : at + _NEAR]]
            header = header_at(near, at - top, sheet.grid, known)
            found.append((top + header.first, top + header.last, header.headings))
            limits.enforce(len(found), limits.TABLES_IN_FILE, msg("tables"), msg("Split the file."), path)
    blocks = []
    ends = [*(first for first, _, _ in found[1:]), len(numbers)]
    for (first, last, headings), end in zip(found or [(0, -1, [])], ends, strict=True):
        body = numbers[last + 1 : end]
        width = max(map(len, map(sheet.rows.__getitem__, body)), default=0)
        every = labelled([*headings, *(Heading(index, "") for index in range(len(headings), width))])
        blocks.append(
            Block(sheet, every, numbers[first : last + 1], body, [at for at in body if at in lines])
        )
    return blocks
