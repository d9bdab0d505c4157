"""The one reader of tables: it finds the header in a file and collects the cells of each column."""

import difflib
import itertools
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from stalfactor import limits
from stalfactor.errors import InputError, suggest
from stalfactor.inputs.cells import Cell, as_text, slug
from stalfactor.inputs.columns import Column, Table
from stalfactor.inputs.grids import Grid, Rows, TableOptions, grids

_HEADER_WITHIN = 50
_CHUNK = 256  # rows; more would leave the processor's cache
_MOST_SHARED = 50_000
_LOGGER_UNIT_ROWS = 2


@dataclass(frozen=True)
class _Header:
    """The best candidate for the header in one grid, with the rows after it."""

    grid: Grid
    names: list[str]
    keys: list[str | None]
    rest: Rows

    @property
    def known(self) -> set[str]:
        return {key for key in self.keys if key}


def _key(name: str, aliases: Mapping[str, str]) -> str | None:
    """A header's column. What stands in brackets may be part of the name, or a remark on it."""
    return aliases.get(slug(name)) or aliases.get(slug(re.split(r"[(\[]", name)[0]))


def _find_header(grid: Grid, aliases: Mapping[str, str], path: Path) -> _Header:
    head: list[tuple[int, list[Cell]]] = []
    best = 0
    best_keys: list[str | None] = []
    try:
        head.extend(itertools.islice(grid.rows, _HEADER_WITHIN))
        rest = grid.rows
    except InputError as error:  # perhaps only with this delimiter, so it counts once the grid is chosen
        rest = _raising(error)
    for index, (_, row) in enumerate(head):
        names = [as_text(cell)[:300] for cell in row]
        limits.enforce(
            sum(map(bool, names)), limits.TABLE_COLUMNS, "columns", "Remove the unused ones.", path
        )
        keys = [_key(name, aliases) if name else None for name in names]
        if len(set(keys) - {None}) > len(set(best_keys) - {None}):
            best, best_keys = index, keys
        if len(keys) > 2 and all(keys):
            break
    names = [as_text(cell) for cell in head[best][1]] if head else []
    after = head[best + 1 + _LOGGER_UNIT_ROWS * grid.logger :]
    return _Header(grid, names, best_keys or [None] * len(names), itertools.chain(after, rest))


def _raising(error: InputError) -> Rows:
    yield from ()
    raise error


def _choose(headers: list[_Header], columns: Sequence[Column], path: Path) -> _Header:
    required = [column.key for column in columns if column.required]
    best = max(headers, key=lambda header: (len(header.known.intersection(required)), len(header.known)))
    for key in required:
        if key not in best.known:
            seen = [name for name in best.names if name]
            found = f" The header has: {', '.join(seen)[:300]}." if seen else ""
            raise InputError(
                f"the column '{key}' is missing",
                f"Add it to the header row.{found}",
                place=best.grid.sheet,
                file=path,
            )
    rivals = [
        header.grid.sheet
        for header in headers
        if header.grid.sheet and header.known and header.known >= set(required)
    ]
    if len(rivals) > 1 and (len(required) > 1 or sum(header.known == best.known for header in headers) > 1):
        raise InputError(
            f"the sheets {', '.join(rivals)} each hold such a table", "Choose one with --sheet.", file=path
        )
    for key in best.known:
        if best.keys.count(key) > 1:
            twins = " and ".join(
                f"'{name}'" for name, own in zip(best.names, best.keys, strict=True) if own == key
            )
            raise InputError(f"the columns {twins} both give {key}", "Remove or rename one.", file=path)
    return best


def _mended(table: Table, header: _Header, row: list[Cell]) -> list[Cell]:
    """The latest row at the width of the header, or nothing for an empty row or a repeated header."""
    texts, width = list(map(as_text, row)), len(header.names)
    if not any(texts) or texts == header.names:
        return []
    if any(texts[width:]):
        remedy = "Put quotes around a cell that holds the delimiter or a decimal comma."
        table.fail(len(table.lines) - 1, InputError("the line has more cells than the header", remedy))
    return row[:width] + [""] * (width - len(row))


def _fill(table: Table, header: _Header, max_rows: int) -> None:
    width = len(header.names)
    stores = [
        (index, table.cells.setdefault(key, []) if key else table.others.setdefault(name, []))
        for index, (name, key) in enumerate(zip(header.names, header.keys, strict=True))
        if key or (name and header.names.index(name) == index)
    ]
    marker = next((index for index, key in enumerate(header.keys) if key), 0)
    name = header.names[marker]
    # Equal cells become one object, which keeps long logs small.
    shared: dict[int, dict[Cell, Cell]] = {index: {} for index, _ in stores}
    while chunk := list(itertools.islice(header.rest, _CHUNK)):
        limits.enforce(chunk[-1][0], limits.TABLE_ROWS, "rows", "Split the file.", table.path)
        rows = []
        for line, row in chunk:
            ordinary = len(row) == width and row[marker] != name and str(row[marker])[:1].isalnum()
            table.lines.append(line)
            if ordinary or (row := _mended(table, header, row)):
                rows.append(row)
            else:
                table.lines.pop()
        limits.enforce(len(table.lines), max_rows, "rows", "Split the file.", table.path)
        by_column = list(zip(*rows, strict=True))
        for index, store in stores if rows else ():
            column, known = by_column[index], shared[index]
            store.extend(map(known.setdefault, column, column) if len(known) < _MOST_SHARED else column)


def _refuse_near_misses(table: Table, aliases: Mapping[str, str]) -> None:
    absent = [alias for alias, key in aliases.items() if key not in table.cells]
    for name in table.others:
        for near in difflib.get_close_matches(slug(name), absent, n=1, cutoff=0.88):
            if re.findall(r"\d|co2", near) == re.findall(r"\d|co2", slug(name)):
                remedy = f"{suggest(near, [near])} If it is something else, give it a clearly different name."
                raise InputError(f"the column '{name}' is unknown", remedy, file=table.path)


def read_table(
    path: Path,
    columns: Sequence[Column],
    options: TableOptions | None = None,
    *,
    mapping: Mapping[str, str] | None = None,
    tolerant: bool = False,
    max_rows: int = limits.TABLE_ROWS,
) -> Table:
    """Read the table that has the given columns.

    `mapping` gives the user's own header for a column. A tolerant table collects the problems of its
    lines; any other raises the first.
    """
    options = options or TableOptions()
    mapping = options.columns if mapping is None else mapping
    aliases = {
        alias: column.key for column in columns if column.key not in mapping for alias in column.spellings()
    }
    for key, name in mapping.items():
        if key not in {column.key for column in columns}:
            raise InputError(
                f"'{key}' cannot be mapped", suggest(key, [column.key for column in columns]), file=path
            )
        aliases[slug(name)] = key
    header = _choose([_find_header(grid, aliases, path) for grid in grids(path, options)], columns, path)
    for key, name in mapping.items():
        if key not in header.known:
            raise InputError(
                f"there is no column '{name}' to map to {key}", suggest(name, header.names), file=path
            )
    table = Table(path, {column.key: column for column in columns}, options, header.grid, tolerant)
    table.headers = {key: name for key, name in zip(header.keys, header.names, strict=True) if key}
    _fill(table, header, max_rows)
    _refuse_near_misses(table, aliases)
    if not table.lines:
        raise InputError("the table has no rows", "Add them under the header.", file=path)
    return table
