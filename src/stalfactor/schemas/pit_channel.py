"""A channel under the slats, and its share of any refill water."""

import math
from collections.abc import Sequence
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from stalfactor.errors import InputError
from stalfactor.messages import msg, notice
from stalfactor.schemas.base import Amount, Day, Model, Number, Percent, Positive
from stalfactor.schemas.checking import checked

Size = Annotated[Positive, Field(le=1000)]
LITRES_PER_M3 = 1000


class Channel(Model):
    """A channel under the slats, with a trapezoid for its cross-section."""

    kind: Literal["manure", "water"]
    excreta_pct: Percent
    length_m: Size
    width_m: Size
    depth_m: Size
    wall_angles_deg: Annotated[
        list[Annotated[Number, Field(ge=1, le=90)]], Field(min_length=2, max_length=2)
    ] = [90.0, 90.0]
    wetted_wall_pct: Annotated[list[Percent], Field(min_length=2, max_length=2)] = [0.0, 0.0]
    residual_kg: Amount
    refill_water_kg: Amount = 0
    drain_every_days: Day | None = None
    drain_at_surface_m2: Positive | None = None

    @property
    def wall_runs_m(self) -> list[float]:
        """How far each wall comes inwards between top and bottom."""
        return [self.depth_m * math.tan(math.radians(90 - angle)) for angle in self.wall_angles_deg]

    @property
    def bottom_m(self) -> float:
        """The width at the bottom."""
        return self.width_m - sum(self.wall_runs_m)

    @property
    def is_sloped(self) -> bool:
        """Whether a wall leans."""
        return min(self.wall_angles_deg) < 90

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if self.bottom_m < -1e-9:
            raise InputError(
                notice(
                    "channel_walls_meet",
                    "the walls meet above the bottom of the channel, which is {depth_m:g} m deep",
                    depth_m=self.depth_m,
                ),
                msg(
                    "Use steeper walls, less depth, or a width_m of at least {wall_runs_m:.3g}.",
                    wall_runs_m=sum(self.wall_runs_m),
                ),
                place="wall_angles_deg",
            )
        if not (self.excreta_pct or self.refill_water_kg):
            raise InputError(
                notice("channel_stays_empty", "nothing ever enters this channel"),
                msg("Give it a share of the excreta or refill water, or leave it out."),
                place="excreta_pct",
            )
        capacity = (self.width_m + self.bottom_m) / 2 * self.depth_m * self.length_m * LITRES_PER_M3
        if self.residual_kg + self.refill_water_kg >= capacity:
            raise InputError(
                notice(
                    "channel_full_after_draining",
                    "the channel holds {capacity:.4g} kg, so it is still full after draining",
                    capacity=capacity,
                ),
                msg("Lower residual_kg or refill_water_kg, or enlarge the channel."),
                place="residual_kg",
            )
        bottom_m2 = self.bottom_m * self.length_m
        if self.drain_at_surface_m2 is not None and self.drain_at_surface_m2 <= bottom_m2:
            raise InputError(
                notice(
                    "channel_bottom_too_large",
                    "the bottom of the channel is {bottom_m2:.3g} m2, so the surface never stays below the "
                    "limit",
                    bottom_m2=bottom_m2,
                ),
                msg("Raise the limit, or slope the walls."),
                place="drain_at_surface_m2",
            )
        return self


def surface_m2(channels: Sequence[Channel], kind: str = "manure") -> float:
    """The largest surface that the channels of a kind reach before they are drained."""
    own = (each for each in channels if each.kind == kind)
    return sum(min(each.length_m * each.width_m, each.drain_at_surface_m2 or math.inf) for each in own)


def pit_water_kg(channels: Sequence[Channel]) -> float:
    """The clean water that the manure channels take after each draining."""
    return sum(channel.refill_water_kg for channel in channels if channel.kind == "manure")


def with_pit_water(channels: Sequence[Channel], more_kg: float) -> list[Channel]:
    """The channels with more refill water, which the manure channels share as they do the excreta."""
    manure_pct = sum(channel.excreta_pct for channel in channels if channel.kind == "manure")
    return [
        checked(
            Channel,
            dict(each)
            | {"refill_water_kg": each.refill_water_kg + more_kg * (each.excreta_pct / manure_pct)},
        )
        if each.kind == "manure" and manure_pct and more_kg
        else each
        for each in channels
    ]


def without_pit_water(channels: Sequence[Channel]) -> list[Channel]:
    """The channels with no refill water in those for manure."""
    return [each.changed(refill_water_kg=0.0) if each.kind == "manure" else each for each in channels]
