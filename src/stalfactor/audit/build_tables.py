"""A build's CSV and XLSX against its results: what was added, and whether the cells still hold."""

import io
import itertools
import re
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import TypeAlias

from defusedxml import ElementTree

from stalfactor import paths
from stalfactor.answers import Json
from stalfactor.audit.mismatches import Doubt, Finding, quoted, quoting
from stalfactor.audit.stored_figures import compare_rows
from stalfactor.file_access import only_files
from stalfactor.messages import Notice, msg, notice
from stalfactor.schemas.manifest import Cells, Manifest, sha256
from stalfactor.tables.cells import as_text
from stalfactor.tables.grids import Grid, TableOptions, grids
from stalfactor.tables.workbooks.sheet_grid import damage

Table: TypeAlias = list[list[str]]
_FEWEST_DECIMALS = 6
_OTHER_COLUMNS = Finding(Doubt.BOTH, notice("table_columns_differ", "its columns are not those of the build"))


def _tables(name: str, content: bytes) -> list[tuple[Grid, Table]]:
    """The rows that are not blank, of each sheet or of each way to split a CSV."""
    with only_files({name: content}) as (path,):
        found = [
            (grid, [list(map(as_text, row)) for _, row in grid.rows]) for grid in grids(path, TableOptions())
        ]
    return [(grid, [row for row in rows if any(row)]) for grid, rows in found]


def _number(cell: str) -> float | None:
    try:
        return float(cell.replace(",", "."))
    except ValueError:
        return None


def _columns(table: Table) -> Table:
    width = max(map(len, table), default=0)
    return [[row[index] if index < len(row) else "" for row in table] for index in range(width)]


def _digest(column: Sequence[str]) -> str:
    """A hash that outlasts saving in another program. Stored builds hold it, so it never changes."""
    cells = (
        " ".join(cell.split()) if (value := _number(cell)) is None else f"{value:.9g}" for cell in column
    )
    return sha256("\n".join(cells).encode("utf-8", "replace"))[:16]


def cell_hashes(name: str, content: bytes, delimiter: str) -> dict[str, Cells]:
    """For the manifest: those of each sheet by its title, or of a CSV by its name."""
    return {
        grid.sheet or name: Cells(
            rows=len(table), columns=[_digest(each) for each in _columns(table) if any(each)]
        )
        for grid, table in _tables(name, content)
        if grid.sheet or grid.delimiter == delimiter
    }


def _added(what: Notice, cells: Sequence[str], doubt: Doubt = Doubt.PAGES) -> Finding:
    return Finding(doubt, quoting(what, " ".join(cells)))


def _added_row(row: Sequence[str]) -> Finding:
    """One with a number in it reads as a result."""
    has_figure = any(_number(cell) is not None for cell in row)
    return _added(
        notice("table_row_added", "a row was added"), row, Doubt.BOTH if has_figure else Doubt.PAGES
    )


def _as_written(table: Table, count: int, digests: Sequence[str | None]) -> tuple[Table, list[Finding]]:
    """The written rows and columns of a table, and what was added. A column is known by its hash or place."""
    found = [_added_row(row) for row in table[count:]]
    columns = [column for column in _columns(table[:count]) if any(column)]
    left = {index: _digest(column) for index, column in enumerate(columns)}
    chosen = []
    for digest in digests:
        chosen.append(next((index for index in left if left[index] == digest), -1))
        left.pop(chosen[-1], None)
    for place, digest in enumerate(digests):
        if chosen[place] < 0 and left:
            chosen[place] = (
                next((index for index in left if index > chosen[place - 1]), min(left))
                if place
                else min(left)
            )
            del left[chosen[place]]
            if digest:
                changed = notice(
                    "table_column_changed",
                    "column {name} holds other values",
                    name=quoted(columns[chosen[place]][0]),
                )
                found.append(Finding(Doubt.BOTH, changed))
    if -1 in chosen:
        return [], [_OTHER_COLUMNS]
    # A namesake of a written column is taken for it, by readers and by scripts.
    heads = {columns[index][0].casefold() for index in chosen} - {""}
    for column in (columns[index] for index in left):
        doubt = Doubt.BOTH if column[0].casefold() in heads else Doubt.PAGES
        found.append(_added(notice("table_column_added", "a column was added"), column, doubt))
    return [list(row) for row in zip(*(columns[index] for index in chosen), strict=True)], found


def _in_order(body: Table, ids: list[str]) -> tuple[Table, list[Finding]]:
    """The rows of the build in their own order, and what was added, taken out or sorted."""
    ids = list(map(as_text, ids))
    # A CSV has an apostrophe before a text that a spreadsheet would take for a formula.
    guarded = {f"'{each}": each for each in ids if f"'{each}" not in ids}
    columns = [[guarded.get(cell, cell) for cell in column] for column in _columns(body)]
    named = max(columns, key=lambda column: len(set(column) & set(ids)), default=[])
    places, missing = [], []
    for each in ids:
        if each in named:
            places.append(named.index(each))
            named[places[-1]] = ""  # a later row may have the same name
        else:
            missing.append(each)
    found = [_added_row(row) for index, row in enumerate(body) if index not in places]
    if missing:
        gone = notice("table_rows_missing", "these rows are missing: {rows}", rows=quoted(", ".join(missing)))
        return [], [Finding(Doubt.BOTH, gone), *found]
    if places != sorted(places):
        found.append(Finding(Doubt.PAGES, notice("table_rows_reordered", "the rows are in another order")))
    return [body[index] for index in places], found


def _unrounded(head: list[str], line: list[str], columns: Mapping[str, str], row: Json) -> Iterator[str]:
    """A line of a CSV with all its digits again. A spreadsheet saves only those that it shows."""
    for key, cell in itertools.zip_longest(head, line, fillvalue=""):
        source, decimals = columns.get(key), re.fullmatch(r"-?\d+[.,](\d+)", cell)
        value = paths.find(row, paths.parse(source)) if source else None
        shown = max(_FEWEST_DECIMALS, len(decimals[1]) if decimals else 0)
        is_rounded = isinstance(value, float) and _number(cell) == round(value, shown)
        yield repr(value) if is_rounded else cell


def _against_json(
    table: Table, cells: Cells | None, columns: Mapping[str, str], rows: list[Json]
) -> Iterator[Finding]:
    start = _header(table, columns) or 0
    yield from (_added(notice("table_row_added", "a row was added"), row) for row in table[:start])
    head, (body, found) = table[start], _in_order(table[start + 1 :], [str(row["id"]) for row in rows])
    if body:
        body = [list(_unrounded(head, line, columns, row)) for line, row in zip(body, rows, strict=True)]
        digests = cells.columns if cells else [None] * len(columns)
        own, more = _as_written([head, *body], len(rows) + 1, digests)
        differences = compare_rows(own, columns, rows) if own else ()
        found = [*differences, *found, *more]
    yield from found


def _header(table: Table, columns: Mapping[str, str]) -> int | None:
    wide = (index for index, row in enumerate(table) if sum(map(bool, row)) >= max(1, len(columns)))
    return next(wide, None)


def _comments(name: str, content: bytes) -> Iterator[Finding]:
    with damage(Path(name)), zipfile.ZipFile(io.BytesIO(content)) as archive:
        for part in archive.namelist():
            if part.startswith("xl/comments") and part.endswith(".xml"):
                for note in ElementTree.fromstring(archive.read(part)).iterfind(".//{*}comment"):
                    what = notice("cell_comment_added", "cell {cell} has a comment", cell=note.get("ref", ""))
                    yield _added(what, list(note.itertext()))
        if any(part.startswith("xl/drawings/drawing") for part in archive.namelist()):
            yield Finding(
                Doubt.PAGES,
                notice("sheet_picture_added", "a picture or a shape was added, which may lie over cells"),
            )


def _records(results: Json, key: str, named_by: str = "id") -> list[Json]:
    """A list of the JSON, each record with its name under `id`."""
    found = results.get(key)
    records = found if isinstance(found, list) else []
    return [each | {"id": each.get(named_by)} for each in records if isinstance(each, dict)]


def _find_sheet(title: str, sheets: Mapping[str, Table], manifest: Manifest, rows: list[Json]) -> str | None:
    """The title that a written sheet has now. One that was renamed is known by the names of its rows."""
    if title in sheets:
        return title
    names = {str(row["id"]) for row in rows}
    others = (each for each in sheets if each not in manifest.cells)
    return next((each for each in others if names <= set(itertools.chain(*sheets[each]))), None)


def _annex_sheets(
    sheets: Mapping[str, Table], manifest: Manifest, results: Json
) -> tuple[set[str], list[Finding]]:
    """The titles of the sheets that show the annex, and what differs in them."""
    titles, found = set(), []
    if "annex" in results and all(each.records != "annex" for each in manifest.sheets.values()):
        unnamed = notice("annex_sheet_unnamed", "the manifest does not say which sheet holds the annex")
        found.append(Finding(Doubt.BOTH, unnamed))
    for written, source in manifest.sheets.items():
        rows = _records(results, source.records, source.named_by)
        if (title := _find_sheet(written, sheets, manifest, rows)) and sheets[title]:
            titles.add(title)
            differences = _against_json(sheets[title], manifest.cells.get(written), source.columns, rows)
            found += (each.at(msg("sheet '{sheet}'", sheet=title)) for each in differences)
        else:
            gone = notice("annex_sheet_missing", "the figures of sheet '{sheet}' are missing", sheet=written)
            found.append(Finding(Doubt.BOTH, gone))
    return titles, found


def check_table(name: str, content: bytes, manifest: Manifest, results: Json) -> Iterator[Finding]:
    """All that differs in the factor table, in the sheets of the annex, and in any other sheet."""
    tables = _tables(name, content)
    wide = [(grid, table) for grid, table in tables if _header(table, manifest.columns) is not None]
    if not wide:
        yield _OTHER_COLUMNS
        return
    main, table = next((each for each in wide if each[0].sheet in manifest.cells), wide[0])
    yield from _against_json(
        table, manifest.cells.get(main.sheet or name), manifest.columns, _records(results, "rows")
    )
    compared = {main.sheet}
    if main.sheet:
        others = {grid.sheet: table for grid, table in tables if grid is not main}
        titles, found = _annex_sheets(others, manifest, results)
        compared |= titles
        yield from found
    is_changed = sha256(content) != manifest.files[name]
    if is_changed and not manifest.cells:
        yield Finding(
            Doubt.NONE,
            notice(
                "table_partly_compared", "only the codes and figures of its factor table could be compared"
            ),
        )
    if not main.sheet or not is_changed:
        return
    for grid, table in tables:
        place = msg("sheet '{sheet}'", sheet=grid.sheet)
        if grid.looks.hidden or grid.looks.hidden_rows or grid.looks.hidden_columns or grid.looks.struck:
            yield Finding(
                Doubt.PAGES, notice("sheet_partly_hidden", "some of it is hidden or struck out")
            ).at(place)
        if grid.sheet in compared:
            continue
        if cells := manifest.cells.get(grid.sheet):
            yield from (each.at(place) for each in _as_written(table, cells.rows, cells.columns)[1])
        elif manifest.cells:
            yield _added(
                notice("sheet_added", "sheet '{sheet}' was added", sheet=grid.sheet),
                [cell for row in table for cell in row],
            )
        else:
            yield Finding(Doubt.NONE, notice("sheet_not_compared", "it is not compared")).at(place)
    for title in manifest.cells.keys() - {grid.sheet for grid, _ in tables} - manifest.files.keys():
        yield Finding(
            Doubt.PAGES, notice("written_sheet_missing", "sheet '{sheet}' is missing or renamed", sheet=title)
        )
    yield from _comments(name, content)
