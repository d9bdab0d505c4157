"""Reading the rows of one table for one situation: lines, totals and rows of text."""

import itertools
from dataclasses import dataclass, field, replace
from operator import contains

from stalfactor.applications.applicant_words import UNCHANGED, split_situation
from stalfactor.applications.cell_cleaning import join_rows
from stalfactor.applications.cell_contents import has_code, is_none, rough
from stalfactor.applications.claim_columns import BY_KEY, JOINED
from stalfactor.applications.column_layout import Layout, Slot
from stalfactor.applications.row_kinds import Sorter
from stalfactor.applications.totals_in_text import amount_in
from stalfactor.errors import InputError
from stalfactor.messages import msg, notice
from stalfactor.tables import special_rows
from stalfactor.tables.blocks import Block
from stalfactor.tables.cells import Cell, as_text, is_figure, is_missing, slug
from stalfactor.tables.columns import Column, Table
from stalfactor.tables.grids import TableOptions
from stalfactor.tables.table_reader import table_of


@dataclass(frozen=True)
class Aside:
    """A row that is no line. `before` is the index of the line that follows it."""

    before: int
    line: int
    text: str
    # Or: total, summary (of a situation), figures, empty (of animals), rest (of a cell), kept (as it was).
    kind: str = "words"
    figures: dict[str, Cell] = field(default_factory=dict)
    covers: range | None = None  # the lines of a merged cell
    cells: tuple[Cell, ...] = ()  # of a row that may belong to a summary


@dataclass
class Part:
    """The lines of one side. The lists give what captions and totals say of each."""

    layout: Layout
    side: str
    table: Table
    asides: list[Aside]
    unused: list[tuple[Slot, list[Cell]]]
    situations: list[str] = field(default_factory=list)
    starts: set[int] = field(default_factory=lambda: {0})  # the lines that follow a caption
    answered: set[int] = field(default_factory=set)  # those that follow one which the user has explained
    farms: dict[int, str] = field(default_factory=dict)  # that captions name, by their first line

    def cells(self, key: str) -> list[Cell]:
        """A column's cells, which are empty if there is no such column."""
        return self.table.cells.get(key) or [""] * len(self.table.lines)


def _absent(layout: Layout, side: str) -> set[int]:
    """The rows in which only the other side has something."""
    stores = layout.block.stores
    slots = [
        slot
        for slot in layout.slots
        if slot.side == side
        and slot.key in ("housing_code", "techniques", "places", "claimed_kg", "scenario")
    ]
    own = [stores[slot.heading.index] for slot in slots]
    theirs = [
        stores[slot.heading.index] for slot in layout.slots if slot.used and slot.side not in ("", side)
    ]
    counted = any(slot.side == side for slot in layout.having("places"))
    coded = any(slot.side == side for slot in layout.having("housing_code"))
    if not side or not theirs or not (counted or coded):
        return set()
    # Beside a code for both sides, no animals is a count. The 0 kg of a formula is not.
    empty = [is_missing if slot.key != "claimed_kg" and not coded else is_none for slot in slots]
    nothing = [set(filter(test, set(store))) for test, store in zip(empty, own, strict=True)]
    return {
        index
        for index, cells in enumerate(zip(*own, strict=True))
        if all(map(contains, nothing, cells)) and any(as_text(store[index]) for store in theirs)
    }


def _side_block(layout: Layout, side: str) -> tuple[Block, dict[int, Column]]:
    """The block without the columns of the other side, and the columns that are used."""
    block = layout.block
    blank: list[Cell] = [""] * len(block.lines)
    mine = [not layout.sides or slot.side in ("", side) for slot in layout.slots]
    own = replace(block)
    own.width, own.stores = (
        block.width,
        [
            (list(store) if side else store) if keep else blank
            for store, keep in zip(block.stores, mine, strict=True)
        ],
    )
    used: dict[int, Column] = {}
    for slot in itertools.compress(layout.slots, mine):
        if slot.used:
            column = BY_KEY[slot.key]
            used[slot.heading.index] = (
                replace(column, key=f"{slot.key}+{len(used)}") if column in used.values() else column
            )
    return own, used


def _sideways(layout: Layout, side: str, block: Block, used: dict[int, Column]) -> list[tuple[int, str]]:
    """The ditto marks on the right-hand side that may point to the left: their row and their key."""
    found = []
    for slot in layout.having("housing_code", *JOINED) if [side] == layout.sides[1:] else ():
        twins = [each.heading.index for each in layout.having(slot.key) if each.side == layout.sides[0]]
        if slot.side == side and twins:
            left = dict(zip(layout.block.lines, layout.block.stores[twins[0]], strict=True))
            found += [
                (index, used[slot.heading.index].key)
                for index, cell in enumerate(block.stores[slot.heading.index])
                if special_rows.is_ditto(cell) and not special_rows.is_ditto(left[block.lines[index]])
            ]
    return found


def _captioned(asides: list[Aside], count: int) -> list[Aside]:
    """A row that opens a situation is a caption, and the total of the lines up to the next such row."""
    stops = iter([*(each.before for each in asides if each.kind == "opening"), count][1:])
    found = []
    for each in asides:
        if each.kind != "opening":
            found.append(each)
            continue
        stop, caption = (
            next(stops),
            " ".join(filter(lambda word: not special_rows.TOTAL.search(slug(word)), each.text.split())),
        )
        found.append(Aside(each.before, each.line, caption))
        if rough(each.figures.get("claimed_kg", "")) is not None or caption != each.text:
            found.append(replace(each, kind="total", covers=range(each.before, stop)))
    return found


def _tell_uncounted(layout: Layout, table: Table, absent: set[int], at: dict[str, int]) -> None:
    """Beside a code for both sides, an empty count is no animals. A 0 on other lines makes that a doubt."""
    stores = layout.block.stores
    codes, counts = stores[at["housing_code"]], stores[at["places"]]
    if any(slot.side for slot in layout.having("housing_code")):
        return
    blank = [index for index in sorted(absent) if not as_text(counts[index]) and has_code(codes[index])]
    held = [stores[slot.heading.index] for slot in layout.having("places") if slot.side == "permitted"]
    if blank := [index for index in blank if any(rough(store[index]) for store in held)]:
        nil = {cell for cell in set(counts) if as_text(cell) and is_none(cell)}
        written = any(cell in nil and has_code(code) for code, cell in zip(codes, counts, strict=True))
        text = notice(
            "request_without_count",
            "The request has no count here, which is read as no animals. If they stay, fill it in.",
        )
        table.tell(text, [layout.block.lines[index] for index in blank], doubt=written)


def part_of(layout: Layout, side: str, options: TableOptions) -> Part:
    """The lines of one side as a table, with the other rows set aside."""
    block, used = _side_block(layout, side)
    spans = special_rows.fill_merged(block, {index for index, column in used.items() if column.summed})
    if not side:
        where = {column.key: index for index, column in used.items()}
        join_rows(block, where["housing_code"], where["places"])
    sorter, absent = Sorter(block, used), _absent(layout, side)
    places = block.stores[sorter.at["places"]]
    asides: list[Aside] = []
    dropped: set[int] = set()
    since = [0, 0]  # the rows after the latest row that was no line, and after the latest caption
    for index in sorted(sorter.suspects() | absent):
        row = block.row(index)
        if index in absent or not any(map(as_text, row)):
            whole = layout.block.row(index) if side == "requested" else []
            if kept := [cell for cell in whole if UNCHANGED.search(as_text(cell))]:
                asides.append(
                    Aside(index - len(dropped), block.lines[index], special_rows.wording(kept), "kept")
                )
            dropped.add(index)
            continue
        bare = not as_text(row[sorter.at["housing_code"]]) and index - since[0] < 1_000
        runs = [
            [rough(places[at]) or 0 for at in range(max(start, index - 1_000), index) if at not in dropped]
            for start in {0, *since}
            if bare
        ]
        if (kind := sorter.kind(index, runs)) != "line":
            figures: dict[str, Cell] = {
                key: row[sorter.at[key]] for key in ("places", "claimed_kg") if key in sorter.at
            }
            words = [
                cell for cell in row if kind not in ("total", "summary", "opening") or not is_figure(cell)
            ]
            sums = kind == "total" or (kind == "words" and index > sorter.last_coded)
            if sums and not any(map(is_figure, figures.values())) and (amount := amount_in(row)) is not None:
                named = kind == "words" and split_situation(special_rows.wording(row))[0]
                kind, figures = "summary" if named else "total", {"claimed_kg": amount}
            aside = Aside(
                index - len(dropped), block.lines[index], special_rows.wording(words), kind, figures
            )
            loose = kind == "words" or (kind == "figures" and sorter.compares)
            asides.append(replace(aside, cells=tuple(layout.block.row(index))) if loose else aside)
            dropped.add(index)
            since = [index + 1, index + 1 if kind in ("words", "opening") else since[1]]
    merged = [
        (
            used[at].key,
            [block.lines[index] for index in span if index not in dropped],
            block.stores[at][span[0]],
        )
        for at, span in spans
        if span[0] not in dropped
    ]
    block.drop(dropped)
    sideways = _sideways(layout, side, block, used)
    table = table_of(block, used, layout.path, options, True, ())
    if side == "requested" and not any(slot.side for slot in layout.having("places")):
        codes = layout.block.stores[sorter.at["housing_code"]]
        if blank := [layout.block.lines[at] for at in sorted(absent) if not as_text(codes[at])]:
            text = notice(
                "request_without_code",
                "The request has no code here. Write the code if the line stays, or a dash if it goes.",
            )
            table.tell(text, blank, doubt=True)
    elif side == "requested":
        _tell_uncounted(layout, table, absent, sorter.at)
    for index, key in sideways:
        problem = notice(
            "unclear_ditto_mark", "the ditto mark may mean the cell above it, or the other situation"
        )
        table.fail(index, InputError(problem, msg("Write the value out.")), key)
    position = {line: index for index, line in enumerate(table.lines)} if merged else {}
    for key, lines, cell in merged:
        covered = range(position[lines[0]], position[lines[-1]] + 1)
        if len(covered) > 1 and key == "claimed_kg":
            table.cells[key][covered[0]] = ""
            asides.append(Aside(covered.stop, lines[0], "", "total", {key: cell}, covered))
        for index in covered if len(covered) > 1 and key == "places" else ():
            table.fail(
                index,
                InputError(
                    notice("merged_places", "one merged cell gives the places of several lines"),
                    msg("Give each line its own."),
                ),
                key,
            )
    unused = [
        (slot, block.stores[slot.heading.index])
        for slot in layout.slots
        if not slot.used
        and slot.heading.label in table.others
        and (not layout.sides or slot.side in ("", side))
    ]
    return Part(layout, side, table, _captioned(asides, len(table.lines)), unused)
