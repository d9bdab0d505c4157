"""The model against measured houses, and the program against published figures."""

import statistics
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from stalfactor import paths
from stalfactor.evidence import predictions
from stalfactor.factors.calculator import Calculator
from stalfactor.factors.rows import evaluate, prepare
from stalfactor.law.arithmetic import remaining
from stalfactor.law.lookup import Law
from stalfactor.rounding import to_decimals
from stalfactor.schemas.houses import MeasuredHouse
from stalfactor.schemas.jobs import Row, ValidationJob
from stalfactor.schemas.law import LegalList, Listed
from stalfactor.units import PERCENT

ESTIMATES = ("model", "anchored", "slurry_model", "listed")


def _house(house: MeasuredHouse, listed: Listed, calculator: Calculator) -> dict[str, Any]:
    measured = predictions.yearly(house, calculator.setup).measured_kg
    result = evaluate(Row(id=house.name, scenario=house.scenario), calculator)
    values = dict(
        zip(
            ESTIMATES,
            (
                result.factor,
                result.anchored,
                result.second.factor if result.second else None,
                float(listed.factor_kg),
            ),
            strict=True,
        )
    )
    days = predictions.daily(house, calculator.setup)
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
        "days": [
            {"date": day.label, "measured_kg": day.measured_kg, "model_kg": value}
            for day, value in zip(days, predicted, strict=True)
        ],
        "daily": {
            "model": predictions.errors(observed, predicted),
            "listed": predictions.errors(observed, [float(listed.factor_kg)] * len(days)),
        },
        "warnings": [str(warning) for warning in result.warnings],
    }


def _overall(houses: list[dict[str, Any]], name: str) -> dict[str, Any]:
    """Each house counts once, whatever its level."""
    errors = [error for house in houses if (error := house[f"{name}_error_pct"]) is not None]
    return {
        "houses": len(errors),
        "bias_pct": statistics.fmean(errors) if errors else None,
        "mean_relative_error_pct": statistics.fmean(map(abs, errors)) if errors else None,
    }


def _published(job: ValidationJob, calculator: Calculator) -> Iterator[dict[str, Any]]:
    for case in job.published:
        result = evaluate(case.row, calculator).plain()
        for figure in case.figure:
            value = float(paths.get(result, paths.parse(figure.key)))
            allowed = max(figure.tolerance, abs(figure.value) * figure.tolerance_pct / PERCENT)
            yield {
                "source": case.source,
                "label": figure.label,
                "published": figure.value,
                "computed": value,
                "matches": abs(value - figure.value) <= allowed + 1e-12,
            }


def scrubber_rows(home: LegalList) -> Iterator[dict[str, Any]]:
    """Each scrubber row of a list, recomputed from its percentage and rounded half up as it is printed."""
    law = Law([home])
    for row in home.housing:
        if row.scrubber_pct is not None and (reference := law.reference(row)):
            exact: Decimal = reference.factor_kg * remaining(row.scrubber_pct)
            matches = to_decimals(exact, -int(row.factor_kg.as_tuple().exponent)) == row.factor_kg
            yield {
                "source": home.cited,
                "label": row.code,
                "published": float(row.factor_kg),
                "computed": float(exact),
                "matches": matches,
            }


def validate(job: ValidationJob) -> dict[str, Any]:
    """Predict each house from its description alone, and recompute the published figures."""
    calculator = Calculator(job.setup.changed(draws=0))
    prepare(
        [
            *(Row(id=house.name, scenario=house.scenario) for house in job.houses),
            *(case.row for case in job.published),
        ],
        calculator,
    )
    houses = [_house(house, job.listed[house.name], calculator) for house in job.houses]
    return {
        "houses": houses,
        "summary": {name: _overall(houses, name) for name in ESTIMATES},
        "published": [
            *_published(job, calculator),
            *(scrubber_rows(job.scrubber_list) if job.scrubber_list else ()),
        ],
    }
