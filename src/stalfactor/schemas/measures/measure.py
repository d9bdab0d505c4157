"""What every measure has: its keys, its effect, its label and its kind of evidence."""

from abc import abstractmethod
from collections.abc import Iterator
from typing import ClassVar, Literal, TypeAlias

from stalfactor.messages import Message, Notice, msg
from stalfactor.schemas.base import Model
from stalfactor.schemas.parameters import Coefficients
from stalfactor.schemas.pig_house import House, PigHouse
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


class HouseMeasure(Reducing):
    """A measure that a scenario of the pig-house model can take."""

    @abstractmethod
    def built_into(self, house: House, p: Coefficients) -> House:
        """The house with this measure in its inputs."""

    def in_slurry_model(self, case: Case) -> Case | None:
        """The slurry model's inputs with this measure, if that model has a term for it."""
        return None
