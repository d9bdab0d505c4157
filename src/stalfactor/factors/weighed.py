"""The weighed factor: the listed reference × each step of the design, as far as trials bear it out."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from stalfactor import paths
from stalfactor.answers import Json
from stalfactor.errors import InputError
from stalfactor.factors import design_steps
from stalfactor.factors.calculator import Calculator
from stalfactor.factors.design_steps import SetAside
from stalfactor.factors.own_trials import Combined, OwnFinding
from stalfactor.factors.weights import NO_EFFECT, Weight, reduction_pct, untried, weight_of
from stalfactor.messages import Notice, msg, notice
from stalfactor.modelling.trace import Trace
from stalfactor.schemas.measures.air_scrubber import AirScrubber
from stalfactor.schemas.measures.measure import STEPS, StepKind
from stalfactor.schemas.measures.other_measure import OtherMeasure
from stalfactor.schemas.scenario import Scenario
from stalfactor.schemas.setup import Setup
from stalfactor.schemas.trials import FieldFigure
from stalfactor.units import PERCENT

IN_CHANNELS: tuple[StepKind, ...] = ("dilution", "cooling", "acidification")  # they treat only the slurry


def _finding(figure: FieldFigure) -> Json:
    return {"finding": figure.finding.en, "source": figure.source.en}


@dataclass(frozen=True)
class Step:
    """One step from the reference housing to the design. `w` is the weight that was used.

    A step that earns nothing for lack of a trial has a `w` of 0. `least` is the effect at which the
    channels would emit nothing, for a step that is bounded by that.
    """

    kind: StepKind
    before: Scenario
    after: Scenario
    before_kg: float
    run: Trace
    weight: Weight
    w: float
    least: float = -math.inf
    guarded: bool = False
    findings: Sequence[FieldFigure] = ()  # to print beside it

    @property
    def is_untried(self) -> bool:
        """Whether it earns nothing, because no trial weighs it."""
        return self.w == 0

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
        return max(self.w * self.x, self.least) + 0.0

    @property
    def spread(self) -> float:
        """Its standard deviation."""
        return 0.0 if self.is_untried else self.weight.spread(self.x)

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
        reach = self.weight.p.normal_point * self.spread
        return [reduction_pct(max(self.w * self.x + sign * reach, self.least)) for sign in (1, -1)]

    @property
    def largest_tried(self) -> float:
        """The model's effect in the largest trial. One that a user added must have shown a reduction."""
        counted = (each for each in self.weight.trials if not each.trial.own or each.shows_reduction)
        return max((abs(each.x) for each in counted), default=0.0 if self.guarded else math.inf)

    @property
    def reach(self) -> float:
        """The largest effect that its trials speak for. Unguarded and without trials, that is any."""
        return self.largest_tried * self.run.coefficients.valid_beyond_trials

    def plain(self) -> Json:
        """The JSON."""
        return self.weight.plain() | {
            "weight": self.w,
            "findings": [_finding(each) for each in self.findings],
            "before_kg": self.before_kg,
            "after_kg": self.after_kg,
            "x": self.x,
            "effect": self.effect,
            "variance": self.spread**2,
            "untried": self.is_untried,
            "model_reduction_pct": self.model_reduction_pct,
            "reduction_pct": self.reduction_pct,
            "interval_pct": self.interval_pct,
        }


def stages(house: Scenario, reference: Scenario, calculator: Calculator) -> dict[StepKind, Scenario]:
    """The reference housing after each step towards a design, as far as the model may judge that."""
    if calculator.model.guards:
        house = design_steps.drained_as_reference(house, reference)
    return design_steps.steps(house, reference, untried(calculator))


def without_channels(run: Trace) -> float:
    """The effect of taking away all that the channels of a house emit."""
    left = 1 - run.number("E_pit") / run.number("E_house")
    return math.log(left) if left > NO_EFFECT else -math.inf


def steps_of(house: Scenario, reference: Scenario, calculator: Calculator) -> Iterator[Step]:
    """The steps of a design that the model sees an effect of."""
    before, before_kg = reference, calculator.emission(reference)
    left: float | None = None  # of the channels' emission, as an effect
    for kind, after in stages(house, reference, calculator).items():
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
            if kind in untried(calculator):  # it earns nothing, but a rise does count
                w = 0.0 if after_kg < before_kg else weight.value
            step = Step(kind, before, after, before_kg, calculator.trace(after), weight, w)
            findings = field_figures(f"step_{kind}", calculator.setup)
            step = replace(step, guarded=calculator.model.guards, findings=findings)
            if step.guarded and kind in IN_CHANNELS:
                left = without_channels(calculator.trace(before)) if left is None else left
                step = replace(step, least=left)
                left -= step.effect
            yield step
            before_kg = after_kg
        before = after


def _bounded(steps: Sequence[Step]) -> list[Step]:
    """The steps that together remove no more than the channels emit."""
    return [step for step in steps if math.isfinite(step.least)]


def effect_of(steps: Sequence[Step], deviations: float = 0.0, within_reach: bool = False) -> float:
    """The weighed effect of all steps, or the effect some standard deviations above it.

    It is never below that of the same design with channels that emit nothing. `within_reach` lets no
    step earn more than its trials speak for.
    """

    def summed(some: Sequence[Step]) -> float:
        held = [(step, max(step.x, -step.reach) if within_reach else step.x) for step in some if step.w]
        spread = math.hypot(*(step.weight.spread(x) for step, x in held))
        return sum(step.w * x for step, x in held) + deviations * spread

    if not (bounded := _bounded(steps)):
        return summed(steps)
    return max(summed(steps), bounded[0].least + summed([step for step in steps if math.isinf(step.least)]))


def combined_with(
    trials: Sequence[OwnFinding], steps: Sequence[Step], others: Sequence[OtherMeasure]
) -> Combined | None:
    """Own trials with the steps. They stand alone where the model cannot speak for the whole design."""
    if not trials:
        return None
    if others or not steps or any(step.is_untried or not step.weight.trials for step in steps):
        return Combined(trials, None)
    return Combined(trials, (effect_of(steps), math.hypot(*(step.spread for step in steps))))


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
    idle: Sequence[Notice] = ()  # the measures that do not lower it, and why
    combined: Combined | None = None  # the system's own trials, and how they count
    others: Sequence[OtherMeasure] = ()  # the measures that the model does not know

    @property
    def own_trials(self) -> Sequence[OwnFinding]:
        """What each measurement of the whole system found."""
        return self.combined.trials if self.combined else ()

    @property
    def stands_alone(self) -> bool:
        """Whether the factor rests on own trials only. Its steps then just describe what was measured."""
        return self.combined is not None and self.combined.stands_alone

    @property
    def is_provisional(self) -> bool:
        """Whether an own trial misses the protocol, or measured another design."""
        return any(each.is_provisional for each in self.own_trials)

    @property
    def lacks_own_trial(self) -> bool:
        """Whether the figures leave out a measure that the model does not know, so none is recommended."""
        return bool(self.others) and not self.combined

    @property
    def effect(self) -> float:
        """The effect of the design with its own trials, before any scrubber."""
        return self.combined.effect if self.combined else effect_of(self.steps)

    @property
    def factor(self) -> float:
        """In kg NH3 per animal place per year."""
        return self.trace.number("EF_weighed")

    @property
    def interval(self) -> tuple[float, float]:
        """Its 95% interval."""
        return self.trace.number("EF_low"), self.trace.number("EF_high")

    @property
    def indicative_factor(self) -> float | None:
        """The factor if the steps without a trial earned the model's own effect. None without such steps."""
        return self.trace.number("EF_indicative") if "EF_indicative" in self.trace else None

    @property
    def channels_pct(self) -> float | None:
        """The channels' share of the emission before their slurry is treated, where that is a bound."""
        return reduction_pct(self.trace.number("B")) if "B" in self.trace else None

    @property
    def is_held_by_channels(self) -> bool:
        """Whether those steps would have earned more than that share."""
        return "B" in self.trace and self.trace.number("Y_least") > self.trace.number("Y")

    @property
    def high_within_reach(self) -> float:
        """The upper end of the interval if no step earned more than its trials speak for."""
        if self.combined:  # the design itself was tried
            return self.interval[1]
        number, point = self.trace.number, self.trace.coefficients.normal_point
        shift = effect_of(self.steps, point, within_reach=True) - effect_of(self.steps, point)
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
            "indicative_factor": self.indicative_factor,
            "channels_pct": self.channels_pct,
            "effect": self.effect,
            "effect_sd": number("S_system" if self.combined else "S"),
            "before_scrubber": {
                "factor": self.before_scrubber,
                "interval": [number("EF_design_low"), number("EF_design_high")],
            },
            "scrubber": scrubber
            and scrubber.model_dump(include={"type", "removal_pct", "removal_range_pct"})
            | {"in_the_field": [_finding(each) for each in self.in_the_field]},
            "own_trials": [each.plain() for each in self.own_trials],
            "combined": self.combined and self.combined.plain(),
            "provisional": self.is_provisional,
        }


def _record_effects(trace: Trace, steps: Sequence[Step]) -> None:
    """Add the effect of each step, their sum, and the same for channels that emit nothing."""
    before, bounded = "E_reference", _bounded(steps)
    for number, step in enumerate(steps, start=1):
        if bounded and step is bounded[0]:
            run, _ = trace.entries[before].origin or (step.run, "")
            trace.link("E_channels", run.number("E_pit"), run, "E_pit")
            trace.put("B", step.least, formula=f"ln(1 - E_channels / {before})")
        own = trace.numbered(number)
        own.link("E_step", step.after_kg, step.run, "E_house", STEPS[step.kind])
        own.put("x", step.x, formula=f"ln(E_step_{number} / {before})")
        if not step.is_untried:
            own.link("w", step.w, step.weight.trace, "w")
            own.link("V", step.weight.variance, step.weight.trace, "V")
        before = f"E_step_{number}"

    def add_up(end: str, some: dict[int, Step], start: float, first: list[str]) -> None:
        terms = [*first, *(f"w_{n} * x_{n}" for n in some)]
        trace.put(
            f"Y{end}", start + sum(step.w * step.x for step in some.values()), formula=" + ".join(terms)
        )
        variances = " + ".join(f"x_{n}^2 * (V_{n} + {{design_spread}}^2)" for n in some)
        spread = math.hypot(*(step.spread for step in some.values()))
        trace.put(f"S{end}", spread, formula=variances and f"sqrt({variances})")

    earning = {number: step for number, step in enumerate(steps, start=1) if not step.is_untried}
    add_up("", earning, 0, [])
    if bounded:
        others = {number: step for number, step in earning.items() if math.isinf(step.least)}
        add_up("_least", others, bounded[0].least, ["B"])


def scrubbed(trace: Trace, factor: float, removal_pct: float) -> float:
    """A factor after a scrubber, under which housing counts for at least the legal floor."""
    return max(factor, trace.number("floor_share") * trace.number("EF_listed")) * (1 - removal_pct / PERCENT)


def record(
    trace: Trace,
    steps: Sequence[Step],
    scrubber: AirScrubber | None,
    measured: tuple[float, float] | None,
    combined: Combined | None = None,
) -> None:
    """Add the weighed factor to a trace that has the anchored one.

    `measured` is the interval of a measured level, which then takes the listed reference's place.
    """
    if combined and combined.stands_alone:
        steps = ()
    else:
        _record_effects(trace, steps)
    if combined:
        combined.record(trace)
    put, p, on_measured = trace.put, trace.coefficients, "EF_measured" in trace
    form = "measured" * on_measured + ("own" if combined else "bounded" * ("B" in trace))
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
        deviations = sign * p.normal_point
        effect = combined.effect + deviations * combined.spread if combined else effect_of(steps, deviations)
        value = put(f"EF_design{end}", start * math.exp(effect), form)
        put(symbol, scrubbed(trace, value, taken) if removal else value, "scrubber" if removal else "")
    if left_out := {number: step for number, step in enumerate(steps, start=1) if step.is_untried}:
        put("X", sum(step.x for step in left_out.values()), formula=" + ".join(f"x_{n}" for n in left_out))
        effect = effect_of([replace(step, w=step.w or 1.0) for step in steps])
        value = put("EF_design_indicative", level * math.exp(effect), form)
        put(
            "EF_indicative",
            scrubbed(trace, value, removal) if removal else value,
            "scrubber" * bool(removal),
        )
