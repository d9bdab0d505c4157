"""A scenario: the inputs of either pig model, with the measures that are taken on top of them."""

from collections.abc import Mapping
from typing import Annotated, Self

from pydantic import Field, model_validator

from stalfactor import paths
from stalfactor.schemas.checking import folded
from stalfactor.schemas.measures import Measure, scrubber_among
from stalfactor.schemas.measures.other_measure import OtherMeasure
from stalfactor.schemas.own_trial import OwnTrial, check_own_trials
from stalfactor.schemas.pig_house import PigHouse
from stalfactor.schemas.slurry_inputs import SlurryInputs

MOST_MEASURES = 10
Measures = Annotated[list[Measure], Field(max_length=MOST_MEASURES)]
_DESIGN_TABLES = ("floor", "channel")
_DESIGN_KEYS = (
    *("crude_protein_g_kg", "benzoic_acid_g_kg", "urine_ph_drop", "slurry_ph_drop"),
    *("cooling_c", "acidified_ph"),
)


def design_in(data: Mapping[str, object]) -> list[object]:
    """What an own trial measured, from a scenario's data: all but the circumstances and the scrubber."""
    taken = data.get("measure")
    measures = taken if isinstance(taken, list) else []
    house = paths.leaves({key: value for key, value in data.items() if key not in ("measure", "own_trial")})
    return [
        {
            path: folded(value) if isinstance(value, str) else value
            for path, value in house
            if path[0] in _DESIGN_TABLES or path[-1] in _DESIGN_KEYS
        },
        *(each for each in measures if folded(str(paths.find(each, ("kind",)))) != "air_scrubber"),
    ]


class Scenario(PigHouse):
    """A pig house with its measures, and any measurements of that whole system."""

    measure: Measures = []
    own_trial: Annotated[list[OwnTrial], Field(max_length=10)] = []

    @property
    def others(self) -> list[OtherMeasure]:
        """Its measures that the model does not know."""
        return [each for each in self.measure if isinstance(each, OtherMeasure)]

    @model_validator(mode="after")
    def _own_trials_fit(self) -> Self:
        check_own_trials(self.own_trial, self.category)
        return self

    @model_validator(mode="after")
    def _one_scrubber(self) -> Self:
        scrubber_among(self.measure)
        return self


class SlurryCase(SlurryInputs):
    """The inputs of the slurry model with their measures."""

    measure: Measures = []

    @model_validator(mode="after")
    def _one_scrubber(self) -> Self:
        scrubber_among(self.measure)
        return self
