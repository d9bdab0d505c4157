"""Lines that may not count although they can be read: struck out, hidden, given twice or left empty."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from stalfactor.applications.cell_contents import codes_in, rough
from stalfactor.applications.claim_columns import CLAIMED
from stalfactor.applications.header_meanings import OTHER
from stalfactor.applications.ledger import Ledger, Mark, Sheet, id_of
from stalfactor.applications.line_rows import Part
from stalfactor.applications.open_points import Points, batches
from stalfactor.applications.questions import offered
from stalfactor.messages import msg, notice
from stalfactor.tables.cells import as_text, is_figure
from stalfactor.tables.columns import rows_named

_REPEAT = Mark("checked", msg("repeats lines of another table"))


def _struck(sheet: Sheet) -> dict[int, list[int]]:
    found = defaultdict(list)
    for row, column in sorted(sheet.grid.looks.struck):
        if column in (sheet.filled(row) if row in sheet.rows else ()):
            found[row].append(column)
    return found


def _struck_id(sheet: Sheet, row: int, columns: Sequence[int]) -> str:
    standing = [sheet.grid.looks.struck_parts.get((row, column)) for column in columns]
    return id_of("text", "struck", sheet.row_ids[row], columns, standing)


def unstrike(sheet: Sheet, ledger: Ledger) -> None:
    """Take what is struck out from the rows that the officer wants read without it."""
    for row, columns in _struck(sheet).items():
        key = _struck_id(sheet, row, columns)
        if ledger.answers.get(key, ledger.answers.get("struck_out")) == "unstruck":
            choices = offered("as_read", "unstruck")
            ledger.subject("text", key, sheet.grid.place(row), sheet.text(row), choices, code="struck_out")
            for column in columns:
                sheet.grid.looks.struck.discard((row, column))
                sheet.rows[row][column] = sheet.grid.looks.struck_parts.get((row, column), "")


def ask_struck(sheet: Sheet, points: Points) -> None:
    """Ask about what is struck out and was read. What is not read has its own question."""
    for row, columns in _struck(sheet).items():
        marks = [sheet.mark_at(row, column) for column in columns]
        if any(mark and mark.role == "used" for mark in marks):
            points.about_lines(
                sheet, [row], sheet.text(row), "struck_out", columns, key=_struck_id(sheet, row, columns)
            )


def _herd(part: Part) -> list[tuple[object, ...]]:
    return [
        (codes_in(as_text(part.cell(row, "housing_code")))[:1], rough(part.cell(row, "places")))
        for row in part.rows
    ]


def without_repeats(parts: Sequence[Part]) -> list[Part]:
    """A table for odour or dust that gives the animals of another table again holds no claims."""
    claiming = [part for part in parts if any(map(part.slot, CLAIMED))]
    repeating = [part for part in parts if part not in claiming and part.slot(OTHER)]
    herds = Counter(each for part in claiming for each in _herd(part)) if repeating else Counter()
    repeating = [part for part in repeating if not Counter(_herd(part)) - herds]
    for part in repeating:
        for slot in (each for each in part.slots if each.key):
            twins = ((each, twin) for each in claiming for twin in each.slots if twin.key == slot.key)
            known = {cell for each, twin in twins for cell in each.column(twin, each.rows)}
            cells = zip(part.rows, part.column(slot, part.rows), strict=True)
            own = [row for row, cell in cells if cell in known or (slot.key == OTHER and is_figure(cell))]
            part.sheet.marks |= {
                (row, slot.heading.index): _REPEAT for row in (*part.layout.block.header, *own)
            }
    return [part for part in parts if part not in repeating]


def _repeated(part: Part) -> Iterator[int]:
    seen, rows = set(), map(part.sheet.rows.__getitem__, part.rows)
    all_differ = len(set(map(hash, map(tuple, rows)))) == len(part.rows)
    for row, claim in () if all_differ else zip(part.rows, part.claims, strict=True):
        line = (claim.situation, claim.farm, claim.house, *part.sheet.rows[row])
        if line in seen:
            yield row
        seen.add(line)


def ask_about_lines(part: Part, points: Points) -> None:
    """Hidden and repeated lines count, and an empty count is none. A script's table gets only a remark."""
    sheet, repeated = part.sheet, list(_repeated(part))
    blank = [row for row in part.nil if not as_text(part.cell(row, "places")) and points.lines_at(sheet, row)]
    blank = blank if part.side == "requested" else []
    if repeated:
        text = notice("duplicate_counted", "A duplicate of an earlier line, and counted all the same.")
        points.ledger.tell(text, rows_named(sheet.grid, repeated))
    if blank:
        text = notice("request_without_count", "The request has no count here, which is read as no animals.")
        points.ledger.tell(text, rows_named(sheet.grid, blank))
    asked = {
        "hidden_lines": sorted(sheet.grid.looks.hidden_rows.intersection(part.rows)),
        "repeated_lines": repeated if part.slot("house") else [],
        "count_missing": blank if any(as_text(part.cell(row, "places")) for row in part.nil) else [],
    }
    for code, rows in () if part.layout.is_plain else asked.items():
        for some in batches(rows):
            counts = [slot.heading.index for slot in part.slots if slot.key == "places"]
            points.about_lines(sheet, some, sheet.text(some[0]), code, counts * (code == "count_missing"))
