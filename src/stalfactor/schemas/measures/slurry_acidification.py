"""Slurry acidification."""

from collections.abc import Iterator
from typing import Literal

from stalfactor.messages import Message, msg
from stalfactor.schemas.measures.measure import Condition, Dose, HouseMeasure, stated
from stalfactor.schemas.parameters import Coefficients
from stalfactor.schemas.pig_house import AcidPh, House, PigHouse

_HIGHEST_PH = 8  # that the key takes


class SlurryAcidification(HouseMeasure):
    """Holds the bulk pH of the manure channels."""

    kind: Literal["slurry_acidification"]
    ph: AcidPh

    label = msg("slurry acidification")
    evidence = "acidification"
    keys = {"ph": (msg("Slurry pH"), "")}
    example = {"ph": 5.5}
    dose = Dose("ph", usual=5.5, step=0.1, none=_HIGHEST_PH)
    adds_up = False

    @classmethod
    def amount_in(cls, house: PigHouse) -> float:
        return _HIGHEST_PH - (house.slurry.acidified_ph or _HIGHEST_PH)

    def describe(self) -> Message:
        return msg("slurry acidified to pH {ph:g}", ph=self.ph)

    @classmethod
    def step_conditions(cls, house: PigHouse) -> Iterator[Condition]:
        if ph := house.slurry.acidified_ph:
            yield Condition(
                msg("The pH of the slurry in the manure channels is at most {ph}.", ph=stated(ph)),
                msg("Log of the pH and of the acid used; a sample on site."),
            )

    def built_into(self, house: House, p: Coefficients) -> House:
        return house.changed(slurry=house.slurry.changed(acidified_ph=self.ph))
