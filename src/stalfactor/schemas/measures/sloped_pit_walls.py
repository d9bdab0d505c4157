"""Sloped pit walls."""

from collections.abc import Iterator
from typing import Literal

from stalfactor.errors import InputError
from stalfactor.messages import Message, joined, msg
from stalfactor.schemas.base import Positive
from stalfactor.schemas.checking import checked
from stalfactor.schemas.measures.measure import Condition, HouseMeasure, stated
from stalfactor.schemas.parameters import Coefficients
from stalfactor.schemas.pig_house import House, PigHouse
from stalfactor.schemas.pit_channel import Channel, surface_m2


class SlopedPitWalls(HouseMeasure):
    """The manure channel becomes the category's standard sloped channel."""

    kind: Literal["sloped_pit_walls"]
    max_surface_m2: Positive | None = None
    water_channel: bool = False

    label = msg("sloped pit walls")
    evidence = "emitting_surface"
    keys = {
        "max_surface_m2": (msg("Drained at a surface of"), "m²"),
        "water_channel": (msg("Water channel"), ""),
    }
    example = {"water_channel": True}
    adds_up = False

    def describe(self) -> Message:
        return msg("sloped pit walls with a water channel") if self.water_channel else self.label

    @classmethod
    def step_conditions(cls, house: PigHouse) -> Iterator[Condition]:
        manure = [each for each in house.channel if each.kind == "manure"]
        sloped = [each for each in manure if each.is_sloped]
        parts = [
            msg(
                "The emitting manure surface is at most {area} m² per animal place.",
                area=stated(surface_m2(manure)),
            )
        ]
        if sloped:
            angles = sorted({stated(angle) for each in sloped for angle in each.wall_angles_deg})
            each_angle = joined(" / ", *(msg("{angle}°", angle=angle) for angle in angles))
            parts.append(msg("The pit walls slope at {angles}.", angles=each_angle))
        if days := [each.drain_every_days for each in sloped if each.drain_every_days]:
            parts.append(msg("It is drained at least every {days} days.", days=stated(max(days))))
        yield Condition(
            joined(" ", *parts),
            msg("Drawing of the pit; measure the manure level and the overflow on site.")
            if sloped
            else msg("Drawing of the pit; measure the channels on site."),
        )
        if water := [each for each in house.channel if each.kind == "water"]:
            parts = [
                msg(
                    "The water channel is at most {area} m² per animal place, and gets at least {water} kg "
                    "of clean water per place after each draining.",
                    area=stated(surface_m2(water, "water")),
                    water=stated(sum(each.refill_water_kg for each in water)),
                )
            ]
            if days := [each.drain_every_days for each in water if each.drain_every_days]:
                parts.append(msg("It is drained at least every {days} days.", days=stated(max(days))))
            yield Condition(joined(" ", *parts), msg("Water meter, and a log of each draining."))

    def built_into(self, house: House, p: Coefficients) -> House:
        length = p.sloped_surface * p.sloped_length_per_surface
        shared = {"length_m": length, "residual_kg": p.sloped_residual * length}
        water = [channel for channel in house.channel if channel.kind == "water"]
        if self.water_channel and not water:
            own = {
                "width_m": p.water_channel_width,
                "depth_m": p.water_channel_depth,
                "drain_every_days": int(p.water_channel_interval),
                "refill_water_kg": p.water_channel_refill * length,
            }
            water = [checked(Channel, shared | own | {"kind": "water", "excreta_pct": p.water_channel_share})]
        sloped = {
            "kind": "manure",
            "excreta_pct": max(0.0, 100 - sum(channel.excreta_pct for channel in water)),
            "width_m": p.sloped_width,
            "depth_m": p.sloped_depth,
            "wall_angles_deg": [p.sloped_front_angle, p.sloped_back_angle],
            "wetted_wall_pct": [p.sloped_front_wetted, p.sloped_back_wetted],
            "drain_at_surface_m2": self.max_surface_m2 or p.sloped_surface,
        }
        try:
            return house.changed(
                channel=[checked(Channel, shared | sloped), *water], assumed=[*house.assumed, "channel"]
            )
        except InputError as error:
            raise InputError(
                error.coded_problem, msg("Give a larger surface."), place="measure.max_surface_m2"
            ) from None
