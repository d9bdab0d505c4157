"""Figures in running text that the lines lack: further animals, another count, a deduction."""

import re
from collections import Counter
from collections.abc import Sequence

from stalfactor.applications import applicant_words
from stalfactor.applications.block_rows import Part
from stalfactor.applications.cell_contents import has_code, rough
from stalfactor.applications.column_layout import unused_cell
from stalfactor.applications.header_meanings import REMARK
from stalfactor.tables.cells import Cell, as_text

_HERD = re.compile(
    r"(?<![\w.,])(\d[\d.]*) (?:stuks )?(?:[a-z]+e(?:n)? )?[a-z]*(?:varkens?|zeugen|biggen|beren|koeien|"
    r"kalveren|vee|stier(?:en)?|kippen|hennen|kuikens|kalkoenen|eenden|geiten|schapen|paard(?:en)?|"
    r"pony(?:['’]?s)?|ezels?|konijnen)\b",
    re.IGNORECASE,
)
_BESIDES = re.compile(
    r"\b(?:daarnaast|tevens|verder|bovendien|ook|plus|excl|exclusief|overige?|hobby\w*|"
    r"niet (?:meege|opgenomen))",
    re.IGNORECASE,
)
_DEDUCTED = re.compile(
    r"in mindering|\baftrek|afgetrokken|\bkorting|"
    r"% (?:\w+ )?(?:minder|lager|\w*reductie)\b.{0,40}(?:gerekend|toegepast|verrekend)",
    re.IGNORECASE,
)
_DENIED = re.compile(r"\b(?:geen|niet|zonder)\b", re.IGNORECASE)
_FACTOR = re.compile(
    r"(?:gerekend met|rekenen met)(?: een)?(?: \w*factor)?(?: van)? (\d+[.,]\d+)(?! ?(?:%|m|ou|\d))"
)
_COUNT = re.compile(
    r"(?:uitbreid|uitgebreid|groei|verho|ophog|opgehoogd)\D*(?:\d[\d.]* \D*)?\b(?:naar|tot) (\d+(?:\.\d{3})*)"
    r"(?:\W*$| (?:stuks|dieren|(?:dier)?plaatsen))"
)


def adds_to_lines(text: str, parts: Sequence[Part], *, under: bool, plain: bool) -> bool:
    """Whether a row of words counts animals that no line has, or takes something off.

    `under` is whether it stands under the last line, and `plain` whether no line has a technique.
    """
    if plain and _DEDUCTED.search(text) and any(map(str.isdigit, text)) and not _DENIED.search(text):
        return True
    bare = applicant_words.HOUSE.sub("", text)
    counts = set(map(rough, _HERD.findall(bare)))
    if not counts or not (_BESIDES.search(bare) or (under and not _HERD.sub("", bare).strip(" ,.+en"))):
        return False
    return bool(counts - {rough(cell) for part in parts for cell in set(part.cells("places"))})


def _said(cell: Cell) -> tuple[str, float | None] | None:
    text = as_text(cell).lower()
    if found := _FACTOR.search(text):
        return (
            None
            if applicant_words.substance(text) == "other"
            else ("claimed_factor", float(found[1].replace(",", ".")))
        )
    found = _COUNT.search(text)
    return ("places", rough(found[1])) if found and not 1990 < (rough(found[1]) or 0) < 2100 else None


def check_remarks(part: Part) -> None:
    """Leave a requested line undecided if its remark gives it another factor or more animals."""
    for slot, store in part.unused:
        if slot.key not in ("", REMARK) or slot.by == "user":
            continue
        worded: list[Cell] = [cell for cell in set(store) if isinstance(cell, str)]
        said = {cell: each for cell in worded if (each := _said(cell))}
        if not said:
            continue
        sums: Counter[tuple[str, Cell]] = Counter()
        for key in ("housing_code", "house"):
            for situation, name, count in zip(
                part.situations, part.cells(key), part.cells("places"), strict=True
            ):
                sums[situation, name] += int(rough(count) or 0)
        known = set(sums.values())
        for index, cell in enumerate(store):
            if cell not in said or part.situations[index] == "permitted" or has_code(cell):
                continue
            key, value = said[cell]
            own = as_text(part.table.cells[key][index]) if key in part.table.cells else ""
            same = value == rough(own) or own == str(value)
            if not same and not (key == "places" and value in known):
                part.table.fail(index, unused_cell(slot, as_text(cell)), "housing_code")
