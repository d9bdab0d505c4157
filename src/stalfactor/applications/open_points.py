"""Asking about text and lines."""

import bisect
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import TypeVar

from stalfactor.applications.ledger import LEFT_OUT, UNUSED, Ledger, Sheet, id_of, questioned
from stalfactor.applications.line_rows import Part
from stalfactor.applications.questions import closing, offered
from stalfactor.applications.word_lists import pattern
from stalfactor.law.lookup import Law
from stalfactor.messages import joined, msg
from stalfactor.schemas.claims import Claim
from stalfactor.schemas.reading import Subject
from stalfactor.tables.cells import slug

_MOST_APART = 30  # things of one kind in one place; more are asked about as one
Item = TypeVar("Item")
ROW_ANSWERS = ("line", "leave_out", "permitted", "requested", "places")


def batches(items: Sequence[Item]) -> list[Sequence[Item]]:
    """What is asked about one by one, or all at once if it is much."""
    return [items] if len(items) > _MOST_APART else [[each] for each in items]


@lru_cache(maxsize=1_000)
def house_name(text: str) -> str:
    """'Stal 2' and '2' are one house."""
    found = pattern("house").search(text)
    return slug(found[1] if found else text)


@dataclass
class Points:
    """The lines of a file, and which of them each subject is about."""

    ledger: Ledger
    law: Law
    parts: list[Part]
    about: dict[str, list[Claim]] = field(default_factory=dict)  # by the id of a subject
    gone: list[Claim] = field(default_factory=list)  # the lines of groups that are left out

    @cached_property
    def claims(self) -> list[Claim]:
        """All lines as the file has them."""
        return [claim for part in self.parts for claim in part.claims]

    @cached_property
    def compares(self) -> bool:
        """Whether the file has a permitted situation."""
        return any(claim.situation == "permitted" for claim in self.claims)

    @cached_property
    def _houses(self) -> set[str]:
        return {
            house_name(each)
            for each in {claim.house for claim in self.claims if claim.situation == "requested"}
        }

    @cached_property
    def lacking(self) -> list[Claim]:
        """The permitted lines of houses that the request does not have."""
        permitted = (each for each in self.claims if each.situation == "permitted" and each.house)
        return [each for each in permitted if house_name(each.house) not in self._houses]

    @cached_property
    def by_sheet(self) -> dict[Sheet, list[Part]]:
        """The parts of each sheet."""
        return {sheet: [part for part in self.parts if part.sheet is sheet] for sheet in self.ledger.sheets}

    def lines_at(self, sheet: Sheet, row: int) -> list[Claim]:
        """The claims of a row: two where situations stand side by side."""
        found = ((part, bisect.bisect_left(part.rows, row)) for part in self.by_sheet[sheet])
        return [part.claims[at] for part, at in found if part.rows[at : at + 1] == [row]]

    def _lines_meant(self, sheet: Sheet, row: int, columns: Sequence[int]) -> list[Claim]:
        """Side by side, a cell is about the situation above it, and a shared one about the request."""
        lines = self.lines_at(sheet, row)
        parts = [
            part
            for part in self.by_sheet[sheet]
            if part.side and part.layout.block.body[0] <= row <= part.layout.block.body[-1]
        ]
        sides = {slot.side for part in parts for slot in part.slots if slot.heading.index in columns} - {""}
        sides = sides or ({"requested"} if columns and len(lines) > 1 else set())
        return [each for each in lines if not sides or each.situation in sides]

    def about_lines(
        self,
        sheet: Sheet,
        rows: Sequence[int],
        quote: str,
        code: str,
        columns: Iterable[int] = (),
        key: str = "",
    ) -> Subject:
        """Ask about something in some lines, or without `columns` about all of their rows."""
        columns = list(columns)
        lines = [line for row in rows for line in self._lines_meant(sheet, row, columns)]
        keys = ["harmless" if code == UNUSED else "as_read", *["unstruck"] * (code == "struck_out")]
        keys += ["leave_out", *["places"] * (len(lines) == 1), "permitted", "requested"] if lines else ["add"]
        key = key or id_of("text", code, quote, [sheet.row_ids[row] for row in rows])
        more = msg("and {count} more", count=len(rows) - 1) if len(rows) > 1 else ""
        place = joined(" ", sheet.grid.place(rows[0], columns[0] if len(columns) == 1 else None), more)
        subject = self.ledger.subject("text", key, place, quote, offered(*keys, "ask"), code=code)
        self.about[key] = lines
        for row in rows:
            sheet.mark(row, columns or sheet.filled(row), questioned(subject))
        return subject

    def about_text(
        self,
        sheet: Sheet,
        cells: Sequence[tuple[int, int]],
        quote: str,
        key: str,
        code: str = UNUSED,
        row: int = 0,
    ) -> None:
        """Ask about text outside the lines. Without cells it stands at `row`."""
        named = dict.fromkeys(slug(each) for each in pattern("house").findall(quote))
        houses = [closing(each) for each in named if each in self._houses][:5]
        choices = (
            *offered("harmless"),
            *houses,
            *offered(*["keep"] * bool(self.lacking), "add", "handled", "ask"),
        )
        place = sheet.grid.place(*(cells[0] if len(cells) == 1 else (cells[0][0] if cells else row,)))
        mark = questioned(self.ledger.subject("text", key, place, quote, choices, code=code))
        sheet.marks |= dict.fromkeys(cells, mark)

    def about_row(self, sheet: Sheet, row: int) -> Subject:
        """A row as a subject that is not asked about, and can be corrected."""
        key, lines = sheet.row_ids[row], self.lines_at(sheet, row)
        self.about[key] = lines
        choices = offered(*ROW_ANSWERS[: None if len(lines) == 1 else 2])
        read_as = "line" if lines else "leave_out"
        return self.ledger.subject(
            "row",
            key,
            sheet.grid.place(row),
            sheet.text(row),
            choices,
            read_as=read_as,
            also=offered(*ROW_ANSWERS),
        )

    def enter_corrected_rows(self) -> None:
        """Enter the rows that the officer has corrected. Leaving one out settles all its cells."""
        for sheet in self.ledger.sheets if self.ledger.corrects_rows else ():
            for row in (each for each, key in sheet.row_ids.items() if key in self.ledger.answers):
                if self.about_row(sheet, row).answer == "leave_out" and not self.lines_at(sheet, row):
                    sheet.mark(row, sheet.filled(row), LEFT_OUT)
