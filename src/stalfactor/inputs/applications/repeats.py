"""Lines that come twice: a duplicate, or the same houses in a situation that the sheet does not name."""

from collections import Counter
from collections.abc import Sequence

from stalfactor.inputs import rows
from stalfactor.inputs.applications import words
from stalfactor.inputs.applications.contents import is_none
from stalfactor.inputs.applications.layout import settle
from stalfactor.inputs.applications.parts import Part
from stalfactor.inputs.cells import as_text, slug
from stalfactor.messages import joined, msg
from stalfactor.schemas.claims import Claim

_FEW = 3  # values in a column that tells situations apart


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
        part.table.tell(msg("A duplicate of an earlier line; both are counted."), again)


def doubt_telling_columns(part: Part, claims: Sequence[Claim | None]) -> None:
    """An unknown column by which alone two lines of a house differ may be their situation."""
    if any(part.situations):
        return
    for slot, store in part.unused:
        if slot.key or slot.content.kind not in ("words", "figure") or not 1 < len(set(store)) <= _FEW:
            continue
        pairs = zip(claims, store, strict=True)
        lines = {
            (*_house(claim), claim.housing_code, as_text(cell))
            for claim, cell in pairs
            if claim and claim.house and not is_none(cell)
        }
        if any(count > 1 for count in Counter(line[:-1] for line in lines).values()):
            text = msg(
                "The column '{header}' tells lines of one house apart, and is not used.",
                header=slot.heading.label,
            )
            part.table.tell(joined(" ", text, settle(slot, "situation")), doubt=True)


def _is_full_total(text: str) -> bool:
    rest = rows.TOTAL.sub("_", slug(text))
    return "sub" not in slug(text) and not words.HOUSE.search(text) and not words.ANIMALS.search(rest)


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
            text = msg(
                "The same houses start anew here, and are added to those above. If this is another "
                "situation, say so in a row above it."
            )
            part.table.tell(text, found[:1], doubt=True)
