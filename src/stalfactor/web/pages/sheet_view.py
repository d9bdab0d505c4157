"""A file on the page as the officer's own sheets, with its questions and what was said about it."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from stalfactor.applications.ledger import Ledger
from stalfactor.applications.questions import QUESTIONS, column_choices
from stalfactor.applications.sheet_views import CellView, RowView, SheetView, views
from stalfactor.messages import Message, msg
from stalfactor.schemas.base import Text
from stalfactor.schemas.reading import Choice, Question, Subject
from stalfactor.web.pages.officer_choices import Source

ROLES: dict[str, Message] = {
    "used": msg("used"),
    "checked": msg("checked against the rest"),
    "cleared": msg("does not count"),
    "questioned": msg("open question"),
    "answered": msg("answered by you"),
}
LONG = 30  # characters in a cell
_SUBJECTS = 25  # of one question at a time


@dataclass(frozen=True)
class Asked:
    """A question with its open subjects, and the subjects to show. An answered one keeps its place."""

    open: Question
    shown: list[Subject]

    @property
    def more(self) -> int:
        """How many open subjects are not shown."""
        return len(self.open.subjects) - sum(not each.answer for each in self.shown)

    @property
    def for_all(self) -> list[Choice]:
        """The answers that settle several open subjects at once."""
        return [each for each in self.open.choices if not each.takes] if self.open.subjects[1:] else []


@dataclass(frozen=True)
class ReadTable:
    """A table or a document. It has a ledger if it could be read that far."""

    source: Source
    ledger: Ledger | None

    @cached_property
    def sheets(self) -> list[SheetView]:
        """Its sheets that hold anything."""
        return views(self.ledger) if self.ledger else []

    @property
    def headers(self) -> list[dict[tuple[int, int], str]]:
        """The header cells of each of those."""
        return [each.headers for each in self.ledger.sheets if each.rows] if self.ledger else []

    @property
    def sheet_names(self) -> list[str]:
        """The sheets that can be chosen."""
        named = [*(each.name for each in self.sheets), self.source.chosen.get("sheet")]
        return list(dict.fromkeys(filter(None, named)))

    @cached_property
    def questions(self) -> list[Asked]:
        """All that is or was asked. Of many subjects, the first batch with an open one is shown."""
        found, ledger = [], self.ledger
        for code, text in QUESTIONS.items():
            own = [ledger.subjects[key] for key, its in ledger.asked.items() if its == code] if ledger else []
            first = next((at for at, each in enumerate(own) if not each.answer), len(own) - 1)
            start = first - first % _SUBJECTS
            question = Question(
                code=code, text=Text.said(text), subjects=[each for each in own if not each.answer]
            )
            found += [Asked(question, own[start : start + _SUBJECTS])] if own else []
        return found

    @property
    def corrections(self) -> list[Subject]:
        """What the officer said unasked."""
        ledger = self.ledger
        return (
            [each for key, each in ledger.subjects.items() if each.answer and key not in ledger.asked]
            if ledger
            else []
        )

    def name_of(self, subject: Subject) -> str:
        """A subject in the names of form fields."""
        return f"{self.source.mark}.{subject.id}"


def offered(subject: Subject) -> tuple[list[Choice], dict[str, list[Choice]]]:
    """The answers to click, and those to pick from a list, by the situation that they alone hold for.

    A column can be too many things for the first.
    """
    direct = subject.choices if subject.kind != "column" or len(subject.choices) < 8 else []
    keys, listed = {each.key for each in direct}, dict[str, list[Choice]]()
    for each in column_choices() if subject.kind == "column" else ():
        if each.key not in keys:
            listed.setdefault(each.key.rpartition(".")[0], []).append(each)
    return direct, listed


def counts_as(subject: Subject) -> Text | None:
    """How a subject is read now, in words."""
    if subject.answer not in ("", "as_read"):
        return subject.answered
    known = column_choices() if subject.kind == "column" else subject.choices
    return next((each.label for each in known if each.key == subject.read_as), None)


def spanned(row: RowView, columns: int) -> list[tuple[CellView, int]]:
    """The cells of a row with their widths. As in Excel, a long last text runs on over the empty ones."""
    last = max((at for at, each in enumerate(row.cells) if each.text or each.subject), default=0)
    if row.cells and (row.prose or len(row.cells[last].text) > LONG):
        return [*((each, 1) for each in row.cells[:last]), (row.cells[last], columns - last)]
    return [(each, 1) for each in row.cells]


def heads(view: SheetView, table: ReadTable) -> dict[tuple[int, int], Subject]:
    """The columns, by the row and the position of the cell that says what each is read as.

    Of a header in several rows, that is the lowest cell with any words. The cells of a column that is
    asked about have it as their subject too, and are no header.
    """
    headers = table.headers[table.sheets.index(view)]
    found: dict[tuple[int, int], Subject] = {}
    latest: dict[int, tuple[int, int]] = {}
    for above, row in zip([None, *view.rows], view.rows, strict=False):
        for at, cell in enumerate(row.cells):
            if cell.subject and cell.subject.kind == "column" and (row.number, at) in headers:
                goes_on = above and [each.subject for each in above.cells[at : at + 1]] == [cell.subject]
                if goes_on and cell.text:
                    del found[latest[at]]
                if cell.text or not goes_on:
                    latest[at] = (row.number, at)
                    found[latest[at]] = cell.subject
    return found


def is_side_by_side(columns: Iterable[Subject]) -> bool:
    """Whether the situations of a sheet have columns of their own, and not rows."""
    return any("." in (each.answer or each.read_as) for each in columns)
