"""Lines that a request leaves out because they do not change."""

from collections.abc import Sequence

from stalfactor.applications import applicant_words
from stalfactor.applications.block_rows import Aside, Part
from stalfactor.messages import notice
from stalfactor.schemas.claims import Claim
from stalfactor.tables import special_rows
from stalfactor.tables.cells import slug


def _names(claims: Sequence[Claim], situation: str) -> set[str]:
    """The houses of a situation, and the codes of its lines without one."""
    return {
        applicant_words.house_name(each.house) or each.housing_code
        for each in claims
        if each.situation == situation
    }


def doubt_unchanged(parts: Sequence[Part], claims: Sequence[Claim]) -> None:
    """'Stal 2 blijft ongewijzigd' means animals that the request does not count, unless it has that house."""
    said = [
        (part, aside)
        for part in parts
        for aside in (
            *part.asides,
            *(Aside(0, at, special_rows.wording(row)) for at, row in part.layout.block.titles),
        )
        if aside.kind != "total" and applicant_words.UNCHANGED.search(aside.text)
    ]
    if not said:
        return
    permitted, requested = _names(claims, "permitted"), _names(claims, "requested")
    for part, aside in said:
        named = {slug(house) for house in applicant_words.HOUSE.findall(aside.text)} - requested
        beside = part.side == "requested" and aside.before < len(part.situations)
        others = "overige" in aside.text.casefold() and applicant_words.ANIMALS.search(aside.text)
        if named or permitted - requested or others or beside or aside.kind == "kept":
            text = notice(
                "unchanged_lines_left_out",
                "'{text}' may stand for lines that the request leaves out. Write out every line that stays.",
                text=aside.text,
            )
            part.table.tell(text, [aside.line], doubt=True)
