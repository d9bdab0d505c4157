"""The reduction measures that a scenario can take."""

from collections.abc import Sequence
from typing import Annotated, Literal, Self, TypeAlias

from pydantic import Field, model_validator

from stalfactor.errors import InputError
from stalfactor.schemas.base import Amount, Model, Number, Percent, PerKilo, Positive, Prose, Range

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


class DeclaredReduction(Model):
    """A system that keeps a known reduction: a percentage, or an earlier factor beside its reference."""

    kind: Literal["declared_reduction"]
    reduction_pct: Percent | None = None
    earlier_factor_kg: Amount | None = None
    earlier_reference_kg: Positive | None = None
    source: Prose = ""

    @model_validator(mode="after")
    def _one_way(self) -> Self:
        pair = [value for value in (self.earlier_factor_kg, self.earlier_reference_kg) if value is not None]
        if len(pair) != (2 if self.reduction_pct is None else 0):
            remedy = "Give either reduction_pct, or earlier_factor_kg with earlier_reference_kg."
            raise InputError("the reduction is unclear", remedy)
        return self


AnyMeasure: TypeAlias = LowProtein | AcidifyingFeed | MetalSlats | SlopedPitWalls | AirScrubber
Measure = Annotated[AnyMeasure, Field(discriminator="kind")]
StatedMeasure = Annotated[AirScrubber | DeclaredReduction, Field(discriminator="kind")]
KINDS = ("low_protein", "acidifying_feed", "metal_slats", "sloped_pit_walls", "air_scrubber")


def scrubber_among(measures: Sequence[Model]) -> AirScrubber | None:
    """The one air scrubber, if there is one."""
    found = [measure for measure in measures if isinstance(measure, AirScrubber)]
    if len(found) > 1:
        raise InputError("a scrubber cannot follow a scrubber", "Keep one air_scrubber.", place="measure")
    return found[0] if found else None
