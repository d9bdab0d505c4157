"""Which rows of a block are lines, for each situation that stands in it."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from operator import itemgetter

from stalfactor.applications.cell_contents import CODE, codes_in, rough
from stalfactor.applications.claim_columns import CLAIMED
from stalfactor.applications.column_layout import Layout, Slot
from stalfactor.applications.ledger import Ledger, Sheet
from stalfactor.applications.word_lists import HARMLESS, NAMING, has, is_in, loose_words, unknown, words
from stalfactor.schemas.claims import Claim
from stalfactor.tables.cells import Cell, as_text, is_figure

_NIL = re.compile(r"[-–—]*|n\.?v\.?t\.?|geen|none")
_ADDED = re.compile(r"\+|i\.?c\.?m\b|in combinatie met", re.IGNORECASE)


@dataclass(eq=False)
class Part:
    """The lines of a block, or those of one situation where two stand side by side."""

    layout: Layout
    side: str
    rows: list[int] = field(default_factory=list)
    nil: list[int] = field(default_factory=list)  # rows that say that there are no animals
    codes: dict[int, str] = field(default_factory=dict)  # of the rows whose code stands in another row too
    joined: list[int] = field(default_factory=list)  # those other rows
    carried: list[int] = field(default_factory=list)  # rows that take the code of the line above
    situations: list[Cell] = field(default_factory=list)  # of its lines, if it has a column for them
    claims: list[Claim] = field(default_factory=list)  # one for each of `rows`

    @property
    def sheet(self) -> Sheet:
        """Where it stands."""
        return self.layout.block.sheet

    @cached_property
    def slots(self) -> list[Slot]:
        """Its own columns, and those that it shares and has none of its own for."""
        own = {slot.key for slot in self.layout.slots if slot.side and slot.side == self.side and slot.used}
        shared = (slot for slot in self.layout.slots if slot.side or slot.key not in own)
        return [slot for slot in shared if slot.side in ("", self.side)]

    def slot(self, key: str) -> Slot | None:
        """The column that gives a field."""
        return next((slot for slot in self.slots if slot.key == key), None)

    def cell(self, row: int, key: str) -> Cell:
        """What a row has for a field."""
        slot, cells = self.slot(key), self.sheet.rows.get(row, [])
        return cells[slot.heading.index] if slot and slot.heading.index < len(cells) else ""

    def texts(self, row: int) -> dict[Slot, str]:
        """What a row has in its columns."""
        filled = self.sheet.filled(row)
        return {slot: filled[slot.heading.index] for slot in self.slots if slot.heading.index in filled}

    @property
    def covered(self) -> list[int]:
        """The rows that it accounts for."""
        return [*self.rows, *self.nil, *self.joined]

    def column(self, slot: Slot, rows: list[int]) -> list[Cell]:
        """The cells of a column in some rows."""
        at = slot.heading.index
        with suppress(IndexError):
            return list(map(itemgetter(at), map(self.sheet.rows.__getitem__, rows)))
        return [row[at] if at < len(row) else "" for row in map(self.sheet.rows.__getitem__, rows)]


def numbers_columns(texts: dict[int, str]) -> bool:
    """Whether a row is '1, 2, 3' or 'A, B, C', as stands under some headers."""
    starts = [text.strip("()")[:1].casefold() for text in texts.values()][:3]
    return starts in (["1", "2", "3"], ["a", "b", "c"]) and all(len(text) < 6 for text in texts.values())


def _is_nil(cell: Cell) -> bool:
    """Whether a cell is empty or says 'none'. 'Unknown' is not that."""
    text = as_text(cell).casefold()
    return bool(_NIL.fullmatch(text)) or rough(cell) == 0 or is_in(text, "lapses")


def _has_no_animals(part: Part, row: int) -> bool:
    """Whether a row says that it has no animals in this part, and claims no kg for them."""
    code, count, kg = (part.cell(row, key) for key in ("housing_code", "places", "claimed_kg"))
    own, counts = part.slot("housing_code"), part.slot("places")
    if part.side and counts and not counts.side:  # the count is shared, so only the code can say it
        return bool(as_text(code)) and _is_nil(code) and _is_nil(kg)
    if not _is_nil(kg) or not _is_nil(count):
        return False
    if part.side:  # a code of its own with an empty count is a line that lacks its count
        return bool(as_text(count) or _is_nil(code) or (own and not own.side))
    if codes_in(as_text(code)):  # a form may list every code, and one with a house lacks its count
        return (
            not (part.layout.is_plain or as_text(count) or as_text(part.cell(row, "house")))
            and rough(kg) == 0
        )
    return not part.layout.is_plain and 0 in (rough(kg), rough(count))


def _sums(part: Part, row: int) -> bool:
    """Whether a row calls itself a total."""
    own = part.texts(row)
    code, count = (as_text(part.cell(row, key)) for key in ("housing_code", "places"))
    if (count and code and not is_figure(count)) or (
        codes_in(code) and is_figure(part.cell(row, "claimed_factor"))
    ):
        return False
    return any(has(words(text)[:2], "totals") for slot, text in own.items() if slot.key != "farm" or not code)


def _is_line(part: Part, row: int) -> bool:
    """Whether a row without a known code is a line all the same, and no total or remark."""
    own = {slot.key: text for slot, text in part.texts(row).items()}
    if part.layout.is_plain:
        return bool(own.keys() & {"places", "scenario"}) and bool(own.keys() - {"places", "claimed_kg"})
    among = row - 1 in (*part.rows[-1:], *part.joined[-1:], *part.layout.block.header[-1:])
    among = among or bool(codes_in(as_text(part.cell(row + 1, "housing_code"))))
    if not among or not is_figure(own.get("places", "")):
        return "scenario" in own or (among and bool(codes_in(own.get("techniques", ""))))
    label = loose_words(part.sheet.text(row))[:1]  # 'Kenmerk' or 'Vergund' starts no line
    named = own.keys() - {"places", "claimed_kg"} and unknown(label, *HARMLESS, *NAMING, "difference")
    beside = part.side and codes_in(part.sheet.text(row))  # a line of the other situation
    return bool(named or beside) or is_figure(own.get("claimed_factor", ""))


def _sort_uncounted(part: Part, row: int, code: str) -> None:
    """A code without figures belongs to the line above or below it, heads some lines, or lacks its count."""
    below, first = as_text(part.cell(row + 1, "housing_code")), codes_in(code)[0][1]
    if part.rows[-1:] == [row - 1] and _ADDED.match(code) and len(part.sheet.filled(row)) == 1:
        part.codes[row - 1] = f"{as_text(part.cell(row - 1, 'housing_code'))} {code}"
        part.joined.append(row)
    elif CODE.match(code) and not below and is_figure(part.cell(row + 1, "places")):
        part.codes[row + 1] = code
        part.joined.append(row)
    elif CODE.match(code) and not any(each.startswith(f"{first}.") for _, each in codes_in(below)):
        part.rows.append(row)


def _sort(part: Part, row: int) -> None:
    """Place a row that is not simply a code with a count."""
    code, factor = as_text(part.cell(row, "housing_code")), part.cell(row, "claimed_factor")
    counted = as_text(part.cell(row, "places")) or any(is_figure(part.cell(row, key)) for key in CLAIMED)
    if _sums(part, row) or numbers_columns(part.sheet.filled(row)):
        return
    if _has_no_animals(part, row):
        part.nil += [row] * any(codes_in(text) or text == "0" for text in part.sheet.filled(row).values())
    elif codes_in(code) and not counted:
        _sort_uncounted(part, row, code)
    elif codes_in(code) or row in part.codes or _is_line(part, row):
        same = (
            part.rows[-1:] == [row - 1]
            and is_figure(factor)
            and factor == part.cell(row - 1, "claimed_factor")
        )
        if same and not code and row not in part.codes and not part.layout.is_plain:
            part.carried.append(row)
            part.codes[row] = part.codes.get(row - 1) or as_text(part.cell(row - 1, "housing_code"))
        part.rows.append(row)


def parts_of(layout: Layout, ledger: Ledger) -> Iterator[Part]:
    """The parts of a block that have a column of codes and one of places."""
    sheet, body = layout.block.sheet, layout.block.body
    said = {row: ledger.answers.get(sheet.row_ids[row], "") for row in body} if ledger.corrects_rows else {}
    for part in (Part(layout, side) for side in layout.sides):
        code, places = part.slot("housing_code"), part.slot("places")
        if not code or not places:
            continue
        codes, counts = part.column(code, body), part.column(places, body)
        coded = {cell for cell in set(codes) if CODE.match(as_text(cell))}
        counted = {cell for cell in set(counts) if is_figure(cell) and not (part.side and rough(cell) == 0)}
        labels = {
            cell for slot in part.slots if slot.key in ("id", "house") for cell in part.column(slot, body)
        }
        summing = {
            cell
            for cell in labels
            if isinstance(cell, str) and not cell.isdecimal() and "tota" in cell.casefold()
        }
        for row, own, count in zip(body, codes, counts, strict=True):
            plain = (
                own in coded and count in counted and summing.isdisjoint(sheet.rows[row] if summing else ())
            )
            if plain or said.get(row, "") == "line":
                part.rows.append(row)
            elif said.get(row) != "leave_out":
                _sort(part, row)
        yield part
