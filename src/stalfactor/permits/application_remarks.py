"""Remarks and doubts on an application as a whole."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from stalfactor.messages import Notice, joined, msg, notice
from stalfactor.permits.claimed_amounts import overstated
from stalfactor.permits.judgement import Line
from stalfactor.rounding import trimmed
from stalfactor.schemas.application import CheckJob
from stalfactor.schemas.reading import Question, StatedTotal

CREDITED = ("permitted", "off_site_reduction")
# The codes of the remarks on what the officer did to the totals.
TAKEN_OUT = ("line_removed", "lines_left_out")
BY_OFFICER = (*TAKEN_OUT, "given_as_permitted", "situation_chosen", "officer_supplied_facts")
ADDED_UP = "situations_added_up"
_ENDLESS = Decimal("Infinity")


class Said(NamedTuple):
    """A remark. The officer must act on a doubt; one that `spoils` the totals also makes them incomplete."""

    text: Notice
    doubt: bool = False
    spoils: bool = False
    asked: bool = False  # whether it repeats a question


def ids_of(lines: Sequence[Line]) -> str:
    """The labels of some lines, or of the first of many."""
    return ", ".join(line.label for line in lines[:20]) + " …" * (len(lines) > 20)


def _half_unit(value: Decimal) -> Decimal:
    """How far rounding to the digits that it shows can have moved a number."""
    return Decimal("0.5").scaleb(min(int(value.as_tuple().exponent), 0))


def _stated_total(total: StatedTotal, lines: Sequence[Line]) -> Said | None:
    """A total row against its lines. One that is higher may count lines that were not read."""
    if total.key == "places":
        terms, slack = [line.claim.places for line in lines], Decimal(0)
    elif total.key == "claimed_kg":
        terms = [line.total_kg if line.claimed_kg is None else line.claimed_kg for line in lines]
        # The sheet may add up what it shows rounded.
        shown = [line.claim.claimed_kg for line in lines if line.claim.claimed_kg is not None]
        slack = _half_unit(total.value) + sum(
            _half_unit(each) for each in shown if each != each.to_integral()
        )
        slack += sum(
            min(abs(line.claimed_factor * line.claim.places - line.claim.claimed_kg), Decimal("0.5"))
            for line in lines
            if line.claimed_factor is not None and line.claim.places and line.claim.claimed_kg is not None
        )
    else:
        return None
    summed = sum(filter(None, terms), Decimal(0))
    if abs(total.value - summed) <= slack or (None in terms and total.value > summed):
        return None
    values = {"place": total.place, "stated": trimmed(total.value), "summed": trimmed(summed)}
    text = (
        notice(
            "stated_places_differ",
            "{place}: the stated total is {stated} places, but its lines add up to {summed}.",
            **values,
        )
        if total.key == "places"
        else notice(
            "stated_kg_differ",
            "{place}: the stated total is {stated} kg, but its lines add up to {summed} kg.",
            **values,
        )
    )
    return Said(text, doubt=True, spoils=total.binding or total.value > summed)


def _hidden_rise(lines: Sequence[Line]) -> Decimal | None:
    """The recomputed rise from the permitted to the requested situation, if the claims show none."""
    claimed, computed, sources = Decimal(0), Decimal(0), set()
    for line in lines:
        claim = line.claim
        sign = {"requested": 1, "permitted": -1}.get(claim.situation, 0)
        if sign and line.total_kg is None:
            return None
        computed += sign * (line.total_kg or 0)
        if claim.group_kg is None:
            claimed += sign * ((line.total_kg if line.claimed_kg is None else line.claimed_kg) or 0)
        elif claim.group not in sources:
            sources.add(claim.group)
            claimed += sign * claim.group_kg
    return trimmed(computed) if claimed <= 0 < computed else None


def _overstated(lines: Sequence[Line]) -> Iterator[Said]:
    """A high claim is cautious in a request. In what the request is set against, it flatters the request."""
    credited = [line for line in lines if line.claim.situation in CREDITED]
    sources: dict[str, Decimal] = defaultdict(Decimal)
    for line in credited:
        if line.claim.group:
            sources[line.claim.group] += _ENDLESS if line.total_kg is None else line.total_kg
    flattering = [
        line
        for line in credited
        if line.verdict == "supported"
        and (
            overstated(line.claimed_kg, line.total_kg)
            or overstated(line.claim.group_kg, sources.get(line.claim.group))
        )
    ]
    if flattering:
        text = notice(
            "permitted_overstated",
            "The permitted or withdrawn emission is claimed higher than the lists give, which favours the "
            "applicant. Rely on the recomputed kg for these lines: {lines}.",
            lines=ids_of(flattering),
        )
        if rise := _hidden_rise(lines):
            turned = msg(
                "The claimed figures show no rise, and the recomputed ones a rise of {kg} kg.", kg=rise
            )
            text = text.then(turned)
        yield Said(text, doubt=bool(rise))


def asked(question: Question) -> Notice:
    """A question with what it quotes."""
    quotes = (joined(": ", each.place, f"'{each.text[:200]}'") for each in question.subjects[:5])
    more = "…" * (len(question.subjects) > 5)
    return Notice("", (), question.code).worded(joined(" ", question.text, joined("; ", *quotes, more)))


def remarks_on(
    job: CheckJob, lines: Sequence[Line], one_farm: bool, on_unlisted: Sequence[Said]
) -> Iterator[Said]:
    """The remarks of the job and of its readers, and the findings on stated totals."""
    if not lines:
        yield Said(
            notice("nothing_checked", "Nothing was checked: the files hold no animal housing."),
            doubt=True,
            spoils=True,
        )
    for remark in job.remarks:
        yield Said(remark.text.notice(), remark.weight == "doubt")
    for reading in job.readings:
        name = reading.file if len(job.files) > 1 else ""
        for question in reading.questions:
            yield Said(asked(question).at(name), doubt=True, spoils=True, asked=True)
        for remark in reading.remarks:
            yield Said(remark.text.notice().at(name), remark.weight == "doubt", remark.weight == "doubt")
        for total in reading.totals:
            if found := _stated_total(total, [lines[index] for index in total.lines]):
                yield found._replace(text=found.text.at(name))
    yield from _overstated(lines)
    if lines and all(line.claim.situation == "permitted" for line in lines):
        yield Said(notice("no_request", "All lines are of the permitted situation: no request was checked."))
    yield from on_unlisted
    if described := [line for line in lines if line.judgement.described]:
        text = notice(
            "codes_decide",
            "The codes decide the factor, and not the words beside them, in these lines: {lines}.",
            lines=ids_of(described),
        )
        yield Said(text)
    if one_farm:
        yield Said(
            notice(
                "taken_as_one_farm",
                "No farm is named, so for small herds and netting the lines of each situation are taken "
                "as one farm.",
            )
        )
