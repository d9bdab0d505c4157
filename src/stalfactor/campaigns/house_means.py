"""The emission of a measured room: by day, and as the mean of its days."""

import datetime
import statistics
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Literal, NamedTuple

from stalfactor.answers import Json
from stalfactor.campaigns.estimates import Estimate, estimate
from stalfactor.campaigns.rooms import KEYS, Emission, Room
from stalfactor.units import PERCENT

LINE_BY_LINE = "line_by_line_nh3_kg"


def mean_of(emissions: Sequence[Emission]) -> Estimate | None:
    """The mean over days."""
    return estimate([emission.value for emission in emissions])


def line_by_line(emissions: Sequence[Emission]) -> float | None:
    """The mean over logged days of the emission that is computed for each line."""
    values = [each.line_by_line for each in emissions if each.line_by_line is not None]
    return statistics.fmean(values) if values and len(values) == len(emissions) else None


class Gases(NamedTuple):
    """An emission of each gas, per animal place per year."""

    nh3_kg: float | None
    ch4_kg: float | None
    n2o_g: float | None


@dataclass(frozen=True)
class Day:
    """The emissions of one date."""

    date: datetime.date
    day_in_round: float | None
    gases: Gases
    line_by_line: float | None

    def plain(self) -> Json:
        """The JSON."""
        return {
            "date": self.date.isoformat(),
            "day_in_round": self.day_in_round,
            **self.gases._asdict(),
            **({} if self.line_by_line is None else {LINE_BY_LINE: self.line_by_line}),
        }


def _day(by_gas: dict[str, Emission]) -> Day:
    day = next(iter(by_gas.values())).day
    gases = Gases(*(by_gas[gas].value if gas in by_gas else None for gas in KEYS))
    return Day(day.date, day.day_in_round, gases, by_gas["nh3"].line_by_line if "nh3" in by_gas else None)


@dataclass(frozen=True)
class Means:
    """Some days with their means. The count, the spread and the interval are those of ammonia."""

    days: int
    gases: Gases
    line_by_line: float | None
    sd: float | None
    interval: tuple[float, float] | None
    daily: list[Day]

    def plain(self) -> Json:
        """The JSON."""
        return {
            "days": self.days,
            **self.gases._asdict(),
            LINE_BY_LINE: self.line_by_line,
            "sd": self.sd,
            "interval": self.interval,
            "daily": [day.plain() for day in self.daily],
        }


def _means(by_gas: dict[str, list[Emission]]) -> Means:
    by_date: dict[datetime.date, dict[str, Emission]] = defaultdict(dict)
    for gas, emissions in by_gas.items():
        for each in emissions:
            by_date[each.day.date][gas] = each
    means = {gas: mean_of(by_gas[gas]) for gas in KEYS}
    nh3 = means["nh3"]
    return Means(
        len(by_gas["nh3"]),
        Gases(*(each.mean if each else None for each in means.values())),
        line_by_line(by_gas["nh3"]),
        nh3.sd if nh3 else None,
        nh3.interval if nh3 else None,
        [_day(by_date[date]) for date in sorted(by_date)],
    )


@dataclass(frozen=True)
class House:
    """The results of a case or control room."""

    room: Room

    @property
    def source(self) -> Literal["reference", "continuous"]:
        """The kind of days that give its ammonia emission."""
        return "reference" if self.room.reference["nh3"] else "continuous"

    @cached_property
    def counted(self) -> Means:
        """Of the days that give the result."""
        return _means({gas: self.room.counted(gas) for gas in KEYS})

    @cached_property
    def continuous(self) -> Means | None:
        """Of its logs, if it has any."""
        return _means(self.room.continuous) if any(self.room.continuous.values()) else None

    @property
    def difference_pct(self) -> float | None:
        """The ammonia of its logs against that of its reference days, if it has both."""
        logged, counted = self.continuous.gases.nh3_kg if self.continuous else None, self.counted.gases.nh3_kg
        if self.source != "reference" or logged is None or not counted:
            return None
        return PERCENT * (logged / counted - 1)

    def plain(self) -> Json:
        """The JSON."""
        against_reference: Json = {
            "difference_pct": self.difference_pct,
            "calibration": {gas: asdict(fit) for gas, fit in self.room.calibrations.items()},
        }
        return {
            **self.room.first.model_dump(include={"house", "treatment", "system", "category"}),
            "occupancy": self.room.occupancy,
            "from": self.source,
            **self.counted.plain(),
            "continuous": self.continuous.plain() | against_reference if self.continuous else None,
        }
