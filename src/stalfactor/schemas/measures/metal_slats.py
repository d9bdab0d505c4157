"""Metal slats."""

from typing import Literal

from stalfactor.messages import Message, msg
from stalfactor.schemas.measures.measure import HouseMeasure
from stalfactor.schemas.parameters import Coefficients
from stalfactor.schemas.pig_house import House
from stalfactor.schemas.slurry_inputs import Case


class MetalSlats(HouseMeasure):
    """Slatted floors become metal."""

    kind: Literal["metal_slats"]

    label = msg("metal slats")
    evidence = "floor"

    def describe(self) -> Message:
        return self.label

    def built_into(self, house: House, p: Coefficients) -> House:
        floors = [
            floor.changed(material="metal") if floor.kind == "slatted" else floor for floor in house.floor
        ]
        return house.changed(floor=floors)

    def in_slurry_model(self, case: Case) -> Case | None:
        if case.house.floor == "partly_slatted":
            return None
        return case.changed(house=case.house.changed(floor="metal_slatted"))
