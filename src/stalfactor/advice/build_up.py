"""From the reference to the recommended factor in steps, whose printed changes add up."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from stalfactor.answers import Json
from stalfactor.factors.by_derivation import emission
from stalfactor.factors.by_measurement import MeasuredFactor
from stalfactor.factors.factor import Factor
from stalfactor.factors.final_steps import left_by_declared
from stalfactor.factors.weighed import Weighed, effect_of
from stalfactor.messages import Message, msg
from stalfactor.modelling.trace import Trace
from stalfactor.rounding import as_decimal, to_decimals
from stalfactor.schemas.derivation import Derivation
from stalfactor.schemas.legal_list import Listed
from stalfactor.schemas.measures import scrubber_among
from stalfactor.schemas.measures.measure import STEPS
from stalfactor.units import PERCENT

_Reached = tuple[str, Message, float]  # a kind of step, its name, and the factor after it
_DIGITS, _MOST_DECIMALS = 3, 8


@dataclass(frozen=True)
class Stage:
    """The factor after a step. The first stage is the starting point, and has no change."""

    kind: str
    label: Message
    factor: float
    after: Decimal
    change: Decimal | None

    def plain(self) -> Json:
        """The JSON."""
        change = None if self.change is None else f"{self.change:f}"
        return {"step": self.kind, "factor": self.factor, "after": f"{self.after:f}", "change": change}


def _listed(reference: Listed) -> _Reached:
    return "reference", msg("reference housing {code}", code=reference.code), float(reference.factor_kg)


def _weighed(weighed: Weighed) -> Iterator[_Reached]:
    level, effect = weighed.level, 0.0
    for step in () if weighed.stands_alone else weighed.steps:
        effect += step.w * step.x
        name = msg("{step} (no trial)", step=STEPS[step.kind]) if step.is_untried else STEPS[step.kind]
        yield step.kind, name, level * math.exp(effect)
    if weighed.is_held_by_channels:
        yield (
            "channels_bound",
            msg("limit: what the channels emit"),
            level * math.exp(effect_of(weighed.steps)),
        )
    if weighed.combined:
        name = msg("measured reduction") if weighed.stands_alone else msg("own measurements weighed in")
        yield "own_trial", name, weighed.before_scrubber


def _derived(derivation: Derivation, factor: Factor) -> Iterator[_Reached]:
    """The target takes over from the reference, one input at a time."""
    reference, silent = derivation.reference, Trace("derivation", factor.model.coefficients, recording=False)
    start = msg("reference {code}", code=reference.code) if reference.code else msg("reference category")
    yield "reference", start, reference.factor_kg
    is_scaled = derivation.method == "floor_pit_scaling"
    turns = [
        ("tan", msg("TAN excretion"), "target.tan_kg", reference.tan_kg),
        ("emitting_surface", STEPS["emitting_surface"], "target.pit_m2", reference.pit_m2 or 0.0)
        if is_scaled
        else ("housed", msg("time in the house"), "target.housed_pct", PERCENT),
        ("vacancy", msg("vacancy"), "target.vacancy_pct", reference.vacancy_pct or 0.0),
    ]
    before = reference.factor_kg
    for number, (kind, name, _, _) in enumerate(turns, start=1):
        after = float(emission(derivation, silent, {key: value for _, _, key, value in turns[number:]}))
        if not math.isclose(after, before):
            yield kind, name, after
        before = after
    if declared := [each for each in derivation.measure if each.kind == "declared_reduction"]:
        yield "declared_reduction", declared[0].label, before * left_by_declared(silent, declared)[0]


def _reached(factor: Factor, reference: Listed | None) -> Iterator[_Reached]:
    row, trace = factor.row, factor.trace
    if isinstance(factor, MeasuredFactor):
        if start := factor.applied_to or reference:
            yield _listed(start)
        name = msg("measured reduction") if factor.applied_to else msg("mean of the measured houses")
        yield "measured", name, factor.best
        return
    scrubber = scrubber_among(row.measures)
    if row.derivation:
        yield from _derived(row.derivation, factor)
    else:
        assert reference  # a pig category without one has no setup
        yield _listed(reference)
        if factor.weighed:
            yield from _weighed(factor.weighed)
            house = factor.weighed.before_scrubber
        else:
            house = trace.number("EF_scaled")
            yield "model", msg("the model, without trials"), house
        floor = reference.floor_share * float(reference.factor_kg)
        if scrubber and scrubber.removal_pct and house < floor:
            yield "scrubber_floor", msg("legal floor under a scrubber"), floor
    if scrubber:
        yield "air_scrubber", scrubber.describe(), factor.best


def build_up(factor: Factor, reference: Listed | None) -> list[Stage]:
    """The stages, with enough decimals for the last one to round to the recommended factor."""
    if factor.recommended is None:
        return []
    reached, recommended = list(_reached(factor, reference)), Decimal(factor.recommended)
    printed = -int(recommended.as_tuple().exponent)
    decimals = max(printed, _DIGITS - 1 - as_decimal(min(reached[0][2], max(factor.best, 1))).adjusted())
    while decimals < _MOST_DECIMALS and to_decimals(
        to_decimals(factor.best, decimals), printed
    ) != to_decimals(factor.best, printed):
        decimals += 1
    afters = [to_decimals(value, decimals) for _, _, value in reached]
    return [
        Stage(*each, after, after - afters[number - 1] if number else None)
        for number, (each, after) in enumerate(zip(reached, afters, strict=True))
    ]
