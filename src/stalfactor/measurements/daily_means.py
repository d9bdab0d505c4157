"""Daily means from the logs of one room. The rules for irregular data are in docs/measurements.md."""

import datetime
import itertools
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from stalfactor.measurements import air_units
from stalfactor.measurements.screening import Log, Mask
from stalfactor.measurements.timelines import Timeline, Times, distinct, in_changing_hour, on_clock_change
from stalfactor.messages import notice
from stalfactor.plausible.ranges import thresholds
from stalfactor.schemas.campaign import FLOWS, GASES
from stalfactor.units import PERCENT, SECONDS_PER_DAY, SECONDS_PER_HOUR, ZERO_CELSIUS_K, Array

_UNITS = ("mg_m3", "ppm")  # the one that is preferred comes first, as for FLOWS
_FIRST_DAY = datetime.date(1970, 1, 1)
_ALIKE_PCT = 2  # columns whose coverage differs by less hold the same day


def date_of(day: int) -> datetime.date:
    """The date of a day since 1970."""
    return _FIRST_DAY + datetime.timedelta(days=day)


@dataclass(frozen=True)
class _Paired:
    """The daily means over the lines that have both one concentration and one flow."""

    key: str
    flow_key: str
    coverage: Array
    means: dict[str, Array]
    weighted: dict[str, Array]


class RoomLog:
    """The columns of a room's logs, joined by time."""

    def __init__(self, logs: Sequence[Log]) -> None:
        self.logs = logs
        self.events = [event for log in logs for event in log.events]
        self.columns: dict[str, Timeline] = {}
        for key in dict.fromkeys(key for log in logs for key in log.columns):
            holders = [log for log in logs if key in log.columns]
            column, repeats = Timeline.joined([log.timeline(key) for log in holders])
            self.events += [(kind, "", times) for kind, times in repeats.items()]
            if column.times.size:
                self.columns[key] = column
        air_units.join_units(self.columns)
        self.days = distinct(*(log.times // SECONDS_PER_DAY for log in logs))
        self.lengths = self._lengths()
        self.plain = {key: self._mean(each, each.values) for key, each in self.columns.items()}
        self._tell_conflicts()

    def _tell_conflicts(self) -> None:
        if conflicts := [times for kind, _, times in self.events if kind == "conflicting"]:
            text = notice(
                "differing_timestamps_averaged",
                "{count:,} timestamp(s) have differing lines, which are averaged. If they are different "
                "rooms, fans or sampling points, give each room its house, and add up its fans.",
                count=len(distinct(*conflicts)),
            )
            self.logs[0].warn(text)

    def _lengths(self) -> Array:
        """The seconds of each day, which a clock change lengthens or shortens."""
        times = np.concatenate([log.times for log in self.logs])
        back = [times // SECONDS_PER_DAY for kind, _, times in self.events if kind == "clock_back"]
        hourly = any(np.median(each.steps) <= SECONDS_PER_HOUR for each in self.columns.values())
        in_turn = any(log.steps is not None for log in self.logs)  # the analyser may have been elsewhere
        short = on_clock_change(self.days, 3) & (hourly and not in_turn)
        short &= ~np.isin(self.days, times[in_changing_hour(times, 3)] // SECONDS_PER_DAY)
        self.events.append(("clock_forward", "", self.days[short] * SECONDS_PER_DAY))
        long = np.isin(self.days, np.concatenate(back) if back else [])
        return SECONDS_PER_DAY + SECONDS_PER_HOUR * (long.astype(float) - short)

    def _counts(self, lines: Timeline) -> Times:
        """How many lines each day has."""
        return np.diff(np.searchsorted(lines.times, self.days * SECONDS_PER_DAY), append=len(lines.times))

    def _sum(self, lines: Timeline, values: Array) -> Array:
        counts, sums = self._counts(lines), np.zeros(len(self.days))
        sums[counts > 0] = np.add.reduceat(values, (np.cumsum(counts) - counts)[counts > 0])
        return sums

    def _mean(self, lines: Timeline, values: Array, weights: Array | float = 1.0) -> Array:
        """By day. A line counts for its step, and not at all without a value."""
        missing = np.isnan(values)
        weights = np.where(missing, 0, weights * np.maximum(lines.steps, 1))
        total = self._sum(lines, weights)
        return self._sum(lines, np.where(missing, 0, values) * weights) / np.where(total > 0, total, np.nan)

    def _coverage(self, lines: Timeline, counted: Mask | bool = True) -> Array:
        return np.minimum(PERCENT, PERCENT * self._sum(lines, lines.steps * counted) / self.lengths)

    def _paired(self, gas: str, key: str, flow_key: str) -> _Paired:
        lines = self.columns[key]
        flow = self.columns[flow_key].at(lines)
        usable = ~np.isnan(flow)
        if "animals" in self.columns:
            usable &= self.columns["animals"].at(lines) != 0
        inlets = [name for unit in _UNITS if (name := f"{gas}_inlet_{unit}") in self.columns]
        own = {key: lines.values} | {name: self.columns[name].at(lines) for name in inlets}
        means = {
            name: self._mean(lines, values, usable * 1.0) for name, values in (own | {flow_key: flow}).items()
        }
        weighted = {}
        if gas == "nh3":
            weights, density = np.where(usable, flow, 0), self._density(lines)
            weighted = {
                name: self._mean(lines, values * (density if name.endswith("ppm") else 1), weights)
                for name, values in own.items()
            }
        return _Paired(key, flow_key, self._coverage(lines, usable), means, weighted)

    def _density(self, lines: Timeline) -> Array | float:
        """Of the air at each line, against that at the day's mean temperature."""
        if "temperature_c" not in self.columns:
            return 1.0
        daily = np.repeat(self.plain["temperature_c"], self._counts(lines))
        ratio = (ZERO_CELSIUS_K + daily) / (ZERO_CELSIUS_K + self.columns["temperature_c"].at(lines))
        return np.nan_to_num(ratio, nan=1)

    def beside_gases(self) -> dict[datetime.date, dict[str, float]]:
        """The means that a reference day can borrow: those of the columns that cover their day."""
        covered = {
            key: self._coverage(each) for key, each in self.columns.items() if not key.startswith(GASES)
        }
        least = thresholds().borrowed_coverage
        return {
            date_of(day): {key: float(self.plain[key][at]) for key in covered if covered[key][at] >= least}
            for at, day in enumerate(self.days.tolist())
        }

    def _day(self, at: int, options: dict[str, list[_Paired]]) -> dict[str, object]:
        """Each gas takes the columns that cover the day best, and all take the same column of flow."""
        day: dict[str, object] = {**_known(self.plain, at)}
        coverage, flows, flow_key = {}, {}, ""
        for gas, paired in options.items():
            fit = [each for each in paired if flow_key in ("", each.flow_key)]
            most = max(each.coverage[at] for each in fit)
            alike = [each for each in fit if each.coverage[at] >= most - _ALIKE_PCT]
            coverage[gas] = float(alike[0].coverage[at])
            if not most:
                continue
            for each in fit:
                day.pop(each.key, None)
                if not flow_key:
                    day.pop(each.flow_key, None)
            for each in reversed(alike):
                day |= {
                    key: value
                    for key, value in _known(each.means, at).items()
                    if not flow_key or key not in FLOWS
                }
            flow_key = alike[0].flow_key
            if (flow := float(alike[0].means[flow_key][at])) != day[flow_key]:
                flows[gas] = flow
            if weighted := _known(alike[0].weighted, at):
                day["weighted"] = weighted
        idle = day.get("animals") == 0 or not day.keys() & FLOWS  # the analysis says why it is left out
        return day | {"coverage_pct": {} if idle else coverage, "flow_by_gas": flows}

    def daily_means(self) -> list[dict[str, object]]:
        """The days from the first to the last concentration, with the coverage of each gas."""
        keys = {gas: [key for unit in _UNITS if (key := f"{gas}_{unit}") in self.columns] for gas in GASES}
        flows = [key for key in FLOWS if key in self.columns]
        options = {
            gas: [self._paired(gas, *pair) for pair in itertools.product(own, flows)]
            for gas, own in keys.items()
            if own and flows
        }
        times = [self.columns[key].times[[0, -1]] // SECONDS_PER_DAY for own in keys.values() for key in own]
        self._tell_missing([key for own in keys.values() for key in own] + flows)
        return [
            self._day(at, options) | {"date": date_of(day)}
            for at, day in enumerate(self.days.tolist())
            if times and np.min(times) <= day <= np.max(times)
        ]

    def _tell_missing(self, keys: Sequence[str]) -> None:
        """The empty cells of a column that most lines have. One with a longer step is not missing."""
        for log in self.logs:
            for key in log.columns.keys() & keys:
                if 0 < (empty := np.isnan(log.columns[key])).mean() < 0.5:
                    told = [times for _, column, times in log.events if column == log.headers[key]]
                    self.events.append(
                        (
                            "missing",
                            "",
                            np.setdiff1d(log.times[empty], np.concatenate([[], *told]).astype(np.int64)),
                        )
                    )


def _known(by_key: dict[str, Array], at: int) -> dict[str, float]:
    return {key: float(values[at]) for key, values in by_key.items() if not np.isnan(values[at])}


def by_date(events: Sequence[tuple[str, str, Times]]) -> list[dict[str, object]]:
    """How many lines of each day met each irregularity."""
    grouped = defaultdict(list)
    for kind, column, times in events:
        grouped[kind, column].append(times)
    return [
        {"date": date_of(int(day)), "kind": kind, "column": column, "count": int(count)}
        for (kind, column), parts in grouped.items()
        for day, count in zip(
            *np.unique(distinct(*parts) // SECONDS_PER_DAY, return_counts=True), strict=True
        )
    ]
