"""One column of a log as a time series: its step, its repeated timestamps, and its value at other times."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

from stalfactor.units import SECONDS_PER_DAY, SECONDS_PER_HOUR, Array

Times: TypeAlias = NDArray[np.int64]  # seconds since 1970 on the file's clock, in order
_AROUND = 12  # lines on either side that tell the step
_JITTER = 0.25
_REGULAR = 0.8
_CLOCK_HOUR = 2


def distinct(*parts: Times) -> Times:
    """The different values of some arrays, in order. For times, sorting is far quicker than `np.unique`."""
    ordered = np.sort(np.concatenate(parts), kind="stable")
    return ordered[np.diff(ordered, prepend=ordered[:1] - 1) > 0]


def _gaps(times: Times) -> tuple[Times, NDArray[np.bool_]]:
    """The gaps between distinct times, and which of them are the usual one."""
    gaps = np.diff(times)
    gaps = gaps[gaps > 0]
    usual = np.median(gaps) if gaps.size else 1
    return gaps, np.abs(gaps / usual - 1) <= _JITTER


def regular_step(times: Times, least: int) -> float:
    """The step of at least so many times that nearly all keep to it, or else zero."""
    gaps, usual = _gaps(times)
    return float(np.median(gaps)) if gaps.size >= least - 1 and usual.mean() >= _REGULAR else 0.0


def local_steps(times: Times) -> Array:
    """The time that each line stands for: the usual gap around it, since a logger may be set anew."""
    gaps, usual = _gaps(times)
    alike = (np.abs(np.diff(gaps)) <= _JITTER * gaps[1:]) & (gaps[1:] <= SECONDS_PER_HOUR)
    steady = np.zeros(gaps.size, bool)  # three like gaps in a row are a step of their own
    for shift in range(3 if gaps.size > 2 else 0):
        steady[shift : gaps.size - 2 + shift] |= alike[1:] & alike[:-1]
    if (~usual).sum() <= _AROUND and not (steady & ~usual).any():
        return np.full(len(times), min(float(np.median(gaps)), SECONDS_PER_DAY) if gaps.size else 0.0)
    from scipy.ndimage import median_filter

    around = median_filter(gaps.astype(float), 2 * _AROUND + 1, mode="reflect")
    around = np.where(steady & (np.abs(gaps / around - 1) > _JITTER), gaps, around)
    rank = np.cumsum(np.diff(times, prepend=times[0]) > 0)
    return np.minimum(around[np.minimum(rank, gaps.size - 1)], SECONDS_PER_DAY)


def on_clock_change(days: NDArray[np.int64], month: int) -> NDArray[np.bool_]:
    """Which of some days since 1970 are the last Sunday of a month."""
    dates = days.astype("datetime64[D]")
    months = dates.astype("datetime64[M]")
    late = (dates - months).astype(int) >= 24
    return late & (months.astype(int) % 12 == month - 1) & (days % 7 == 3)


def in_changing_hour(times: Times, month: int) -> NDArray[np.bool_]:
    """The hour that Dutch clocks skip or repeat."""
    found = times % SECONDS_PER_DAY // SECONDS_PER_HOUR == _CLOCK_HOUR
    found[found] = on_clock_change(times[found] // SECONDS_PER_DAY, month)
    return found


@dataclass(frozen=True)
class Timeline:
    """Values, each with its time and the seconds that it stands for."""

    times: Times
    values: Array
    steps: Array

    @classmethod
    def of(cls, times: Times, values: Array, steps: Array | None = None) -> Self:
        """A column without its missing values. It may have a longer step than its file."""
        known, steps = ~np.isnan(values), local_steps(times) if steps is None else steps.copy()
        if not times.size or not (times % SECONDS_PER_DAY).any():  # dates only: each is a whole day
            times, steps = times + SECONDS_PER_DAY // 2, np.full(len(times), float(SECONDS_PER_DAY))
        elif not known.all():
            longest = max(SECONDS_PER_HOUR, regular_step(times[known], _AROUND))
            steps[known] = np.maximum(steps[known], np.minimum(local_steps(times[known]), longest))
        return cls(times[known], values[known], steps[known])

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> tuple[Self, dict[str, Times]]:
        """Several files' lines in order, and the times that were repeated.

        Identical lines count once and differing ones are averaged; the hour of a clock change counts twice.
        """
        times, values, steps = (
            np.concatenate(each) for each in zip(*(vars(part).values() for part in parts), strict=True)
        )
        if (np.diff(times) > 0).all():
            return cls(times, values, steps), {}
        import pandas as pd

        lines = pd.DataFrame({"time": times, "value": values, "step": steps}).sort_values(
            "time", kind="stable"
        )
        times, nth = lines["time"].to_numpy(), lines.groupby("time").cumcount().to_numpy()
        again = (nth == 1) & in_changing_hour(times, 10)
        identical = lines.duplicated(["time", "value"]).to_numpy() & ~again
        conflicting = (nth > 0) & ~again & ~identical
        kept = lines.assign(again=again)[~identical].groupby(["time", "again"], as_index=False).mean()
        met = {"clock_back": again, "identical": identical, "conflicting": conflicting}
        return (
            cls(*(kept[name].to_numpy() for name in ("time", "value", "step"))),
            {kind: times[where] for kind, where in met.items() if where.any()},
        )

    def at(self, other: Self) -> Array:
        """The values at the lines of another column: the mean over its step, or else the nearest line."""
        if np.array_equal(self.times, other.times):
            return self.values
        after = np.searchsorted(self.times, other.times).clip(max=len(self.times) - 1)
        before = (after - 1).clip(min=0)
        distances = [np.abs(self.times[each] - other.times) for each in (before, after)]
        nearest = np.where(distances[0] <= distances[1], before, after)
        steps = self.steps[nearest]
        values = np.where(np.minimum(*distances) <= steps * (1 + _JITTER) / 2, self.values[nearest], np.nan)
        first, last = (np.searchsorted(self.times, other.times + side * other.steps / 2) for side in (-1, 1))
        sums = np.concatenate([[0], np.cumsum(self.values)])
        finer = (steps * (1 + _JITTER) < other.steps) & (last > first)
        return np.where(finer, (sums[last] - sums[first]) / np.maximum(last - first, 1), values)
