"""Scenarios as arrays.

A value of the whole round has the shape (members,) and a daily value (days, members). The member axis
has length 1 where all members agree, so what they share is computed once.
"""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike

from stalfactor.modelling.trace import Trace
from stalfactor.pig.models import HouseModel
from stalfactor.schemas.base import Series
from stalfactor.schemas.scenario import Scenario
from stalfactor.units import Array


def layout(house: Scenario) -> Hashable:
    """Scenarios with the same layout use the same equations, and can share a batch."""
    given = [
        key
        for table in (house.round, house.slurry, house.measured)
        for key, value in table
        if value not in (None, [])
    ]
    minerals = [
        key for key, _ in house.diet[0] if all(getattr(phase, key) is not None for phase in house.diet)
    ]
    floors = [floor.material for floor in house.floor]
    channels = [channel.kind for channel in house.channel]
    return house.category, house.round.days, *given, *minerals, *floors, *channels


def total(daily: Array) -> Array:
    """The sum over the days, added in the same order whatever the size of the batch."""
    return (
        np.cumsum(daily, axis=0)[-1]
        if daily.shape[1] == 1
        else np.add.reduce(np.ascontiguousarray(daily), axis=0)
    )


def by_day(value: Series, days: int) -> Array:
    """A number, a start-end pair or a daily list as one value a day, taken at midday."""
    if not isinstance(value, list):
        return np.full(days, value)
    if len(value) == 2:
        return value[0] + (value[1] - value[0]) * (np.arange(days) + 0.5) / days
    return np.array(value)


class Phased(Protocol):
    """Inputs that hold from a day of the round."""

    @property
    def from_day(self) -> int:
        """The first day, counted from 1."""


def by_phase(phases: Sequence[Phased], key: str, days: int) -> Array:
    """One value a day, from the phase that holds on it."""
    index = np.searchsorted([phase.from_day for phase in phases], np.arange(1, days + 1), side="right") - 1
    return np.array([attrgetter(key)(phase) for phase in phases], dtype=float)[index]


@dataclass(frozen=True)
class Batch:
    """Scenarios of one layout. Reading an input records it in the trace."""

    houses: Sequence[Scenario]
    trace: Trace
    model: HouseModel

    @property
    def first(self) -> Scenario:
        """A member that stands for all in matters of layout."""
        return self.houses[0]

    @property
    def day(self) -> Array:
        """The day numbers, from 1."""
        return np.arange(1.0, self.first.round.days + 1)[:, None]

    def gather(self, read: Callable[[Scenario], ArrayLike]) -> Array:
        """A value from each member, unrecorded."""
        values = np.stack([np.asarray(read(house), dtype=float) for house in self.houses], axis=-1)
        return values[..., :1] if (values == values[..., :1]).all() else values

    def number(self, symbol: str, place: str) -> Array:
        """An input that holds for the whole round."""
        return self.trace.given(symbol, self.gather(attrgetter(place)), place)

    def daily(self, symbol: str, place: str, per: float = 1) -> Array:
        """An input that may change from day to day."""
        values = self.gather(lambda house: by_day(attrgetter(place)(house), house.round.days))
        return self.trace.given(symbol, values / per, place)

    def feed(self, symbol: str, key: str, per: float) -> Array:
        """A property of the feed, by day."""
        values = self.gather(lambda house: by_phase(house.diet, key, house.round.days))
        return self.trace.given(symbol, values / per, f"diet.{key}")

    def measured(self, symbol: str, key: str, per: float = 1) -> Array | None:
        """A measured value, if the scenarios give it."""
        if getattr(self.first.measured, key) is None:
            return None
        return self.daily(symbol, f"measured.{key}", per)


def mean_content(house: Scenario, key: str) -> float:
    """The mean over the round of a content of the feed."""
    return float(np.mean(by_phase(house.diet, key, house.round.days)))
