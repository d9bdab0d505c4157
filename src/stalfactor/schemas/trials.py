"""What was measured: trials of measures, whole houses, and field figures to show beside a result."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from stalfactor.errors import InputError
from stalfactor.messages import Message, msg, notice
from stalfactor.schemas.base import Model, Name, Number, Positive, Text
from stalfactor.schemas.measures import scrubber_among
from stalfactor.schemas.measures.measure import StepKind
from stalfactor.schemas.own_trial import TrialDesign, check_reported
from stalfactor.schemas.scenario import Scenario

Read = Literal["full_text", "summary", "abstract", "second_hand", "own_data"]
READ: dict[Read, Message] = {
    "full_text": msg("full text"),
    "summary": msg("summary"),
    "abstract": msg("abstract"),
    "second_hand": msg("second-hand"),
    "own_data": msg("own data"),
}
DESIGNS = {"concurrent": msg("concurrent control"), "no_control": msg("no control")}


class Trial(Model):
    """A measured reduction from a control to a case. `own` marks one that the user added.

    Trials of one `study` share a house and a control. A trial that names none is a study by itself.
    """

    id: Name
    study: Name | None = None
    kind: StepKind
    control: Scenario
    case: Scenario
    reduction_pct: Annotated[Number, Field(ge=-1000)]
    design: TrialDesign
    se_points: Annotated[Positive, Field(le=1000)] | None = None
    read: Read = "own_data"
    source: Text
    remark: Text | None = None
    own: bool = False

    @model_validator(mode="after")
    def _possible(self) -> Self:
        check_reported(self.reduction_pct, self.source)
        if self.control.category != self.case.category:
            raise InputError(
                notice("trial_animals_differ", "the control and the case hold different animals"),
                msg("Give both the same category."),
                place="case",
            )
        for place in ("control", "case"):
            if (house := getattr(self, place)).others or house.own_trial:
                raise InputError(
                    notice("trial_of_other", "the model cannot run this house, so its trial weighs no step"),
                    msg("Give the measurement as [[own_trial]] in the system's scenario."),
                    place=place,
                )
            if scrubber_among(house.measure):
                raise InputError(
                    notice("trial_of_scrubber", "a scrubber is declared, not weighed by trials"),
                    msg("Leave it out, and give the reduction that was measured before it."),
                    place=place,
                )
        return self


class Level(Model):
    """A house with its measured emission of a year."""

    name: Name
    scenario: Scenario
    measured_kg: Positive


class FieldFigure(Model):
    """A finding that is shown beside a result, and is not computed with."""

    about: Name
    finding: Text
    read: Read
    source: Text


class Evidence(Model):
    """All that a weighed factor and its intervals rest on."""

    trials: Annotated[list[Trial], Field(max_length=500)]
    houses: list[Level]
    figures: list[FieldFigure]
