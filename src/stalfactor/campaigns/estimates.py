"""Means with their spread and confidence intervals."""

import statistics
from collections.abc import Sequence
from dataclasses import dataclass

from stalfactor.messages import msg, notice

CONFIDENCE = 0.95
TWO_HOUSES = notice(
    "two_houses_bound_nothing",
    "Two houses bound nothing: the interval of their mean rests on one difference, and says little about "
    "the emission of the system.",
)
ONE_HOUSE = msg("One house gives no interval for the factor: its days do not show how much houses differ.")
CUT = msg("An interval is cut off where the emission would be below zero.")


@dataclass(frozen=True)
class Estimate:
    """A mean of independent values. One value has no spread and no interval."""

    mean: float
    count: int
    sd: float | None = None
    interval: tuple[float, float] | None = None

    @property
    def se(self) -> float | None:
        """The standard error of the mean."""
        return None if self.sd is None else self.sd / self.count**0.5


def estimate(values: Sequence[float]) -> Estimate | None:
    """The mean with Student's 95% interval, or nothing without values."""
    if len(values) < 2:
        return Estimate(values[0], 1) if values else None
    mean, sd = statistics.fmean(values), statistics.stdev(values)
    from scipy.special import stdtrit  # slow to load, and only campaigns need it

    half = float(stdtrit(len(values) - 1, (1 + CONFIDENCE) / 2)) * sd / len(values) ** 0.5
    return Estimate(mean, len(values), sd, (mean - half, mean + half))


def from_zero(interval: tuple[float, float] | None) -> tuple[float, float] | None:
    """An interval of an emission for people to read. Student's knows no bound, but an emission does."""
    return interval and (max(0.0, interval[0]), max(0.0, interval[1]))


def pooled_sd(estimates: Sequence[Estimate]) -> float | None:
    """The spread within groups."""
    freedom = sum(each.count - 1 for each in estimates)
    return (
        (sum((each.count - 1) * (each.sd or 0) ** 2 for each in estimates) / freedom) ** 0.5
        if freedom
        else None
    )
