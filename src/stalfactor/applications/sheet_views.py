"""A file as the officer's own sheets, with the role of each cell."""

from dataclasses import dataclass

from stalfactor.applications.ledger import Ledger, Sheet
from stalfactor.messages import Message
from stalfactor.schemas.reading import Subject


@dataclass(frozen=True)
class CellView:
    """A cell. Its subject is its question, or for a header its column."""

    text: str
    role: str = ""
    reason: Message | str = ""
    subject: Subject | None = None
    struck: bool = False


@dataclass(frozen=True)
class RowView:
    """A row, with the groups of lines that start at it."""

    number: int
    subject: Subject | None
    situations: list[Subject]
    cells: list[CellView]
    prose: bool


@dataclass(frozen=True)
class SheetView:
    """A sheet. `more` is the number of rows that are not shown."""

    name: str
    columns: int
    rows: list[RowView]
    more: int


def _row(ledger: Ledger, sheet: Sheet, row: int, width: int) -> RowView:
    texts, looks, cells = sheet.filled(row), sheet.grid.looks, []
    for column in range(1 if row in looks.prose else width):
        mark = sheet.mark_at(row, column)
        key = sheet.headers.get((row, column), "")
        subject = ledger.subjects.get((mark and mark.subject) or key)
        shown = mark if column in texts or (row, column) in sheet.marks else None
        role, reason = (shown.role, shown.reason) if shown else ("", "")
        cells.append(
            CellView(
                texts.get(column, ""),
                role,
                reason,
                subject if shown or key else None,
                (row, column) in looks.struck,
            )
        )
    own = ledger.row_subject(sheet, row) if ledger.row_subject else None
    return RowView(
        row, own, [ledger.subjects[key] for key in sheet.starts.get(row, ())], cells, row in looks.prose
    )


def views(ledger: Ledger, most_rows: int = 300) -> list[SheetView]:
    """The first rows of each sheet, and as many again of the further ones that are asked about."""
    found = []
    for sheet in (each for each in ledger.sheets if each.rows):
        asked = sorted(
            {row for (row, _), mark in sheet.marks.items() if mark.subject and row in sheet.rows}
            | {*sheet.starts}
        )
        rows = sorted({*list(sheet.rows)[:most_rows], *asked[:most_rows]})
        width = max((max(sheet.filled(row), default=0) + 1 for row in rows), default=0)
        shown = [_row(ledger, sheet, row, width) for row in rows]
        found.append(SheetView(sheet.grid.sheet, width, shown, len(sheet.rows) - len(rows)))
    return found
