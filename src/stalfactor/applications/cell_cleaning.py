"""Cells that are rewritten first: units and marks after figures, ticks, a code in two cells."""

import re

from stalfactor.applications import applicant_words
from stalfactor.applications.cell_contents import CODE, codes_in
from stalfactor.applications.header_meanings import BARE, EMISSION, TOTAL, meaning_of
from stalfactor.tables.blocks import Block
from stalfactor.tables.cells import Cell, as_text, is_figure, slug
from stalfactor.tables.special_rows import TOTAL as TOTAL_ROW

_NUMBER = r"(\d[\d.,]*) ?"
_KG, _YEAR = r"kg\.?(?: ?nh[3₃])?", r"(?:(?: ?/ ?| per )(?:j|jr|jaar|y|yr|year)\.?)?"
_PLACE = r"(?:(?: ?/ ?| per )(?:dier|dierplaats|plaats|dpl?|place))"
_COUNT = re.compile(rf"{_NUMBER}(?:stuks?|st|dieren|(?:dier)?plaatsen|dpl?|animals|places)\.?", re.IGNORECASE)
_AMOUNT = re.compile(f"{_NUMBER}{_KG}{_YEAR}", re.IGNORECASE)
_ROUND = re.compile(rf"(\d+|\d{{1,3}}(?:\.\d{{3}})+),-+ ?(?:{_KG}{_YEAR})?", re.IGNORECASE)
_UNITS = dict.fromkeys(("claimed_kg", EMISSION, TOTAL), _AMOUNT) | {
    "places": _COUNT,
    "claimed_factor": re.compile(f"{_NUMBER}{_KG}{_PLACE}?{_YEAR}", re.IGNORECASE),
}
_LETTER = re.compile(r"H?[A-L]")
_DIGITS = re.compile(r"\d{1,2}(?:\.\d{1,3})+")
_TICKS = ("x", "v", "✓", "ja", "j", "yes")
_SCRUBBER = re.compile(r"(?:met_)?(?:(?:lucht)?wasser|scrubber)(?:_j_n|_ja_nee)?")
_ADDED = re.compile(r"\+|i\.?c\.?m\b|in combinatie met|met\b", re.IGNORECASE)
_MARKED = re.compile(r"(?!10[¹²³⁴])(\d[\d.,]*)(?: ?[¹²³⁴][⁾)]?| \(?\d\))")
_PAIRS = (("v", "a"), ("voor", "na"), ("before", "after"))
_TRIED = 20  # rows


def _rewrite(store: list[Cell], pattern: re.Pattern[str], grouping: str = "") -> None:
    """Keep the figure of each cell that fits a pattern, without a mark that surely groups thousands."""
    worded = (cell for cell in set(store) if isinstance(cell, str) and not cell[-1:].isdecimal())
    bare: dict[Cell, Cell] = {
        cell: found[1].replace(grouping, "") for cell in worded if (found := pattern.fullmatch(as_text(cell)))
    }
    if bare:
        store[:] = [bare.get(cell, cell) for cell in store]


def strip_units(block: Block) -> None:
    """'1.000 stuks' under the places is 1.000. A unit that is not the column's own stays, and is refused."""
    for heading, store in zip(block.headings, block.stores, strict=True):
        if unit := _UNITS.get(meaning_of(heading).key):
            _rewrite(store, unit)
        if unit is _AMOUNT:
            _rewrite(store, _ROUND, ".")


def fill_ticks(block: Block) -> None:
    """A tick under the header 'LW4.1' is that code. Under 'Luchtwasser' it is that word."""
    for heading, store in zip(block.headings, block.stores, strict=True):
        codes = codes_in(heading.text)
        if len(codes) == 1 and codes[0][0] in ("techniques", "feed_measures"):
            meant = codes[0][1]
        elif _SCRUBBER.fullmatch(slug(heading.own)):
            meant = "luchtwasser"
        else:
            continue
        ticks = {cell for cell in set(store) if as_text(cell).casefold() in _TICKS}
        store[:] = [meant if cell in ticks else cell for cell in store]


def strip_marks(block: Block) -> None:
    """'0,69²' and '3 1)' are figures with the mark of a footnote. '10³' may be a power."""
    for heading, store in zip(block.headings, block.stores, strict=True):
        if meaning_of(heading).key in _UNITS:
            _rewrite(store, _MARKED)


def spell_situations(block: Block) -> None:
    """Some words name a situation only beside the other: V and A, voor and na, a permit and a request."""
    for heading, store in zip(block.headings, block.stores, strict=True):
        key = meaning_of(heading).key
        if key not in ("", "situation") or len(cells := set(store)) > _TRIED:
            continue
        texts = {cell: text for cell in cells if (text := as_text(cell)) and text != heading.name}
        meant: dict[Cell, Cell] = {}
        for pair in _PAIRS if key or applicant_words.names_both(heading.text) else ():
            if set(map(slug, texts.values())) == set(pair):
                meant = {cell: ("vergund", "beoogd")[pair.index(slug(text))] for cell, text in texts.items()}
        rest = [cell for cell, text in texts.items() if applicant_words.situation_word(text) != "requested"]
        if len(rest) == 1 < len(texts) and applicant_words.names_a_permit(texts[rest[0]]):
            meant = {rest[0]: "vergund"}
        if meant:
            store[:] = [meant.get(cell, cell) for cell in store]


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


def join_rows(block: Block, codes: int, places: int) -> None:
    """A row with nothing but a code belongs to the line under it, or as '+ LW4.1' to the line above it."""
    store, counts = block.stores[codes], block.stores[places]
    blank = {cell for cell in set(counts) if not as_text(cell)}
    for index in [at for at, cell in enumerate(counts) if cell in blank] if blank else ():
        text = as_text(store[index])
        kinds = [kind for kind, _ in codes_in(text)]
        if not kinds or sum(bool(as_text(cell)) for cell in block.row(index)) > 1:
            continue
        above, below = index - 1, index + 1
        if _ADDED.match(text):
            if index and block.lines[above] + 1 == block.lines[index] and codes_in(as_text(store[above])):
                store[above], store[index] = f"{as_text(store[above])} {text}", ""
        elif (
            kinds[0] == "housing_code"
            and CODE.match(text)
            and below < len(store)
            and block.lines[below] - 1 == block.lines[index]
            and not as_text(store[below])
            and is_figure(counts[below])
            and not any(TOTAL_ROW.search(slug(as_text(cell))) for cell in block.row(below))
        ):
            store[below], store[index] = text, ""
