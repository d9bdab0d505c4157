"""The inputs of the slurry model of Dourmad et al. (2003). Every quantity is per animal."""

from typing import Annotated, Literal, Self, TypeVar

from pydantic import Field, model_validator

from stalfactor.errors import InputError
from stalfactor.messages import msg, notice
from stalfactor.schemas.advice import Advised
from stalfactor.schemas.base import Amount, Day, Model, Number, Percent, Positive, check_phases
from stalfactor.schemas.categories import ANY_NAME
from stalfactor.schemas.pig_house import Phase, Weight

Energy = Annotated[Positive, Field(le=40)]


class SlurryRound(Model):
    """One round. A gestating sow's end weight includes the uterine contents."""

    days: Day
    start_weight_kg: Weight
    end_weight_kg: Weight
    feed_kg: Positive
    water_kg: Amount
    cleaning_water_kg: Amount
    lean_meat_pct: Annotated[Number, Field(ge=30, le=80)] | None = None
    litter_birth_weight_kg: Annotated[Amount, Field(le=60)] | None = None
    litter_gain_kg: Annotated[Amount, Field(le=500)] | None = None


class SlurryDigestibility(Model):
    """Faecal digestibility in percent. What is left out is estimated from the diet."""

    dry_matter: Percent | None = None
    organic_matter: Percent | None = None
    protein: Percent | None = None


class SlurryDiet(Phase):
    """One feed phase. Without `feed_kg` the phases share the feed by their days."""

    feed_kg: Positive | None = None
    digestible_energy_mj_kg: Energy
    metabolisable_energy_mj_kg: Energy
    net_energy_mj_kg: Energy
    digestibility_pct: SlurryDigestibility = Field(default_factory=SlurryDigestibility)

    @model_validator(mode="after")
    def _fits(self) -> Self:
        self.check_total(self.ndf_g_kg or 0)
        if not self.net_energy_mj_kg <= self.metabolisable_energy_mj_kg <= self.digestible_energy_mj_kg:
            remedy = msg("Net energy is at most metabolisable energy, which is at most digestible energy.")
            raise InputError(
                notice("energy_values_disordered", "the energy values are out of order"),
                remedy,
                place="net_energy_mj_kg",
            )
        if self.crude_protein_g_kg < 1:
            raise InputError(
                notice("feed_without_protein", "the feed holds no protein"),
                msg("Give it in g/kg."),
                place="crude_protein_g_kg",
            )
        given = self.digestibility_pct
        if self.ndf_g_kg is None and None in (given.dry_matter, given.organic_matter):
            remedy = msg("Give it, or give digestibility_pct for dry_matter and organic_matter.")
            raise InputError(
                notice("fibre_missing", "the fibre is needed to estimate digestibility"),
                remedy,
                place="ndf_g_kg",
            )
        return self


class SlurryHouse(Model):
    """The room."""

    temperature_c: Annotated[Number, Field(ge=-10, le=45)]
    ventilation_m3_h_kg: Annotated[Positive, Field(le=10)]
    floor: Literal["concrete_slatted", "metal_slatted", "partly_slatted"]
    drain_every_days: Annotated[Positive, Field(le=1000)]
    extra_heat_w: Annotated[Amount, Field(le=1000)] = 0


class SlurryInputs(Advised):
    """One category in one house."""

    category: Annotated[
        Literal["fattening_pigs", "weaned_piglets", "gestating_sows", "lactating_sows"], ANY_NAME
    ]
    round: SlurryRound
    diet: Annotated[list[SlurryDiet], Field(min_length=1, max_length=100)]
    house: SlurryHouse

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        given = self.round
        check_phases([phase.from_day for phase in self.diet], given.days, "diet")
        if given.end_weight_kg < given.start_weight_kg and self.category != "lactating_sows":
            remedy = msg("Give an end weight above start_weight_kg.")
            raise InputError(
                notice("end_weight_below_start", "the end weight is below the start weight"),
                remedy,
                place="round.end_weight_kg",
            )
        for key, category in (
            ("litter_birth_weight_kg", "gestating_sows"),
            ("litter_gain_kg", "lactating_sows"),
        ):
            if (getattr(given, key) is None) == (self.category == category):
                remedy = (
                    msg("Give it for the whole litter.") if self.category == category else msg("Remove it.")
                )
                raise InputError(
                    notice(
                        "litter_value_misplaced",
                        "this value belongs to {category}, which need it",
                        category=category,
                    ),
                    remedy,
                    place=f"round.{key}",
                )
        amounts = [phase.feed_kg for phase in self.diet if phase.feed_kg is not None]
        if amounts and (len(amounts) < len(self.diet) or abs(sum(amounts) / given.feed_kg - 1) > 1e-3):
            remedy = msg("Give it for every phase, adding up to round.feed_kg, or for none.")
            raise InputError(
                notice("phase_feed_mismatch", "the feed of the phases does not match the total"),
                remedy,
                place="diet.feed_kg",
            )
        for key, _ in self.diet[0].digestibility_pct:
            if len({getattr(phase.digestibility_pct, key) is None for phase in self.diet}) > 1:
                remedy = msg("Give it for every phase or for none.")
                raise InputError(
                    notice("phase_feed_incomplete", "only some phases give it"),
                    remedy,
                    place=f"diet.digestibility_pct.{key}",
                )
        return self


Case = TypeVar("Case", bound=SlurryInputs)
