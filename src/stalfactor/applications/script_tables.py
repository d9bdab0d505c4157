"""A script's table gets no questions on its other columns, and keeps the exit status that it had."""

from collections.abc import Callable

from stalfactor.applications.cell_contents import is_none
from stalfactor.applications.claim_columns import COLUMNS
from stalfactor.applications.code_descriptions import Described
from stalfactor.applications.column_layout import LABELS, Slot
from stalfactor.applications.header_meanings import REMARK
from stalfactor.applications.ledger import Ledger
from stalfactor.applications.line_rows import Part
from stalfactor.applications.word_lists import pattern
from stalfactor.errors import InputError
from stalfactor.messages import Notice, notice
from stalfactor.schemas.base import Text
from stalfactor.tables.cells import as_text, slug
from stalfactor.tables.table_reader import refuse_near_misses

_PATTERNS = ("released_lapses", "released_techniques", "released_partly")
_FEW = 3  # values of a column that sorts the lines


def _leave_out(header: str) -> Notice:
    return notice(
        "map_columns",
        'Write what it says in the line itself, or leave the column out with --map "{header}=".',
        header=header,
    )


def _problem(text: str, header: str) -> Text:
    problem = notice(
        "cell_may_change_line",
        "'{text}' under '{header}' is not used, and may change this line",
        text=text[:80],
        header=header,
    )
    return Text.said(InputError(problem, _leave_out(header)))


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


def _may_change_total(part: Part, slot: Slot) -> bool:
    """Whether a column gives other counts, says which lines count, or alone tells lines of a house apart."""
    store = part.column(slot, part.rows)
    values = set(store)
    if slot.meaning.key == "places" or pattern("released_counts").search(slug(slot.heading.text)):
        return slot.whole
    if pattern("released_sorting").search(slug(slot.heading.text)):
        return 1 < len(values - {""}) <= 2 * _FEW
    if slot.key or not 1 < len(values) <= _FEW or part.slot("situation"):
        return False
    lines = zip(part.claims, store, strict=True)
    told = {
        (each.farm, each.house, each.housing_code, cell)
        for each, cell in lines
        if each.house and not is_none(cell)
    }
    return len(told) > len({each[:3] for each in told})


def tell_unused(part: Part, ledger: Ledger) -> None:
    """Name the columns that are not used. One that is nearly a known column is refused."""
    layout = part.layout
    unused = [slot for slot in layout.free("", REMARK) if slot.heading.text or slot.kind]
    absent = [name for column in COLUMNS if not layout.having(column.key) for name in column.spellings()]
    refuse_near_misses([each.heading.text for each in unused], absent, ledger.path)
    if names := ", ".join(f"'{each.heading.label}'" for each in unused):
        ledger.tell(notice("columns_unused", "These columns are not used: {columns}.", columns=names))
    for header in (slot.heading.label for slot in unused if _may_change_total(part, slot)):
        text = notice(
            "column_may_change_total",
            "The column '{header}' is not used, and may change the total.",
            header=header,
        )
        ledger.tell(text.then(_leave_out(header)), doubt=True)
