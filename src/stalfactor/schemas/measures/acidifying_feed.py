"""Acidifying feed."""

from collections.abc import Iterator
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from stalfactor.errors import InputError
from stalfactor.messages import Message, Notice, msg, notice
from stalfactor.schemas.base import Number
from stalfactor.schemas.measures.measure import Condition, Dose, HouseMeasure, by_phase, stated
from stalfactor.schemas.parameters import Coefficients
from stalfactor.schemas.pig_house import House, PhDrop, PigHouse


class AcidifyingFeed(HouseMeasure):
    """Benzoic acid in the feed, with the pH differences from a control where they were measured."""

    kind: Literal["acidifying_feed"]
    benzoic_acid_g_kg: Annotated[Number, Field(ge=0, le=50)] = 0
    calcium_formate: bool = False
    urine_ph_drop: PhDrop | None = None
    slurry_ph_drop: PhDrop | None = None

    label = msg("acidifying feed")
    evidence = "acidifying_feed"
    keys = {
        "benzoic_acid_g_kg": (msg("Benzoic acid"), "g/kg"),
        "calcium_formate": (msg("Calcium formate"), ""),
        "urine_ph_drop": (msg("Drop in urine pH"), ""),
        "slurry_ph_drop": (msg("Drop in slurry pH"), ""),
    }
    example = {"benzoic_acid_g_kg": 10}
    dose = Dose("benzoic_acid_g_kg", usual=10, step=0.5)

    @model_validator(mode="after")
    def _says_something(self) -> Self:
        if self.model_fields_set == {"kind"}:
            raise InputError(
                notice("acid_dose_missing", "the dose is missing"),
                msg("Give benzoic_acid_g_kg, or the measured pH drops."),
            )
        return self

    @classmethod
    def amount_in(cls, house: PigHouse) -> float:
        return max(phase.benzoic_acid_g_kg for phase in house.diet)

    def describe(self) -> Message:
        return msg("acidifying feed, {amount:g} g/kg benzoic acid", amount=self.benzoic_acid_g_kg)

    @classmethod
    def step_conditions(cls, house: PigHouse) -> Iterator[Condition]:
        if any(phase.benzoic_acid_g_kg for phase in house.diet):
            least = by_phase(house, lambda phase: phase.benzoic_acid_g_kg)
            yield Condition(
                msg("Benzoic acid in the feed is at least {least}.", least=least),
                msg("The feed supplier's statements for each phase."),
            )
        drops = (msg("urine"), house.measured.urine_ph_drop), (msg("slurry"), house.measured.slurry_ph_drop)
        for what, drop in drops:
            if drop:
                yield Condition(
                    msg(
                        "The feed lowers the pH of the {what} by at least {drop}.",
                        what=what,
                        drop=stated(drop),
                    ),
                    msg("pH measurements against a control group."),
                )

    def built_into(self, house: House, p: Coefficients) -> House:
        diet = [
            phase.changed(benzoic_acid_g_kg=phase.benzoic_acid_g_kg + self.benzoic_acid_g_kg)
            for phase in house.diet
        ]
        drops = {
            key: (getattr(house.measured, key) or 0) + drop
            for key in ("urine_ph_drop", "slurry_ph_drop")
            if (drop := getattr(self, key)) is not None
        }
        return house.changed(diet=diet, measured=house.measured.changed(**drops))

    def warnings(self, scenario: PigHouse, p: Coefficients) -> Iterator[Notice]:
        if self.calcium_formate:
            yield notice(
                "calcium_formate_unproven",
                "Calcium formate in place of chalk earns nothing unless the pH is measured: the trial found "
                "almost no effect.",
            )
