"""Leave-one-out test of the weights: each trial is predicted from the others."""

import math
import statistics
from collections.abc import Iterator
from dataclasses import asdict, dataclass

from stalfactor.answers import Json
from stalfactor.factors.calculator import Calculator
from stalfactor.factors.weights import Tried, Weight, reduction_pct, reductions_pct, weight_of
from stalfactor.schemas.measures.measure import STEPS


@dataclass(frozen=True)
class LeftOut:
    """A trial with the reductions that all trials of its kind predict, and that the others alone predict."""

    tried: Tried
    weighed_pct: float
    left_out_pct: float
    interval_pct: tuple[float, float]  # it includes the trial's own error

    @property
    def measured_pct(self) -> float:
        """The trial's reduction."""
        return self.tried.trial.reduction_pct

    @property
    def modelled_pct(self) -> float:
        """The reduction by the model alone."""
        return reduction_pct(self.tried.x)

    @property
    def inside(self) -> bool:
        """Whether the measured reduction lies in the interval."""
        return self.interval_pct[0] <= self.measured_pct <= self.interval_pct[1]

    def plain(self) -> Json:
        """The JSON."""
        return {
            **self.tried.plain(),
            "weighed_pct": self.weighed_pct,
            "left_out_pct": self.left_out_pct,
            "left_out_interval_pct": list(self.interval_pct),
            "inside": self.inside,
        }


@dataclass(frozen=True)
class TrialSummary:
    """The mean errors of the trials, and how many lie inside their interval or were not read in full."""

    parameter_set: str
    trials: int
    model_error_points: float
    left_out_error_points: float
    inside: int
    indirect: int


@dataclass(frozen=True)
class TrialTest:
    """The trials, each left out in turn, and their weights."""

    trials: list[LeftOut]
    weights: list[Weight]
    summary: TrialSummary

    def plain(self) -> Json:
        """The JSON."""
        return {
            "trials": [each.plain() for each in self.trials],
            "weights": [weight.plain() for weight in self.weights],
            "trial_summary": asdict(self.summary),
        }


def weights(calculator: Calculator) -> list[Weight]:
    """The weight of every kind of step."""
    return [weight_of(kind, calculator) for kind in STEPS]


def _left_out(weight: Weight) -> Iterator[LeftOut]:
    for each in weight.trials:
        others = weight.without([each])
        effect = others.value * each.x
        low, high = reductions_pct(effect, math.hypot(others.spread(each.x), each.s), weight.p)
        yield LeftOut(each, reduction_pct(weight.value * each.x), reduction_pct(effect), (low, high))


def against_trials(calculator: Calculator) -> TrialTest:
    """Leave out each trial of the calculator's setup in turn."""
    found = weights(calculator)
    trials = [each for weight in found for each in _left_out(weight)]
    summary = TrialSummary(
        calculator.setup.parameters.name,
        len(trials),
        statistics.fmean(abs(each.modelled_pct - each.measured_pct) for each in trials),
        statistics.fmean(abs(each.left_out_pct - each.measured_pct) for each in trials),
        sum(each.inside for each in trials),
        sum(each.tried.trial.read in ("abstract", "second_hand", "summary") for each in trials),
    )
    return TrialTest(trials, found, summary)
