"""The mistakes of unit or meaning that put a value out of its range."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from stalfactor.messages import Message, joined, msg
from stalfactor.plausible.ranges import Bounds
from stalfactor.units import PERCENT


class Slip(NamedTuple):
    """A question to the user. With a `repair`, it is asked only if that factor makes the value likely."""

    question: Message
    repair: float | None = None
    quotes_repair: bool = False  # the question gives the repaired value, as `meant`

    def asked(self, value: float) -> Message:
        """The question about a value."""
        if self.repair and self.quotes_repair:
            return replace(self.question, values=(("meant", value * self.repair),))
        return self.question


SLIPS = {
    "ppb": Slip(msg("Is it in ppb for ppm, or in µg/m³ for mg/m³? Then put that unit in the header."), 1e-3),
    "thousandth": Slip(msg("Is it in ppm for ppb, or in mg/m³ for µg/m³?"), 1e3),
    "grams": Slip(msg("Is it in grams for kilograms?"), 1e-3),
    "grams_a_day": Slip(msg("Is it in grams a day for kilograms a year?"), 0.365),
    "fraction": Slip(
        msg("Is it a fraction for a percentage? Write {meant:g} for {meant:g}%."), PERCENT, quotes_repair=True
    ),
    "percent": Slip(msg("Is it a percentage for g/kg? 1% is 10 g/kg."), 10),
    "per_second": Slip(msg("Is it in m³/s for m³/h? Then put that unit in the header."), 3600),
    "centimetres": Slip(msg("Is it in centimetres for metres?"), 1e-2),
    "cubic_metres": Slip(msg("Is it in m³ for kilograms?"), 1e3),
    "room": Slip(msg("Is it for the whole room instead of one animal?")),
    "one_animal": Slip(msg("Is it for one animal instead of the whole room, or are the places wrong?")),
    "other_room": Slip(msg("Are the animals and the places those of the same room?")),
    "swapped": Slip(msg("Are the room and the inlet swapped?")),
    "swapped_rooms": Slip(msg("Are case and control swapped?")),
    "outside": Slip(msg("Is it the temperature outside?")),
    "not_celsius": Slip(msg("Is it in kelvin or Fahrenheit for °C?")),
    "not_megajoules": Slip(msg("Is it in Mcal or feed units for MJ?")),
    "occupancy": Slip(msg("Is it the occupancy instead of the vacancy?")),
    "day": Slip(msg("Is the amount of one day given for a longer time, or is a part missing?")),
    "round": Slip(msg("Do the feed, the growth and the days belong to the same period?")),
    "water": Slip(msg("Check the amounts of water and feed.")),
    "category": Slip(msg("Is the category right, and the weight in kg?")),
    "egg_count": Slip(msg("Is it the number of eggs instead of their weight?")),
    "one_piglet": Slip(msg("Is it for one piglet instead of the whole litter?")),
    "drop": Slip(msg("Is it the temperature itself instead of its drop?")),
    "level": Slip(msg("Is it the drop instead of the pH itself?")),
    "inputs": Slip(msg("Check the category, the units, and what is per animal and what per room.")),
}
_OTHERWISE = msg("Check the value and its unit.")


def likely_slip(names: Sequence[str], value: float, likely: Bounds) -> Message:
    """Those of some slips that fit a value."""
    fitting = [
        slip.asked(value)
        for slip in map(SLIPS.__getitem__, names)
        if slip.repair is None or likely[0] <= value * slip.repair <= likely[1]
    ]
    return joined(" ", *fitting) if fitting else _OTHERWISE
