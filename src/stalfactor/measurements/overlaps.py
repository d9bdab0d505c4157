"""Lines of one quantity that cover the same time: several fans, several sensors, or one download twice."""

import itertools
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from stalfactor.errors import InputError
from stalfactor.measurements.screening import Log, Mask
from stalfactor.measurements.timelines import Timeline, in_changing_hour
from stalfactor.messages import msg, notice
from stalfactor.plausible.ranges import thresholds
from stalfactor.schemas.campaign import CONCENTRATIONS, FLOWS
from stalfactor.units import PERCENT, SECONDS_PER_HOUR

_GASES = {f"{name}_{unit}" for name in CONCENTRATIONS for unit in ("ppm", "mg_m3")}
_LONGEST_TURN = 12  # lines
_SAMPLE = 5_000
_FAN_REMEDY = msg(
    "If they are different fans, give each its fan in a campaign file, and they are added up. "
    "If they are different rooms, give each its house. Otherwise leave one out."
)
_POINT_REMEDY = msg(
    "If one is the inlet, say so in its header, as in NH3 inlet (ppm). "
    "If they are different rooms, give each its house."
)


def _during(lines: Timeline, other: Timeline) -> tuple[Mask, Mask]:
    """The lines that lie within the other's record, and those that it repeats to the letter."""
    within = (lines.times >= other.times[0]) & (lines.times <= other.times[-1])
    if not within.any():
        return within, within
    within &= ~np.isnan(other.at(lines)) & ~in_changing_hour(lines.times, 10)
    at = np.searchsorted(other.times, lines.times).clip(max=len(other.times) - 1)
    return within, within & (other.times[at] == lines.times) & (other.values[at] == lines.values)


def _compare(first: tuple[Log, Timeline], second: tuple[Log, Timeline], key: str) -> None:
    (log, lines), (other_log, other) = sorted((first, second), key=lambda each: len(each[1].times))
    within, repeated = _during(lines, other)
    both = notice(
        "logs_overlap",
        "{first} and {second} both give '{column}' for the same time",
        first=log.path.name,
        second=other_log.path.name,
        column=log.headers[key],
    )
    if (differing := within & ~repeated).sum() < 2:
        twins = len(lines.times) == len(other.times) and np.array_equal(lines.times, other.times)
        if twins and key in FLOWS and not _GASES & log.columns.keys():
            raise InputError(both, _FAN_REMEDY)
        return
    low, high = sorted((lines.values[differing].mean(), other.at(lines)[differing].mean()))
    apart = "inlet" not in key and high > thresholds().sensor_slope * low
    if differing.mean() > 0.5 and (key in FLOWS or apart):
        raise InputError(both, _FAN_REMEDY if key in FLOWS else _POINT_REMEDY)
    remedy = _FAN_REMEDY if key in FLOWS else _POINT_REMEDY
    log.doubt_at(
        key,
        lines.times[differing],
        notice("overlapping_logs_averaged", "{both}, and are averaged. {remedy}", both=both, remedy=remedy),
    )


def check_files(logs: Sequence[Log]) -> None:
    """Refuse the files of a room that cannot be averaged, and warn of those that are."""
    for key in (*FLOWS, *sorted(_GASES)):
        holders = [log for log in logs if key in log.columns]
        columns = [(log, log.timeline(key)) for log in holders] if len(holders) > 1 else []
        for first, second in itertools.combinations([each for each in columns if each[1].times.size], 2):
            if key in _GASES and first[0].path == second[0].path:
                continue  # the lines of its fans
            if first[0].room.get("fan") == second[0].room.get("fan") or key in _GASES:
                _compare(first, second, key)


def check_turns(log: Log) -> None:
    """Warn of lines that resemble those some lines on far more than their neighbours, or all come twice."""
    for key in (*FLOWS, "nh3_ppm", "nh3_mg_m3"):
        known = np.flatnonzero(~np.isnan(log.columns.get(key, np.empty(0))))[:_SAMPLE]
        if known.size < 2 * _LONGEST_TURN:
            continue
        values, times = log.columns[key][known], log.times[known]
        jump, t = np.abs(np.diff(values)).mean(), thresholds()
        turns = (
            "point" not in log.headers
            and jump > values.mean() * t.contradiction / PERCENT
            and any(
                np.abs(values[turn:] - values[:-turn]).mean() * t.outlier_ratio < jump
                for turn in range(2, _LONGEST_TURN + 1)
                if np.median(times[turn:] - times[:-turn]) <= 3 * SECONDS_PER_HOUR
            )
        )
        doubled = key in FLOWS and (np.diff(times) == 0).mean() > 0.4
        if doubled or (turns and (key not in FLOWS or values.min() > 0)):  # a fan on a timer takes turns too
            text = notice(
                "alternating_lines_averaged",
                "The lines of '{column}' seem to come from several fans or sampling points in turn, and are "
                "averaged. Tell them apart in a column 'fan' or 'point'.",
                column=log.headers[key],
            )
            log.warn(text)
            return


def with_fans_added(logs: Sequence[Log]) -> list[Log]:
    """The logs of a room, in which one holds the sum of its fans at the times that all have a value."""
    logs = list(logs)
    for key in FLOWS:
        fans = defaultdict(list)
        for log in (log for log in logs if key in log.columns):
            fans[log.room.get("fan")].append(log)
        if len(fans) < 2:
            continue
        first = next(iter(fans.values()))[0]
        if None in fans:
            problem = notice("file_without_fan", "other files name their fan, and this one does not")
            raise InputError(problem, msg("Give it its fan too, or leave it out."), file=fans[None][0].path)
        parts = [Timeline.joined([log.timeline(key) for log in own])[0] for own in fans.values()]
        finest = max(parts, key=lambda each: len(each.times))
        values = np.array([each.at(finest) if each.times.size else finest.values * np.nan for each in parts])
        total = np.where((values < 0).any(axis=0), values.min(axis=0), values.sum(axis=0))
        for log in itertools.chain(*fans.values()):
            del log.columns[key]
        steps = None if first.steps is None else finest.steps
        logs.append(replace(first, times=finest.times, columns={key: total}, events=[], steps=steps))
        first.note(
            notice(
                "fans_added_up", "The flows of the fans {fans} are added up.", fans=", ".join(map(str, fans))
            )
        )
    return logs
