"""Cells that are rewritten before their column is judged: units after figures, ticks, a code in two cells."""

import re

from stalfactor.inputs.applications.contents import codes_in
from stalfactor.inputs.applications.meanings import BARE, EMISSION, TOTAL, meaning_of
from stalfactor.inputs.blocks import Block
from stalfactor.inputs.cells import Cell, as_text

_NUMBER = r"(\d[\d.,]*) ?"
_KG, _YEAR = r"kg\.?(?: ?nh[3₃])?", r"(?:(?: ?/ ?| per )(?:j|jr|jaar|y|yr|year)\.?)?"
_PLACE = r"(?:(?: ?/ ?| per )(?:dier|dierplaats|plaats|dpl?|place))"
_COUNT = re.compile(rf"{_NUMBER}(?:stuks?|st|dieren|(?:dier)?plaatsen|dpl?|animals|places)\.?", re.IGNORECASE)
_AMOUNT = re.compile(f"{_NUMBER}{_KG}{_YEAR}", re.IGNORECASE)
_UNITS = dict.fromkeys(("claimed_kg", EMISSION, TOTAL), _AMOUNT) | {
    "places": _COUNT,
    "claimed_factor": re.compile(f"{_NUMBER}{_KG}{_PLACE}?{_YEAR}", re.IGNORECASE),
}
_LETTER = re.compile(r"H?[A-L]")
_DIGITS = re.compile(r"\d{1,2}(?:\.\d{1,3})+")
_TICKS = ("x", "v", "✓", "ja", "j", "yes")
_TRIED = 20  # rows


def strip_units(block: Block) -> None:
    """'1.000 stuks' under the places is 1.000. A unit that is not the column's own stays, and is refused."""
    for heading, store in zip(block.headings, block.stores, strict=True):
        if unit := _UNITS.get(meaning_of(heading).key):
            worded = (cell for cell in set(store) if isinstance(cell, str) and not cell[-1:].isdigit())
            bare: dict[Cell, Cell] = {
                cell: found[1] for cell in worded if (found := unit.fullmatch(as_text(cell)))
            }
            if bare:
                store[:] = [bare.get(cell, cell) for cell in store]


def fill_ticks(block: Block) -> None:
    """A tick under the header 'LW4.1' is that code."""
    for heading, store in zip(block.headings, block.stores, strict=True):
        codes = codes_in(heading.text)
        if len(codes) == 1 and codes[0][0] in ("techniques", "feed_measures"):
            store[:] = [codes[0][1] if as_text(cell).casefold() in _TICKS else cell for cell in store]


def _is_split(letter: Cell, digits: Cell) -> bool:
    return isinstance(digits, str) and bool(
        _LETTER.fullmatch(as_text(letter)) and _DIGITS.fullmatch(as_text(digits))
    )


def join_codes(block: Block) -> None:
    """'D' with '3.100' in the next cell is one code. A number that Excel made of '3.100' has lost it."""
    for heading, letters, digits in zip(block.headings, block.stores, block.stores[1:], strict=False):
        after = meaning_of(block.headings[heading.index + 1]).key
        if (
            meaning_of(heading).key not in ("house", "farm")
            and after not in (*_UNITS, BARE)
            and any(map(_is_split, letters[:_TRIED], digits))
        ):
            for index, (letter, rest) in enumerate(zip(letters, digits, strict=True)):
                if _is_split(letter, rest):
                    letters[index], digits[index] = f"{as_text(letter)} {as_text(rest)}", ""
