"""The reduction measures that a scenario can take."""

from typing import Annotated, Literal, Self, TypeAlias

from pydantic import Field, model_validator

from stalfactor.errors import InputError
from stalfactor.schemas.base import Model, Number, Percent, PerKilo, Positive, Range

PhDrop = Annotated[Number, Field(ge=0, le=5)]


class LowProtein(Model):
    """Protein becomes starch in every feed phase."""

    kind: Literal["low_protein"]
    reduction_g_kg: PerKilo


class AcidifyingFeed(Model):
    """Benzoic acid in the feed, with the pH differences from a control where they were measured."""

    kind: Literal["acidifying_feed"]
    benzoic_acid_g_kg: Annotated[Number, Field(ge=0, le=50)] = 0
    calcium_formate: bool = False
    urine_ph_drop: PhDrop | None = None
    slurry_ph_drop: PhDrop | None = None

    @model_validator(mode="after")
    def _says_something(self) -> Self:
        if self.model_fields_set == {"kind"}:
            raise InputError("the dose is missing", "Give benzoic_acid_g_kg, or the measured pH drops.")
        return self


class MetalSlats(Model):
    """Slatted floors become metal."""

    kind: Literal["metal_slats"]


class SlopedPitWalls(Model):
    """The manure channel becomes the category's standard sloped channel."""

    kind: Literal["sloped_pit_walls"]
    max_surface_m2: Positive | None = None
    water_channel: bool = False


class AirScrubber(Model):
    """Removes a declared share of what the house emits."""

    kind: Literal["air_scrubber"]
    removal_pct: Percent
    removal_range_pct: Range | None = None

    @model_validator(mode="after")
    def _within_range(self) -> Self:
        low, high = self.removal_range_pct or (0, 100)
        if not low <= self.removal_pct <= high <= 100:
            remedy = "Give a range around removal_pct, within 0 and 100."
            raise InputError("the range does not fit the removal", remedy, place="removal_range_pct")
        return self


AnyMeasure: TypeAlias = LowProtein | AcidifyingFeed | MetalSlats | SlopedPitWalls | AirScrubber
Measure = Annotated[AnyMeasure, Field(discriminator="kind")]
KINDS = ("low_protein", "acidifying_feed", "metal_slats", "sloped_pit_walls", "air_scrubber")
