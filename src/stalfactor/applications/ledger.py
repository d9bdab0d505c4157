"""What became of every cell of a file, and what the officer was asked and has answered."""

import hashlib
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Literal, NamedTuple, TypeAlias

from stalfactor.applications.cell_contents import has_code
from stalfactor.errors import InputError
from stalfactor.messages import Message, Notice, msg, notice
from stalfactor.schemas.base import Text
from stalfactor.schemas.reading import Answer, Choice, Remark, Subject
from stalfactor.tables.cells import Cell, as_text
from stalfactor.tables.columns import remark
from stalfactor.tables.grids import Grid

Role: TypeAlias = Literal["used", "checked", "cleared", "questioned"]
Kind: TypeAlias = Literal["column", "row", "situation", "text"]
UNUSED = "unused_text"  # the question that --assume-harmless answers
BETWEEN = " | "  # the cells of a row, as one text
_QUOTED = 1_000  # characters


class Mark(NamedTuple):
    """The role of a cell, why it has that, and the id of the subject that it belongs to."""

    role: Role
    reason: Message
    subject: str = ""


ASIDE = Mark("cleared", msg("no verdict rests on it"))
LEFT_OUT = Mark("cleared", msg("left out, as asked"))


def id_of(kind: Kind, *content: object) -> str:
    """The same content has the same id in every version of a file."""
    return kind[0] + hashlib.sha256(ascii(content).encode()).hexdigest()[:8]


def not_offered(answer: str, subject: Subject) -> InputError:
    """The error for an answer that does not fit its subject."""
    problem = notice(
        "answer_not_offered",
        "'{answer}' is no answer about '{text}'",
        answer=answer[:60],
        text=subject.text[:60],
    )
    keys = ", ".join(each.written for each in subject.choices)
    return InputError(
        problem, msg("Use one of: {words}.", words=keys), place=str(subject.place), file=subject.file
    )


@dataclass(eq=False)
class Sheet:
    """The rows of a grid that are not empty, and the marks on their cells."""

    grid: Grid
    rows: dict[int, list[Cell]]
    spans: dict[int, dict[int, Mark]] = field(default_factory=dict)  # by row and column; lines share theirs
    marks: dict[tuple[int, int], Mark] = field(default_factory=dict)  # these go before the spans
    headers: dict[tuple[int, int], str] = field(default_factory=dict)  # the id of a header cell's column
    starts: dict[int, list[str]] = field(default_factory=dict)  # the ids of the groups that start at a row

    def mark_at(self, row: int, column: int) -> Mark | None:
        """The mark of a cell."""
        return self.marks.get((row, column)) or self.spans.get(row, {}).get(column)

    def filled(self, row: int) -> dict[int, str]:
        """The texts of a row by column."""
        return {
            at: text for at, cell in enumerate(self.rows[row]) if (text := " ".join(as_text(cell).split()))
        }

    def left(self, row: int) -> dict[int, str]:
        """Those of them that have no role yet."""
        return {at: text for at, text in self.filled(row).items() if not self.mark_at(row, at)}

    def unsettled(self) -> list[int]:
        """The rows with a cell that has no role yet."""
        spans = {id(span): span for span in self.spans.values()}
        whole = {key: len(span) for key, span in spans.items() if max(span) < len(span)}  # without a gap
        rows = self.rows.items()
        return [at for at, row in rows if whole.get(id(self.spans.get(at)), 0) < len(row) and self.left(at)]

    def mark(self, row: int, columns: Iterable[int], mark: Mark) -> None:
        """Give some cells of a row a role."""
        self.marks |= {(row, column): mark for column in columns}

    def text(self, row: int) -> str:
        """A row as one text."""
        return BETWEEN.join(self.filled(row).values())

    @cached_property
    def row_ids(self) -> dict[int, str]:
        """Equal rows are told apart by their order, and only as long as they stay as many."""
        texts = {row: self.text(row) for row in self.rows}
        counts, seen, ids = Counter(texts.values()), Counter[str](), {}
        for row, text in texts.items():
            seen[text] += 1
            ids[row] = id_of("row", self.grid.sheet, text, seen[text], counts[text])
        return ids


@dataclass
class Ledger:
    """The sheets of one file, with the subjects that they gave rise to."""

    path: Path
    given: Sequence[Answer] = ()
    assume_harmless: bool = False
    sheets: list[Sheet] = field(default_factory=list)
    subjects: dict[str, Subject] = field(default_factory=dict)
    asked: dict[str, str] = field(default_factory=dict)  # the code of the question on a subject, by its id
    remarks: list[Remark] = field(default_factory=list)
    row_subject: Callable[[Sheet, int], Subject] | None = None  # enters a row, once the lines are known

    @cached_property
    def edition(self) -> str:
        """The same for all versions of a file that have the same rows with a code."""
        texts = (
            sheet.text(at)
            for sheet in self.sheets
            for at, row in sheet.rows.items()
            if any(map(has_code, row))
        )
        return id_of("row", sorted(texts))

    @cached_property
    def answers(self) -> dict[str, str]:
        """By the id of a subject or the code of a question. The last one holds.

        An id with `@` and an edition holds only for that.
        """
        found = ((*each.id.partition("@"), each.answer) for each in self.given if each.answer)
        return {key: answer for key, _, edition, answer in found if not edition or edition == self.edition}

    @cached_property
    def corrects_rows(self) -> bool:
        """Whether any answer is about a row."""
        return any(key.startswith("r") and "_" not in key for key in self.answers)

    def tell(self, text: Notice, place: Message | str = "", *, doubt: bool = False) -> None:
        """Add a remark."""
        self.remarks.append(remark(text, place if str(place) else "", doubt=doubt))

    def _answer(self, subject: Subject, code: str, also: Sequence[Choice]) -> Subject:
        def fitting(answer: str) -> list[Choice]:
            key, _, value = answer.partition(":")
            offered = (*subject.choices, *also)
            return [each for each in offered if each.key == (key if each.takes and value else answer)][:1]

        own, shared = self.answers.get(subject.id, ""), self.answers.get(code, "")
        if own and not fitting(own):
            raise not_offered(own, subject)
        if not own and any(each.takes for each in fitting(shared)) and code in self.asked.values():
            problem = notice(
                "answer_for_one", "'{answer}' fits only one of the things asked", answer=shared[:60]
            )
            raise InputError(
                problem, msg("Give it with the id of that one."), place="--answer", file=self.path
            )
        if own or (shared and fitting(shared)):
            more = [each for each in fitting(own) if each not in subject.choices]
            return subject.changed(answer=own or shared, choices=[*subject.choices, *more])
        assumed = self.assume_harmless and code == UNUSED
        return subject.changed(answer="harmless", assumed=True) if assumed else subject

    def subject(
        self,
        kind: Kind,
        key: str,
        place: Message,
        text: str,
        choices: Sequence[Choice],
        *,
        read_as: str = "",
        code: str = "",
        also: Sequence[Choice] = (),
    ) -> Subject:
        """Enter a subject, and give it with its answer. With a `code` it is asked about.

        The answers in `also` are taken, and not offered.
        """
        if key not in self.subjects or (code and key not in self.asked):
            quote = text[:_QUOTED] + "…" * (len(text) > _QUOTED)
            subject = Subject(
                id=key,
                kind=kind,
                file=self.path.name,
                place=Text.said(place),
                text=quote,
                read_as=read_as,
                choices=list(choices),
            )
            self.subjects[key] = self._answer(subject, code, also)
            self.asked |= {key: code} if code else {}
        return self.subjects[key]


def questioned(subject: Subject) -> Mark:
    """The mark of the cells that a question is about."""
    return Mark(
        "questioned", msg("answered by the officer") if subject.answer else msg("to be settled"), subject.id
    )
