"""Permits from before August 2015, when the Rav had other codes and figures.

An old code counts as its successor, so that permitted and requested rest on the same footing. The versions
that we hold show that a figure was once the law's, and never that it held on a given day.
"""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from stalfactor.law.combinations import Combination
from stalfactor.law.earlier_codes import read_as
from stalfactor.law.listed_factors import compute
from stalfactor.law.lookup import Law
from stalfactor.law.written_codes import Wording
from stalfactor.messages import Message, Notice, msg, notice
from stalfactor.permits.judgement import EarlierFigure, Judgement, Point
from stalfactor.rounding import to_significant, trimmed
from stalfactor.schemas.claims import Claim, Situation
from stalfactor.schemas.legal_list import Housing

FROM_A_PERMIT: tuple[Situation, ...] = ("permitted", "off_site_reduction", "combination_reference")
_HALF_KG = Decimal("0.5")  # by which a total in whole kilograms is off at most


def _today(law: Law, successor: str) -> Message | str:
    match = law.match(successor)
    if not (match and match.new_housing):
        return successor
    parts = (" / ".join(codes) for codes in (match.new_housing, match.new_techniques) if codes)
    return msg("{codes}, or {successor} under the Rav", codes=" + ".join(parts), successor=successor)


def not_for_requests(law: Law, wording: Wording) -> Iterator[Point]:
    """An old code cannot be asked for."""
    for successor, row in wording.earlier.items():
        reason = notice(
            "earlier_code_requested",
            "{code} ({label}) is a code from before August 2015, which can only stand in the permitted "
            "situation. Today it is {today}.",
            code=row.code,
            label=row.label,
            today=_today(law, successor),
        )
        yield Point("undecided", reason, ("housing_code",))


def successions(wording: Wording) -> Iterator[Notice]:
    """How the old codes of a permit were read."""
    return map(read_as, wording.earlier.values())


def _floor_then(law: Law, housing: Housing, found: Combination) -> Decimal:
    """The highest that the floor under a scrubber has been. Which one held, the code does not always tell."""
    home, reference = law.home(housing.code), law.reference(housing)
    if not (home.scrubber_floor and reference and any(each.scrubber for each in found.techniques)):
        return Decimal(0)
    then = (row.factor_kg for row in home.earlier if row.successor == reference.code and row.factor_kg)
    return home.scrubber_floor.value * max([reference.factor_kg, *then])


def earlier_figures(
    law: Law, wording: Wording, housing: Housing, found: Combination
) -> tuple[EarlierFigure, ...]:
    """What the line came to in the earlier versions, the oldest first. Those had no feed measures."""
    written = wording.earlier[housing.code].code if housing.code in wording.earlier else housing.code
    rows = () if found.feeds else law.earlier(written)
    return tuple(
        EarlierFigure(
            compute(law, housing.changed(factor_kg=row.factor_kg), found).factor,
            tuple(row.versions),
            written != housing.code,
        )
        for row in rows
        if row.factor_kg is not None and row.factor_kg >= _floor_then(law, housing, found)
    )


def _claims(claim: Claim, factor: Decimal) -> bool:
    """Whether the line's factor, or else its kilograms, are this factor, as it is or rounded."""
    forms = (factor, to_significant(factor, 2), to_significant(factor, 3))
    if claim.claimed_factor is not None or claim.claimed_kg is None or not claim.places:
        return claim.claimed_factor in forms
    slack = _HALF_KG if claim.claimed_kg == claim.claimed_kg.to_integral() else _HALF_KG / 10
    return any(abs(claim.claimed_kg - form * claim.places) <= slack for form in forms)


def claimed_figure(claim: Claim, judgement: Judgement) -> EarlierFigure | None:
    """The earlier figure that a line claims. Its own factor is one only if its permit is older."""
    is_older = claim.permitted and judgement.home and claim.permitted[1] < judgement.home.date
    if judgement.factor is None or (
        _claims(claim, judgement.factor) and not (is_older and judgement.dispute)
    ):
        return None
    return next((each for each in judgement.earlier if _claims(claim, each.factor)), None)


def figure_of_its_code(judgement: Judgement) -> EarlierFigure | None:
    """The last figure of an old code, which is shown whatever the line claims."""
    return next((each for each in judgement.earlier[-1:] if each.of_old_code), None)


def supported_then(figure: EarlierFigure, judgement: Judgement) -> Point:
    """The finding on a line that claims an earlier figure."""
    reason = notice(
        "earlier_figure",
        "The claim equals {then}, which the Rav gave before August 2015 (our copies of {versions}). The "
        "totals take {factor}, which it gave from then on.",
        then=figure.factor,
        versions=", ".join(figure.versions),
        factor=judgement.factor,
    )
    return Point("supported", reason)


def source_as_then(stated: Decimal, members: Sequence[tuple[Claim, Judgement]]) -> Point | None:
    """The finding on an AERIUS source whose total follows from the last of the earlier figures."""
    now = then = Decimal(0)
    for claim, judgement in members:
        if claim.places is None or judgement.factor is None:
            return None
        now += claim.places * judgement.factor
        then += claim.places * (judgement.earlier[-1].factor if judgement.earlier else judgement.factor)
    if abs(stated - then) > _HALF_KG / 10 or abs(stated - now) <= _HALF_KG / 10:
        return None
    reason = notice(
        "earlier_figure",
        "The source's {then} kg a year follows from what the Rav gave before August 2015. The totals take "
        "{now} kg, from what it gave from then on.",
        then=trimmed(then),
        now=trimmed(now),
    )
    return Point("supported", reason)
