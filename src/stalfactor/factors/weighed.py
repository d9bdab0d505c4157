"""The weighed factor: the listed reference × each step of the design, as far as trials bear it out."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from stalfactor import paths
from stalfactor.answers import Json
from stalfactor.errors import InputError
from stalfactor.factors import design_steps
from stalfactor.factors.calculator import Calculator
from stalfactor.factors.design_steps import SetAside
from stalfactor.factors.weights import NO_EFFECT, Weight, reduction_pct, reductions_pct, weight_of
from stalfactor.messages import Notice, msg, notice
from stalfactor.modelling.trace import Trace
from stalfactor.schemas.measures.air_scrubber import AirScrubber
from stalfactor.schemas.measures.measure import STEPS, StepKind
from stalfactor.schemas.scenario import Scenario
from stalfactor.schemas.setup import Setup
from stalfactor.schemas.trials import FieldFigure
from stalfactor.units import PERCENT


@dataclass(frozen=True)
class Step:
    """One step from the reference housing to the design. `w` is the weight that was used."""

    kind: StepKind
    before: Scenario
    after: Scenario
    before_kg: float
    run: Trace
    weight: Weight
    w: float

    @property
    def after_kg(self) -> float:
        """The model's emission after the step."""
        return self.run.number("E_house")

    @property
    def x(self) -> float:
        """The model's effect."""
        return math.log(self.after_kg / self.before_kg)

    @property
    def effect(self) -> float:
        """The weighed effect."""
        return self.w * self.x

    @property
    def model_reduction_pct(self) -> float:
        """The reduction by the model alone."""
        return reduction_pct(self.x)

    @property
    def reduction_pct(self) -> float:
        """The weighed reduction."""
        return reduction_pct(self.effect)

    @property
    def interval_pct(self) -> list[float]:
        """Its 95% interval."""
        return reductions_pct(self.effect, self.weight.spread(self.x), self.weight.p)

    @property
    def largest_tried(self) -> float:
        """The model's effect in the largest trial. One that a user added must have shown a reduction."""
        counted = (each for each in self.weight.trials if not each.trial.own or each.shows_reduction)
        return max((abs(each.x) for each in counted), default=math.inf)

    @property
    def reach(self) -> float:
        """The largest effect that its trials speak for. Without trials the prior speaks for any."""
        return self.largest_tried * self.run.coefficients.valid_beyond_trials

    def plain(self) -> Json:
        """The JSON."""
        return self.weight.plain() | {
            "before_kg": self.before_kg,
            "after_kg": self.after_kg,
            "x": self.x,
            "effect": self.effect,
            "variance": self.weight.spread(self.x) ** 2,
            "model_reduction_pct": self.model_reduction_pct,
            "reduction_pct": self.reduction_pct,
            "interval_pct": self.interval_pct,
        }


def steps_of(house: Scenario, reference: Scenario, calculator: Calculator) -> Iterator[Step]:
    """The steps of a design that the model sees an effect of."""
    before, before_kg = reference, calculator.emission(reference)
    for kind, after in design_steps.steps(house, reference).items():
        after_kg = calculator.emission(after)
        if after_kg <= 0:
            raise InputError(
                notice(
                    "step_without_emission",
                    "after the step '{step}' the model gives no emission at all",
                    step=STEPS[kind],
                ),
                msg("Check the inputs of that step, and their units."),
            )
        if not math.isclose(after_kg, before_kg, rel_tol=NO_EFFECT):
            weight = weight_of(kind, calculator)
            w = calculator.fixed_weights.get(kind, weight.value)
            yield Step(kind, before, after, before_kg, calculator.trace(after), weight, w)
            before_kg = after_kg
        before = after


def field_figures(about: str, setup: Setup) -> list[FieldFigure]:
    """The findings to show beside a kind of step, a type of scrubber or a category's level."""
    return [each for each in (setup.evidence.figures if setup.evidence else ()) if each.about == about]


def scrubber_figures(scrubber: AirScrubber | None, setup: Setup) -> list[FieldFigure]:
    """What a scrubber's type achieved in the field."""
    return field_figures(f"scrubber_{scrubber.type}", setup) if scrubber and scrubber.type else []


@dataclass(frozen=True)
class Weighed:
    """A weighed factor with its steps. Its figures are those of the factor's trace."""

    trace: Trace
    steps: Sequence[Step]
    set_aside: Sequence[SetAside] = ()
    scrubber: AirScrubber | None = None
    in_the_field: Sequence[FieldFigure] = ()
    doubts: Sequence[Notice] = ()  # why the factor may be lower than the design deserves

    @property
    def factor(self) -> float:
        """In kg NH3 per animal place per year."""
        return self.trace.number("EF_weighed")

    @property
    def interval(self) -> tuple[float, float]:
        """Its 95% interval."""
        return self.trace.number("EF_low"), self.trace.number("EF_high")

    @property
    def high_within_reach(self) -> float:
        """The upper end of the interval if no step earned more than its trials speak for."""
        number, held = self.trace.number, [(step, max(step.x, -step.reach)) for step in self.steps]
        spread = math.hypot(*(step.weight.spread(x) for step, x in held))
        shift = sum(step.w * x for step, x in held) - number("Y")
        shift += self.trace.coefficients.normal_point * (spread - number("S"))
        least = number("floor_share") * number("EF_listed") if "removal_low" in self.trace else 0.0
        own = number("EF_design_high")
        return self.interval[1] * max(own * math.exp(max(shift, 0.0)), least) / max(own, least)

    @property
    def level(self) -> float:
        """The factor of the reference housing."""
        return self.trace.number("EF_measured" if "EF_measured" in self.trace else "EF_listed")

    def reduction_pct(self, factor: float) -> float:
        """The reduction that a factor is from the reference housing's."""
        return PERCENT * (1 - factor / self.level)

    @property
    def weighed_reduction_pct(self) -> float:
        """That of the weighed factor."""
        return self.reduction_pct(self.factor)

    @property
    def interval_pct(self) -> list[float]:
        """The 95% interval of that reduction."""
        return [self.reduction_pct(end) for end in reversed(self.interval)]

    @property
    def model_reduction_pct(self) -> float:
        """The reduction of all steps by the model alone."""
        return reduction_pct(sum(step.x for step in self.steps))

    @property
    def before_scrubber(self) -> float:
        """The weighed factor of the house alone."""
        return self.trace.number("EF_design")

    def plain(self) -> Json:
        """The JSON."""
        number, scrubber = self.trace.number, self.scrubber
        return {
            "factor": self.factor,
            "reduction_pct": self.weighed_reduction_pct,
            "interval": {
                "factor": list(self.interval),
                "reduction_pct": self.interval_pct,
            },
            "steps": [step.plain() for step in self.steps],
            "set_aside": [paths.spell(each.path) for each in self.set_aside],
            "doubts": [str(each) for each in self.doubts],
            "reference_factor": self.level,
            "model_reduction_pct": self.model_reduction_pct,
            "effect": number("Y"),
            "effect_sd": number("S"),
            "before_scrubber": {
                "factor": self.before_scrubber,
                "interval": [number("EF_design_low"), number("EF_design_high")],
            },
            "scrubber": scrubber
            and scrubber.model_dump(include={"type", "removal_pct", "removal_range_pct"})
            | {
                "in_the_field": [
                    {"finding": each.finding.en, "source": each.source.en} for each in self.in_the_field
                ]
            },
        }


def record(
    trace: Trace, steps: Sequence[Step], scrubber: AirScrubber | None, measured: tuple[float, float] | None
) -> None:
    """Add the weighed factor to a trace that has the anchored one.

    `measured` is the interval of a measured level, which then takes the listed reference's place.
    """
    put, p, before = trace.put, trace.coefficients, "E_reference"
    for number, step in enumerate(steps, start=1):
        own = trace.numbered(number)
        own.link("E_step", step.after_kg, step.run, "E_house", STEPS[step.kind])
        own.put("x", step.x, formula=f"ln(E_step_{number} / {before})")
        own.link("w", step.w, step.weight.trace, "w")
        own.link("V", step.weight.variance, step.weight.trace, "V")
        before = f"E_step_{number}"
    numbers = range(1, len(steps) + 1)
    effect = put(
        "Y", sum(step.effect for step in steps), formula=" + ".join(f"w_{n} * x_{n}" for n in numbers)
    )
    variances = " + ".join(f"x_{n}^2 * (V_{n} + {{design_spread}}^2)" for n in numbers)
    spread = put(
        "S",
        math.hypot(*(step.weight.spread(step.x) for step in steps)),
        formula=variances and f"sqrt({variances})",
    )
    on_measured = "EF_measured" in trace
    level = trace.number("EF_measured" if on_measured else "EF_listed")
    low, high = measured or (level, level)
    removal = scrubber.removal_pct if scrubber else 0.0
    least, most = (scrubber and scrubber.removal_range_pct) or (removal, removal)
    if on_measured:
        low = trace.given("EF_measured_low", max(0.0, low), "anchor")
        trace.given("EF_measured_high", high, "anchor")
    if removal:
        trace.given("removal_low", least, "measure.removal_range_pct")
        trace.given("removal_high", most, "measure.removal_range_pct")
    for end, symbol, start, sign, taken in (
        ("", "EF_weighed", level, 0, removal),
        ("_low", "EF_low", low, -1, most),
        ("_high", "EF_high", high, 1, least),
    ):
        value = put(
            f"EF_design{end}",
            start * math.exp(effect + sign * p.normal_point * spread),
            "measured" * on_measured,
        )
        if removal:
            value = max(value, trace.number("floor_share") * trace.number("EF_listed")) * (
                1 - taken / PERCENT
            )
        put(symbol, value, "scrubber" if removal else "")
