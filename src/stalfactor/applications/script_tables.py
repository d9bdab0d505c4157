"""A script's table gets no questions on its other columns, and keeps the exit status that it had."""

from collections.abc import Callable

from stalfactor.applications.column_layout import LABELS, Slot
from stalfactor.applications.descriptions import Described
from stalfactor.applications.line_rows import Part
from stalfactor.applications.vocabulary import pattern
from stalfactor.errors import InputError
from stalfactor.messages import notice
from stalfactor.schemas.base import Text
from stalfactor.tables.cells import as_text

_PATTERNS = ("released_lapses", "released_techniques", "released_partly")


def _problem(text: str, header: str) -> Text:
    problem = notice(
        "cell_may_change_line",
        "'{text}' under '{header}' is not used, and may change this line",
        text=text[:80],
        header=header,
    )
    remedy = notice(
        "map_columns",
        'Write what it says in the line itself, or leave the column out with --map "{header}=".',
        header=header,
    )
    return Text.said(InputError(problem, remedy))


def doubt_as_released(part: Part, slot: Slot, described: Callable[[int], Described]) -> None:
    """Leave the lines undecided that release 1.1.0 did for the words in a column that is not read."""
    store, is_label = part.column(slot, part.rows), slot.key in LABELS
    worded = (cell for cell in set(store) if isinstance(cell, str) and not cell.isdigit())
    weighty = {
        cell for cell in worded if "." in cell or any(pattern(name).search(cell) for name in _PATTERNS)
    }
    for row, claim, cell in zip(part.rows, part.claims, store, strict=True) if weighty else ():
        if cell in weighty:
            text, own = as_text(cell), described(row)
            lapses, technique, partly = (pattern(name).search(text) for name in _PATTERNS)
            more = own.strays(text) or (technique and own.is_ordinary) or (partly and claim.techniques)
            if (lapses and claim.situation != "permitted") or (more and not is_label and not own.fits(text)):
                claim.problems += (_problem(text, slot.heading.label),)
