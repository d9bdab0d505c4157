"""The conditions under which a factor holds: one or more for each step that earned a reduction."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from stalfactor.answers import Json
from stalfactor.factors import design_steps
from stalfactor.factors.factor import Factor
from stalfactor.messages import Message, msg
from stalfactor.schemas.derivation import Derivation
from stalfactor.schemas.measures import KINDS
from stalfactor.schemas.measures.measure import STEPS, Condition, StepKind, stated
from stalfactor.schemas.scenario import Scenario
from stalfactor.units import PERCENT

_AS_MEASURED = Condition(
    msg("The system is built and run as in the houses that were measured."),
    msg("Measuring report and drawings; inspection on site."),
)


def numbers_in(message: Message) -> Iterator[Decimal]:
    """The numbers that a condition states, in the order of its values."""
    for _, value in message.values:
        if isinstance(value, Message):
            yield from numbers_in(value)
        elif isinstance(value, Decimal):
            yield value


@dataclass(frozen=True)
class StepCondition:
    """A condition with the step that it secures."""

    step: str
    text: Message
    check: Message

    def plain(self) -> Json:
        """The JSON."""
        figures = [float(each) for each in numbers_in(self.text)]
        return {"step": self.step, "text": str(self.text), "check": str(self.check), "figures": figures}


def earning_steps(factor: Factor) -> dict[StepKind, Scenario]:
    """The house after each step that lowers the factor. A trial of the whole system credits them all."""
    if weighed := factor.weighed:
        return {
            each.kind: each.after for each in weighed.steps if each.x < 0 and (each.w or weighed.combined)
        }
    if factor.method != "pig_model":
        return {}
    return design_steps.steps(factor.houses["E_with"], factor.houses["E_reference"])


def _of_step(kind: StepKind, house: Scenario) -> list[Condition]:
    worded = [each for own in KINDS.values() if own.evidence == kind for each in own.step_conditions(house)]
    as_described = msg("The house is as the annexes describe it for this step: {step}.", step=STEPS[kind])
    return worded or [Condition(as_described, msg("Description of the system, and inspection on site."))]


def _of_derivation(derivation: Derivation) -> Iterator[StepCondition]:
    target = derivation.target
    if derivation.method == "floor_pit_scaling" and target.pit_m2:
        yield StepCondition(
            "emitting_surface",
            msg(
                "The emitting manure surface is at most {area} m² per animal place.",
                area=stated(target.pit_m2),
            ),
            msg("Drawing of the pit; measure the channels on site."),
        )
    if not target.tan_source:  # it is the applicant's own, and not that of the category
        yield StepCondition(
            "excretion",
            msg("The animals excrete at most {tan} kg TAN each a year.", tan=stated(target.tan_kg)),
            msg("The farm's TAN record, from its feed and production."),
        )
    if target.housed_pct is not None and target.housed_pct < PERCENT:
        yield StepCondition(
            "housed",
            msg("The animals are housed for at most {share}% of the year.", share=stated(target.housed_pct)),
            msg("Grazing log."),
        )


def conditions(factor: Factor) -> Iterator[StepCondition]:
    """Those of the steps, and then of what is declared or measured. A circumstance has none."""
    for kind, house in earning_steps(factor).items():
        yield from (StepCondition(kind, *each) for each in _of_step(kind, house))
    row = factor.row
    if row.derivation:
        yield from _of_derivation(row.derivation)
    if row.campaign:
        yield StepCondition("measured", *_AS_MEASURED)
    for measure in row.measures:
        if not (measure.evidence and factor.method == "pig_model"):
            yield StepCondition(measure.evidence or measure.kind, *measure.condition())
    if factor.weighed and factor.weighed.combined:
        yield StepCondition("own_trial", *_AS_MEASURED)
