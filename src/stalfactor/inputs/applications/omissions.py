"""Lines that a request leaves out because they do not change."""

from collections.abc import Sequence

from stalfactor.inputs import rows
from stalfactor.inputs.applications import words
from stalfactor.inputs.applications.parts import Aside, Part
from stalfactor.inputs.cells import slug
from stalfactor.messages import msg
from stalfactor.schemas.claims import Claim


def _names(claims: Sequence[Claim], situation: str) -> set[str]:
    """The houses of a situation, and the codes of its lines without one."""
    return {
        words.house_name(each.house) or each.housing_code for each in claims if each.situation == situation
    }


def doubt_unchanged(parts: Sequence[Part], claims: Sequence[Claim]) -> None:
    """'Stal 2 blijft ongewijzigd' means animals that the request does not count, unless it has that house."""
    said = [
        (part, aside)
        for part in parts
        for aside in (
            *part.asides,
            *(Aside(0, at, rows.wording(row)) for at, row in part.layout.block.titles),
        )
        if aside.kind != "total" and words.UNCHANGED.search(aside.text)
    ]
    if not said:
        return
    permitted, requested = _names(claims, "permitted"), _names(claims, "requested")
    for part, aside in said:
        named = {slug(house) for house in words.HOUSE.findall(aside.text)} - requested
        beside = part.side == "requested" and aside.before < len(part.situations)
        others = "overige" in aside.text.casefold() and words.ANIMALS.search(aside.text)
        if named or permitted - requested or others or beside or aside.kind == "kept":
            text = msg(
                "'{text}' may stand for lines that the request leaves out. Write out every line that stays.",
                text=aside.text,
            )
            part.table.tell(text, [aside.line], doubt=True)
