"""What every measure has: its keys, its effect, its label, its kind of evidence and its conditions."""

import math
from abc import abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from itertools import groupby
from typing import ClassVar, Literal, NamedTuple, TypeAlias

from stalfactor.messages import Message, Notice, joined, msg
from stalfactor.rounding import to_significant, trimmed
from stalfactor.schemas.base import Model
from stalfactor.schemas.parameters import Coefficients
from stalfactor.schemas.pig_house import Diet, House, PigHouse
from stalfactor.schemas.slurry_inputs import Case

# The steps from the reference housing to a design, in their order. Each has its own trials and weight.
StepKind: TypeAlias = Literal[
    "protein", "acidifying_feed", "floor", "emitting_surface", "dilution", "cooling", "acidification"
]
STEPS: dict[StepKind, Message] = {
    "protein": msg("protein in the feed"),
    "acidifying_feed": msg("acidifying feed"),
    "floor": msg("floor"),
    "emitting_surface": msg("emitting surface"),
    "dilution": msg("dilution"),
    "cooling": msg("cooling"),
    "acidification": msg("acidification"),
}
FEED: tuple[StepKind, ...] = ("protein", "acidifying_feed")


_MOST_PHASES = 5  # that a condition spells out


class Condition(NamedTuple):
    """What must hold for a reduction, and how an inspector checks it. Its numbers are `stated`."""

    text: Message
    check: Message


def stated(value: float) -> Decimal:
    """A number as a condition states it."""
    return trimmed(to_significant(value, 4))


def by_phase(house: PigHouse, content: Callable[[Diet], float]) -> Message:
    """A content of the feed, from each day of the round on which it changes."""
    runs = groupby(house.diet, lambda phase: stated(content(phase)))
    phases = [(amount, Decimal(next(run).from_day)) for amount, run in runs]
    if len(phases) == 1:
        return msg("{amount} g/kg", amount=phases[0][0])
    if len(phases) > _MOST_PHASES:
        amounts = [amount for amount, _ in phases]
        return msg("{low} to {high} g/kg, by phase as in the annexes", low=min(amounts), high=max(amounts))
    return joined(
        "; ", *(msg("{amount} g/kg from day {day}", amount=amount, day=day) for amount, day in phases)
    )


@dataclass(frozen=True)
class Dose:
    """The key that `packages` solves for. Its usual value and its step are assumed, and weigh nothing."""

    key: str
    usual: float
    step: float
    none: float = 0  # the value that stands for no dose
    per_place: bool = False  # so that a trial on other animals says nothing about it

    def value(self, amount: float) -> float:
        """The value of the key at some distance from no dose."""
        return round(self.none + math.copysign(amount, self.usual - self.none), 9)


class Reducing(Model):
    """A measure. One that leaves out an abstract part cannot be made, so none is ignored in silence."""

    kind: str

    label: ClassVar[Message]
    evidence: ClassVar[StepKind | None]  # none for what is declared, not computed
    keys: ClassVar[dict[str, tuple[Message, str]]] = {}  # the label and unit of each
    example: ClassVar[dict[str, object]] = {}  # values to start from
    adds_up: ClassVar[bool] = True  # whether a second one comes on top of the first

    @abstractmethod
    def describe(self) -> Message:
        """The measure in a few words."""

    def warnings(self, scenario: PigHouse, p: Coefficients) -> Iterator[Notice]:
        """What a reader must know about this measure in a scenario."""
        yield from ()

    def condition(self) -> Condition:
        """The condition of an advice, where no step of the house model words it."""
        return Condition(
            msg("The system has this measure: {measure}.", measure=self.describe()),
            msg("Description of the system, and inspection on site."),
        )


class HouseMeasure(Reducing):
    """A measure that a scenario of the pig-house model can take."""

    dose: ClassVar[Dose | None] = None  # without one, a package takes the measure as in its `example`

    @abstractmethod
    def built_into(self, house: House, p: Coefficients) -> House:
        """The house with this measure in its inputs."""

    @classmethod
    def step_conditions(cls, house: PigHouse) -> Iterator[Condition]:
        """The conditions of its step, read from the house after that step, however that was written."""
        yield from ()

    def in_slurry_model(self, case: Case) -> Case | None:
        """The slurry model's inputs with this measure, if that model has a term for it."""
        return None

    @classmethod
    def amount_in(cls, house: PigHouse) -> float:
        """How much of its dose a house holds. Only the difference between two houses has a meaning."""
        return 0.0

    @classmethod
    def largest_amount(cls, p: Coefficients) -> float:
        """The dose above which the model is doubted, whatever was tried."""
        return math.inf

    @classmethod
    def is_as_tried(cls, house: PigHouse) -> bool:
        """Whether a house uses the measure in the way of its trials, apart from the dose."""
        return True
