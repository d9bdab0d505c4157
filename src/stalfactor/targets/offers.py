"""What may be added to a scenario: each measure at the doses that trials cover, and the listed scrubbers."""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

from stalfactor.factors import design_steps
from stalfactor.factors.calculator import Calculator
from stalfactor.factors.weights import Tried, weight_of
from stalfactor.law.codes import any_under, is_under
from stalfactor.law.lookup import Law
from stalfactor.messages import Notice, joined, notice
from stalfactor.schemas.checking import checked
from stalfactor.schemas.legal_list import ScrubberGroup
from stalfactor.schemas.measures import KINDS, scrubber_among
from stalfactor.schemas.measures.air_scrubber import TYPES, AirScrubber
from stalfactor.schemas.measures.measure import HouseMeasure
from stalfactor.schemas.scenario import Scenario

_SLACK = 1e-6  # of a step in a dose


@dataclass(frozen=True)
class Offer:
    """A measure at each dose that may be taken, from the least up."""

    doses: Sequence[HouseMeasure]
    usual: HouseMeasure
    is_borrowed: bool  # whether all its trials were on other animals


@dataclass(frozen=True)
class ListedScrubber:
    """A type and a removal that the law lists for some animals."""

    measure: AirScrubber
    codes: Sequence[str]


@dataclass(frozen=True)
class Offers:
    """All that a search may add, and why it may not add the rest."""

    measures: Sequence[Offer]
    scrubbers: Sequence[ListedScrubber]
    left_out: dict[str, Notice]


def listed_scrubbers(law: Law, code: str, groups: Sequence[ScrubberGroup]) -> list[ListedScrubber]:
    """The scrubbers that a new house may have on a housing system, from the least removal up."""
    codes: dict[AirScrubber, list[str]] = {}
    for each in law.home(code).techniques:
        if (
            each.scrubber
            and each.reduction_pct
            and not each.permitted_before
            and any_under(code, each.applies_to)
        ):
            types = (own.type for own in groups if is_under(each.code, own.group) and own.type in TYPES)
            keys = {
                "kind": "air_scrubber",
                "removal_pct": float(each.reduction_pct),
                "type": next(types, None),
            }
            codes.setdefault(checked(AirScrubber, keys), []).append(each.code)
    return sorted(
        (ListedScrubber(*pair) for pair in codes.items()), key=lambda each: each.measure.removal_pct
    )


def _kept(measure: type[HouseMeasure]) -> Notice:
    return notice(
        "measure_already_taken",
        "The scenario already has {measure}, which is kept as it is. Take it out to search over it.",
        measure=measure.label,
    )


def _bears_out(found: Tried) -> bool:
    return found.shows_reduction if found.trial.own else found.trial.reduction_pct > 0


def _offer(kind: str, scenario: Scenario, calculator: Calculator) -> Offer | Notice:
    measure, category = KINDS[kind], scenario.category
    assert measure.evidence
    reference = calculator.built(calculator.setup.reference_housing[category])
    house, dose = design_steps.placed(calculator.applied(scenario), reference), measure.dose
    taken = max(0.0, measure.amount_in(house) - measure.amount_in(reference))
    if not measure.adds_up and (taken or any(each.kind == kind for each in scenario.measure)):
        return _kept(measure)
    trials = weight_of(measure.evidence, calculator).trials
    own = [each for each in trials if each.trial.case.category == category]
    counted = list(filter(_bears_out, own if own or (dose and dose.per_place) else trials))
    if own and not counted:
        return notice(
            "measure_failed_in_trials",
            "Left out, because trials on these animals found no reduction: {measure}.",
            measure=measure.label,
        )
    amounts = [measure.amount_in(each.houses[1]) - measure.amount_in(each.houses[0]) for each in counted]
    if not counted or (dose and max(amounts) < dose.step):
        return notice(
            "measure_without_trials",
            "Left out, because no trial covers a dose for these animals: {measure}.",
            measure=measure.label,
        )
    if dose is None:
        usual = checked(measure, {"kind": kind} | measure.example)
        return Offer([usual], usual, not own)
    most = min(max(amounts), measure.largest_amount(calculator.coefficients(category)))
    doses = [
        checked(measure, {"kind": kind, dose.key: dose.value(count * dose.step)})
        for count in range(1, math.floor((most - taken) / dose.step + _SLACK) + 1)
    ]
    if not doses:
        return notice(
            "measure_at_highest_dose",
            "Left out, because the scenario already has the highest dose that is covered: {measure}.",
            measure=measure.label,
        )
    return Offer(doses, min(doses, key=lambda each: abs(getattr(each, dose.key) - dose.usual)), not own)


def offers_for(
    scenario: Scenario, without: Collection[str], scrubbers: Sequence[ListedScrubber], calculator: Calculator
) -> Offers:
    """The offers of every kind of measure but those in `without`."""
    found = {
        kind: _offer(kind, scenario, calculator)
        for kind, measure in KINDS.items()
        if measure.evidence and kind not in without
    }
    left_out = {kind: each for kind, each in found.items() if isinstance(each, Notice)}
    if "air_scrubber" in without:
        scrubbers = []
    elif scrubber_among(scenario.measure):
        scrubbers, left_out["air_scrubber"] = [], _kept(AirScrubber)
    return Offers([each for each in found.values() if isinstance(each, Offer)], scrubbers, left_out)


def borrowed(offers: Offers, used: Collection[str]) -> Iterator[Notice]:
    """A warning on the kinds in use whose trials were all on other animals."""
    if labels := [
        each.usual.label for each in offers.measures if each.is_borrowed and each.usual.kind in used
    ]:
        yield notice(
            "trials_on_other_animals",
            "These measures were only tried on other pigs, whose doses and weights are used: {measures}.",
            measures=joined(", ", *labels),
        )
