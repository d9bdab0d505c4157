"""Rows that hold figures and are no lines: a signature, or an amount of something else."""

import re
from collections.abc import Sequence

from stalfactor.applications import applicant_words
from stalfactor.applications.cell_contents import has_code
from stalfactor.tables import special_rows
from stalfactor.tables.cells import Cell, as_text, is_figure, slug

_FORM = re.compile(
    r"(?:(?:plaats_(?:en_)?)?datum|\w*tekening|\w*getekend|paraaf|opgesteld|opsteller|gecontroleerd|akkoord|"
    r"naam|aanvrager|adviseur|gemachtigde|contactpersoon|plaats|adres|postcode|kvk|ubn|brs|tel(?:efoon)?|"
    r"e_?mail|versie|project|kenmerk|dossier|zaak|date|signature|signed|prepared|checked|name|version)"
    r"(?:_?n(?:umme)?r)?(?:_|$)"
)
_NUMBERED = re.compile(r"datum|date|versi|kvk|ubn|brs|tel|postcode|kenmerk|nummer|nr(?:_|$)")
_DATE = re.compile(r"\d+[-/]\d+[-/]\d+")
_NO_AMMONIA = re.compile(
    r"(?:^|_)(?:ton|mol|nox|max\w*|\w*plafond|\w*ruimte|(?<!met_)(?<!na_)bbt|gemiddeld\w*|average|\w*depositie)(?:_|$)"
)
_WHOLE = re.compile(
    r"(?:(?:bedrijfs|jaar|ammoniak)*(?:emissie|uitstoot|vracht)|emission|ammoniak?|nh3|kg|per|jaar|jr|year|"
    r"in|van|het|de|gehele|hele|bedrijf|inrichting|locatie|farm|alle|stallen|_)+"
)


def is_other_amount(text: str) -> bool:
    """Whether a label gives its figure to odour, dust, a maximum, a mean or another unit."""
    return applicant_words.substance(text) == "other" or bool(_NO_AMMONIA.search(slug(text)))


def kind_of_footer(row: Sequence[Cell], amounts: set[str], last: bool) -> str:
    """What a row without a code is. Nothing, if it may be a line that lacks its code.

    `amounts` are the columns of the claim in which it has a figure, and `last` is whether no code follows.
    """
    labels = [cell for cell in row if as_text(cell) and not is_figure(cell)]
    text, figures = special_rows.wording(labels), [as_text(cell) for cell in row if is_figure(cell)]
    if not labels or any(map(has_code, row)) or {"places", "claimed_factor"} <= amounts:
        return ""
    if text in ("Σ", "∑") or _WHOLE.fullmatch(slug(text)):
        return "total" if figures else ""
    if applicant_words.ANIMALS.search(text) or applicant_words.HOUSE.search(text):
        return ""
    if last and figures and all(map(_DATE.match, figures)):
        return "words"
    if _FORM.match(slug(text)) and not is_figure(next(filter(as_text, row))):
        numbered = len(amounts) == 1 and _NUMBERED.search(slug(text))
        return "words" if numbered or "places" not in amounts else ""
    return "figures" if last and figures and "places" not in amounts and is_other_amount(text) else ""
