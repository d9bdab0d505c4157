"""The one reader of tables: it finds the header in a file and collects the cells of each column."""

import difflib
import itertools
import re
from collections.abc import Callable, Container, Mapping, Sequence
from pathlib import Path
from typing import TypeAlias

from stalfactor import limits
from stalfactor.errors import InputError, suggest
from stalfactor.messages import joined, msg, notice
from stalfactor.schemas.reading import ReadColumn
from stalfactor.tables import special_rows
from stalfactor.tables.blocks import Block, Opened, block_of, opened
from stalfactor.tables.cells import as_text, slug
from stalfactor.tables.column_mapping import Choices
from stalfactor.tables.columns import Column, Table
from stalfactor.tables.grids import TableOptions, grids
from stalfactor.tables.headers import Heading, Vocabulary

Resolver: TypeAlias = Callable[[Heading, str | None], str | None]
_EXAMPLES = 3


def _key(heading: Heading, aliases: Mapping[str, str]) -> str | None:
    """A header's column. What stands in brackets may be part of the name, or a remark on it."""
    names = (
        f"{heading.name} {heading.unit}",
        heading.text,
        heading.own,
        heading.name,
        re.split(r"[(\[]", heading.name)[0],
    )
    return next((aliases[slug(name)] for name in names if slug(name) in aliases), None)


def missing_column(column: Column, headings: Sequence[Heading], sheet: str, path: Path) -> InputError:
    """The error for a table without a column that it needs."""
    seen = ", ".join(each.label for each in headings if each.text)[:300]
    remedy = joined(
        " ",
        notice(
            "map_columns",
            "Add it to the header row, or name yours with --map {column}=HEADER.",
            column=column.name,
        ),
        msg("The header has: {headers}.", headers=seen) if seen else "",
    )
    return InputError(
        notice("column_missing", "the column '{column}' is missing", column=column.name),
        remedy,
        place=sheet,
        file=path,
    )


def _twin_columns(headings: Sequence[Heading], column: Column, path: Path) -> InputError:
    """The error for several columns that give the same."""
    first, second = (each.label for each in headings[:2])
    return InputError(
        notice(
            "column_given_twice",
            "the columns '{first}' and '{second}' both give {column}",
            first=first,
            second=second,
            column=column.name,
        ),
        notice(
            "map_columns",
            'Choose one with --map "{column}={first}", or leave one out with --map "{second}=".',
            column=column.name,
            first=first,
            second=second,
        ),
        file=path,
    )


def no_levels(headings: Sequence[Heading], path: Path) -> InputError:
    """The error for columns that a logger made otherwise than as means or samples."""
    return InputError(
        notice(
            "column_not_a_level",
            "by the logger's header, {columns} cannot be used: only means (Avg) and samples (Smp) are levels",
            columns=", ".join(f"'{each.label}' ({each.processing[:20]})" for each in headings),
        ),
        msg("Export a table of the logger that has the means."),
        file=path,
    )


def _choose(sources: list[Opened], known: list[set[str]], required: set[str], path: Path) -> Opened:
    best = max(known, key=lambda keys: (len(keys & required), len(keys)))
    rivals = [
        source.grid.sheet
        for source, keys in zip(sources, known, strict=True)
        if source.grid.sheet and keys and keys >= required
    ]
    if len(rivals) > 1 and (len(required) > 1 or known.count(best) > 1):
        problem = notice(
            "several_sheets_fit", "the sheets {sheets} each hold such a table", sheets=", ".join(rivals)
        )
        raise InputError(problem, notice("set_reading_option", "Choose one with --sheet."), file=path)
    return sources[known.index(best)]


def refuse_near_misses(headers: Sequence[str], absent: Sequence[str], path: Path) -> None:
    """Refuse a header that is nearly the name of a column which the table lacks."""
    for name in headers:
        for near in difflib.get_close_matches(slug(name), absent, n=1, cutoff=0.88):
            if near != slug(name) and re.findall(r"\d|co2", near) == re.findall(r"\d|co2", slug(name)):
                other = notice(
                    "map_columns",
                    'If it is something else, leave it out with --map "{header}=".',
                    header=name,
                )
                problem = notice("unknown_column", "the column '{header}' is unknown", header=name)
                # A word more, such as "max" or "per kg", is no slip of the pen, and may change the meaning.
                more = (
                    len(slug(name).split("_")) > len(near.split("_")) > 1 and len(slug(name)) > len(near) + 1
                )
                hint = (
                    notice(
                        "map_columns",
                        "It says more than '{name}'; use --map only if it holds just that, in that unit.",
                        name=near,
                    )
                    if more
                    else suggest(near, [near])
                )
                raise InputError(problem, other.worded(joined(" ", hint, other)), file=path)


def _table_of(
    block: Block,
    used: Mapping[int, Column],
    path: Path,
    options: TableOptions,
    tolerant: bool,
    chosen: Container[int],
) -> Table:
    """The lines of a block, once it is known what its columns are. The user has `chosen` some of them."""
    table = Table(
        path, {column.key: column for column in used.values()}, options, block.grid, tolerant, block.lines
    )
    for heading, store in zip(block.headings, block.stores, strict=True):
        column = used.get(heading.index)
        examples = list(itertools.islice(filter(None, map(as_text, store)), _EXAMPLES))
        if column:
            table.cells[column.key], table.headings[column.key] = store, heading
        elif heading.text or examples:
            table.others[heading.label] = store
        else:
            continue
        table.described.append(
            ReadColumn(
                header=heading.label,
                key=column.key if column else "",
                by="user" if heading.index in chosen else "header",
                sheet=block.grid.sheet,
                examples=[text[:60] for text in examples],
            )
        )
    special_rows.check_widths(table, block)
    special_rows.fill_dittos(table)
    special_rows.tell_looks(table)
    return table


def _lines_of(
    block: Block,
    used: dict[int, Column],
    path: Path,
    options: TableOptions,
    tolerant: bool,
    chosen: Container[int],
) -> Table:
    special_rows.fill_merged(block)
    asides = special_rows.asides(block, used)
    left_out = {
        kind: [block.lines[at] for at, own in asides.items() if own is kind] for kind in (True, False)
    }
    block.drop(set(asides))
    table = _table_of(block, used, path, options, tolerant, chosen)
    if left_out[True]:
        table.tell(
            notice("total_row_unused", "Not used: a total or a summary of other lines."), left_out[True]
        )
    if left_out[False]:
        table.tell(notice("remark_row_unused", "Not used: a remark."), left_out[False])
    if notes := block.grid.looks.notes:
        table.tell(
            notice("comment_unused", "Not used: a comment or a text box."),
            [note.row for note in notes if note.row],
        )
    if unread := [name for name in block.grid.sheets if name != block.grid.sheet]:
        table.tell(notice("sheets_unused", "Sheets that are not used: {sheets}.", sheets=", ".join(unread)))
    for key in special_rows.grouped_keys(table) if table.lines else ():
        special_rows.carry_down(table, key, special_rows.group_starts(table, key))
    return table


def read_table(
    path: Path,
    columns: Sequence[Column],
    options: TableOptions | None = None,
    *,
    mapping: Mapping[str, str] | None = None,
    tolerant: bool = False,
    max_rows: int = limits.TABLE_ROWS,
    resolve: Resolver | None = None,
    optional: Container[str] = (),
    well_spelt: Callable[[str], bool] = lambda header: False,
) -> Table:
    """Read the table that has the given columns.

    `mapping` gives the user's own header for a column. `resolve` gets each other heading with the key that
    its name suggests, and has the last word. A required column may be absent if its key is `optional`.
    An unknown header that is `well_spelt` is not refused for being nearly a known one.
    A tolerant table collects the problems of its lines; any other raises the first.
    """
    options = options or TableOptions()
    by_key = {column.key: column for column in columns}
    choices = Choices.of(options.columns if mapping is None else mapping, columns, path)
    aliases = {alias: column.key for column in columns for alias in column.spellings()}

    def unmapped(heading: Heading) -> str | None:
        key = _key(heading, aliases)
        key = resolve(heading, key) if resolve else key
        return None if key in choices.keys or not heading.is_level else key

    def keys_of(headings: Sequence[Heading]) -> dict[int, str]:
        keys = {each.index: unmapped(each) for each in headings if each.text} | choices.among(headings)
        return {index: key for index, key in keys.items() if key}

    words = Vocabulary(lambda heading: choices.key(heading) or unmapped(heading))
    required = [column.key for column in columns if column.required and column.key not in optional]
    sources = [opened(grid, words, path) for grid in grids(path, options)]
    source = _choose(
        sources, [set(keys_of(each.header.headings).values()) for each in sources], set(required), path
    )
    headings = source.header.headings
    keys = keys_of(headings)
    choices.require(headings, path)
    if mapped := [headings[index] for index in keys if not headings[index].is_level]:
        raise no_levels(mapped, path)
    for key in required:
        if key not in keys.values():
            raise missing_column(by_key[key], headings, source.grid.sheet, path)
    for key in keys.values():
        if len(twins := [headings[index] for index, own in keys.items() if own == key]) > 1:
            raise _twin_columns(twins, by_key[key], path)
    block = block_of(source, words, path, max_rows)
    chosen = choices.among(block.headings)
    table = _lines_of(
        block, {index: by_key[key] for index, key in keys.items()}, path, options, tolerant, chosen
    )
    table.columns = by_key
    unused = [each for each in headings if each.index not in keys and each.index not in chosen]
    table.summaries = [each for each in unused if not each.is_level]
    refuse_near_misses(
        [each.text for each in unused if each.is_level and not well_spelt(each.text)],
        [alias for alias, key in aliases.items() if key not in {*table.cells, *choices.keys}],
        path,
    )
    if not table.lines:
        raise InputError(
            notice("table_without_rows", "the table has no rows"),
            msg("Add them under the header."),
            file=path,
        )
    return table
