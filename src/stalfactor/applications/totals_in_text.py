"""A total of ammonia that stands outside its column: in a sentence, or beside its label."""

import re
from collections.abc import Sequence

from stalfactor.applications import applicant_words
from stalfactor.applications.cell_contents import has_code, rough
from stalfactor.tables import special_rows
from stalfactor.tables.cells import Cell, doubtful_mark, is_figure, slug

_AMMONIA = re.compile(r"nh_?3|ammonia|(?:^|_)(?:emissie|emission)(?:_|$)")
_ANOTHER_AMOUNT = re.compile(
    r"geur|odou?r|stof|dust|pm_?10|nox|mol|deposi|max|plafond|toegestaan|ruimte|reduc|pct|factor|per_dier|"
    r"gemiddeld|rest|sald|(?:^|_)(?:ton|g|gram|dag|n)(?:_|$)"
)
KG = re.compile(r"(?<![\w.,-])(\d[\d.,]*) ?kg\b", re.IGNORECASE)


def plain_number(cell: Cell) -> float | None:
    """A figure, unless its comma may be a thousands separator."""
    return None if doubtful_mark(cell) == "," else rough(cell)


def amount_in(row: Sequence[Cell]) -> float | None:
    """The kg a year that a row gives as a total, if it gives one figure and says that it is ammonia."""
    text = special_rows.wording([cell for cell in row if not is_figure(cell)])
    plain = slug(text)
    if (
        not (special_rows.TOTAL.search(plain) and _AMMONIA.search(plain))
        or _ANOTHER_AMOUNT.search(plain)
        or applicant_words.DIFFERENCE.search(plain)
        or has_code(text)
    ):
        return None
    figures = [*(cell for cell in row if is_figure(cell)), *KG.findall(text)]
    if len(figures) != 1:
        return None
    return plain_number(figures[0])
