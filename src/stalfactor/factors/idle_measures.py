"""Measures that raise the weighed factor or leave it as it is, found by leaving out each in turn."""

import contextlib
import math
from collections.abc import Iterator, Sequence

from stalfactor.errors import InputError
from stalfactor.factors.calculator import Calculator
from stalfactor.factors.weighed import IN_CHANNELS, Step, Weighed, effect_of, scrubbed, steps_of
from stalfactor.messages import Message, Notice, msg, notice
from stalfactor.schemas.measures import scrubber_among
from stalfactor.schemas.measures.air_scrubber import AirScrubber
from stalfactor.schemas.measures.measure import HouseMeasure
from stalfactor.schemas.scenario import Scenario

_SAME = 1e-9
_WET_WALLS = {
    "dilution": msg("Its wet walls emit, and the water in the pit does not dilute what lies on them."),
    "cooling": msg("Its wet walls emit, and they are not cooled."),
    "acidification": msg("Its wet walls emit, and they are not acidified."),
}
_LEGAL_FLOOR = msg(
    "Under a scrubber the house counts for at least a fixed share of the listed factor, as the law has it."
)


def without_each(scenario: Scenario, calculator: Calculator) -> Iterator[tuple[HouseMeasure, Scenario]]:
    """Each measure, with the house that the others make, where they make one."""
    for index, measure in enumerate(scenario.measure):
        with contextlib.suppress(InputError):
            yield (
                measure,
                calculator.built(scenario, scenario.measure[:index] + scenario.measure[index + 1 :]),
            )


def _walls_kg(steps: Sequence[Step]) -> float:
    return steps[-1].run.number("E_walls") if steps else 0.0


def _why_higher(measure: HouseMeasure, steps: Sequence[Step], others: Sequence[Step]) -> Message:
    if isinstance(measure, AirScrubber):
        return _LEGAL_FLOOR
    treated = [step.kind for step in steps if step.kind in IN_CHANNELS and not step.is_untried]
    if treated and measure.evidence == "emitting_surface" and _walls_kg(steps) > _walls_kg(others):
        return _WET_WALLS[treated[-1]]
    if sum(step.x for step in steps) > sum(step.x for step in others):
        return msg("By the model, this design emits more with it.")
    return msg("It leaves less to remove for a step whose effect the trials bear out better.")


def _why_the_same(weighed: Weighed, on_floor: bool) -> Message:
    if on_floor:
        return _LEGAL_FLOOR
    if weighed.is_held_by_channels:
        return msg("The design already earns all that the channels emit.")
    return msg("In the reference housing it changes nothing that the rest of the design does not.")


def of_measures(
    scenario: Scenario, reference: Scenario, weighed: Weighed, calculator: Calculator
) -> Iterator[Notice]:
    """A warning for each measure without which the weighed factor would be no higher, with the reason.

    A measure that no trial weighs has the warning of its step.
    """
    scrubber = scrubber_among(scenario.measure)
    untried = {step.kind for step in weighed.steps if step.is_untried}
    for measure, house in without_each(scenario, calculator):
        if measure in weighed.others:
            continue
        try:
            others = list(steps_of(house, reference, calculator))
        except InputError:
            continue
        factor, on_floor = weighed.level * math.exp(effect_of(others)), False
        if scrubber and scrubber.removal_pct and measure is not scrubber:
            factor = scrubbed(weighed.trace, factor, scrubber.removal_pct)
            on_floor = factor == scrubbed(weighed.trace, 0, scrubber.removal_pct)
        if factor < weighed.factor * (1 - _SAME):
            yield notice(
                "measure_raises_factor",
                "This measure raises the weighed factor from {without:.3g} to {factor:.3g}: {measure}. {why}",
                without=factor,
                factor=weighed.factor,
                measure=measure.describe(),
                why=_why_higher(measure, weighed.steps, others),
            )
        elif factor <= weighed.factor * (1 + _SAME) and measure.evidence not in untried:
            yield notice(
                "measure_earns_nothing",
                "This measure leaves the weighed factor as it is: {measure}. {why}",
                measure=measure.describe(),
                why=_why_the_same(weighed, on_floor),
            )
