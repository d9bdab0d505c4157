"""Carrying out the answers that change a line, leave one out or add one."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

from stalfactor.applications.claim_values import typed_claim
from stalfactor.applications.open_points import Points, house_name
from stalfactor.applications.questions import offered
from stalfactor.applications.word_lists import pattern
from stalfactor.errors import InputError, located
from stalfactor.messages import Notice, joined, msg, notice
from stalfactor.permits.field_labels import SITUATIONS
from stalfactor.schemas.base import Text
from stalfactor.schemas.claims import Claim
from stalfactor.schemas.reading import Subject
from stalfactor.tables.grids import TableOptions


def _typed(entries: str, subject: Subject) -> Iterator[Claim]:
    """Lines that are written as '6 HL1.100 stal 3; 25 HB1.100'."""
    for entry in filter(str.strip, entries.split(";")):
        house = pattern("house").search(entry)
        count, _, code = pattern("house").sub("", entry).strip().partition(" ")
        if not code:
            problem = notice("added_line_unreadable", "'{text}' is no number with a code", text=entry[:60])
            raise InputError(problem, msg("Write it as {example}.", example=offered("add")[0].takes))
        line = typed_claim({"places": count, "housing_code": code}, TableOptions())
        yield replace(line, place=subject.place.en, house=house[1] if house else "")


def _because(subject: Subject) -> Text:
    text = notice(
        "line_by_officer",
        "The officer answered '{text}' with: {answer}.",
        text=subject.text[:200],
        answer=subject.answered,
    )
    return Text.said(text)


def _left_out(lines: list[Claim]) -> Notice:
    named = (
        msg(
            "{places} × {code} ({situation})",
            places=each.places or 0,
            code=each.housing_code[:60],
            situation=SITUATIONS[each.situation],
        )
        for each in lines[:20]
    )
    return notice(
        "lines_left_out",
        "The officer left these lines out of the claimed and the recomputed totals: {lines}.",
        lines=joined("; ", *named, "…" * (len(lines) > 20)),
    )


def carry_out(points: Points) -> tuple[list[Claim], set[int]]:
    """The lines after the answers, and the `id()` of those that an answer changed or left out."""
    ledger, added, changed = points.ledger, dict[str, list[Claim]](), set[int]()
    gone = {id(each): each for each in points.gone}
    for subject in (each for each in ledger.subjects.values() if each.answer):
        key, _, value = subject.answer.partition(":")
        lines = points.about.get(subject.id, [])
        with located(ledger.path, str(subject.place)):
            if key in ("add", "keep"):
                new = _typed(value, subject) if key == "add" else points.lacking
                own = [replace(each, situation="requested", notes=(_because(subject),)) for each in new]
                added[subject.id if key == "add" else key] = own  # houses are kept once
            elif key == "ask":
                text = notice(
                    "applicant_must_clarify", "The applicant must clarify: {text}", text=subject.text
                )
                ledger.tell(text, subject.place.notice(), doubt=True)
            elif key == "close":
                requested = (each for each in points.claims if each.situation == "requested")
                gone |= {id(each): each for each in requested if house_name(each.house) == value}
            elif key == "leave_out":
                gone |= {id(each): each for each in lines}
            for line in lines if key in ("places", "permitted", "requested") else ():
                changed.add(id(line))
                line.notes += (_because(subject),)
                if key == "places":
                    line.places = typed_claim({"places": value}, TableOptions()).places
                else:
                    line.situation, line.situation_name = (
                        "permitted" if key == "permitted" else "requested",
                        "",
                    )
    if gone:
        ledger.tell(_left_out(list(gone.values())))
    kept = [claim for claim in points.claims if id(claim) not in gone] if gone else points.claims
    numbered = (replace(each, id=f"+{number}") for number, each in enumerate(chain(*added.values()), start=1))
    return [*kept, *numbered], changed | {*gone}
