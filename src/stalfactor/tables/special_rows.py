"""Total and remark rows, merged cells, ditto marks, group labels, and hidden or struck rows."""

import bisect
import itertools
import re
from collections.abc import Sequence

from stalfactor.errors import InputError
from stalfactor.messages import msg, notice
from stalfactor.tables.blocks import Block
from stalfactor.tables.cells import Cell, as_text, is_figure, is_missing, slug
from stalfactor.tables.columns import NUMERIC, Column, Table

_TOTAL = re.compile(
    r"(?:^|_)(?:(?:sub|eind|tussen|grand|stal|bedrijfs)?tota(?:al|le|len|l|ls)|som|sum|samen)(?:_|$)|"
    r"^totaal|^tot$"
)
_SUMMARY = re.compile(
    r"^(?:gemiddeld|gem$|mean|average|avg|mediaa?n|(?:min|max)(?:imum)?$|sd$|st_?dev|standaard_?[ad])"
)
FOOTNOTE = re.compile(
    r"[*#†¹²³⁴]|\(?\d\)|\[\d\]|\(\*|(?:n\.?b\b|noot|note|opm|"
    r"bron|source|toelichting|let op|voetnoot|legenda)",
    re.IGNORECASE,
)
_DITTO = frozenset(('"', "''", '""', ",,", "„", "”", "“", "〃", "idem", "idem.", "id.", "ditto", "dito"))


def _wording(row: Sequence[Cell]) -> str:
    """The cells of a row as one short text."""
    return " ".join(" ".join(map(as_text, row)).split())[:200]


def is_ditto(cell: Cell) -> bool:
    """Whether a cell says 'the same'."""
    return isinstance(cell, str) and cell.strip().casefold() in _DITTO


def fill_merged(block: Block) -> None:
    """Give a merged cell's value to each of its rows."""
    for top, left, bottom, _ in block.grid.looks.merges:
        rows = range(bisect.bisect_left(block.lines, top), bisect.bisect_right(block.lines, bottom))
        if len(rows) > 1 and left < len(block.stores) and block.lines[rows[0]] == top:
            store = block.stores[left]
            store[rows.start : rows.stop] = [store[rows[0]]] * len(rows)


def fill_dittos(table: Table) -> None:
    """Read a ditto mark as the cell above it."""
    for key, store in table.cells.items():
        if table.columns[key].kind in (*NUMERIC, "moment"):
            continue
        marks = {
            cell for cell in set(store) if isinstance(cell, str) and not cell.isdecimal() and is_ditto(cell)
        }
        rows = [index for index, cell in enumerate(store) if cell in marks] if marks else []
        for index in rows:
            if index and as_text(store[index - 1]):
                store[index] = store[index - 1]
            else:
                store[index] = ""
                table.fail(
                    index,
                    InputError(
                        notice("ditto_without_cell", "the ditto mark has nothing above it"),
                        msg("Write the value out."),
                    ),
                    key,
                )
        if rows:
            text = notice(
                "ditto_mark_read",
                "A ditto mark under '{header}' is read as the cell above it.",
                header=table.headers[key],
            )
            table.tell(text, (table.lines[index] for index in rows))


def written_once(labels: Sequence[str], starts: set[int]) -> bool:
    """Whether labels stand only at the top of their groups: the first is there, and none is repeated."""
    pairs = enumerate(itertools.pairwise(labels), start=1)
    return bool(labels[0]) and not any(
        label and label == above and index not in starts for index, (above, label) in pairs
    )


def carry_down(table: Table, key: str, starts: set[int]) -> None:
    """Give a label that is written once to the rest of its group. No group runs past one of the `starts`."""
    store = table.cells[key]
    texts = {cell: as_text(cell).casefold() for cell in set(store)}
    if all(texts.values()):
        return
    labels = [texts[cell] for cell in store]
    # A merged cell is written once, and shows where its group ends.
    own = [merge for merge in table.grid.looks.merges if merge.left == table.headings[key].index]
    spans = [
        range(bisect.bisect_right(table.lines, each.top), bisect.bisect_right(table.lines, each.bottom))
        for each in own
    ]
    starts = starts | {at for span in spans if span for at in (*span, span.stop)}
    first = next((index for index, label in enumerate(labels) if label), 0)
    if not written_once(labels[first:], {start - first for start in starts}) or (
        first and first not in starts
    ):
        return
    carried: list[int] = []
    latest: Cell = ""
    for index, label in enumerate(labels):
        if label or index in starts:
            # A cross ticks its own line, and a dash says that its own line has no value.
            ticked = label == "x" and table.columns[key].kind == "flag"
            latest = "" if ticked or is_missing(label) else store[index]
        elif latest != "":
            store[index] = latest
            carried.append(table.lines[index])
    if carried:
        table.tell(
            notice(
                "label_carried_down",
                "An empty cell under '{header}' takes the label above it.",
                header=table.headers[key],
            ),
            carried,
        )


def group_starts(table: Table, key: str) -> set[int]:
    """The rows at which a wider group begins: one that stands to the left, or anywhere for a yes or no."""
    column, starts = table.columns[key], set()
    for wider in column.within.split():
        if wider in table.headings and (
            table.headings[wider].index < table.headings[key].index or column.kind == "flag"
        ):
            pairs = enumerate(itertools.pairwise(table.cells[wider]), start=1)
            starts |= {index for index, (above, cell) in pairs if cell != above and as_text(cell)}
    return starts


def grouped_keys(table: Table) -> list[str]:
    """The keys of the labels that may be written once, the widest first."""
    keys = [key for key in table.headings if table.columns[key].grouped]
    return sorted(keys, key=lambda key: (table.columns[key].kind == "flag", table.headings[key].index))


def asides(block: Block, used: dict[int, Column]) -> dict[int, bool]:
    """The rows that sum up the others (True) or comment on them (False), in a table of figures.

    Other words between the lines may be a caption that sets them apart, so they stay, and are refused.
    """
    needed = [index for index, column in used.items() if column.required]
    figures = [index for index in needed if used[index].kind not in ("text", "name", "list", "flag")]
    if not figures:
        return {}
    suspects: set[int] = set()
    for index in needed:
        store = block.stores[index]
        if (
            index in figures
            and not block.grid.sheet
            and store
            and all(str(pick(store))[:1].isdigit() for pick in (min, max))
        ):
            continue
        odd = {cell for cell in store if isinstance(cell, str) and not cell[:1].isdigit()}
        odd = {cell for cell in odd if _sums_up(cell) or not any(map(str.isdigit, cell))}
        if index not in figures:
            odd = {cell for cell in odd if not as_text(cell) or _sums_up(cell)}
        suspects.update(itertools.compress(itertools.count(), map(odd.__contains__, store)) if odd else ())
    last = len(block.lines) - 1
    while last >= 0 and not any(map(is_figure, block.row(last))):
        suspects.add(last)
        last -= 1
    found = {}
    for position in sorted(suspects):
        row = block.row(position)
        filled = [cell for cell in row if as_text(cell)]
        if any(map(_sums_up, filled[:3])):
            found[position] = True
        elif not any(map(is_figure, filled)) and (
            FOOTNOTE.match(_wording(row)) or (position > last and len(_wording(row).split()) > len(filled))
        ):
            found[position] = False
    return found


def _sums_up(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_TOTAL.search(slug(cell)) or _SUMMARY.search(slug(cell)))


def too_short() -> InputError:
    """The problem of a line of aligned text that lacks a cell."""
    problem = notice("line_too_short", "the line has fewer cells than the header")
    return InputError(problem, msg("Write NA for a value that is missing."))


def too_long() -> InputError:
    """The problem of a line of text with a cell too many."""
    problem = notice("line_too_long", "the line has more cells than the header")
    return InputError(problem, msg("Put quotes around a cell that holds the delimiter or a decimal comma."))


def check_widths(table: Table, block: Block) -> None:
    """Refuse the lines of text whose cells may have moved to other columns."""
    if block.short:
        for index in (index for index, line in enumerate(block.lines) if line in block.short):
            table.fail(index, too_short())
    if block.grid.sheet or len(block.stores) == block.width:
        return
    # Words after a last column of numbers are a remark in the margin: a shift would have put a number there.
    last = next((key for key, each in table.headings.items() if each.index == block.width - 1), "")
    closed = bool(last) and table.columns[last].kind in NUMERIC
    for index, extra in enumerate(zip(*block.stores[block.width :], strict=True)):
        filled = [cell for cell in extra if as_text(cell)]
        if filled and not (closed and not any(is_figure(cell) or is_missing(cell) for cell in filled)):
            table.fail(index, too_long())


def tell_hidden(table: Table) -> None:
    """Say what was read although the sheet hides it."""
    looks = table.grid.looks
    if hidden := [line for line in table.lines if line in looks.hidden_rows] if looks.hidden_rows else []:
        table.tell(notice("hidden_rows_counted", "Hidden in the sheet, and counted all the same."), hidden)
    for heading in table.headings.values():
        if heading.index in looks.hidden_columns:
            table.tell(
                notice(
                    "hidden_column_used",
                    "The column '{header}' is hidden, and used all the same.",
                    header=heading.label,
                )
            )


def tell_looks(table: Table) -> None:
    """The same, and what was read although it is struck out."""
    tell_hidden(table)
    looks, columns = table.grid.looks, {heading.index for heading in table.headings.values()}
    if struck := sorted(
        {line for line, column in looks.struck if column in columns}.intersection(table.lines)
    ):
        table.tell(
            notice("struck_rows_counted", "Struck out in the sheet, and counted all the same."), struck
        )
