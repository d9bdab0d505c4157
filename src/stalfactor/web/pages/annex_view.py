"""An edition's proposed annex on a page: its systems under the law's headings, searched and filtered."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from stalfactor.editions.grounds import GROUNDS, MEANINGS, Ground, Support, System
from stalfactor.editions.proposed_annex import Annex
from stalfactor.jobs.list_search import Index, subject_of
from stalfactor.law.codes import is_under
from stalfactor.messages import Message, Notice, joined
from stalfactor.schemas.base import Text
from stalfactor.schemas.legal_list import Category, Heading
from stalfactor.web.exchange import Reply, Visit
from stalfactor.web.rendering import render


@dataclass(frozen=True)
class RowLink:
    """A row under its system. One with a `weakness` does not count."""

    id: str
    title: Text
    weakness: Message | None

    @classmethod
    def of(cls, row: Support) -> "RowLink":
        """What is kept of a row."""
        return cls(row.id, row.factor.title, row.weakness)


@dataclass(frozen=True)
class Line:
    """A system without the traces of its rows, with the headings that it stands under."""

    system: System
    above: list[Heading | Category]
    rows: list[RowLink]

    @property
    def category(self) -> Category:
        """Its animal category."""
        return next(each for each in self.above if isinstance(each, Category))


@dataclass(frozen=True)
class AnnexOverview:
    """What the page shows of an annex."""

    law: Message
    grounds: dict[Ground, int]
    taken_as_given: int
    warnings: list[Notice]
    lines: list[Line]

    @classmethod
    def of(cls, annex: Annex) -> "AnnexOverview":
        """What is kept of an annex."""
        headings = [each for each in annex.lines if not isinstance(each, System)]
        lines = [
            Line(
                replace(system, rows=(), deciding=None, reference=None),
                [each for each in headings if is_under(system.code, each.code)],
                list(map(RowLink.of, system.rows)),
            )
            for system in annex.systems
        ]
        return cls(annex.law.described, annex.grounds, len(annex.taken_as_given), annex.warnings, lines)


def _under_headings(lines: list[Line]) -> Iterator[tuple[list[Heading | Category], Line]]:
    """Each line after the headings that the one before it did not have."""
    earlier: list[Heading | Category] = []
    for line in lines:
        yield [each for each in line.above if each not in earlier], line
        earlier = line.above


def kept_of(visit: Visit) -> dict[str, str]:
    """The fields of the address that lead to the same systems again."""
    return {key: visit.get(key)[:200] for key in ("edition", "q", "animals", "ground")}


def page(visit: Visit, annex: AnnexOverview, **context: object) -> Reply:
    """The counts, the systems that move, and the systems that pass the filters."""
    kept = kept_of(visit)
    subjects = ((line, subject_of(line.system.housing, line.above)) for line in annex.lines)
    found = [
        line
        for line in (Index(subjects).find(kept["q"]) if kept["q"] else annex.lines)
        if kept["animals"] in ("", line.category.code) and kept["ground"] in ("", line.system.ground)
    ]
    return render(
        "annex",
        visit,
        annex=annex,
        moved=[line for line in annex.lines if line.system.moves],
        found=list(_under_headings(found)),
        categories={
            line.category.code: joined(" ", line.category.code, line.category.label) for line in annex.lines
        },
        opened=visit.get("system"),
        kept=kept,
        GROUNDS=GROUNDS,
        MEANINGS=MEANINGS,
        **context,
    )
