"""From rows to factors, by whichever method each row asks for."""

import contextlib
from collections.abc import Iterator, Sequence

from stalfactor.errors import InputError
from stalfactor.factors.by_derivation import derived
from stalfactor.factors.by_pig_model import compared, houses_needed, modelled
from stalfactor.factors.by_slurry_model import by_slurry_model
from stalfactor.factors.calculator import Calculator
from stalfactor.factors.factor import Factor
from stalfactor.factors.factor_rules import FactorRules
from stalfactor.schemas.job import Row
from stalfactor.schemas.scenario import Scenario


def computed(row: Row, calculator: Calculator, anchor: Factor | None = None) -> Factor:
    """The factor of a row that is not measured. `anchor` is the measured factor that it names, if any."""
    if row.derivation:
        return derived(row, row.derivation, calculator.setup, calculator.model.weighs)
    if row.scenario and not row.method:
        return modelled(row, row.scenario, calculator, anchor)
    return by_slurry_model(row, calculator)


def evaluate(row: Row, calculator: Calculator, rules: FactorRules, anchor: Row | None = None) -> Factor:
    """The factor of any row. `anchor` is the measured row that it names, if any."""
    if row.campaign:
        setup = calculator.setup
        return rules.measured_factor(row, row.campaign, rules.analyse(row.campaign, setup.parameters), setup)
    return computed(row, calculator, evaluate(anchor, calculator, rules) if anchor else None)


def prepare(rows: Sequence[Row], calculator: Calculator) -> None:
    """Run the houses of many rows together. A faulty row fails when it is evaluated."""
    houses = []
    for row in rows:
        with contextlib.suppress(InputError):
            houses += houses_needed(row, row.scenario, calculator) if row.scenario else []
    calculator.prepare(houses)


def houses_drawn(rows: Sequence[Row], calculator: Calculator) -> Iterator[Scenario]:
    """The houses that many rows will draw, in their order. A faulty row fails when it is evaluated."""
    for row in rows:
        if row.scenario and not row.method:
            with contextlib.suppress(InputError):
                yield from compared(row, row.scenario, calculator).values()
