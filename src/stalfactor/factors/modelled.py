"""The factor of a scenario, by the pig-house model."""

import math
from typing import Any

from stalfactor.errors import InputError
from stalfactor.factors import conclusion, measures
from stalfactor.factors.calculator import Calculator
from stalfactor.factors.conclusion import Anchor
from stalfactor.factors.result import Factor
from stalfactor.factors.slurry_estimate import second_estimate
from stalfactor.messages import Message, msg
from stalfactor.pig import balances, ranges
from stalfactor.schemas.base import Model
from stalfactor.schemas.jobs import Row
from stalfactor.schemas.measures import scrubber_among
from stalfactor.schemas.scenario import Scenario
from stalfactor.units import PERCENT


def compared(row: Row, scenario: Scenario, calculator: Calculator) -> dict[str, Scenario]:
    """The three houses of a factor: with its measures, without them, and the reference housing."""
    p = calculator.coefficients(scenario.category)
    reference = row.anchor_scenario or calculator.setup.reference_housing[scenario.category]
    if reference.category != scenario.category or scrubber_among(reference.measure):
        raise InputError(
            "the reference housing has a scrubber or another category", "Name another scenario for it."
        )
    return {
        "E_with": measures.apply(scenario, scenario.measure, p),
        "E_without": measures.apply(scenario, [], p),
        "E_reference": measures.apply(reference, reference.measure, p),
    }


def houses_needed(row: Row, scenario: Scenario, calculator: Calculator) -> list[Scenario]:
    """Every house that the factor asks the calculator for."""
    p, taken = calculator.coefficients(scenario.category), scenario.measure
    partial = [part for index in range(len(taken)) for part in (taken[index : index + 1], taken[: index + 1])]
    return [
        *compared(row, scenario, calculator).values(),
        *(measures.apply(scenario, part, p) for part in partial),
    ]


def _contributions(
    scenario: Scenario, calculator: Calculator, warnings: list[Message]
) -> list[dict[str, Any]]:
    """Each measure alone, and on top of those before it."""

    def factor(taken: list[Any]) -> float:
        scrubber = scrubber_among(taken)
        house = measures.apply(scenario, taken, calculator.coefficients(scenario.category))
        return calculator.emission(house) * (1 - scrubber.removal_pct / PERCENT if scrubber else 1)

    found, bare = [], factor([])
    before = bare
    for index, measure in enumerate(scenario.measure):
        alone, after = factor([measure]), factor(scenario.measure[: index + 1])
        if math.isclose(after, before, rel_tol=1e-9):
            warnings.append(
                msg("This measure changes nothing here: {measure}.", measure=measures.describe(measure))
            )
        found.append(
            {
                "kind": measure.kind,
                "alone_pct": PERCENT * (1 - alone / bare) if bare else 0.0,
                "factor_after": after,
                "effect_kg": after - before,
            }
        )
        before = after
    return found


def modelled(row: Row, scenario: Scenario, calculator: Calculator, measured: Factor | None = None) -> Factor:
    """The model factor, its reduction, and the factor anchored on the listed or a measured reference."""
    setup, category = calculator.setup, scenario.category
    houses = compared(row, scenario, calculator)
    house, p = houses["E_with"], calculator.coefficients(category)
    calculator.prepare(houses_needed(row, scenario, calculator))
    marked = {
        id(trace := calculator.trace(each)): trace.member(0, each.assumed)
        for each in reversed(houses.values())
    }
    runs = {symbol: marked[id(calculator.trace(each))] for symbol, each in houses.items()}
    if not runs["E_reference"].number("E_house"):
        raise InputError("the reference housing emits nothing", "Name another scenario for it.")
    run, anchor = runs["E_with"], Anchor(setup.listed[category], measured)
    taken: list[Model] = list(scenario.measure)
    result = Factor(
        row,
        "pig_model",
        category,
        conclusion.basis("modelled", taken, row.indicative, measures.is_lower_bound(house)),
        conclusion.conclude(runs, taken, setup.rounding, anchor),
        run,
        sources={name: run.number(f"E_{name}") for name in ("floor", "pit", "walls")},
        warnings=[
            *measures.warnings(scenario, house, houses["E_reference"], p),
            *ranges.warnings(house, run),
        ],
    )
    result.details = {
        "occupancy": p.occupancy,
        "nitrogen": balances.nitrogen(run),
        "balances": balances.others(run),
        "measures": _contributions(scenario, calculator, result.warnings),
    }
    result.second = second_estimate(result, houses, runs)
    if setup.draws:
        drawn = {symbol: calculator.drawn(each) for symbol, each in houses.items()}
        conclusion.add_uncertainty(result, drawn, calculator.inputs(category), taken, setup, anchor)
    return result
