"""Lines that come twice: a duplicate, or the same houses in a situation that the sheet does not name."""

import itertools
import re
from collections import Counter
from collections.abc import Sequence

from stalfactor.applications import applicant_words
from stalfactor.applications.block_rows import Part
from stalfactor.applications.cell_contents import codes_in, is_none
from stalfactor.applications.column_layout import settle
from stalfactor.applications.header_meanings import REMARK
from stalfactor.messages import notice
from stalfactor.schemas.claims import Claim
from stalfactor.tables import special_rows
from stalfactor.tables.cells import Cell, as_text, slug

_TRIED = 500  # different cells of a column
_FEW = 3  # values in a column that tells situations apart
_MARK = re.compile(r"(?i:[a-z]{1,2}|v[oó]{2}r|before|after)|(?:\d\d?[-/]){0,2}(?:19|20)\d\d(?:-\d\d-\d\d)?")
_SORTING = re.compile(r"peil|mutatie|mee_?(?:ge)?tel|telt_mee|actief|versie|version|status|periode|include")
_LESS = {"af", "eraf", "afname", "minder"}


def _house(claim: Claim) -> tuple[str, str, str]:
    return claim.situation, claim.farm, claim.house


def tell_duplicates(part: Part, claims: Sequence[Claim | None]) -> None:
    """Two lines without a house can be alike by chance, so there their ids must be alike too."""
    seen, again = set(), []
    numbered = "id" in part.table.cells
    for line, claim in zip(part.table.lines, claims, strict=True):
        if claim:
            codes = (claim.housing_code, claim.techniques, claim.feed_measures, claim.scenario)
            amounts = (claim.places, claim.claimed_factor, claim.claimed_kg, claim.claimed_reduction_pct)
            own = (*_house(claim), numbered and not claim.house and claim.id, *codes, *amounts)
            if own in seen:
                again.append(line)
            seen.add(own)
    if again:
        part.table.tell(
            notice("duplicate_line_counted", "A duplicate of an earlier line; both are counted."), again
        )


def _splits_houses(lines: list[tuple[Claim, str]]) -> bool:
    """Whether lines of a house differ by a column's value alone, or a house has several marks or years."""
    marks = all(_MARK.fullmatch(text) for _, text in lines)
    distinct = {(*_house(claim), marks or claim.housing_code, text) for claim, text in lines if claim.house}
    return any(count > 1 for count in Counter(line[:-1] for line in distinct).values())


def doubt_telling_columns(part: Part, claims: Sequence[Claim | None]) -> None:
    """An unknown column with a few values may sort the lines into situations, or say which count."""
    for slot, store in part.unused:
        unknown = not slot.key or (
            slot.by != "user"
            and applicant_words.DIFFERENCE.search(slug(slot.heading.text))
            and slot.content.kind == "words"
        )
        if not unknown or slot.content.kind not in ("words", "figure") or len(set(store)) > 2 * _FEW:
            continue
        lines = [
            (claim, value)
            for claim, cell in zip(claims, store, strict=True)
            if claim and (value := as_text(cell))
        ]
        values = {(claim.situation, text.casefold()) for claim, text in lines}
        name = slot.heading.text
        sorts = (
            applicant_words.names_other_state(name)
            or _SORTING.search(slug(name))
            or {text for _, text in values} & _LESS
        )
        if sorts and len(values) > len(dict(values)):
            text = notice(
                "grouping_column_unused",
                "The column '{header}' may say which lines count together, and is not used.",
                header=slot.heading.label,
            )
        elif (
            not any(part.situations)
            and 1 < len(set(store)) <= _FEW
            and _splits_houses([line for line in lines if line[1] == "na" or not is_none(line[1])])
        ):
            text = notice(
                "distinguishing_column_unused",
                "The column '{header}' tells lines of one house apart, and is not used.",
                header=slot.heading.label,
            )
        else:
            continue
        part.table.tell(text.then(settle(slot, "situation")), doubt=True)


def doubt_worded_situations(part: Part) -> None:
    """Without a column or a caption, the situation may be a word in a house's name or a description."""
    table = part.table
    if any(part.situations):
        return
    columns: list[tuple[str, list[Cell], str]] = [
        (table.headers[key], table.cells[key], key)
        for key in ("house", "housing_code")
        if key in table.headers
    ]
    columns += [(slot.heading.label, store, "") for slot, store in part.unused if slot.key in ("", REMARK)]
    for header, store, key in columns:
        texts = [cell for cell in itertools.islice(dict.fromkeys(store), _TRIED) if isinstance(cell, str)]
        named = [(*applicant_words.split_situation(text), text) for text in texts if len(text) > _FEW]
        requested = {rest for name, rest, _ in named if name == "requested"}
        for name, rest, cell in named:
            twin = key == "house" and rest in requested and any(map(str.isdigit, rest))
            if name == "permitted" and (twin or (applicant_words.is_firm(cell) and (key or requested))):
                text = notice(
                    "situation_in_other_column",
                    "'{text}' under '{header}' names a situation, but all lines are added up. Give the "
                    "situation a column of its own.",
                    text=cell[:80],
                    header=header,
                )
                table.tell(text, [table.lines[store.index(cell)]], doubt=True)
                break


def doubt_summaries(parts: Sequence[tuple[Part, Sequence[Claim | None]]]) -> None:
    """A table with just the animals of the tables above it, code by code, sums them up."""
    above: dict[str, Counter[object]] = {}
    for part, claims in parts if len(parts) > 1 else ():
        own: dict[str, Counter[object]] = {}
        for claim in filter(None, claims):
            code = codes_in(claim.housing_code)[:1] or claim.housing_code
            own.setdefault(claim.situation, Counter())[claim.farm, code] += int(claim.places or 0)
        unhoused = not any(claim.house for claim in claims if claim)
        if unhoused and 0 not in part.answered and any(above.get(name) == own[name] for name in own):
            text = notice(
                "possible_summary_added",
                "This table has the same animals as the lines above it, and is added to them. If it only "
                "sums them up, remove it.",
            )
            part.table.tell(text, part.table.lines[:1], doubt=True)
        for name, counts in own.items():
            above.setdefault(name, Counter()).update(counts)


def _is_full_total(text: str) -> bool:
    rest = special_rows.TOTAL.sub("_", slug(text))
    return (
        "sub" not in slug(text)
        and not applicant_words.HOUSE.search(text)
        and not applicant_words.ANIMALS.search(rest)
    )


def doubt_second_tables(parts: Sequence[tuple[Part, Sequence[Claim | None]]]) -> None:
    """Where the houses start anew after a header, a total or a gap, another situation may begin."""
    houses: set[tuple[str, str, str]] = set()
    codes: set[tuple[object, ...]] = set()
    latest: Claim | None = None
    closed, above = False, 0
    for part, claims in parts:
        totals = {each.before for each in part.asides if each.kind == "total" and _is_full_total(each.text)}
        other_rows = {each.line for each in part.asides} | {line for line, _ in part.layout.block.header}
        lines, found = part.table.lines, []
        if len(parts) == 1 and not totals and lines and lines[-1] - lines[0] < len(lines):
            return
        for index, (line, claim) in enumerate(zip(lines, claims, strict=True)):
            closed = closed or index in totals
            if claim:
                house = _house(claim)
                if latest and house in houses and index not in part.answered:
                    gap = line - above > 1 and not other_rows.issuperset(range(above + 1, line))
                    moved, known = house != _house(latest), (*house, claim.housing_code) in codes
                    unnamed = not part.situations[index]
                    after_header = not index and (closed or gap or moved) and (unnamed or known)
                    if after_header or (known and (closed or (gap and moved and unnamed))):
                        found.append(line)
                houses.add(house)
                codes.add((*house, claim.housing_code))
                latest, closed = claim, False
            above = line
        closed = len(lines) in totals
        above = max([above, *other_rows])
        if found:
            text = notice(
                "houses_repeated",
                "The same houses start anew here, and are added to those above. If this is another "
                "situation, say so in a row above it.",
            )
            part.table.tell(text, found[:1], doubt=True)
