"""A pig house with its animals, feed and climate. Every quantity is per animal place."""

from typing import Annotated, Literal, Self, TypeVar

from pydantic import Field, model_validator

from stalfactor import limits
from stalfactor.errors import InputError
from stalfactor.messages import msg, notice
from stalfactor.paths import is_under
from stalfactor.schemas import categories
from stalfactor.schemas.advice import Advised
from stalfactor.schemas.base import (
    Amount,
    Day,
    Model,
    Number,
    Percent,
    PerKilo,
    Positive,
    Range,
    Series,
    check_phases,
    series,
)
from stalfactor.schemas.pit_channel import Channel

PhDrop = Annotated[Number, Field(ge=0, le=5)]
Cooling = Annotated[Number, Field(ge=0, le=15)]
AcidPh = Annotated[Number, Field(ge=3, le=8)]
Weight = Annotated[Number, Field(ge=1, le=500)]
Temperature = Annotated[Series, series(-10, 45)]
Ph = Annotated[Series, series(3, 11)]
Speed = Annotated[Series, series(0, 20)]
Tan = Annotated[Series, series(0, 50)]


class FeedStep(Model):
    """The daily ration of a sow from a day on."""

    from_day: Day
    kg_d: Annotated[Positive, Field(le=20)]


class Round(Model):
    """One production round."""

    days: Annotated[int, Field(strict=True, ge=3, le=limits.DAYS)]
    start_weight_kg: Weight
    end_weight_kg: Weight
    feed_kg: Positive | None = None
    water_kg: Amount | None = None
    feed_schedule: list[FeedStep] = []

    @model_validator(mode="after")
    def _grows(self) -> Self:
        if self.end_weight_kg < self.start_weight_kg:
            raise InputError(
                notice(
                    "end_weight_below_start",
                    "the end weight of {end_weight_kg:g} kg is below the start weight of {start_weight_kg:g} "
                    "kg",
                    end_weight_kg=self.end_weight_kg,
                    start_weight_kg=self.start_weight_kg,
                ),
                msg("Give an end weight above start_weight_kg."),
                place="end_weight_kg",
            )
        check_phases([step.from_day for step in self.feed_schedule], self.days, "feed_schedule")
        return self


class Digestibility(Model):
    """Faecal digestibility, in percent."""

    protein: Percent
    fat: Percent
    fibre: Percent
    other_carbohydrates: Percent
    ash: Percent


class Phase(Model):
    """What a feed phase holds in either model."""

    from_day: Day = 1
    moisture_g_kg: Annotated[Number, Field(ge=0, le=950)]
    crude_protein_g_kg: PerKilo
    ash_g_kg: PerKilo
    phosphorus_g_kg: PerKilo | None = None
    calcium_g_kg: PerKilo | None = None
    potassium_g_kg: PerKilo | None = None
    copper_mg_kg: Amount | None = None
    zinc_mg_kg: Amount | None = None
    ndf_g_kg: PerKilo | None = None

    def check_total(self, *others: float) -> None:
        """A kilogram of feed holds 1000 g."""
        total = self.moisture_g_kg + self.crude_protein_g_kg + self.ash_g_kg + sum(others)
        if total > 1000 + 1e-9:
            raise InputError(
                notice(
                    "feed_contents_too_high",
                    "the contents add up to {total:g} g/kg, which is more than 1000",
                    total=total,
                ),
                msg("Lower them: give each in g per kg of feed as fed, moisture included."),
            )


class Diet(Phase):
    """One feed phase. Other carbohydrates close it to 1000 g/kg."""

    crude_fat_g_kg: PerKilo
    crude_fibre_g_kg: PerKilo
    starch_g_kg: PerKilo
    sugar_g_kg: PerKilo
    calcium_carbonate_g_kg: Annotated[Number, Field(ge=0, le=100)]
    benzoic_acid_g_kg: Annotated[Number, Field(ge=0, le=100)] = 0
    digestibility_pct: Digestibility

    @model_validator(mode="after")
    def _fits(self) -> Self:
        self.check_total(self.crude_fat_g_kg, self.crude_fibre_g_kg, self.starch_g_kg, self.sugar_g_kg)
        return self


class Climate(Model):
    """The room's air."""

    temperature_c: Temperature
    relative_humidity_pct: Annotated[Series, series(0, 100)]
    ventilation_m3_h: Annotated[Series, series(0, 2000)]


class Room(Model):
    """The room, passages included."""

    area_m2: Annotated[Number, Field(ge=0.01, le=1000)]


class Floor(Model):
    """A kind of floor and how much of it is wet with urine."""

    kind: Literal["slatted", "solid"]
    material: Literal["concrete", "metal", "plastic"]
    wetted_m2: Annotated[Amount, Field(le=1000)]


class Slurry(Model):
    """What the model cannot compute about the slurry, and how it is treated."""

    acetic_acid_mol_kg: Annotated[Number, Field(ge=0, le=0.5)]
    acetic_acid_range_mol_kg: Range | None = None
    dry_matter_g_kg: Annotated[Positive, Field(le=1000)] | None = None
    cooling_c: Cooling | None = None
    acidified_ph: AcidPh | None = None

    @model_validator(mode="after")
    def _within_range(self) -> Self:
        low, high = self.acetic_acid_range_mol_kg or (0, 0.5)
        if not low <= self.acetic_acid_mol_kg <= high <= 0.5:
            remedy = msg("Give a range around acetic_acid_mol_kg, within 0 and 0.5.")
            raise InputError(
                notice("range_excludes_value", "the range does not fit the value"),
                remedy,
                place="acetic_acid_range_mol_kg",
            )
        return self


class Measured(Model):
    """Measured values that take the place of regressions."""

    urine_ph: Ph | None = None
    slurry_ph: Ph | None = None
    urine_ph_drop: PhDrop | None = None
    slurry_ph_drop: PhDrop | None = None
    puddle_tan_g_kg: Tan | None = None
    slurry_tan_g_kg: Tan | None = None
    floor_temperature_c: Temperature | None = None
    slurry_temperature_c: Temperature | None = None
    floor_air_speed_m_s: Speed | None = None
    pit_air_speed_m_s: Speed | None = None


class PigHouse(Advised):
    """The inputs of the pig-house model, with `extends` and any climate table resolved.

    `parameters` is the set that its file asks for. A job holds the set itself, so the name is not stored.
    """

    parameters: str | None = Field(default=None, exclude=True)
    category: Annotated[categories.PigCategory, categories.ANY_NAME]
    round: Round
    diet: Annotated[list[Diet], Field(min_length=1, max_length=100)]
    climate: Climate
    room: Room
    floor: Annotated[list[Floor], Field(min_length=1, max_length=20)]
    channel: Annotated[list[Channel], Field(min_length=1, max_length=10)]
    slurry: Slurry
    measured: Measured = Field(default_factory=Measured)

    @property
    def states_water(self) -> bool:
        """Whether the drinking water is given, and not as an assumption."""
        return self.round.water_kg is not None and not is_under("round.water_kg", self.assumed)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        self._check_round()
        check_phases([phase.from_day for phase in self.diet], self.round.days, "diet")
        for table in ("climate", "measured"):
            for key, value in getattr(self, table):
                if isinstance(value, list) and len(value) not in (2, self.round.days):
                    raise InputError(
                        notice(
                            "series_length_wrong",
                            "there are {value} values for a round of {days} days",
                            value=len(value),
                            days=self.round.days,
                        ),
                        msg("Give one number, a pair [start, end], or one value for each day."),
                        place=f"{table}.{key}",
                    )
        share = sum(channel.excreta_pct for channel in self.channel)
        if abs(share - 100) > 1e-7:
            remedy = msg("Make the shares add up to 100.")
            raise InputError(
                notice("channel_shares_wrong", "the channels take {share:.9g}% of the excreta", share=share),
                remedy,
                place="channel.excreta_pct",
            )
        if sum(floor.wetted_m2 for floor in self.floor) > self.room.area_m2:
            remedy = msg("Give both in m2 per animal place.")
            raise InputError(
                notice("wet_floor_too_large", "the wet floor is larger than room.area_m2"),
                remedy,
                place="floor.wetted_m2",
            )
        return self

    def _check_round(self) -> None:
        sows = self.category == "gestating_sows"
        if self.round.feed_schedule and not sows:
            remedy = msg("Remove it: growing pigs follow their intake curve.")
            raise InputError(
                notice("feed_schedule_misplaced", "a feed schedule is for gestating sows"),
                remedy,
                place="round.feed_schedule",
            )
        if self.round.feed_kg is None and not self.round.feed_schedule:
            raise InputError(
                notice("feed_intake_missing", "the feed intake is missing"),
                msg("Give the total of the round."),
                place="round.feed_kg",
            )
        if self.round.end_weight_kg < self.round.start_weight_kg * 1.001 and not sows:
            remedy = msg("Give an end weight above start_weight_kg.")
            raise InputError(
                notice("no_weight_gain", "growing pigs must gain weight"), remedy, place="round.end_weight_kg"
            )


House = TypeVar("House", bound=PigHouse)
