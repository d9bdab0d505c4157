"""What the model predicts for a measured house, for the year and for each measuring day."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from stalfactor.campaigns.rooms import Emission
from stalfactor.errors import InputError
from stalfactor.factors.calculator import Calculator
from stalfactor.factors.factor_rules import FactorRules
from stalfactor.messages import msg, notice
from stalfactor.pig.balances import daily_n_kg
from stalfactor.pig.batch import by_day
from stalfactor.schemas.measured_house import MeasuredHouse
from stalfactor.schemas.measures import scrubber_among
from stalfactor.schemas.scenario import Scenario
from stalfactor.schemas.setup import Setup
from stalfactor.units import PERCENT


@dataclass(frozen=True)
class Observation:
    """A measured emission, and the scenario that predicts it: on one day, or over its whole round."""

    house: str
    label: str
    measured_kg: float
    scenario: Scenario
    day: int | None = None
    climate: dict[str, list[float]] = field(default_factory=dict)  # in place of the scenario's own

    def built(self, calculator: Calculator) -> Scenario:
        """The house to run. Its water is that of the whole year, whatever the day's climate."""
        house = calculator.built(self.scenario)
        return house.changed(climate=house.climate.changed(**self.climate))


def measuring_days(house: MeasuredHouse, setup: Setup, rules: FactorRules) -> list[Emission]:
    """The days with an ammonia emission, in the house's own room of its campaign."""
    if house.campaign is None:
        return []
    analysis = rules.analyse(house.campaign, setup.parameters)
    rooms = [room for room in analysis.rooms if room.first.treatment == "case"]
    own = [room for room in rooms if room.first.house == house.name] or rooms
    if len(own) > 1 or own[0].first.category != house.scenario.category:
        raise InputError(
            notice(
                "measured_house_not_found",
                "the measurements have no single {category} house '{name}'",
                category=house.scenario.category,
                name=house.name,
            ),
            msg("Give the house the name that its measurements use."),
            place=house.name,
        )
    return own[0].counted()


def daily(house: MeasuredHouse, setup: Setup, rules: FactorRules) -> list[Observation]:
    """One observation for each measuring day, with that day's climate.

    The climate replaces that day of the round; without a day in the round it holds for all of it.
    """
    scenario = house.scenario
    days, found = scenario.round.days, []
    for each in measuring_days(house, setup, rules):
        day = each.day
        number = None if day.day_in_round is None else min(days, max(1, round(day.day_in_round)))
        humidity = day.relative_humidity_pct and min(PERCENT, day.relative_humidity_pct)
        climate = {}
        for key, value in (
            ("temperature_c", day.temperature_c),
            ("relative_humidity_pct", humidity),
            ("ventilation_m3_h", each.flow_m3_h / day.places),
        ):
            if value is not None:
                series = by_day(getattr(scenario.climate, key), days)
                series[slice(None) if number is None else number - 1] = value
                climate[key] = series.tolist()
        found.append(Observation(house.name, day.date.isoformat(), each.value, scenario, number, climate))
    return found


def yearly(house: MeasuredHouse, setup: Setup, rules: FactorRules) -> Observation:
    """The observation of the whole year: the stated figure, or else the mean of the measuring days."""
    measured = house.measured_kg or float(
        np.mean([each.value for each in measuring_days(house, setup, rules)] or [0])
    )
    if measured <= 0:
        raise InputError(
            notice("measured_emission_not_positive", "the measured emission is not above zero"),
            msg("Check the measurements."),
            place=house.name,
        )
    return Observation(house.name, house.name, measured, house.scenario)


def predict(observations: Sequence[Observation], calculator: Calculator) -> list[float]:
    """The model's emission for each observation, in kg NH3 per place per year."""
    houses = [each.built(calculator) for each in observations]
    calculator.prepare(houses)
    found = []
    for each, house in zip(observations, houses, strict=True):
        run, scrubber = calculator.trace(house), scrubber_among(each.scenario.measure)
        passed = 1 - scrubber.removal_pct / PERCENT if scrubber else 1.0
        if each.day is None:
            found.append(run.number("E_house") * passed)
        else:
            n_kg = sum(float(series[each.day - 1]) for series in daily_n_kg(run).values())
            found.append(n_kg * each.scenario.round.days * run.number("y") * passed)
    return found


class Errors(NamedTuple):
    """How far some predictions are from their measurements, if there are any."""

    bias_pct: float | None = None
    mean_relative_error_pct: float | None = None


def errors(measured: Sequence[float], predicted: Sequence[float]) -> Errors:
    """The bias (the error of the mean) and the mean relative error, over positive measurements."""
    pairs = np.array([pair for pair in zip(measured, predicted, strict=True) if pair[0] > 0]).reshape(-1, 2)
    if not len(pairs):
        return Errors()
    return Errors(
        float(PERCENT * (pairs[:, 1].mean() / pairs[:, 0].mean() - 1)),
        float(PERCENT * np.abs(pairs[:, 1] / pairs[:, 0] - 1).mean()),
    )
