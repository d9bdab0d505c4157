"""Which situation each sheet of a workbook holds, and whether sheets may be added up."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from stalfactor.applications import applicant_words, line_situations
from stalfactor.applications.block_rows import Part
from stalfactor.applications.cell_contents import codes_in
from stalfactor.applications.claim_columns import BY_KEY
from stalfactor.applications.column_layout import Layout
from stalfactor.applications.line_situations import LEFT_OUT
from stalfactor.messages import notice
from stalfactor.tables import special_rows
from stalfactor.tables.cells import as_text, is_figure, slug

_YEAR = re.compile(r"(?:19|20)\d\d")
_SEARCHED = 2_000  # rows of a table


def _captions(layouts: Sequence[Layout]) -> Iterator[tuple[str, int]]:
    """The name of a sheet and its rows of words, each with the number of lines above it."""
    yield layouts[0].block.grid.sheet, 0
    count = 0
    for layout in layouts:
        block = layout.block
        yield from ((special_rows.wording(row), count) for _, row in block.titles)
        for row in map(block.row, range(min(len(block.lines), _SEARCHED))):
            if any(map(is_figure, row)):
                count += 1
            else:
                yield special_rows.wording(row), count


def permit_in_force(sheets: Sequence[Sequence[Layout]]) -> dict[str, str]:
    """'Vergunning 2012' is the permitted situation, if the request follows it or has a sheet of its own."""
    found = [(text, (sheet, at)) for sheet, layouts in enumerate(sheets) for text, at in _captions(layouts)]
    permits = [each for each in found if applicant_words.names_a_permit(each[0])]
    named = [(applicant_words.situation_of_caption(text), text, place) for text, place in found if permits]
    if len(permits) != 1 or any(name == "permitted" for name, _, _ in named):
        return {}
    ((permit, own),) = permits
    for name, text, place in named:
        years = [_YEAR.findall(each)[:1] for each in (permit, text)]
        follows = place[0] != own[0] or place > own
        if name == "requested" and follows and (not all(years) or years[0] <= years[1]):
            return {slug(permit): "permitted"}
    return {}


def _share(parts: Sequence[Part], situation: str) -> tuple[str, set[object]]:
    """The part of a farm that a sheet is named after: its house, or its kind of animal with their codes."""
    name = parts[0].table.grid.sheet
    rest = applicant_words.split_situation(applicant_words.HOUSE.sub("", name))[1]
    lines = [
        (as_text(house), as_text(code))
        for part in parts
        for house, code, own in zip(
            part.cells("house"), part.cells("housing_code"), part.situations, strict=True
        )
        if own == situation
    ]
    animals = bool(applicant_words.ANIMALS.search(rest)) and rest.isalpha()
    if (house := applicant_words.HOUSE.search(name)) and (animals or not rest):
        return "house", {slug(house[1]), *(applicant_words.house_name(own) for own, _ in lines if own)}
    return ("animals", {codes_in(code)[:1] for _, code in lines}) if animals else ("", set())


def _are_parts(sheets: Sequence[Sequence[Part]], situation: str) -> bool:
    """Whether sheets hold different houses or different animals, and are named after them."""
    kinds, shares = zip(*(_share(parts, situation) for parts in sheets), strict=True)
    return all(kinds) and len(set(kinds)) == 1 and sum(map(len, shares)) == len(set().union(*shares))


def _name_houses(parts: Sequence[Part]) -> None:
    house = applicant_words.HOUSE.search(parts[0].table.grid.sheet)
    for part in parts if house else ():
        part.table.columns.setdefault("house", BY_KEY["house"])
        part.table.cells["house"] = [
            cell if as_text(cell) or not house else house[1] for cell in part.cells("house")
        ]


def keep_apart(sheets: Sequence[Sequence[Part]], said: dict[str, str], path: Path) -> None:
    """Sheets are read together only if each has its own situation, house or animals, or the user says so."""
    held = [(parts, {each for part in parts for each in part.situations} - {LEFT_OUT}) for parts in sheets]
    held = [(parts, own) for parts, own in held if own]
    if len(held) < 2:
        return
    names = [parts[0].table.grid.sheet for parts, _ in held]
    every = {each for _, own in held for each in own}
    divided = {
        situation
        for situation in every
        if len(holding := [parts for parts, own in held if situation in own]) > 1
        and (every == {""} or "" not in every)
        and _are_parts(holding, situation)
    }
    holders: dict[str, str] = {}
    for name, (parts, own) in zip(names, held, strict=True):
        if own & divided:
            _name_houses(parts)
            parts[0].table.tell(
                notice(
                    "sheet_added_to_farm",
                    "This sheet is read as a part of the farm, and added to the others.",
                )
            )
        rest = own - divided
        if slug(name) not in said and (
            rest == {""} or any(holders.setdefault(each or "requested", name) != name for each in rest)
        ):
            problem = notice(
                "several_claim_sheets", "the sheets {sheets} each hold such a table", sheets=", ".join(names)
            )
            more = notice(
                "set_reading_option",
                "Choose one with --sheet, or read them together by giving each its situation.",
            )
            raise line_situations.question(problem, name, path, more=more)
