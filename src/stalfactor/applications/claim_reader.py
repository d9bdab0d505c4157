"""Claims from a table."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from functools import lru_cache
from pathlib import Path
from typing import Any

from stalfactor import limits
from stalfactor.applications import (
    continued_lines,
    repeated_lines,
    summaries,
    unchanged_lines,
    unread_content,
)
from stalfactor.applications.applicant_words import situation_word
from stalfactor.applications.block_rows import Part
from stalfactor.applications.cell_contents import codes_in, is_none, rough
from stalfactor.applications.claim_blocks import Found, understand
from stalfactor.applications.claim_columns import BY_KEY, COLUMNS, JOINED, MAPPABLE, NAMES, UnclearError
from stalfactor.applications.column_layout import VARIANTS
from stalfactor.applications.header_meanings import REMARK, REMOVAL, names_share, names_species
from stalfactor.applications.line_situations import LEFT_OUT
from stalfactor.applications.total_rows import check_differences, stated_totals, take_title_totals
from stalfactor.errors import InputError
from stalfactor.messages import Message, Notice, msg, notice
from stalfactor.schemas.base import Text
from stalfactor.schemas.claims import Claim
from stalfactor.schemas.reading import ReadColumn, Reading, StatedTotal
from stalfactor.tables.cells import as_text, slug
from stalfactor.tables.columns import NUMERIC, Table
from stalfactor.tables.grids import Grid, TableOptions

__all__ = ["COLUMNS", "MAPPABLE", "UnclearError", "claim_from", "read_claims", "typed_claim"]

_AMOUNTS = tuple(column.key for column in COLUMNS if column.kind in NUMERIC)
_FOOTNOTES = 50  # rows of words, from the bottom of a sheet
_VARIANT = {word: name for name, words in VARIANTS.items() for word in words.split()}
_is_none = lru_cache(maxsize=1_000)(is_none)


def _problem(key: str, problem: Notice, remedy: Message) -> InputError:
    return InputError(problem, remedy, place=str(NAMES[key]))


def claim_from(record: dict[str, Any], problems: list[InputError]) -> Claim:
    """A claim from a row's values. What is wrong with it becomes its problems."""
    if "grazing" in record:
        record.setdefault("variant", "grazing" if record.pop("grazing") else "not_grazing")
    if word := record.pop("situation", ""):
        if situation_word(word):
            record["situation"] = situation_word(word)
        else:
            remedy = msg("Write permitted or requested.")
            problems.append(
                _problem(
                    "situation",
                    notice("unknown_situation_word", "'{text}' is unknown", text=word[:60]),
                    remedy,
                )
            )
    if word := record.pop("variant", ""):
        if slug(word) in _VARIANT:
            record["variant"] = _VARIANT[slug(word)]
        else:
            remedy = msg("Use one of: grazing, not_grazing, layers, breeders, mechanical, natural.")
            problems.append(
                _problem("variant", notice("unknown_variant", "'{text}' is unknown", text=word[:60]), remedy)
            )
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


def _claims(part: Part, first: int) -> Iterator[Claim | None]:
    """The claim of each line, or None for one that the user leaves out. Ids count from `first`."""
    table = part.table
    table.cells.pop("situation", None)
    further = [key for key in table.cells if "+" in key]
    others = [(slot.heading.label, store) for slot, store in part.unused]
    beside = [(slot, store) for slot, store in part.unused if slot.by != "user"]
    species = [store for slot, store in beside if slot.key in ("", REMARK) and names_species(slot.heading)]
    removals = [store for slot, store in beside if slot.key == REMOVAL and not names_share(slot.heading)]
    place = f"sheet {table.grid.sheet}, row " if table.grid.sheet else "line "
    for index, (record, situation) in enumerate(zip(table.records(), part.situations, strict=True)):
        if situation == LEFT_OUT:
            yield None
            continue
        problems = table.problems.get(index, [])
        # A fault of the whole line may have moved its numbers to other columns.
        if problems and any(not problem.place for problem in problems):
            record = {key: value for key, value in record.items() if isinstance(value, str)}
        for extra in further:
            key = extra.partition("+")[0]
            texts = (record.pop(key, ""), record.pop(extra, ""))
            record[key] = " + ".join(dict.fromkeys(text for text in texts if not _is_none(text)))
        if "id" not in record:
            record["id"] = str(first + index)
        claim = claim_from(record, problems)
        claim.place = f"{place}{table.lines[index]}"
        claim.situation = "permitted" if situation == "permitted" else "requested"
        if species:
            claim.animals = " ".join(as_text(store[index]) for store in species).strip()[:200]
        if removals:
            stated = (rough(store[index]) for store in removals)
            claim.removals = tuple(Decimal(f"{each:g}") for each in stated if each)
        if others:
            claim.others = tuple((name, as_text(store[index])) for name, store in others)
        yield claim


def _reading(found: Found, totals: list[StatedTotal]) -> Reading:
    columns: dict[tuple[str, str, str], ReadColumn] = {}
    for each in (each for layout in found.layouts for each in layout.described()):
        columns.setdefault((each.sheet, each.header, each.key), each)
    ordered = list(columns.values())
    used: dict[str, dict[str, None]] = {}
    for each in ordered:
        used.setdefault(each.key, {})[each.header] = None
    ignored = list(used.pop("", ()))
    remarks = [
        *(each for layout in found.layouts for each in layout.remarks),
        *(each for parts in found.sheets for part in parts for each in part.table.remarks),
        *found.remarks,
    ]
    return Reading(
        file=found.path.name,
        used={key: " + ".join(headers) for key, headers in used.items()},
        ignored=ignored,
        remarks=list(dict.fromkeys(remarks)),
        totals=totals,
        columns=ordered,
        names={key: NAMES[key] for key in used},
    )


def read_claims(path: Path, options: TableOptions | None = None) -> tuple[list[Claim], Reading]:
    """A claim for every line, legible or not, and how the file was understood."""
    found = Found(path)
    try:
        understand(found, options or TableOptions())
    except UnclearError as error:
        error.reading = _reading(found, [])
        raise
    claims: list[Claim] = []
    totals: list[StatedTotal] = []
    for parts in found.sheets:
        placed: list[tuple[Part, list[int | None]]] = []
        notes = list(dict.fromkeys(each.text for part in parts for each in part.asides))[-_FOOTNOTES:]
        take_title_totals(parts)
        unread_content.check_notes(parts)
        read: list[tuple[Part, list[Claim | None]]] = []
        for part in parts:
            continued_lines.carry_codes(part)
            unread_content.check_cells(part)
            continued_lines.doubt_swapped(part)
            unread_content.check_rows(part, parts)
            unread_content.check_footnotes(part, notes)
            own = list(_claims(part, len(claims) + 1))
            repeated_lines.tell_duplicates(part, own)
            repeated_lines.doubt_telling_columns(part, own)
            repeated_lines.doubt_worded_situations(part)
            read.append((part, own))
            numbers = iter(range(len(claims), len(claims) + len(own)))
            placed.append((part, [next(numbers) if claim else None for claim in own]))
            claims += filter(None, own)
            limits.enforce(len(claims), limits.CLAIM_LINES, msg("rows"), msg("Split the file."), path)
            if left_out := [line for line, claim in zip(part.table.lines, own, strict=True) if not claim]:
                part.table.tell(notice("left_out_as_asked", "Left out, as asked."), left_out)
        repeated_lines.doubt_second_tables(read)
        repeated_lines.doubt_summaries(read)
        totals += stated_totals(placed, claims)
        totals += [each for part, indices in placed for each in summaries.by_house(part, indices, claims)]
    if not claims:
        raise InputError(
            notice("no_claim_rows", "the table has no rows"), msg("Add them under the header."), file=path
        )
    every = [part for parts in found.sheets for part in parts]
    unchanged_lines.doubt_unchanged(every, claims)
    check_differences(every, claims)
    summed, doubts = summaries.check(found.sheets, found.passed, claims)
    found.remarks += doubts
    return claims, _reading(found, totals + summed)
