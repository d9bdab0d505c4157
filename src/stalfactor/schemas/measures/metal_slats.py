"""Metal slats."""

from typing import TYPE_CHECKING, Literal

from stalfactor.messages import Message, msg
from stalfactor.schemas.measures.base import HouseMeasure
from stalfactor.schemas.parameters import Coefficients

if TYPE_CHECKING:
    from stalfactor.schemas.scenario import Scenario
    from stalfactor.schemas.slurry import SlurryCase


class MetalSlats(HouseMeasure):
    """Slatted floors become metal."""

    kind: Literal["metal_slats"]

    label = msg("metal slats")
    evidence = "floor"

    def describe(self) -> Message:
        return self.label

    def built_into(self, house: "Scenario", p: Coefficients) -> "Scenario":
        floors = [
            floor.changed(material="metal") if floor.kind == "slatted" else floor for floor in house.floor
        ]
        return house.changed(floor=floors)

    def in_slurry_model(self, case: "SlurryCase") -> "SlurryCase | None":
        if case.house.floor == "partly_slatted":
            return None
        return case.changed(house=case.house.changed(floor="metal_slatted"))
