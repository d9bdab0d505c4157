"""Everything that an advice says about a factor."""

from dataclasses import dataclass, replace

from stalfactor.advice.build_up import Stage, build_up
from stalfactor.advice.comparable_systems import comparable
from stalfactor.advice.conditions import StepCondition, conditions, earning_steps
from stalfactor.advice.maximum_values import Judged, maximum
from stalfactor.advice.measuring_plan import MeasuringPlan, measuring_plan
from stalfactor.advice.without_feed import without_feed
from stalfactor.answers import Json
from stalfactor.factors.by_measurement import MeasuredFactor
from stalfactor.factors.calculator import Calculator
from stalfactor.factors.factor import Factor
from stalfactor.factors.plausibility import unlikely
from stalfactor.messages import Notice, notice
from stalfactor.schemas.advice import AdviceInputs, ListedSystem
from stalfactor.units import PERCENT


@dataclass(frozen=True)
class Advice:
    """The advice on a factor. Without a recommended factor it has no steps, maximum values or conditions."""

    factor: Factor
    inputs: AdviceInputs
    unfit: Notice | None  # why it must not be sent
    steps: list[Stage]
    maximum: list[Judged]
    leaves_out_feed: bool  # from the factor that is held against the maximum values
    conditions: list[StepCondition]
    comparable: list[ListedSystem]
    plan: MeasuringPlan

    @property
    def interval(self) -> tuple[float, float] | None:
        """That of the recommended factor, if it has any width and says something about the system."""
        if isinstance(self.factor, MeasuredFactor) and self.factor.is_of_one_house:
            return None
        ends = self.factor.recommended_interval
        return ends if ends and ends[0] != ends[1] else None

    @property
    def reduction_pct(self) -> float | None:
        """What the recommended factor, before it is rounded, is below the listed reference."""
        reference = self.inputs.reference
        if not (reference and reference.factor_kg and self.factor.recommended):
            return None
        return PERCENT * (1 - self.factor.best / float(reference.factor_kg))

    @property
    def lacks_scrubber_floor(self) -> bool:
        """Whether a derived house lies below the legal floor under its scrubber, which is not applied."""
        reference = self.inputs.reference
        if not (
            self.factor.row.derivation and reference and self.steps and self.steps[-1].kind == "air_scrubber"
        ):
            return False
        return self.steps[-2].factor < reference.floor_share * float(reference.factor_kg)

    @property
    def is_too_weak_to_judge(self) -> bool:
        """Whether holding its factor against a maximum value would say more than the factor can."""
        return self.factor.basis == "indicative" or self.lacks_scrubber_floor

    def plain(self) -> Json:
        """The JSON."""
        reference = self.inputs.reference
        return {
            **self.inputs.letterhead.model_dump(mode="json", exclude={"comparable"}),
            "sendable": self.unfit is None,
            "reference_housing": reference
            and {"code": reference.code, "listed_text": f"{reference.factor_kg:f}"},
            "reduction_pct": self.reduction_pct,
            "steps": [each.plain() for each in self.steps],
            "maximum": [each.plain() for each in self.maximum],
            "leaves_out_feed": self.leaves_out_feed,
            "conditions": [each.plain() for each in self.conditions],
            "comparable": [
                {"code": each.code, "listed": float(each.factor_kg), "listed_text": f"{each.factor_kg:f}"}
                for each in self.comparable
            ],
            "measuring_plan": self.plan.plain(),
        }


def _unfit(factor: Factor, calculator: Calculator, newest: str) -> Notice | None:
    if calculator.model.guards:
        if not unlikely(factor, calculator.setup):
            return None
        return notice(
            "advice_on_unlikely_input",
            "Not for sending: an input or the result is unlikely. See the warnings.",
        )
    name = calculator.setup.parameters.name
    if calculator.model.weighs:
        return notice(
            "advice_under_older_set",
            "Not for sending: parameter set {name} lacks later corrections. Make the advice again with "
            "--parameters {newest}.",
            name=name,
            newest=newest,
        )
    return notice(
        "advice_not_weighed",
        "Not for sending: parameter set {name} does not weigh the evidence. Make the advice again with "
        "--parameters {newest}.",
        name=name,
        newest=newest,
    )


def advice_on(factor: Factor, inputs: AdviceInputs, calculator: Calculator) -> Advice:
    """The advice on a factor that a calculator gave."""
    setup, judged, bare = calculator.setup, [], None
    if factor.recommended:
        ends, bare = factor.recommended_interval, without_feed(factor, calculator)
        judged = maximum(inputs.maximum_values, *bare or (factor.best, ends and ends[1]), setup.rounding)
    weighed = factor.weighed
    steps = [each.kind for each in weighed.steps if each.x < 0] if weighed else list(earning_steps(factor))
    advice = Advice(
        factor,
        inputs,
        _unfit(factor, calculator, inputs.parameters),
        build_up(factor, inputs.reference),
        judged,
        bare is not None,
        list(conditions(factor)) if factor.recommended else [],
        comparable(factor, steps, inputs),
        measuring_plan(factor.category, inputs, setup.parameters.coefficients()),
    )
    return replace(advice, maximum=[]) if advice.is_too_weak_to_judge else advice
