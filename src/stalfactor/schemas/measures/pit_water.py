"""Water in the pit."""

from collections.abc import Iterator
from typing import Literal

from stalfactor.errors import InputError
from stalfactor.messages import Message, msg
from stalfactor.schemas.base import Amount
from stalfactor.schemas.measures.measure import Condition, Dose, HouseMeasure, stated
from stalfactor.schemas.parameters import Coefficients
from stalfactor.schemas.pig_house import House, PigHouse
from stalfactor.schemas.pit_channel import pit_water_kg, with_pit_water


class PitWater(HouseMeasure):
    """Clean water per place, let into the manure channels after each draining."""

    kind: Literal["pit_water"]
    water_kg: Amount

    label = msg("water in the pit")
    evidence = "dilution"
    keys = {"water_kg": (msg("Water after each draining"), "kg")}
    example = {"water_kg": 20}
    dose = Dose("water_kg", usual=85, step=5, per_place=True)

    @classmethod
    def amount_in(cls, house: PigHouse) -> float:
        return pit_water_kg(house.channel)

    @classmethod
    def is_as_tried(cls, house: PigHouse) -> bool:
        """The trials let water in once a round. A channel that drains more often takes many times as much."""
        return not any(
            each.kind == "manure"
            and each.refill_water_kg
            and (each.drain_at_surface_m2 or each.drain_every_days)
            for each in house.channel
        )

    def describe(self) -> Message:
        return msg("{amount:g} kg of water in the pit", amount=self.water_kg)

    @classmethod
    def step_conditions(cls, house: PigHouse) -> Iterator[Condition]:
        yield Condition(
            msg(
                "After each draining the manure channels get at least {water} kg of clean water per animal "
                "place.",
                water=stated(pit_water_kg(house.channel)),
            ),
            msg("Water meter, and a log of each draining."),
        )

    def built_into(self, house: House, p: Coefficients) -> House:
        try:
            return house.changed(channel=with_pit_water(house.channel, self.water_kg))
        except InputError as error:
            remedy = msg("Give less water: it is in kg for one animal place.")
            raise InputError(error.coded_problem, remedy, place="measure.water_kg") from None
