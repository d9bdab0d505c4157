"""Ammonia totals stated outside its lines: in a summary, a conclusion or a column of sums."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

from stalfactor.applications import applicant_words
from stalfactor.applications.block_rows import Part
from stalfactor.applications.claim_columns import SITUATIONS
from stalfactor.applications.column_layout import Layout
from stalfactor.applications.header_meanings import EMISSION, TOTAL
from stalfactor.applications.total_rows import fits, wrong_difference
from stalfactor.applications.totals_in_text import KG, plain_number
from stalfactor.schemas.base import Text
from stalfactor.schemas.claims import Claim
from stalfactor.schemas.reading import Remark, StatedTotal
from stalfactor.tables import special_rows
from stalfactor.tables.cells import Cell, as_text, is_figure, slug
from stalfactor.tables.columns import remark, rows_named
from stalfactor.tables.grids import Grid

Rows = dict[int, Sequence[Cell]]
_SEARCHED = 200  # rows
_AMMONIA = re.compile(r"nh3|ammonia|emissi|uitstoot")
_CHANGE = re.compile(r"verschil|toename|afname|(?:neemt|daalt|stijgt)_.*met_(?:\w+_)?kg|difference|crease")
# With any other word, a figure may be that of a part of the farm, or of something else.
_PLAIN = re.compile(
    r"(?:bedrijfs|jaar|ammoniak|nh3)*(?:emissie|uitstoot|vracht)|emissions?|ammoniak?|nh3|kg|per|jaar|jr|j|"
    r"year|tota(?:al|le|l)|in|van|het|de|een|er|the|of|gehele|hele|bedrijf|inrichting|farm|bedraagt|is|"
    r"conclusie|resultaat|samenvatting|hiermee|daarmee|dus|verschil|toename|afname|neemt|toe|af|daalt|stijgt|"
    r"met|difference|increase|decrease|"
)
_VERSUS = re.compile(r"(?:t_o_v|tov|ten_opzichte_van)_(?:de_)?(?:vergun|refer|bestaan|huidig|vigeren)[a-z]*")
# Another sheet may give the ammonia of traffic or of a manure store.
_SUMMARY = re.compile(
    r"samenvat|conclusie|vergelijk|voorblad|summary|^(?:overzicht|totaal\w*|totalen|resulta\w+|(?:blad|sheet)_?\d+|)$"
)
_FROM_TO = re.compile(
    r"\bvan (\d[\d.,]*)(?: ?kg(?: nh3)?(?: per jaar)?)? naar (\d[\d.,]*) ?kg\b", re.IGNORECASE
)
_NO_RISE = re.compile(
    r"\bniet toe\b|\b(?:geen sprake van (?:een )?|geen )toename|\bstijgt niet", re.IGNORECASE
)
_PER_HOUSE = re.compile(r"per_(?:stal|gebouw|house)|staltotaal|totaal_stal")


@dataclass(frozen=True)
class _Statement:
    """A figure with the words of its row and of its column."""

    line: int
    label: str
    kg: float
    shown: str
    at_most: bool = False  # as in 'geen toename'


def _exact(kg: float) -> Decimal:
    return Decimal(f"{kg:.12g}")


def _is_plain(plain: str) -> bool:
    """Whether a slug speaks of ammonia, and has no word that narrows it down."""
    return bool(_AMMONIA.search(plain)) and all(map(_PLAIN.fullmatch, plain.split("_")))


def _statements(found: Rows) -> Iterator[_Statement]:
    """Each figure that stands alone in its row, or under a word of its own."""
    above: dict[int, str] = {}
    title = ""
    for line, row in sorted(found.items()):
        figures = {at: cell for at, cell in enumerate(row) if is_figure(cell)}
        texts = {at: as_text(cell) for at, cell in enumerate(row) if at not in figures and as_text(cell)}
        text = " ".join(texts.values())
        if not figures and (ends := _FROM_TO.search(text)):
            rest = _FROM_TO.sub("", text)
            for situation, end in zip(SITUATIONS, ends.groups(), strict=True):
                if (kg := plain_number(end)) is not None:
                    yield _Statement(line, f"{rest} {situation}", kg, text)
        elif not figures and _NO_RISE.search(text) and not KG.search(text):
            yield _Statement(line, _NO_RISE.sub("toename", text), 0, text, at_most=True)
        elif not figures and len(quoted := KG.findall(text)) == 1:
            figures, text, above = {-1: quoted[0]}, KG.sub("kg", text), {}
        elif not figures:
            above, title = texts, text if len(texts) == 1 and _is_plain(slug(text)) else ""
        for at, cell in figures.items():
            if (at in above or len(figures) == 1) and (kg := plain_number(cell)) is not None:
                label = f"{text} {above.get(at, title)}"
                shown = f"{label} {as_text(cell)}" if len(figures) > 1 else special_rows.wording(row)
                yield _Statement(line, label, kg, shown)


def _beside(parts: Sequence[Part]) -> Rows:
    """The rows of a sheet's tables that are neither lines nor totals, and words to the right of a header."""
    found: Rows = {}
    for part in parts:
        block = part.layout.block
        found |= block.titles
        width = max(slot.heading.index for slot in part.layout.slots if slot.used) + 1
        found |= {line: row[width:] for line, row in block.header if any(map(is_figure, row[width:]))}
        found |= {each.line: each.cells for each in part.asides[-_SEARCHED:] if each.cells}
    return found


def _whole(layout: Layout) -> Rows:
    block = layout.block
    lines = {line: block.row(index) for index, line in enumerate(block.lines[:_SEARCHED])}
    return {**dict(block.titles), **dict(block.header), **lines}


def _scopes(claims: Sequence[Claim], situation: str) -> list[list[int]]:
    """The lines that a total may be of, the likeliest first: those of a situation, or of a farm in it."""
    groups: dict[tuple[int, bool, str], list[int]] = {}
    for index, claim in enumerate(claims):
        if situation in ("", claim.situation):
            for depth, farm in enumerate(("", claim.farm)):
                groups.setdefault((depth, claim.situation == "permitted", farm), []).append(index)
    return [groups[key] for key in sorted(groups)]


def check(
    sheets: Sequence[Sequence[Part]], passed: Sequence[Layout], claims: Sequence[Claim]
) -> tuple[list[StatedTotal], list[Remark]]:
    """The totals that stand outside the tables of claims, and the doubts on differences that stand there."""
    # With each comes the last row in which a total that names no situation is surely one of a whole farm.
    sources: list[tuple[Grid, Rows, float]] = []
    for parts in sheets:
        alone = len(sheets) == len(parts) == 1
        sources.append((parts[0].table.grid, _beside(parts), min(parts[0].table.lines[:1] or [0]) * alone))
    sources += [
        (layout.block.grid, _whole(layout), math.inf)
        for layout in passed[:_SEARCHED]
        if _SUMMARY.search(slug(layout.block.grid.sheet))
    ]
    totals, doubts = [], []
    for grid, found, overall in sources:
        mixed = any(applicant_words.substance(special_rows.wording(row)) == "other" for row in found.values())
        for each in _statements(found):
            plain = slug(each.label).replace("nh_3", "nh3")
            situation, rest = applicant_words.split_situation(_VERSUS.sub("", plain).replace("situatie", ""))
            other = (
                mixed or applicant_words.substance(grid.sheet) == "other"
            ) and not applicant_words.substance(plain)
            if other or not _is_plain(rest):
                continue
            place = rows_named(grid, [each.line])
            if _CHANGE.search(plain):
                if text := wrong_difference(each.label, each.shown, each.kg, claims, at_most=each.at_most):
                    doubts.append(remark(text, place, doubt=True))
            elif (situation or (special_rows.TOTAL.search(plain) and each.line <= overall)) and (
                scopes := _scopes(claims, situation)
            ):
                value = _exact(each.kg)
                lines = max(scopes, key=lambda scope: fits(claims, scope, "claimed_kg", value))
                totals.append(StatedTotal(place=Text.said(place), key="claimed_kg", value=value, lines=lines))
    return totals, doubts


def by_house(part: Part, indices: Sequence[int | None], claims: Sequence[Claim]) -> list[StatedTotal]:
    """A column 'Totaal per stal' holds totals of ammonia, if its header or one of its sums says so."""
    totals: list[StatedTotal] = []
    for slot, store in part.unused:
        summed = slot.meaning.key in (TOTAL, EMISSION, "claimed_kg") and slot.by != "user"
        if not summed or not _PER_HOUSE.search(slug(slot.heading.text)):
            continue
        houses: dict[tuple[str, str, str], dict[int, int]] = {}
        for at, index in enumerate(indices):
            if index is not None and (claim := claims[index]).house:
                houses.setdefault((claim.situation, claim.farm, claim.house), {})[at] = index
        own = []
        for lines in houses.values():
            stated = {kg: at for at in reversed(lines) if (kg := plain_number(store[at]))}
            for kg, at in stated.items() if len(stated) == 1 else ():
                place = Text.said(rows_named(part.table.grid, [part.table.lines[at]]))
                own.append(
                    StatedTotal(place=place, key="claimed_kg", value=_exact(kg), lines=list(lines.values()))
                )
        if slot.meaning.pollutant or any(fits(claims, each.lines, each.key, each.value) for each in own):
            totals += own
    return totals
