"""The weight of each kind of step: how much of the model's effect the trials bear out.

With x the model's effect and y the measured one, both as logarithms, y is taken as w·x. The weight w is the
mean of y/x over the studies, each counting by its precision, together with a prior of 1. The trials of one
study share a house and a control, so they count once.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from stalfactor.answers import Json
from stalfactor.errors import InputError, located
from stalfactor.factors import design_steps
from stalfactor.factors.calculator import Calculator
from stalfactor.messages import msg, notice
from stalfactor.modelling.trace import Trace
from stalfactor.schemas.measures.measure import STEPS, StepKind
from stalfactor.schemas.parameters import Coefficients
from stalfactor.schemas.scenario import Scenario
from stalfactor.schemas.trials import Trial
from stalfactor.units import PERCENT

NO_EFFECT = 1e-9


def reduction_pct(effect: float) -> float:
    """The reduction that the logarithm of a ratio stands for."""
    return 0.0 - PERCENT * math.expm1(effect)


def reductions_pct(effect: float, spread: float, p: Coefficients) -> list[float]:
    """The 95% interval of a reduction, from its effect and the standard deviation of that."""
    return [reduction_pct(effect + sign * p.normal_point * spread) for sign in (1, -1)]


@dataclass(frozen=True)
class Tried:
    """A trial with what the model gives for its control and its case."""

    trial: Trial
    houses: tuple[Scenario, Scenario]
    control_kg: float
    case_kg: float
    p: Coefficients
    unlike: Sequence[
        design_steps.SetAside
    ] = ()  # the circumstances in which a user's control and case differ

    @property
    def study(self) -> str:
        """The name of its study."""
        return self.trial.study or self.trial.id

    @property
    def x(self) -> float:
        """The model's effect."""
        return math.log(self.case_kg / self.control_kg)

    @property
    def y(self) -> float:
        """The measured effect."""
        return math.log(1 - self.trial.reduction_pct / PERCENT)

    @property
    def s(self) -> float:
        """The standard error of the measured effect."""
        trial = self.trial
        if trial.se_points is not None:
            return trial.se_points / (PERCENT - trial.reduction_pct)
        return self.p.concurrent_spread if trial.design == "concurrent" else self.p.uncontrolled_spread

    @property
    def modelled_pct(self) -> float:
        """The reduction that the model gives."""
        return reduction_pct(self.x)

    @property
    def measured_interval_pct(self) -> list[float]:
        """The 95% interval of the measured reduction."""
        return reductions_pct(self.y, self.s, self.p)

    @property
    def shows_reduction(self) -> bool:
        """Whether the 95% interval of the measured reduction lies above zero."""
        return self.measured_interval_pct[0] > 0

    @property
    def v(self) -> float:
        """Its variance, with that for a house that is not quite the model's."""
        return self.s**2 + (self.p.design_spread * self.x) ** 2

    def plain(self) -> Json:
        """The JSON."""
        trial = self.trial
        return {
            **trial.model_dump(include={"id", "kind", "design", "se_points", "read", "own"}),
            "study": self.study,
            "category": trial.case.category,
            "source": trial.source.en,
            "measured_pct": trial.reduction_pct,
            "measured_interval_pct": self.measured_interval_pct,
            "modelled_pct": self.modelled_pct,
            **{key: getattr(self, key) for key in ("control_kg", "case_kg", "x", "y", "s", "v")},
        }


def tried(trial: Trial, calculator: Calculator) -> Tried:
    """Run a trial's control and case, in the circumstances of the reference housing and with its water."""
    category = trial.case.category
    reference, given, houses = calculator.built(calculator.setup.reference_housing[category]), [], []
    for place in ("control", "case"):
        with located("", place):
            given.append(calculator.applied(getattr(trial, place)))
            houses.append(design_steps.placed(given[-1], reference))
    control, case = houses
    found = Tried(
        trial,
        (control, case),
        calculator.standing_emission(control),
        calculator.standing_emission(case),
        calculator.coefficients(category),
        design_steps.set_aside(trial.case, given[1], given[0], trial.control) if trial.own else (),
    )
    if abs(found.x) < NO_EFFECT:
        raise InputError(
            notice("control_equals_case", "to the model, the control equals the case"),
            msg(
                "Let them differ in a measure or in the design; circumstances such as the climate do not "
                "count."
            ),
            place="case",
        )
    return found


def kinds_tried(found: Tried, calculator: Calculator) -> list[StepKind]:
    """The steps in which the case of a trial differs from its control."""
    before, kinds = found.control_kg, []
    for kind, house in design_steps.steps(found.houses[1], found.houses[0]).items():
        after = calculator.standing_emission(house)
        kinds += [kind] if abs(math.log(after / before)) >= NO_EFFECT else []
        before = after
    return kinds


@dataclass(frozen=True)
class Study:
    """The trials of one kind that share a house and a control."""

    name: str
    trials: Sequence[Tried]

    @property
    def precision(self) -> float:
        """How well its trials together measure its weight."""
        return sum(each.x**2 / each.s**2 for each in self.trials)

    @property
    def u(self) -> float:
        """The weight that this study alone gives."""
        return sum(each.x * each.y / each.s**2 for each in self.trials) / self.precision

    @property
    def v(self) -> float:
        """The variance of that, with that for a design that is not quite the one that was tried."""
        return 1 / self.precision + self.trials[0].p.design_spread ** 2


@dataclass(frozen=True)
class Weight:
    """The weight of a kind of step, from some trials."""

    kind: StepKind
    trials: Sequence[Tried]
    p: Coefficients

    @cached_property
    def studies(self) -> list[Study]:
        """Its trials, study by study."""
        names = dict.fromkeys(each.study for each in self.trials)
        return [Study(name, [each for each in self.trials if each.study == name]) for name in names]

    @property
    def names_studies(self) -> bool:
        """Whether its trials say which study they belong to."""
        return any(each.trial.study for each in self.trials)

    @property
    def precision(self) -> float:
        """What the studies add to the precision of the weight."""
        return sum(1 / each.v for each in self.studies)

    @property
    def support(self) -> float:
        """What they add to the weight, before that is scaled by its variance."""
        return sum(each.u / each.v for each in self.studies)

    @cached_property
    def variance(self) -> float:
        """The variance of the weight."""
        return 1 / (1 / self.p.prior_spread**2 + self.precision)

    @cached_property
    def value(self) -> float:
        """The weight."""
        return self.variance * (1 / self.p.prior_spread**2 + self.support)

    @property
    def sd(self) -> float:
        """The standard deviation of the weight."""
        return math.sqrt(self.variance)

    def spread(self, x: float) -> float:
        """The standard deviation of the weighed effect of a step."""
        return abs(x) * math.sqrt(self.variance + self.p.design_spread**2)

    def without(self, left_out: Sequence[Tried]) -> "Weight":
        """The weight that the other trials give."""
        ids = {each.trial.id for each in left_out}
        return Weight(self.kind, [each for each in self.trials if each.trial.id not in ids], self.p)

    @property
    def built_in(self) -> "Weight":
        """The weight without the user's own trials."""
        return self.without([each for each in self.trials if each.trial.own])

    def plain(self) -> Json:
        """The JSON."""
        return {
            "kind": self.kind,
            "weight": self.value,
            "weight_sd": self.sd,
            "weight_variance": self.variance,
            "built_in_weight": self.built_in.value,
            "trials": [each.trial.id for each in self.trials],
            "studies": [each.name for each in self.studies],
        }

    @cached_property
    def trace(self) -> Trace:
        """The way from the trials to the weight."""
        trace = Trace("weight", self.p)
        for number, each in enumerate(self.trials, start=1):
            own, trial = trace.numbered(number), each.trial
            cited = f"{trial.id}; {trial.source.en}"
            own.given("E_control", each.control_kg, f"{trial.id}, control")
            own.given("E_case", each.case_kg, f"{trial.id}, case")
            own.given("r", trial.reduction_pct, cited)
            if trial.se_points is not None:
                own.given("se", trial.se_points, cited)
            own.put("x", each.x)
            own.put("y", each.y)
            own.put("s", each.s, trial.design if trial.se_points is None else "")
            if not self.names_studies:
                own.put("v", each.v)
        if self.names_studies:
            terms = self._record_studies(trace)
        else:  # with one trial in each study, the same sums can be written out trial by trial
            terms = [(f"x_{n}^2 / v_{n}", f"x_{n} * y_{n} / v_{n}") for n in range(1, len(self.trials) + 1)]
        precision, support = ("".join(f" + {pair[side]}" for pair in terms) for side in (0, 1))
        trace.put("V", self.variance, formula=f"1 / (1 / {{prior_spread}}^2{precision})")
        trace.put("w", self.value, formula=f"V * (1 / {{prior_spread}}^2{support})")
        return trace

    def _record_studies(self, trace: Trace) -> list[tuple[str, str]]:
        """Record each study, and give its terms in the precision of the weight and in the weight."""
        numbers = {each.trial.id: number for number, each in enumerate(self.trials, start=1)}
        for number, study in enumerate(self.studies, start=1):
            own, arms = trace.numbered(number), [numbers[each.trial.id] for each in study.trials]
            support = " + ".join(f"x_{n} * y_{n} / s_{n}^2" for n in arms)
            own.put("Q", study.precision, formula=" + ".join(f"x_{n}^2 / s_{n}^2" for n in arms))
            own.put("u", study.u, formula=f"({support}) / Q_{number}")
            own.put("v_study", study.v)
        return [(f"1 / v_study_{n}", f"u_{n} / v_study_{n}") for n in range(1, len(self.studies) + 1)]


def untried(calculator: Calculator) -> list[StepKind]:
    """The kinds of step that earn nothing because no trial weighs them. A fixed weight of 0 says the same."""
    if calculator.fixed_weights:
        return [kind for kind in STEPS if calculator.fixed_weights[kind] == 0]
    evidence = calculator.setup.evidence
    if not (evidence and calculator.model.guards):
        return []
    return [kind for kind in STEPS if all(trial.kind != kind for trial in evidence.trials)]


def _weight(kind: StepKind, calculator: Calculator) -> Weight:
    evidence = calculator.setup.evidence
    if evidence is None:
        raise InputError(
            notice("job_without_trials", "the job holds no trials to weigh by"),
            msg("Ask for the original."),
        )
    found = []
    for trial in evidence.trials:
        if trial.kind == kind:
            with located("", msg("trial '{id}'", id=trial.id)):
                found.append(tried(trial, calculator))
    return Weight(kind, found, calculator.coefficients(""))


def weight_of(kind: StepKind, calculator: Calculator) -> Weight:
    """The weight that the trials of a setup give a kind of step."""
    return calculator.once((Weight, kind), lambda: _weight(kind, calculator))
