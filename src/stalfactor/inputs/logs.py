"""Daily means from continuous data. The rules for irregular data are in docs/measurements.md."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from stalfactor.schemas.campaign import GASES
from stalfactor.units import SECONDS_PER_DAY, SECONDS_PER_HOUR

FLOWS = ("ventilation_m3_h", "ventilation_m3_h_animal")
_CLOCK_HOUR = 2


def _clock_change(times: "pd.Series[Any]", month: int) -> "pd.Series[bool]":
    """The hour that Dutch clocks skip or repeat, on the last Sunday of a month."""
    parts = times.dt
    return (parts.month == month) & (parts.day >= 25) & (parts.day_of_week == 6) & (parts.hour == _CLOCK_HOUR)


def _counts(times: "pd.Series[Any]", kind: str) -> list[dict[str, Any]]:
    by_day = times.dt.normalize().value_counts().sort_index()
    return [
        {"date": day.date(), "kind": kind, "count": int(count)}
        for day, count in zip(pd.DatetimeIndex(by_day.index), by_day, strict=True)
    ]


def _without_repeats(log: pd.DataFrame) -> tuple[pd.DataFrame, list[dict[str, Any]]]:
    """Identical rows count once, differing ones are averaged, and the hour of a clock change counts twice."""
    nth = log.groupby("time").cumcount()
    again = (nth == 1) & _clock_change(log["time"], 10)
    identical = log.duplicated() & ~again
    conflicting = (nth > 0) & ~again & ~identical
    notes = [
        *_counts(log["time"][again], "clock_back"),
        *_counts(log["time"][identical], "identical"),
        *_counts(log["time"][conflicting], "conflicting"),
    ]
    kept = log[~identical].assign(again=again)
    if conflicting.any():
        kept = kept.groupby(["time", "again"], as_index=False).mean()
    return kept, notes


def daily_means(log: pd.DataFrame) -> tuple[list[dict[str, Any]], list[dict[str, Any]]]:
    """The means and the coverage of each day of one room's log, and the irregularities in it."""
    log, notes = _without_repeats(log.sort_values("time", kind="stable", ignore_index=True))
    times, keys = log["time"], [key for key in log.columns if key not in ("time", "again")]
    steps = np.diff(times.drop_duplicates().to_numpy()) / np.timedelta64(1, "s")
    step_s = min(float(np.median(steps)), SECONDS_PER_HOUR) if steps.size else 0.0
    flows = log[[key for key in FLOWS if key in keys]]
    notes += _counts(times[(flows < 0).any(axis=1)], "negative_flow")
    log[flows.columns] = flows.where(flows >= 0)
    flowing = log[flows.columns].notna().any(axis=1)
    usable = {
        gas: flowing & log[own].notna().any(axis=1)
        for gas in GASES
        if (own := [key for key in (f"{gas}_ppm", f"{gas}_mg_m3") if key in keys and log[key].notna().any()])
    }
    complete = pd.DataFrame(usable, index=log.index)
    notes += _counts(times[~complete.all(axis=1)], "missing")

    day = times.dt.normalize()
    means, counts = log[keys].groupby(day).mean(), complete.groupby(day).sum()
    long_days, present = set(day[log["again"]]), set(day[_clock_change(times, 3)])
    days: list[dict[Any, Any]] = []
    for (start, values), covered in zip(
        means.iterrows(), counts.to_dict("records") or [{}] * len(means), strict=True
    ):
        moment = pd.Timestamp(str(start))
        short = moment.month == 3 and moment.day >= 25 and moment.day_of_week == 6 and moment not in present
        if short:
            notes.append({"date": moment.date(), "kind": "clock_forward", "count": 1})
        length_s = SECONDS_PER_DAY + SECONDS_PER_HOUR * ((moment in long_days) - short)
        coverage = {gas: min(100.0, 100 * count * step_s / length_s) for gas, count in covered.items()}
        days.append(values.dropna().to_dict() | {"date": moment.date(), "coverage_pct": coverage})
    return days, notes


def frame(times: NDArray[np.datetime64], columns: dict[str, Any]) -> pd.DataFrame:
    """A log from its timestamps and its columns of numbers."""
    return pd.DataFrame({"time": times, **columns})
