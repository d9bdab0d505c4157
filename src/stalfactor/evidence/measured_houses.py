"""The model against measured houses."""

import statistics
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from stalfactor.answers import Json
from stalfactor.evidence import predictions
from stalfactor.evidence.predictions import Errors
from stalfactor.factors.by_pig_model import modelled
from stalfactor.factors.calculator import Calculator
from stalfactor.factors.factor_rules import FactorRules
from stalfactor.messages import Notice
from stalfactor.schemas.job import Row
from stalfactor.schemas.legal_list import Listed
from stalfactor.schemas.measured_house import MeasuredHouse
from stalfactor.units import PERCENT

ESTIMATES = ("model", "anchored", "weighed", "slurry_model", "listed")


class PredictedDay(NamedTuple):
    """A measuring day beside the model."""

    date: str
    measured_kg: float
    model_kg: float


@dataclass(frozen=True)
class PredictedHouse:
    """A measured house beside each estimate of it."""

    house: MeasuredHouse
    listed: Listed
    measured_kg: float
    estimates_kg: dict[str, float | None]  # by the names in ESTIMATES
    water_kg: float | None  # of the field model, as is the interval for one real house
    house_interval: tuple[float, float] | None
    days: list[PredictedDay]
    warnings: list[Notice]

    def error_pct(self, estimate: str) -> float | None:
        """The relative error of an estimate for the year."""
        value = self.estimates_kg[estimate]
        return None if value is None else PERCENT * (value / self.measured_kg - 1)

    @property
    def daily(self) -> dict[str, Errors]:
        """The errors of the model and of the listed factor over the measuring days."""
        measured = [day.measured_kg for day in self.days]
        return {
            "model": predictions.errors(measured, [day.model_kg for day in self.days]),
            "listed": predictions.errors(measured, [float(self.listed.factor_kg)] * len(measured)),
        }

    def plain(self) -> Json:
        """The JSON."""
        of_field_model = {"water_kg": self.water_kg, "house_interval": list(self.house_interval or ())}
        return {
            "house": self.house.name,
            "category": self.house.scenario.category,
            "source": self.house.source,
            "listed_code": self.listed.code,
            "measured_kg": self.measured_kg,
            **{f"{name}_kg": self.estimates_kg[name] for name in ESTIMATES},
            **{f"{name}_error_pct": self.error_pct(name) for name in ESTIMATES},
            **({} if self.water_kg is None else of_field_model),
            "days": [day._asdict() for day in self.days],
            "daily": {name: errors._asdict() for name, errors in self.daily.items()},
            "warnings": [str(warning) for warning in self.warnings],
        }


@dataclass(frozen=True)
class HouseTest:
    """The measured houses under one parameter set."""

    parameter_set: str
    weighs: bool
    houses: list[PredictedHouse]

    def errors_pct(self, estimate: str) -> list[float]:
        """The error of each house that has this estimate."""
        return [error for house in self.houses if (error := house.error_pct(estimate)) is not None]

    def overall(self, estimate: str) -> Errors:
        """Each house counts once, whatever its level."""
        errors = self.errors_pct(estimate)
        return Errors(statistics.fmean(errors), statistics.fmean(map(abs, errors))) if errors else Errors()

    def plain(self) -> Json:
        """The JSON."""
        return {
            "parameter_set": self.parameter_set,
            "weighs": self.weighs,
            "houses": [house.plain() for house in self.houses],
            "summary": {
                name: {"houses": len(self.errors_pct(name)), **self.overall(name)._asdict()}
                for name in ESTIMATES
            },
        }


def _house(
    house: MeasuredHouse, listed: Listed, calculator: Calculator, rules: FactorRules
) -> PredictedHouse:
    measured = predictions.yearly(house, calculator.setup, rules).measured_kg
    result = modelled(Row(id=house.name, scenario=house.scenario), house.scenario, calculator)
    estimates = {
        "model": result.factor,
        "anchored": result.anchored,
        "weighed": result.weighed.factor if result.weighed else None,
        "slurry_model": result.second.factor if result.second else None,
        "listed": float(listed.factor_kg),
    }
    days = predictions.daily(house, calculator.setup, rules)
    predicted = zip(days, predictions.predict(days, calculator), strict=True)
    return PredictedHouse(
        house,
        listed,
        measured,
        estimates,
        result.water.kg if result.water else None,
        result.house_interval,
        [PredictedDay(day.label, day.measured_kg, value) for day, value in predicted],
        [*result.warnings, *result.notes],
    )


def against_houses(
    houses: Sequence[MeasuredHouse], listed: Mapping[str, Listed], calculator: Calculator, rules: FactorRules
) -> HouseTest:
    """Predict each house from its description alone. `listed` has each house's own listed factor."""
    found = [_house(house, listed[house.name], calculator, rules) for house in houses]
    return HouseTest(calculator.setup.parameters.name, calculator.model.weighs, found)
