"""Metal slats."""

from collections.abc import Iterator
from typing import Literal

from stalfactor.messages import Message, joined, msg
from stalfactor.schemas.measures.measure import Condition, HouseMeasure, stated
from stalfactor.schemas.parameters import Coefficients
from stalfactor.schemas.pig_house import House, PigHouse
from stalfactor.schemas.slurry_inputs import Case

_MATERIALS = {"metal": msg("metal"), "plastic": msg("plastic"), "concrete": msg("concrete")}


class MetalSlats(HouseMeasure):
    """Slatted floors become metal."""

    kind: Literal["metal_slats"]

    label = msg("metal slats")
    evidence = "floor"

    def describe(self) -> Message:
        return self.label

    @classmethod
    def step_conditions(cls, house: PigHouse) -> Iterator[Condition]:
        for kind in dict.fromkeys(floor.kind for floor in house.floor):
            own = [floor for floor in house.floor if floor.kind == kind]
            wet = {name: sum(each.wetted_m2 for each in own if each.material == name) for name in _MATERIALS}
            used = [name for name in _MATERIALS if any(each.material == name for each in own)]
            if used == ["concrete"]:
                continue
            parts = [
                msg(
                    "{material} ({area} m² of wet floor per place)",
                    material=_MATERIALS[name],
                    area=stated(wet[name]),
                )
                for name in used
            ]
            material = joined(", ", *parts) if len(used) > 1 else _MATERIALS[used[0]]
            yield Condition(
                msg("The slats are made of {material}.", material=material)
                if kind == "slatted"
                else msg("The solid floor is made of {material}.", material=material),
                msg("Floor plan and delivery note; inspection on site."),
            )

    def built_into(self, house: House, p: Coefficients) -> House:
        floors = [
            floor.changed(material="metal") if floor.kind == "slatted" else floor for floor in house.floor
        ]
        return house.changed(floor=floors)

    def in_slurry_model(self, case: Case) -> Case | None:
        if case.house.floor == "partly_slatted":
            return None
        return case.changed(house=case.house.changed(floor="metal_slatted"))
