"""From the cells of lines to claims. Nothing is guessed here: the columns and the rows are known."""

import bisect
import re
from collections.abc import Iterator, Mapping
from decimal import Decimal
from functools import lru_cache
from pathlib import Path
from typing import Any

from stalfactor.applications.cell_contents import codes_in, is_none, is_product, rough
from stalfactor.applications.claim_columns import BY_KEY, COLUMNS, JOINED, NAMES, VARIANTS
from stalfactor.applications.column_layout import TIMES, Slot
from stalfactor.applications.header_meanings import REMARK, REMOVAL, says
from stalfactor.applications.line_rows import Part
from stalfactor.applications.word_lists import is_in, situation_word
from stalfactor.errors import InputError
from stalfactor.messages import Message, Notice, msg, notice
from stalfactor.schemas.base import Text
from stalfactor.schemas.claims import Claim
from stalfactor.tables import special_rows
from stalfactor.tables.cells import Cell, as_text, is_figure, slug
from stalfactor.tables.columns import NUMERIC, Column, Table
from stalfactor.tables.grids import SPACES, Grid, TableOptions

_AMOUNTS = tuple(column.key for column in COLUMNS if column.kind in NUMERIC)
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
_is_none = lru_cache(maxsize=1_000)(is_none)


def _problem(key: str, problem: Notice, remedy: Message) -> InputError:
    return InputError(problem, remedy, place=str(NAMES[key]))


def known_situation(word: str) -> str:
    """The situation that the user has typed."""
    if not situation_word(word):
        problem = notice("unknown_situation_word", "'{text}' is unknown", text=word[:60])
        raise _problem("situation", problem, msg("Write permitted or requested."))
    return situation_word(word)


def claim_from(record: dict[str, Any], problems: list[InputError]) -> Claim:
    """A claim from a row's values. What is wrong with it becomes its problems."""
    if "grazing" in record:
        record.setdefault("variant", "grazing" if record.pop("grazing") else "not_grazing")
    if word := record.pop("situation", ""):
        record["situation"] = known_situation(word)  # only a typed one comes here
    if word := record.pop("variant", ""):
        if slug(word) in VARIANTS:
            record["variant"] = VARIANTS[slug(word)]
        else:
            problem = notice("unknown_variant", "'{text}' is unknown", text=word[:60])
            remedy = msg("Use one of: grazing, not_grazing, layers, breeders, mechanical, natural.")
            problems.append(_problem("variant", problem, remedy))
    for key in JOINED:
        if key in record and _is_none(record[key]):
            del record[key]
    if number := record.pop("system_number", ""):
        code = record.get("housing_code", "")
        new = set(codes_in(number)) - {*codes_in(code), *codes_in(record.get("techniques", ""))}
        record["housing_code"] = f"{code} ({number})" if code and new else code or number
    for key in _AMOUNTS:
        if key in record and (record[key] < 0 or (key == "claimed_reduction_pct" and record[key] > 100)):
            problems.append(
                _problem(
                    key,
                    notice("claim_out_of_range", "{value} is out of range", value=Decimal(record.pop(key))),
                    msg("Correct it."),
                )
            )
    if "places" in record:
        record["places"] = Decimal(record["places"])
    if not problems:
        return Claim(**record)
    keys = (each.place.partition("+")[0] for each in problems)
    return Claim(
        **record,
        problems=tuple(map(Text.said, problems)),
        problem_keys=tuple(key if key in Claim.__slots__ else "" for key in keys),
    )


def typed_claim(values: Mapping[str, str], options: TableOptions) -> Claim:
    """A claim from the command line, read as a line of a table is. Whatever is wrong with it is an error."""
    grid = Grid(iter(()), delimiter=",")
    table = Table(
        Path(), dict(BY_KEY), options, grid, True, [1], {key: [value] for key, value in values.items()}
    )
    record = next(table.records())
    problems = table.problems.get(0, [])
    claim = claim_from({"id": "1"} | record, problems)
    if problems:
        raise problems[0]
    return claim


def _meant(slot: Slot, cell: str) -> str:
    """A figure without its unit, and a tick as the code or the scrubber that it stands under."""
    text = as_text(cell)
    if slot.key in _DECORATED and (found := _DECORATED[slot.key].fullmatch(text)):
        return found[1].replace(".", "") if ",-" in text else found[1]
    if slot.key in JOINED and is_in(text.casefold(), "ticks"):
        codes = codes_in(slot.heading.text)
        return (
            codes[0][1]
            if len(codes) == 1
            else "luchtwasser"
            if says("mere_scrubber", slot.heading.own)
            else cell
        )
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


def claims_of(part: Part, table: Table, first: int) -> Iterator[Claim]:
    """The claim of each line. Ids count from `first`, and the situations are still to be given."""
    grid, further = table.grid, [key for key in table.cells if "+" in key]
    unused = [
        (slot, part.column(slot, part.rows))
        for slot in part.slots
        if not slot.used and (slot.heading.text or slot.kind)
    ]
    others = [(slot.heading.label, store) for slot, store in unused]
    species = [
        store for slot, store in unused if slot.key in ("", REMARK) and says("species", slot.heading.own)
    ]
    removals = [store for slot, store in unused if slot.key == REMOVAL and not slot.strange]
    place = f"sheet {grid.sheet}, row " if grid.sheet else "line "
    for index, record in enumerate(table.records()):
        problems = table.problems.get(index, [])
        # A fault of the whole line may have moved its numbers to other columns.
        if problems and any(not problem.place for problem in problems):
            record = {key: value for key, value in record.items() if isinstance(value, str)}
        for extra in further:
            key = extra.partition("+")[0]
            texts = (record.pop(key, ""), record.pop(extra, ""))
            record[key] = " + ".join(dict.fromkeys(text for text in texts if not _is_none(text)))
        if TIMES in table.cells and "places" in record:
            count, times = record.pop("places"), record.pop(TIMES, None)
            record |= {} if times is None else {"places": count * times}
        record.pop(TIMES, None)
        if "id" not in record:
            record["id"] = str(first + index)
        claim = claim_from(record, problems)
        claim.place = str(grid.place(part.rows[index])) if grid.document else f"{place}{part.rows[index]}"
        if species:
            claim.animals = " ".join(as_text(store[index]) for store in species).strip()[:200]
        if removals:
            stated = (rough(store[index]) for store in removals)
            claim.removals = tuple(Decimal(f"{each:g}") for each in stated if each)
        if others:
            claim.others = tuple((name, as_text(store[index])) for name, store in others)
        yield claim
