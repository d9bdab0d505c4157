"""A system's own trials, averaged with the weighed effect of its steps by their precision."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from stalfactor.answers import Json
from stalfactor.campaigns.analysis import Analysis
from stalfactor.factors.weights import reduction_pct, reductions_pct
from stalfactor.messages import Message, Notice, msg, notice
from stalfactor.modelling.trace import Trace
from stalfactor.schemas.base import Text
from stalfactor.schemas.own_trial import TrialDesign
from stalfactor.schemas.parameters import Coefficients
from stalfactor.schemas.trials import DESIGNS
from stalfactor.units import PERCENT


@dataclass(frozen=True)
class OwnFinding:
    """What one own trial found. One from a campaign has its `analysis`, and the `run` of its houses."""

    reduction_pct: float
    design: TrialDesign
    houses: int
    se_points: float | None
    source: Text
    unmet: Sequence[Notice]  # the demands of the protocol that it is known to miss
    p: Coefficients
    design_changed: bool = False  # whether it measured the design of a file that was extended
    reference_moved: bool = False  # whether it was typed against a factor that a proposal may have replaced
    analysis: Analysis | None = None
    run: Trace | None = None

    @property
    def is_typed(self) -> bool:
        """Whether its figures were typed, so that the measurements behind them were not seen."""
        return self.analysis is None

    @property
    def meets_protocol(self) -> bool | None:
        """None for typed figures of enough houses, whose days cannot be checked."""
        return False if self.unmet else None if self.is_typed else True

    @property
    def protocol(self) -> Message:
        """The same in words."""
        return {True: msg("met"), False: msg("not met"), None: msg("not checked")}[self.meets_protocol]

    @property
    def is_provisional(self) -> bool:
        """Whether a factor that rests on it is."""
        return bool(self.unmet) or self.design_changed

    @property
    def is_checked(self) -> bool:
        """Whether its measurements were seen, are of this design, and meet the protocol."""
        return not (self.is_typed or self.is_provisional)

    @property
    def y(self) -> float:
        """The measured effect."""
        return math.log(1 - self.reduction_pct / PERCENT)

    @property
    def s(self) -> float:
        """Its standard error, which is never below that of a trial with a control."""
        least = self.p.concurrent_spread
        if self.se_points is not None:
            return max(self.se_points / (PERCENT - self.reduction_pct), least)
        if self.design == "concurrent":
            return least
        return max(self.p.uncontrolled_spread / math.sqrt(self.houses), least)

    @property
    def interval_pct(self) -> list[float]:
        """The 95% interval of its reduction."""
        return reductions_pct(self.y, self.s, self.p)

    def plain(self) -> Json:
        """The JSON."""
        keys = ("reduction_pct", "interval_pct", "design", "houses", "se_points", "meets_protocol")
        return {
            **{key: getattr(self, key) for key in keys},
            "source": self.source.en,
            "typed": self.is_typed,
            "unmet": [str(each) for each in self.unmet],
            "provisional": self.is_provisional,
            "y": self.y,
            "s": self.s,
        }


@dataclass(frozen=True)
class Combined:
    """Own trials with the weighed effect of the steps and its standard deviation, unless they stand alone."""

    trials: Sequence[OwnFinding]
    steps: tuple[float, float] | None

    @property
    def stands_alone(self) -> bool:
        """Whether the model has no part in the factor."""
        return self.steps is None

    @property
    def own_spread(self) -> float:
        """The standard deviation of the trials' effect."""
        return 1 / math.sqrt(sum(1 / each.s**2 for each in self.trials))

    @property
    def own_effect(self) -> float:
        """The effect by the trials alone."""
        return self.own_spread**2 * sum(each.y / each.s**2 for each in self.trials)

    @property
    def own_pct(self) -> float:
        """The reduction by the trials alone."""
        return reduction_pct(self.own_effect)

    @property
    def own_interval_pct(self) -> list[float]:
        """Its 95% interval."""
        return reductions_pct(self.own_effect, self.own_spread, self.trials[0].p)

    @property
    def steps_pct(self) -> float | None:
        """The weighed reduction by the steps alone, where that counts."""
        return reduction_pct(self.steps[0]) if self.steps else None

    @property
    def share(self) -> float:
        """The part that the trials have in the average."""
        return self.steps[1] ** 2 / (self.steps[1] ** 2 + self.own_spread**2) if self.steps else 1.0

    @property
    def effect(self) -> float:
        """The effect of the system."""
        return self.share * self.own_effect + (1 - self.share) * (self.steps[0] if self.steps else 0)

    @property
    def spread(self) -> float:
        """Its standard deviation."""
        return self.own_spread * math.sqrt(self.share)

    @property
    def described(self) -> list[Notice]:
        """Each trial in a sentence."""
        return [
            notice(
                "own_trial_counted",
                "Own trial {number} found {reduction:.1f}% ({design}; houses: {houses}; measuring protocol: "
                "{protocol}; source: {source}).",
                number=number,
                reduction=each.reduction_pct,
                design=DESIGNS[each.design],
                houses=each.houses,
                protocol=each.protocol,
                source=each.source,
            )
            for number, each in enumerate(self.trials, start=1)
        ]

    @property
    def share_in_words(self) -> Notice:
        """How the trials count."""
        if self.stands_alone:
            return notice("own_trials_share", "The reduction is that of the own trials alone.")
        return notice(
            "own_trials_share",
            "The own trials ({own:.1f}%) count for {share:.0f}%, and the weighed steps ({steps:.1f}%) for "
            "the rest.",
            own=self.own_pct,
            share=PERCENT * self.share,
            steps=self.steps_pct,
        )

    def _far_apart(self, first: tuple[float, float], second: tuple[float, float]) -> bool:
        return abs(first[0] - second[0]) > self.trials[0].p.normal_point * math.hypot(first[1], second[1])

    @property
    def disagrees(self) -> bool:
        """Whether the trials and the steps differ by more than their errors explain."""
        return self.steps is not None and self._far_apart(self.steps, (self.own_effect, self.own_spread))

    @property
    def trials_disagree(self) -> bool:
        """Whether any two of the trials do."""
        found = [(each.y, each.s) for each in self.trials]
        return any(self._far_apart(first, second) for first in found for second in found)

    def plain(self) -> Json:
        """The JSON."""
        return {
            "stands_alone": self.stands_alone,
            "own_reduction_pct": self.own_pct,
            "own_interval_pct": self.own_interval_pct,
            "steps_reduction_pct": self.steps_pct,
            "own_share_pct": PERCENT * self.share,
            "reduction_pct": reduction_pct(self.effect),
            "interval_pct": reductions_pct(self.effect, self.spread, self.trials[0].p),
            "disagrees": self.disagrees,
        }

    def record(self, trace: Trace) -> None:
        """Add the trials and the average to a trace that has the listed factor and any steps."""
        for number, each in enumerate(self.trials, start=1):
            _record_trial(trace.numbered(number), each)
        numbers = range(1, len(self.trials) + 1)
        precision = " + ".join(f"1 / s_own_{n}^2" for n in numbers)
        support = " + ".join(f"y_own_{n} / s_own_{n}^2" for n in numbers)
        is_single = len(self.trials) == 1
        trace.put("S_own", self.own_spread, formula="s_own_1" if is_single else f"1 / sqrt({precision})")
        trace.put("Y_own", self.own_effect, formula="y_own_1" if is_single else f"S_own^2 * ({support})")
        form = "alone" if self.stands_alone else ""
        trace.put("S_system", self.spread, form)
        trace.put("Y_system", self.effect, form or "bounded" * ("B" in trace))


def _record_trial(own: Trace, found: OwnFinding) -> None:
    cited, run = found.source.en, found.run
    if run is None:
        own.given("r_own", found.reduction_pct, cited)
    elif found.design == "concurrent":
        own.link("r_own", found.reduction_pct, run, "R_mean")
    else:
        own.link("E_own", run.number("E_house"), run, "E_house")
        own.put("r_own", found.reduction_pct)
    if found.se_points is not None:
        own.given("se_own", found.se_points, cited)
    elif found.design == "no_control":
        own.given("n_own", found.houses, cited)
    own.put("y_own", found.y)
    own.put("s_own", found.s, found.design if found.se_points is None else "")
