"""Slurry acidification."""

from typing import TYPE_CHECKING, Literal

from stalfactor.messages import Message, msg
from stalfactor.schemas.measures.base import AcidPh, HouseMeasure
from stalfactor.schemas.parameters import Coefficients

if TYPE_CHECKING:
    from stalfactor.schemas.scenario import Scenario


class SlurryAcidification(HouseMeasure):
    """Holds the bulk pH of the manure channels."""

    kind: Literal["slurry_acidification"]
    ph: AcidPh

    label = msg("slurry acidification")
    evidence = "acidification"
    keys = {"ph": (msg("Slurry pH"), "")}
    example = {"ph": 5.5}
    adds_up = False

    def describe(self) -> Message:
        return msg("slurry acidified to pH {ph:g}", ph=self.ph)

    def built_into(self, house: "Scenario", p: Coefficients) -> "Scenario":
        return house.changed(slurry=house.slurry.changed(acidified_ph=self.ph))
