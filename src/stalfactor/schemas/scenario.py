"""A scenario: the inputs of either pig model, with the measures that are taken on top of them."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from stalfactor.schemas.measures import Measure, scrubber_among
from stalfactor.schemas.pig_house import PigHouse
from stalfactor.schemas.slurry_inputs import SlurryInputs

Measures = Annotated[list[Measure], Field(max_length=10)]


class Scenario(PigHouse):
    """A pig house with its measures."""

    measure: Measures = []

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
