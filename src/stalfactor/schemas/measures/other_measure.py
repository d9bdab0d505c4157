"""A measure that the model does not know, such as flush gutters, a scraper or a belt."""

from typing import Literal, Self

from pydantic import model_validator

from stalfactor.errors import InputError
from stalfactor.messages import Message, joined, msg, notice
from stalfactor.schemas.base import Text
from stalfactor.schemas.measures.measure import HouseMeasure
from stalfactor.schemas.parameters import Coefficients
from stalfactor.schemas.pig_house import House

_LONGEST = 300


class OtherMeasure(HouseMeasure):
    """Only an own trial of the whole system gives a factor for a house that has it."""

    kind: Literal["other"]
    description: Text

    label = msg("other measure")
    evidence = None
    keys = {"description": (msg("Description"), "")}
    example = {"description": "flush gutters"}

    @model_validator(mode="after")
    def _described(self) -> Self:
        if not all(
            0 < len(words.strip()) <= _LONGEST for words in (self.description.en, self.description.nl)
        ):
            raise InputError(
                notice("description_unusable", "the description is empty or too long"),
                msg("Say what the measure is, in at most {count} characters.", count=_LONGEST),
                place="description",
            )
        return self

    def describe(self) -> Message:
        return joined("", self.description)

    def built_into(self, house: House, p: Coefficients) -> House:
        """The model has no input for it."""
        return house
