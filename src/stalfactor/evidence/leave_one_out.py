"""The weighing against its own trials: each is predicted from the others."""

import math
import statistics
from collections.abc import Iterator
from typing import Any

from stalfactor.factors.calculator import Calculator
from stalfactor.factors.weights import Weight, reduction_pct, reductions_pct, weight_of
from stalfactor.schemas.measures.measure import STEPS


def weights(calculator: Calculator) -> list[Weight]:
    """The weight of every kind of step."""
    return [weight_of(kind, calculator) for kind in STEPS]


def _left_out(weight: Weight) -> Iterator[dict[str, Any]]:
    for each in weight.trials:
        others = weight.without([each])
        effect = others.value * each.x
        low, high = reductions_pct(effect, math.hypot(others.spread(each.x), each.s), weight.p)
        yield each.plain() | {
            "weighed_pct": reduction_pct(weight.value * each.x),
            "left_out_pct": reduction_pct(effect),
            "left_out_interval_pct": [low, high],
            "inside": low <= each.trial.reduction_pct <= high,
        }


def against_trials(calculator: Calculator) -> dict[str, Any]:
    """The trials, the weights, and the error and coverage when each trial is left out in turn.

    A left-out trial is held against an interval that includes its own error.
    """
    found = weights(calculator)
    trials = [each for weight in found for each in _left_out(weight)]

    def error(key: str) -> float:
        return statistics.fmean(abs(each[key] - each["measured_pct"]) for each in trials)

    return {
        "trials": trials,
        "weights": [weight.plain() for weight in found],
        "trial_summary": {
            "parameter_set": calculator.setup.parameters.name,
            "trials": len(trials),
            "model_error_points": error("modelled_pct"),
            "left_out_error_points": error("left_out_pct"),
            "inside": sum(each["inside"] for each in trials),
            "indirect": sum(each["read"] in ("abstract", "second_hand", "summary") for each in trials),
        },
    }
