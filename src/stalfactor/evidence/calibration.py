"""Fitting parameters to measurements by relative least squares (Aarnink et al. 2018, eq. 1)."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from scipy.optimize import OptimizeResult, least_squares

from stalfactor.answers import Json, Told, told
from stalfactor.errors import InputError
from stalfactor.evidence import predictions
from stalfactor.evidence.predictions import Observation
from stalfactor.factors.calculator import Calculator
from stalfactor.factors.factor_rules import FactorRules
from stalfactor.messages import Notice, msg, notice
from stalfactor.schemas.measured_house import MeasuredHouse
from stalfactor.schemas.parameters import Parameter, ParameterSet
from stalfactor.schemas.setup import Setup
from stalfactor.units import PERCENT, Array

_FOLDS = 5
_HOUSES_TO_LEAVE_ONE_OUT = 3
_CONFOUNDED = 0.95
_STEP = 1e-3  # of the range; well above the noise that the settling of rounds leaves


@dataclass(frozen=True)
class Free:
    """A parameter to fit, within bounds."""

    section: str
    key: str
    low: float
    high: float

    @property
    def name(self) -> str:
        """The name that the output uses."""
        return f"{self.section}.{self.key}"


class Score(NamedTuple):
    """The relative errors of some predictions."""

    mean_square: float
    mean_relative_error_pct: float


@dataclass(frozen=True)
class Fitted:
    """A parameter before and after the fit."""

    free: Free
    before: Parameter
    value: float

    def plain(self) -> Json:
        """The JSON."""
        free = self.free
        return {
            "name": free.name,
            "before": self.before.value,
            "value": self.value,
            "low": free.low,
            "high": free.high,
        }

    def entry(self, source: str) -> Json:
        """Its entry in a parameter set. The bounds hold both the old ones and those of the fit."""
        free, old = self.free, self.before
        return {
            "value": self.value,
            "source": source,
            "low": min(free.low, free.low if old.low is None else old.low),
            "high": max(free.high, free.high if old.high is None else old.high),
        }


@dataclass(frozen=True)
class Fit:
    """The outcome of a calibration. With one measurement nothing can be left out."""

    name: str
    parameters: list[Fitted]
    houses: Sequence[MeasuredHouse]
    measurements: int
    before: Score
    fitted: Score
    left_out_by: Literal["houses", "days"]
    left_out: Score | None
    warnings: list[Notice]

    def _fitted_on(self) -> Json:
        return {
            "houses": [
                {"name": each.name, "source": each.source, "sha256": each.digest()} for each in self.houses
            ],
            "measurements": self.measurements,
            "before": self.before._asdict(),
            "fitted": self.fitted._asdict(),
            "left_out_by": self.left_out_by,
            **({"left_out": self.left_out._asdict()} if self.left_out else {}),
        }

    def parameter_set(self) -> Json:
        """The data of a parameter set that holds only what was fitted."""
        source = f"Fitted on {', '.join(house.name for house in self.houses)} (Aarnink et al. 2018, eq. 1)"
        values: dict[str, Json] = {}
        for each in self.parameters:
            values.setdefault(each.free.section, {})[each.free.key] = each.entry(source)
        return {"name": self.name, "fitted_on": self._fitted_on(), "values": values}

    def plain(self) -> Json:
        """The JSON."""
        return {
            "name": self.name,
            "parameters": [each.plain() for each in self.parameters],
            **self._fitted_on(),
            "warnings": [str(warning) for warning in self.warnings],
        }

    def messages(self) -> list[Told]:
        """The warnings."""
        return told("warning", self.warnings)


def free_parameter(parameters: ParameterSet, name: str, bounds: tuple[float, float] | None) -> Free:
    """A parameter with the given bounds, or else with those of its set."""
    general = [
        section
        for section, entries in parameters.values.items()
        if entries.get(name) is parameters.coefficients().parameters.get(name, "")
    ]
    section, key = (general[0], name) if general else parameters.find(name)
    entry = parameters.values[section][key]
    low, high = bounds or (entry.low, entry.high)
    if low is None or high is None or not low < high:
        raise InputError(
            notice("parameter_without_bounds", "'{name}' has no bounds", name=name),
            msg("Give them: --fit {name}=LOW:HIGH", name=name),
        )
    return Free(section, key, low, high)


@dataclass(frozen=True)
class _Problem:
    setup: Setup
    free: Sequence[Free]

    def values(self, shares: Array) -> list[float]:
        """The fit works on each parameter's share of its range."""
        return [
            each.low + float(share) * (each.high - each.low)
            for each, share in zip(self.free, shares, strict=True)
        ]

    def entries(self, changed: Mapping[Free, Parameter]) -> dict[str, dict[str, Parameter]]:
        values = {section: dict(entries) for section, entries in self.setup.parameters.values.items()}
        for each, entry in changed.items():
            values[each.section][each.key] = entry
        return values

    def original(self, each: Free) -> Parameter:
        return self.setup.parameters.values[each.section][each.key]

    def residuals(self, shares: Array, observations: Sequence[Observation]) -> Array:
        changed = {
            each: self.original(each).changed(value=value)
            for each, value in zip(self.free, self.values(shares), strict=True)
        }
        return self.errors(
            ParameterSet(name="trial", model=self.setup.parameters.model, values=self.entries(changed)),
            observations,
        )

    def errors(self, parameters: ParameterSet, observations: Sequence[Observation]) -> Array:
        predicted = predictions.predict(observations, Calculator(self.setup.changed(parameters=parameters)))
        return 1 - np.array(predicted) / [each.measured_kg for each in observations]

    def fit(self, observations: Sequence[Observation], start: Array) -> OptimizeResult:
        def jacobian(shares: Array, *_: object) -> Array:
            here = self.residuals(shares, observations)
            steps = np.diag(np.where(shares > 0.5, -_STEP, _STEP))
            return np.array(
                [(self.residuals(shares + step, observations) - here) / step.sum() for step in steps]
            ).T

        return least_squares(
            self.residuals,
            start,
            jacobian,
            bounds=(0, 1),
            args=(observations,),
            method="dogbox",
            xtol=1e-4,
            ftol=1e-6,
            max_nfev=40,
        )


def _score(residuals: Array) -> Score:
    return Score(float(np.mean(residuals**2)), float(PERCENT * np.mean(np.abs(residuals))))


def _left_out(
    problem: _Problem, observations: list[Observation], start: Array
) -> tuple[Literal["houses", "days"], Score | None]:
    """Refit without each house, or without each fifth of the days, and score what was left out."""
    houses = list(dict.fromkeys(each.house for each in observations))
    by_house = len(houses) >= _HOUSES_TO_LEAVE_ONE_OUT
    folds = [
        houses.index(each.house) if by_house else index % _FOLDS for index, each in enumerate(observations)
    ]
    residuals = []
    for fold in sorted(set(folds)):
        rest, out = (
            [each for each, own in zip(observations, folds, strict=True) if (own == fold) is held]
            for held in (False, True)
        )
        if not rest:
            return "days", None
        residuals.append(problem.residuals(problem.fit(rest, start).x, out))
    return "houses" if by_house else "days", _score(np.concatenate(residuals))


def _warnings(free: Sequence[Free], fit: OptimizeResult) -> list[Notice]:
    jacobian = np.asarray(fit.jac)
    lengths = np.linalg.norm(jacobian, axis=0)
    found = [] if fit.success else [notice("fit_not_converged", "The fit stopped before it had converged.")]
    felt = [index for index, length in enumerate(lengths) if length > 1e-6]
    found += [
        notice("parameter_without_effect", "{name} has no effect on these measurements.", name=each.name)
        for index, each in enumerate(free)
        if index not in felt
    ]
    found += [
        notice("fit_on_bound", "{name} ends on a bound.", name=each.name)
        for each, share in zip(free, fit.x, strict=True)
        if min(share, 1 - share) < 1e-6
    ]
    unit = jacobian[:, felt] / lengths[felt]
    covariance = np.linalg.inv(unit.T @ unit + 1e-12 * np.eye(len(felt)))
    for first, second in itertools.combinations(range(len(felt)), 2):
        correlation = abs(covariance[first, second]) / np.sqrt(
            covariance[first, first] * covariance[second, second]
        )
        if correlation > _CONFOUNDED:
            found.append(
                notice(
                    "parameters_confounded",
                    "{first} and {second} cannot be told apart (correlation {correlation:.3f}); fit one of "
                    "them.",
                    first=free[felt[first]].name,
                    second=free[felt[second]].name,
                    correlation=float(correlation),
                )
            )
    return found


def calibrate(
    houses: Sequence[MeasuredHouse], free: Sequence[Free], setup: Setup, rules: FactorRules, name: str
) -> Fit:
    """Fit some parameters to the measuring days of some houses, or to their yearly figures."""
    everything = [
        each
        for house in houses
        for each in predictions.daily(house, setup, rules) or [predictions.yearly(house, setup, rules)]
    ]
    observations = [each for each in everything if each.measured_kg > 0]
    if len(observations) < len(free) or len({each.name for each in free}) < len(free):
        raise InputError(
            notice(
                "too_few_measurements",
                "{free} parameters cannot be fitted on {observations} measurements",
                free=len(free),
                observations=len(observations),
            ),
            msg("Name each parameter once, and fewer of them."),
        )
    problem = _Problem(setup, free)
    start = np.clip(
        [(problem.original(each).value - each.low) / (each.high - each.low) for each in free], 0, 1
    )
    fit = problem.fit(observations, start)
    unit, left_out = _left_out(problem, observations, fit.x)
    warnings = _warnings(free, fit)
    warnings += [
        notice(
            "day_not_fitted",
            "{house} {day} is left out: its emission is not above zero.",
            house=each.house,
            day=each.label,
        )
        for each in everything
        if each.measured_kg <= 0
    ]
    if left_out is None:
        warnings.append(notice("fit_not_tested", "One measurement leaves nothing to test the fit on."))
    values = zip(free, problem.values(fit.x), strict=True)
    fitted = [Fitted(each, problem.original(each), value) for each, value in values]
    before = _score(problem.errors(setup.parameters, observations))
    return Fit(name, fitted, houses, len(observations), before, _score(fit.fun), unit, left_out, warnings)
