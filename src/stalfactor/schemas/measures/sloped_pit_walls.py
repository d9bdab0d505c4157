"""Sloped pit walls."""

from typing import Literal

from stalfactor.errors import InputError
from stalfactor.messages import Message, msg
from stalfactor.schemas.base import Positive
from stalfactor.schemas.checking import checked
from stalfactor.schemas.measures.measure import HouseMeasure
from stalfactor.schemas.parameters import Coefficients
from stalfactor.schemas.pig_house import House
from stalfactor.schemas.pit_channel import Channel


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
