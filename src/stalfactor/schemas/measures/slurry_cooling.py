"""Slurry cooling."""

from collections.abc import Iterator
from typing import Literal

from stalfactor.messages import Message, msg
from stalfactor.schemas.measures.measure import Condition, Dose, HouseMeasure, stated
from stalfactor.schemas.parameters import Coefficients
from stalfactor.schemas.pig_house import Cooling, House, PigHouse


class SlurryCooling(HouseMeasure):
    """Lowers the surface and bulk temperature of the channels. Wet walls keep theirs."""

    kind: Literal["slurry_cooling"]
    drop_c: Cooling

    label = msg("slurry cooling")
    evidence = "cooling"
    keys = {"drop_c": (msg("Drop in temperature"), "°C")}
    example = {"drop_c": 4}
    dose = Dose("drop_c", usual=4, step=0.5)

    @classmethod
    def amount_in(cls, house: PigHouse) -> float:
        return house.slurry.cooling_c or 0.0

    def describe(self) -> Message:
        return msg("slurry cooled by {drop:g} °C", drop=self.drop_c)

    @classmethod
    def step_conditions(cls, house: PigHouse) -> Iterator[Condition]:
        if drop := house.slurry.cooling_c:
            yield Condition(
                msg("The slurry is cooled by at least {drop} °C.", drop=stated(drop)),
                msg("Log of the slurry temperature."),
            )

    def built_into(self, house: House, p: Coefficients) -> House:
        return house.changed(
            slurry=house.slurry.changed(cooling_c=(house.slurry.cooling_c or 0) + self.drop_c)
        )
