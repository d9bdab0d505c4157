"""The model against measured houses."""

import statistics
from collections.abc import Mapping, Sequence
from typing import Any

from stalfactor.evidence import predictions
from stalfactor.factors.by_pig_model import modelled
from stalfactor.factors.calculator import Calculator
from stalfactor.factors.factor_rules import FactorRules
from stalfactor.schemas.job import Row
from stalfactor.schemas.legal_list import Listed
from stalfactor.schemas.measured_house import MeasuredHouse
from stalfactor.units import PERCENT

ESTIMATES = ("model", "anchored", "weighed", "slurry_model", "listed")


def _house(
    house: MeasuredHouse, listed: Listed, calculator: Calculator, rules: FactorRules
) -> dict[str, Any]:
    measured = predictions.yearly(house, calculator.setup, rules).measured_kg
    result = modelled(Row(id=house.name, scenario=house.scenario), house.scenario, calculator)
    values = dict(
        zip(
            ESTIMATES,
            (
                result.factor,
                result.anchored,
                result.weighed.factor if result.weighed else None,
                result.second.factor if result.second else None,
                float(listed.factor_kg),
            ),
            strict=True,
        )
    )
    days = predictions.daily(house, calculator.setup, rules)
    predicted, observed = predictions.predict(days, calculator), [day.measured_kg for day in days]
    return {
        "house": house.name,
        "category": house.scenario.category,
        "source": house.source,
        "listed_code": listed.code,
        "measured_kg": measured,
        **{f"{name}_kg": value for name, value in values.items()},
        **{
            f"{name}_error_pct": None if value is None else PERCENT * (value / measured - 1)
            for name, value in values.items()
        },
        **(
            {"water_kg": result.water.kg, "house_interval": list(result.house_interval or ())}
            if result.water
            else {}
        ),
        "days": [
            {"date": day.label, "measured_kg": day.measured_kg, "model_kg": value}
            for day, value in zip(days, predicted, strict=True)
        ],
        "daily": {
            "model": predictions.errors(observed, predicted),
            "listed": predictions.errors(observed, [float(listed.factor_kg)] * len(days)),
        },
        "warnings": [str(warning) for warning in (*result.warnings, *result.notes)],
    }


def _overall(houses: list[dict[str, Any]], name: str) -> dict[str, Any]:
    """Each house counts once, whatever its level."""
    errors = [error for house in houses if (error := house[f"{name}_error_pct"]) is not None]
    return {
        "houses": len(errors),
        "bias_pct": statistics.fmean(errors) if errors else None,
        "mean_relative_error_pct": statistics.fmean(map(abs, errors)) if errors else None,
    }


def against_houses(
    houses: Sequence[MeasuredHouse], listed: Mapping[str, Listed], calculator: Calculator, rules: FactorRules
) -> dict[str, Any]:
    """Predict each house from its description alone. `listed` has each house's own listed factor."""
    found = [_house(house, listed[house.name], calculator, rules) for house in houses]
    return {"houses": found, "summary": {name: _overall(found, name) for name in ESTIMATES}}
