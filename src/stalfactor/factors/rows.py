"""From rows to factors, by whichever method each row asks for."""

import contextlib
from collections.abc import Iterator, Sequence

from stalfactor.errors import InputError
from stalfactor.factors.calculator import Calculator
from stalfactor.factors.derived import derived
from stalfactor.factors.effluent import by_slurry_model
from stalfactor.factors.modelled import compared, houses_needed, modelled
from stalfactor.factors.result import Factor
from stalfactor.schemas.jobs import Row
from stalfactor.schemas.scenario import Scenario


def evaluate(row: Row, calculator: Calculator, anchor: Row | None = None) -> Factor:
    """The factor of a row. `anchor` is the measured row that it names, if any."""
    if row.derivation:
        return derived(row, row.derivation, calculator.setup, calculator.model.weighs)
    if row.campaign:
        from stalfactor.factors.observed import analysis_of, observed  # brings in scipy

        setup = calculator.setup
        return observed(row, row.campaign, analysis_of(row.campaign, setup), setup)
    if row.scenario and not row.method:
        return modelled(row, row.scenario, calculator, evaluate(anchor, calculator) if anchor else None)
    return by_slurry_model(row, calculator)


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
