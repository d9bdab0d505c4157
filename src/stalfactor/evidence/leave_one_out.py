"""Leave-one-out test of the weights: the trials of each study are predicted from the other studies."""

import math
import statistics
from collections.abc import Iterator
from dataclasses import asdict, dataclass

from stalfactor.answers import Json
from stalfactor.factors.calculator import Calculator
from stalfactor.factors.weighed import IN_CHANNELS, without_channels
from stalfactor.factors.weights import Tried, Weight, reduction_pct, reductions_pct, weight_of
from stalfactor.schemas.measures.measure import STEPS


@dataclass(frozen=True)
class LeftOut:
    """A trial with the reductions that all trials of its kind predict, and the other studies alone."""

    tried: Tried
    weighed_pct: float
    left_out_pct: float
    interval_pct: tuple[float, float]  # it includes the trial's own error
    printed_interval_pct: tuple[float, float]  # it does not, and is what a result would print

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

    @property
    def inside_printed(self) -> bool:
        """Whether it lies in the interval that a result would print."""
        return self.printed_interval_pct[0] <= self.measured_pct <= self.printed_interval_pct[1]

    def plain(self) -> Json:
        """The JSON."""
        return {
            **self.tried.plain(),
            "weighed_pct": self.weighed_pct,
            "left_out_pct": self.left_out_pct,
            "left_out_interval_pct": list(self.interval_pct),
            "inside": self.inside,
            "printed_interval_pct": list(self.printed_interval_pct),
            "inside_printed": self.inside_printed,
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
    studies: int
    inside_printed: int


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


def _left_out(weight: Weight, calculator: Calculator) -> Iterator[LeftOut]:
    is_bounded = calculator.model.guards and weight.kind in IN_CHANNELS
    for each in weight.trials:
        others = weight.without([other for other in weight.trials if other.study == each.study])
        effect, spread = others.value * each.x, others.spread(each.x)
        most = reduction_pct(without_channels(calculator.trace(each.houses[0]))) if is_bounded else math.inf
        low, high = reductions_pct(effect, math.hypot(spread, each.s), weight.p)
        printed_low, printed_high = (min(end, most) for end in reductions_pct(effect, spread, weight.p))
        weighed, left_out = (min(reduction_pct(own), most) for own in (weight.value * each.x, effect))
        yield LeftOut(each, weighed, left_out, (low, high), (printed_low, printed_high))


def against_trials(calculator: Calculator) -> TrialTest:
    """Leave out each study of the calculator's setup in turn."""
    found = weights(calculator)
    trials = [each for weight in found for each in _left_out(weight, calculator)]
    summary = TrialSummary(
        calculator.setup.parameters.name,
        len(trials),
        statistics.fmean(abs(each.modelled_pct - each.measured_pct) for each in trials),
        statistics.fmean(abs(each.left_out_pct - each.measured_pct) for each in trials),
        sum(each.inside for each in trials),
        sum(each.tried.trial.read in ("abstract", "second_hand", "summary") for each in trials),
        len({each.tried.study for each in trials}),
        sum(each.inside_printed for each in trials),
    )
    return TrialTest(trials, found, summary)
