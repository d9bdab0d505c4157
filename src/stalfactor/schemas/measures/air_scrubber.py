"""Air scrubbers."""

from typing import Literal, Self, TypeAlias

from pydantic import model_validator

from stalfactor.errors import InputError
from stalfactor.messages import Message, msg, notice
from stalfactor.schemas.base import Percent, Range
from stalfactor.schemas.measures.measure import Condition, HouseMeasure, stated
from stalfactor.schemas.parameters import Coefficients
from stalfactor.schemas.pig_house import House
from stalfactor.schemas.slurry_inputs import Case

ScrubberType: TypeAlias = Literal["acid", "biological", "combined"]
TYPES: dict[ScrubberType, Message] = {
    "acid": msg("acid scrubber"),
    "biological": msg("biological scrubber"),
    "combined": msg("combined scrubber"),
}


class AirScrubber(HouseMeasure):
    """Removes a declared share of what the house emits. Its type selects the field figures to show."""

    kind: Literal["air_scrubber"]
    removal_pct: Percent
    removal_range_pct: Range | None = None
    type: ScrubberType | None = None

    label = msg("air scrubber")
    evidence = None
    keys = {
        "removal_pct": (msg("Removal"), "%"),
        "removal_range_pct": (msg("Range of the removal"), "%"),
        "type": (msg("Type"), ""),
    }
    example = {"removal_pct": 70, "removal_range_pct": [65, 75], "type": "biological"}
    adds_up = False

    @model_validator(mode="after")
    def _within_range(self) -> Self:
        low, high = self.removal_range_pct or (0, 100)
        if not low <= self.removal_pct <= high <= 100:
            remedy = msg("Give a range around removal_pct, within 0 and 100.")
            raise InputError(
                notice("range_excludes_removal", "the range does not fit the removal"),
                remedy,
                place="removal_range_pct",
            )
        return self

    def describe(self) -> Message:
        name = TYPES[self.type] if self.type else self.label
        return msg("{name}, {removal:g}%", name=name, removal=self.removal_pct)

    def condition(self) -> Condition:
        return Condition(
            msg(
                "All air of the house passes the {name}, which removes at least {removal}% of the ammonia "
                "and meets Bal art. 4.826 to 4.830.",
                name=TYPES[self.type] if self.type else self.label,
                removal=stated(self.removal_pct),
            ),
            msg(
                "Delivery statement, hourly electronic monitoring, and records of maintenance and "
                "calibration."
            ),
        )

    def built_into(self, house: House, p: Coefficients) -> House:
        """It changes nothing in the house, and is applied to the emission."""
        return house

    def in_slurry_model(self, case: Case) -> Case:
        return case
