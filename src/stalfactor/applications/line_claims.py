"""From the cells of lines to claims. Nothing is guessed here: the columns and the rows are known."""

import bisect
import re
from decimal import Decimal
from functools import lru_cache
from itertools import repeat
from pathlib import Path

from stalfactor.applications.cell_contents import codes_in, is_none, is_product, rough
from stalfactor.applications.claim_columns import BY_KEY, JOINED
from stalfactor.applications.claim_values import Values, claims_from
from stalfactor.applications.column_layout import TIMES, Slot
from stalfactor.applications.header_meanings import REMARK, REMOVAL, says
from stalfactor.applications.line_rows import Part
from stalfactor.applications.word_lists import is_in, situation_word
from stalfactor.errors import InputError
from stalfactor.messages import msg, notice
from stalfactor.schemas.claims import Claim
from stalfactor.tables import special_rows
from stalfactor.tables.cells import Cell, as_text, is_figure
from stalfactor.tables.columns import Column, Table
from stalfactor.tables.grids import SPACES, TableOptions

_KG = r"(?:,-+ ?)?(?:kg\.?(?: ?nh[3₃])?{}(?:(?: ?/ ?| per )(?:j|jr|jaar|y|yr|year)\.?)?)?"
# A figure with its column's own unit, or with the mark of a footnote. '10³' may be a power.
_DECORATED = {
    key: re.compile(rf"(?!10[¹²³⁴])(\d[\d.,]*?) ?(?:{unit}|[¹²³⁴][⁾)]?|(?<= )\(?\d\))", re.IGNORECASE)
    for key, unit in {
        "places": r"(?:stuks?|st|dieren|(?:dier)?plaatsen|dpl?|animals|places)\.?",
        "claimed_factor": _KG.format(r"(?:(?: ?/ ?| per )(?:dier|dierplaats|plaats|dpl?|place))?"),
        "claimed_kg": _KG.format(""),
    }.items()
}


@lru_cache(maxsize=1_000)
def _both(*texts: str | None) -> str:
    """What two columns of techniques or the like say together."""
    return " + ".join(dict.fromkeys(text for text in texts if text and not is_none(text)))


def _meant(slot: Slot, cell: str) -> str:
    """A figure without its unit, and a tick as the code or the scrubber that it stands under."""
    text = as_text(cell)
    if slot.key in _DECORATED and (found := _DECORATED[slot.key].fullmatch(text)):
        return found[1].replace(".", "") if ",-" in text else found[1]
    if slot.key in JOINED and is_in(text.casefold(), "ticks"):
        codes = codes_in(slot.heading.text)
        if len(codes) == 1:
            return codes[0][1]
        return "luchtwasser" if says("mere_scrubber", slot.heading.own) else cell
    return cell


def _store(part: Part, slot: Slot) -> list[Cell]:
    store = part.column(slot, part.rows)
    if slot.key in _DECORATED or slot.key in JOINED:
        worded = (cell for cell in set(store) if isinstance(cell, str) and not cell[-1:].isdecimal())
        meant: dict[Cell, Cell] = {cell: new for cell in worded if (new := _meant(slot, cell)) != cell}
        store = [meant.get(cell, cell) for cell in store] if meant else store
    if slot.key == "housing_code" and part.codes:
        store = [part.codes.get(row, cell) for row, cell in zip(part.rows, store, strict=True)]
    return store


def _fill_merged(part: Part, table: Table) -> None:
    """A merged cell holds for each of its lines. An amount would then count twice."""
    keys = {heading.index: key for key, heading in table.headings.items()}
    for top, left, bottom, _ in part.sheet.grid.looks.merges:
        own = range(bisect.bisect_left(part.rows, top), bisect.bisect_right(part.rows, bottom))
        if left not in keys or bottom == top or not own or top in part.layout.block.header:
            continue
        key, first = keys[left], part.sheet.rows.get(top, [])[left : left + 1]
        if not table.columns[key].summed:
            table.cells[key][own.start : own.stop] = (first or [""]) * len(own)
        for index in own if table.columns[key].summed and len(own) > 1 and any(first) else ():
            table.cells[key][index] = ""
            if key == "places":
                problem = notice("merged_count", "the count is merged over several lines")
                table.fail(index, InputError(problem, msg("Give each line its own number.")), key)


def _check_widths(part: Part, table: Table) -> None:
    """In text, the cells of a line may have moved to other columns."""
    grid, named = part.sheet.grid, [slot for slot in part.layout.slots if slot.heading.text]
    width = max(map(len, map(part.sheet.rows.__getitem__, part.layout.block.header)), default=0)
    if not grid.delimiter or not named or (grid.delimiter != SPACES and len(part.layout.slots) == width):
        return
    for index, row in enumerate(map(part.sheet.rows.__getitem__, part.rows)):
        extra = [cell for cell in row[width:] if as_text(cell)]
        if grid.delimiter == SPACES and len(row) < width:
            table.fail(index, special_rows.too_short())
        elif extra and grid.delimiter != "\t" and (any(map(is_figure, extra)) or named[-1].kind != "figure"):
            table.fail(index, special_rows.too_long())


def _witnesses(part: Part) -> list[list[Cell]]:
    """The other figures of a sheet may prove its decimal mark, and so does the arithmetic."""
    seen = [
        slot.sample for slot in part.layout.slots if slot.kind == "figure" and slot.key not in ("id", "house")
    ]
    amounts = [part.slot(key) for key in ("claimed_kg", "places", "claimed_factor")]
    if all(amounts):
        kg, places, factor = (slot for slot in amounts if slot)
        dotted = [
            rough(cell) if isinstance(cell, str) and re.search(r"\.\d{3}$", cell) else None
            for cell in kg.sample
        ]
        seen += [["0,5"]] * is_product(dotted, places.numbers, factor.numbers)
    return seen


def table_of(part: Part, path: Path, options: TableOptions) -> Table:
    """The used cells of a part, with labels that are written once given to each of their lines."""
    table = Table(path, {}, options, part.sheet.grid, True, part.rows, witnesses=_witnesses(part))
    for slot in (each for each in part.slots if each.used):
        key = f"{slot.key}+{slot.heading.index}" if slot.key in table.cells else slot.key
        table.columns[key] = BY_KEY.get(slot.key) or Column(TIMES, "count")
        table.cells[key], table.headings[key] = _store(part, slot), slot.heading
    if part.carried:
        text = notice(
            "code_carried_down",
            "A line without a code has the factor of the line above it, and takes its code.",
        )
        table.tell(text, part.carried)
    _fill_merged(part, table)
    _check_widths(part, table)
    # Beside another situation, 'the same' may as well point to the left.
    beside = {key: table.cells.pop(key) for key in ["housing_code"] if part.side == "requested"}
    special_rows.fill_dittos(table)
    table.cells |= beside
    for key in special_rows.grouped_keys(table) if part.rows else ():
        if key != "situation" or _names_request(table.cells[key]):
            special_rows.carry_down(table, key, special_rows.group_starts(table, key))
    special_rows.tell_hidden(table)
    part.situations = table.cells.pop("situation", [])
    return table


def _names_request(cells: list[Cell]) -> bool:
    """Unless a column does, its empty cells may as well mean the request."""
    return any(situation_word(as_text(cell)) != "permitted" for cell in set(cells) if as_text(cell))


def _values(table: Table, first: int) -> Values:
    values = {key: table.values(key) for key in table.cells}
    for index, problems in table.problems.items():
        # A fault of the whole line may have moved its numbers to other columns.
        for column in values.values() if any(not each.place for each in problems) else ():
            column[index] = column[index] if isinstance(column[index], str) else None
    for extra in [key for key in values if "+" in key]:
        key = extra.partition("+")[0]
        values[key] = list(map(_both, values[key], values.pop(extra)))
    if TIMES in values:
        pairs = zip(values["places"], values[TIMES], strict=True)
        values["places"] = [None if None in pair else pair[0] * pair[1] for pair in pairs]
    ids = values.get("id", [None] * len(table.lines))
    return values | {"id": [each or str(number) for number, each in enumerate(ids, start=first)]}


def claims_of(part: Part, table: Table, first: int) -> list[Claim]:
    """The claim of each line. Ids count from `first`, and the situations are still to be given."""
    grid, values = table.grid, _values(table, first)
    start = f"sheet {grid.sheet}, row " if grid.sheet else "line "
    values["place"] = [str(grid.place(row)) if grid.document else f"{start}{row}" for row in part.rows]
    unused = (slot for slot in part.slots if not slot.used and (slot.heading.text or slot.kind))
    texts = {slot: list(map(as_text, part.column(slot, part.rows))) for slot in unused}
    species = (
        own for slot, own in texts.items() if slot.key in ("", REMARK) and says("species", slot.heading.own)
    )
    removals = (own for slot, own in texts.items() if slot.key == REMOVAL and not slot.strange)
    values["animals"] = [" ".join(each).strip()[:200] for each in zip(*species, strict=True)]
    values["removals"] = [
        tuple(Decimal(f"{pct:g}") for pct in map(rough, each) if pct) for each in zip(*removals, strict=True)
    ]
    values["others"] = list(
        zip(*(zip(repeat(slot.heading.label), own) for slot, own in texts.items()), strict=True)
    )
    return claims_from(values, table.problems)
