"""What the readers of documents share: paragraphs and table rows, numbered as they come."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from stalfactor import limits
from stalfactor.errors import InputError
from stalfactor.messages import msg, notice
from stalfactor.tables.cell_looks import Looks, Run

ASK_FOR_TABLE = msg("Ask the applicant for the table as an Excel or Word file, or for the GML from AERIUS.")


@dataclass
class Content:
    """A paragraph or a cell, with what hangs on it."""

    runs: list[Run] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    pictures: int = 0

    @property
    def text(self) -> str:
        """All its text, struck or not."""
        return "".join(text for text, _ in self.runs).strip()

    def __bool__(self) -> bool:
        return bool(self.text or self.notes or self.pictures)

    def add(self, more: "Content", separator: str) -> None:
        """Let other content follow."""
        self.runs += [(separator, False)] * bool(self.text and more.text) + more.runs
        self.notes += more.notes
        self.pictures += more.pictures


class Flow:
    """The rows of a document, and its looks."""

    def __init__(self, path: Path) -> None:
        self.rows: list[list[str]] = []
        self.looks = Looks()
        self._path = path

    def _add(self, cells: Sequence[Content], page: int) -> int:
        number = len(self.rows) + 1
        limits.enforce(
            len(cells), limits.TABLE_COLUMNS, msg("columns"), msg("Remove the unused ones."), self._path
        )
        self.rows.append([cell.text for cell in cells])
        if page:
            self.looks.pages[number] = page
        for column, cell in enumerate(cells):
            self.looks.strike(number, column, cell.runs)
            self.looks.pictures += [number] * cell.pictures
            for text in cell.notes:
                self.looks.note(number, column, text)
        return number

    def paragraph(self, content: Content, page: int = 0, *, margin: bool = False) -> None:
        """Add a paragraph outside any table, unless it is empty."""
        if content:
            number = self._add([content], page)
            self.looks.prose.add(number)
            if margin:
                self.looks.margins.add(number)

    def row(self, cells: Sequence[Content], page: int = 0, *, first: bool) -> int:
        """Add a row to the last table, or start a table with it. Gives the row's number."""
        number = self._add(cells, page)
        self.looks.tables.append(range(number if first else self.looks.tables.pop().start, number + 1))
        return number

    def finished(self) -> "Flow":
        """The flow, which must hold a table."""
        if self.looks.tables:
            return self
        if self.looks.pictures:
            problem = notice("document_is_picture", "this holds a scan or a picture, and no table as text")
        else:
            problem = notice("document_without_table", "no table can be told from the text around it")
        raise InputError(problem, ASK_FOR_TABLE, file=self._path)
