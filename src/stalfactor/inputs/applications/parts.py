"""The rows of one block on one side: lines, totals, and rows of words."""

import itertools
import re
from dataclasses import dataclass, field, replace

from stalfactor.errors import InputError
from stalfactor.inputs import rows
from stalfactor.inputs.applications.contents import codes_in, has_code, is_none, rough
from stalfactor.inputs.applications.fields import BY_KEY, CLAIMED, JOINED
from stalfactor.inputs.applications.layout import LABELS, Layout, Slot
from stalfactor.inputs.applications.prose import amount_in
from stalfactor.inputs.applications.words import (
    CHANGE,
    DIFFERENCE,
    HOUSE,
    UNCHANGED,
    names_other_state,
    situation_word,
    split_situation,
)
from stalfactor.inputs.blocks import Block
from stalfactor.inputs.cells import Cell, as_text, is_figure, is_missing, slug
from stalfactor.inputs.columns import Column, Table
from stalfactor.inputs.grids import TableOptions
from stalfactor.inputs.tables import table_of
from stalfactor.messages import msg

_MAY_BE_TOTAL = re.compile(r"tot|so?u?m|samen", re.IGNORECASE)
_PLACEHOLDER = re.compile(r"0?|\W*(?:kies|maak|selecteer|choose|select)\D*", re.IGNORECASE)
_AMOUNTS = ("places", *CLAIMED)


@dataclass(frozen=True)
class Aside:
    """A row that is no line. `before` is the index of the line that follows it."""

    before: int
    line: int
    text: str
    kind: str = "words"  # or a total, other figures, a row without animals, the rest of a cell, or "kept"
    figures: dict[str, Cell] = field(default_factory=dict)
    covers: range | None = None  # the lines of a merged cell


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


def _is_total(cell: Cell) -> bool:
    return (
        isinstance(cell, str)
        and bool(_MAY_BE_TOTAL.search(cell))
        and bool(rows.TOTAL.search(slug(cell)))
        and not rows.FOOTNOTE.match(cell)
    )


def _only_total(cell: Cell) -> bool:
    """Whether a cell says 'total', and of what, but is no name such as Totaal Agro."""
    rest = rows.TOTAL.sub("", slug(HOUSE.sub("", as_text(cell))))
    return _is_total(cell) and (not rest or bool(situation_word(rest)) or has_code(cell))


class _Sorter:
    """Tells the lines of a block from its other rows."""

    def __init__(self, block: Block, used: dict[int, Column]) -> None:
        self.block = block
        self.at = {column.key: index for index, column in used.items()}
        self.last_amount = max(self.at[key] for key in _AMOUNTS if key in self.at)
        codes = block.stores[self.at["housing_code"]]
        self.coded = {cell for cell in set(codes) if has_code(cell)}
        self.last_coded = max(
            (index for index, cell in enumerate(codes) if cell in self.coded), default=len(codes)
        )

    def suspects(self) -> set[int]:
        """The rows without a code or a count, or with a word for a total."""
        found: set[int] = set()
        for index, store in enumerate(self.block.stores[: self.last_amount + 1]):
            distinct = set(store)
            odd = set(filter(_is_total, distinct))
            if index == self.at["housing_code"]:
                odd |= distinct - self.coded
            elif index == self.at["places"]:
                odd |= {cell for cell in distinct if not is_figure(cell)}
            found.update(itertools.compress(itertools.count(), map(odd.__contains__, store)) if odd else ())
        return found

    def _heads(self, index: int) -> bool:
        """Whether a row's code is the category of the code under it."""
        pair = self.block.stores[self.at["housing_code"]][index : index + 2]
        own, *below = (codes_in(as_text(cell)) for cell in pair)
        return bool(own and below and below[0]) and below[0][0][1].startswith(f"{own[0][1]}.")

    def _runs_on(self, index: int, text: str) -> bool:
        """Whether a row holds the rest of a description that did not fit the row above it."""
        pairs = zip(self.block.row(index), self.block.row(index - 1), strict=True)
        return (
            index > 0
            and text[:1].islower()
            and all(as_text(above) for cell, above in pairs if as_text(cell))
            and not (split_situation(text)[0] or CHANGE.search(slug(text)) or names_other_state(text))
        )

    def kind(self, index: int, counts: list[list[float]]) -> str:
        """What a suspect row is. `counts` are the places of the runs of lines that it might sum."""
        row = self.block.row(index)
        own = {key: row[at] for key, at in self.at.items() if not is_missing(row[at])}
        amounts = {key for key in _AMOUNTS if key in own and is_figure(own[key])}
        filled, text = [cell for cell in row if as_text(cell)], rows.wording(row)
        code, ahead = own.get("housing_code", ""), row[: self.last_amount + 1]
        if code in self.coded and not _is_total(code):
            if any(map(_only_total, ahead)) and "claimed_factor" not in amounts:
                return "total"
            if not amounts and self._heads(index):
                return "words"
            if "places" not in own and "house" not in own and rough(own.get("claimed_kg", "")) == 0:
                return "empty"  # of a list of all codes, in which some are filled in
            prose = len(filled) == 1 and (len(text.split()) > 6 or "=" in text)
            return "words" if not amounts and (prose or rows.FOOTNOTE.match(text)) else "line"
        if "scenario" in own:
            return "line"
        if any(map(_is_total, ahead)) and (amounts or len(text.split()) < 5):
            return "figures" if DIFFERENCE.search(slug(text)) else "total"
        nothing = amounts and all(rough(own[key]) == 0 for key in amounts)
        if nothing and not any(map(has_code, row)) and _PLACEHOLDER.fullmatch(as_text(code)):
            return "empty" if is_none(own.get("places", "")) else "line"
        if not amounts and not own and self._runs_on(index, text):
            return "rest"
        if not amounts:
            stated = [key for key in own if key not in (*LABELS, "situation")]
            if rows.FOOTNOTE.match(text) or (split_situation(text)[0] and "housing_code" not in own):
                return "words"
            return (
                "line"
                if any(has_code(own[key]) for key in stated)
                or (code and len(own) > 1 and index <= self.last_coded and not split_situation(text)[0])
                else "words"
            )
        words = rows.wording([cell for cell in filled if not is_figure(cell)])
        if "claimed_factor" not in amounts and (
            DIFFERENCE.search(slug(words))
            or (
                index > self.last_coded
                and situation_word(words)
                and "house" not in own.keys() - {key for key in own if not is_figure(own[key])}
                and "places" not in amounts
            )
        ):
            return "figures"
        # A merged label also covers the subtotal of its group.
        above = self.block.row(index - 1) if index else [""] * len(row)
        labels = {self.at.get(key) for key in ("farm", "house", "situation")}
        amount_columns = {self.at[key] for key in amounts}
        said = [
            at
            for at, cell in enumerate(row)
            if not is_missing(cell)
            and at not in amount_columns
            and not (at in labels and cell == above[at])
            and (at in self.at.values() or not is_figure(cell))
        ]
        if said or "claimed_factor" in amounts or not index:
            return "line"
        if "places" not in amounts:
            return "total" if "claimed_kg" in amounts else "line"
        alone = "claimed_kg" in amounts and "claimed_factor" in self.at
        return (
            "total"
            if any(sum(run) == rough(own["places"]) and len(run) > 1 - alone for run in counts)
            else "line"
        )


def _absent(layout: Layout, side: str) -> set[int]:
    """The rows in which only the other side has something."""
    stores = layout.block.stores
    own = [
        stores[slot.heading.index]
        for slot in layout.slots
        if slot.side == side
        and slot.key in ("housing_code", "techniques", "places", "claimed_kg", "scenario")
    ]
    theirs = [
        stores[slot.heading.index] for slot in layout.slots if slot.used and slot.side not in ("", side)
    ]
    if not side or not theirs:
        return set()
    counted = any(slot.side == side for slot in layout.having("places"))
    coded = any(slot.side == side for slot in layout.having("housing_code"))
    empty = is_none if coded or not counted else is_missing
    nothing = {cell for store in own for cell in set(store) if empty(cell)}
    return {
        index
        for index, cells in enumerate(zip(*own, strict=True))
        if nothing.issuperset(cells) and any(as_text(store[index]) for store in theirs)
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
                if rows.is_ditto(cell) and not rows.is_ditto(left[block.lines[index]])
            ]
    return found


def part_of(layout: Layout, side: str, options: TableOptions) -> Part:
    """The lines of one side as a table, with the other rows set aside."""
    block, used = _side_block(layout, side)
    spans = rows.fill_merged(block, {index for index, column in used.items() if column.summed})
    sorter, absent = _Sorter(block, used), _absent(layout, side)
    places = block.stores[sorter.at["places"]]
    asides: list[Aside] = []
    dropped: set[int] = set()
    since = [0, 0]  # the rows after the latest row that was no line, and after the latest caption
    for index in sorted(sorter.suspects() | absent):
        row = block.row(index)
        if index in absent or not any(map(as_text, row)):
            whole = layout.block.row(index) if side == "requested" else []
            if kept := [cell for cell in whole if UNCHANGED.search(as_text(cell))]:
                asides.append(Aside(index - len(dropped), block.lines[index], rows.wording(kept), "kept"))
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
            words = [cell for cell in row if kind != "total" or not is_figure(cell)]
            sums = kind == "total" or (
                kind == "words" and index > sorter.last_coded and not split_situation(rows.wording(row))[0]
            )
            if sums and not any(map(is_figure, figures.values())) and (amount := amount_in(row)) is not None:
                kind, figures = "total", {"claimed_kg": amount}
            asides.append(Aside(index - len(dropped), block.lines[index], rows.wording(words), kind, figures))
            dropped.add(index)
            since = [index + 1, index + 1 if kind == "words" else since[1]]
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
    for index, key in sideways:
        problem = msg("the ditto mark may mean the cell above it, or the other situation")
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
                    msg("one merged cell gives the places of several lines"), msg("Give each line its own.")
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
    return Part(layout, side, table, asides, unused)
