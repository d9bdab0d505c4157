"""The last steps of every factor: stated reductions, anchoring, weighing and rounding.

The same code runs on the numbers of a calculation and on the arrays of its draws.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from stalfactor.factors import draws, weighed
from stalfactor.factors.factor import Factor
from stalfactor.factors.own_trials import Combined
from stalfactor.modelling.trace import Trace
from stalfactor.schemas.base import Model, Rounding
from stalfactor.schemas.legal_list import Listed
from stalfactor.schemas.measures import scrubber_among
from stalfactor.schemas.measures.declared_reduction import DeclaredReduction
from stalfactor.schemas.setup import Setup
from stalfactor.units import PERCENT, Array


@dataclass(frozen=True)
class Anchor:
    """The level that a ratio is put on: the listed reference factor, or a measured one."""

    listed: Listed
    measured: Factor | None = None


def left_by_declared(trace: Trace, measures: Sequence[Model]) -> tuple[float, list[str]]:
    """The share of the emission that the declared reductions leave, and its terms in a formula."""
    left, terms = 1.0, []
    for number, measure in enumerate(measures, start=1):
        if isinstance(measure, DeclaredReduction):
            given, place = trace.numbered(number).given, measure.source or f"measure[{number}]"
            if measure.reduction_pct is not None:
                left *= 1 - given("declared", measure.reduction_pct, place) / PERCENT
                terms.append(f"(1 - declared_{number} / 100)")
            else:
                left *= given("EF_system", measure.earlier_factor_kg or 0.0, place) / given(
                    "EF_beside", measure.earlier_reference_kg or 1.0, place
                )
                terms.append(f"EF_system_{number} / EF_beside_{number}")
    return left, terms


def _ratio(top: Array | float, bottom: Array | float) -> Array:
    """A house that emits nothing has nothing to reduce."""
    return np.divide(top, bottom, out=np.ones(np.broadcast(top, bottom).shape), where=np.asarray(bottom) != 0)


def combine(
    trace: Trace,
    emissions: Mapping[str, Array | float],
    measures: Sequence[Model],
    removal_pct: Array | float | None,
    anchor: Anchor | None,
) -> dict[str, Array | float]:
    """The factor, the reduction and the anchored factor, from E_with, E_without and E_reference."""
    put = trace.put
    left, terms = left_by_declared(trace, measures)
    passed: Array | float = 1.0
    if removal_pct is not None:
        passed = 1 - trace.given("removal", removal_pct, "measure.removal_pct") / PERCENT
        terms.append("(1 - removal / 100)")
    factor = put("EF", emissions["E_with"] * left * passed, formula=" * ".join(["E_with", *terms]))
    form = "" if np.all(emissions["E_without"]) else "none"
    outcome: dict[str, Array | float] = {
        "factor": factor,
        "reduction_pct": put("reduction", PERCENT * (1 - _ratio(factor, emissions["E_without"])), form),
    }
    if anchor:
        listed = anchor.listed
        source = listed.origin.cited
        level = listed_kg = trace.given("EF_listed", float(listed.factor_kg), f"{source}, {listed.code}")
        if anchor.measured:
            level = trace.link("EF_measured", anchor.measured.factor, anchor.measured.model, "E_house")
        scaled = put(
            "EF_scaled",
            level * _ratio(emissions["E_with"], emissions["E_reference"]),
            "measured" if anchor.measured else "",
        )
        if scrubbed := removal_pct is not None and bool(np.any(removal_pct)):
            scaled = (
                np.maximum(scaled, trace.given("floor_share", listed.floor_share, source) * listed_kg)
                * passed
            )
        outcome["anchored_factor"] = put("EF_anchored", scaled, "scrubber" if scrubbed else "")
    return outcome


def conclude(
    runs: dict[str, Trace],
    measures: Sequence[Model],
    rounding: Rounding,
    anchor: Anchor | None = None,
    steps: Sequence[weighed.Step] | None = None,
    combined: Combined | None = None,
) -> Trace:
    """The trace from the runs of a model to the rounded factors. With `steps`, those are weighed."""
    trace = Trace("factor", runs["E_with"].coefficients)
    emissions = {
        symbol: trace.link(symbol, run.number("E_house"), run, "E_house") for symbol, run in runs.items()
    }
    scrubber = scrubber_among(measures)
    combine(trace, emissions, measures, scrubber.removal_pct if scrubber else None, anchor)
    best = "EF_anchored" if anchor else "EF"
    if anchor and steps is not None:
        level = anchor.measured.interval.get("factor") if anchor.measured else None
        weighed.record(trace, steps, scrubber, level, combined)
        best = "EF_weighed"
    function, count = (
        ("digits", rounding.significant_digits)
        if rounding.significant_digits
        else ("decimals", rounding.decimals)
    )
    for symbol, source in (("EF_rounded", "EF"), ("EF_recommended", best)):
        trace.put(symbol, rounding.apply(trace.number(source)), formula=f"{function}({source}, {count})")
    return trace


def add_uncertainty(
    result: Factor,
    emissions: Mapping[str, Array | float],
    inputs: dict[str, Array],
    measures: Sequence[Model],
    setup: Setup,
    anchor: Anchor | None = None,
) -> None:
    """Give a factor its intervals, from paired draws of the emissions and of a scrubber's removal."""
    scrubber = scrubber_among(measures)
    removal: Array | float | None = scrubber.removal_pct if scrubber else None
    if scrubber and scrubber.removal_range_pct:
        low, high = scrubber.removal_range_pct
        removal = draws.uniform("removal_pct", low, high, setup.draws, setup.seed)
        inputs = inputs | {"removal_pct": removal}
    outcome = combine(
        Trace("factor", result.trace.coefficients, recording=False), emissions, measures, removal, anchor
    )
    result.interval = {key: draws.interval(values) for key, values in outcome.items()}
    result.influence = {key: draws.influence(inputs, outcome[key]) for key in ("factor", "reduction_pct")}


def basis(usual: str, measures: Sequence[Model], indicative: bool, lower_bound: bool = False) -> str:
    """The weakest ground that a factor rests on."""
    declared = scrubber_among(measures) or any(isinstance(measure, DeclaredReduction) for measure in measures)
    return (
        "indicative"
        if indicative
        else "lower_bound"
        if lower_bound
        else "declared_efficiency"
        if declared
        else usual
    )
