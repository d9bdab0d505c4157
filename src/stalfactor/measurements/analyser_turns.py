"""The arithmetic of an analyser that goes round its sampling points."""

import itertools
from collections.abc import Iterable, Sequence

import numpy as np

from stalfactor.measurements.screening import Mask
from stalfactor.measurements.timelines import Timeline, Times, distinct, local_steps
from stalfactor.plausible.ranges import thresholds
from stalfactor.units import PERCENT, SECONDS_PER_DAY, Array

_IN_TURN = 0.8  # of the visits
_FEWEST_ROUNDS = 4
_LATE = 1.5  # times a long absence; after that a visit was missed


def in_order(times: Times, lines: Times) -> Times:
    """Some lines by their time."""
    return lines[np.argsort(times[lines], kind="stable")]


def held(times: Times, values: Array, own: Times, others: Times) -> Array:
    """For other lines, the nearest value of a point's own lines, if that is near enough."""
    if not (known := in_order(times, own[~np.isnan(values[own])])).size:
        return np.full(len(others), np.nan)
    reach = np.full(known.size, 2.0 * thresholds().point_held)
    wanted = Timeline(times[others], values[others], np.zeros(len(others)))
    return Timeline(times[known], values[known], reach).at(wanted)


def mean_held(times: Times, values: Array, points: Iterable[Times], others: Times) -> Array:
    """The same for the points of one room, which count alike."""
    each = np.ma.masked_invalid([held(times, values, own, others) for own in points])
    return np.ma.filled(each.mean(axis=0), np.nan)


def steps_of(own: Times, every: Times) -> Array:
    """The seconds that each line of a room stands for: its own, and a share of those until the next visit.

    `every` has the distinct times of the analyser. A visit that was missed is a gap, as is a long absence.
    """
    moments = distinct(own)
    rank = np.searchsorted(every, moments)
    steps, leaves = local_steps(every)[rank], np.diff(rank) > 1
    if leaves.any():
        away = (np.diff(moments) - steps[:-1])[leaves].clip(min=0)
        usual, long = np.quantile(away, (0.5, 0.75))  # a round may come by twice, at unequal times
        away = np.append(np.where(away <= _LATE * long, away, usual), usual).clip(max=thresholds().point_away)
        visit = np.cumsum(np.append(False, leaves))
        steps = steps + (away / np.bincount(visit))[visit]
    return steps[np.searchsorted(moments, own)]


def come_in_turn(times: Times, points: Sequence[Mask]) -> bool:
    """Whether labels follow each other in a fixed order, several times a day."""
    lines = in_order(times, np.flatnonzero(np.any(points, axis=0)))
    which, turn = np.argmax(points, axis=0)[lines], len(points)
    starts = np.diff(which, prepend=-1) != 0
    visits, begun = which[starts], times[lines[starts]]
    return bool(
        len(visits) >= _FEWEST_ROUNDS * turn
        and (visits[turn:] == visits[:-turn]).mean() > _IN_TURN
        and np.median(begun[turn:] - begun[:-turn]) <= thresholds().point_away
    )


def share_days(times: Times, first: Times, second: Times) -> bool:
    """Whether two sets of lines have a date in common."""
    return bool(np.isin(distinct(times[first] // SECONDS_PER_DAY), times[second] // SECONDS_PER_DAY).any())


def _differ(times: Times, flows: Array, first: Times, second: Times) -> bool:
    t, days = thresholds(), times[first] // SECONDS_PER_DAY
    first = first[np.isin(days, distinct(times[second] // SECONDS_PER_DAY))]
    if not first.size:
        return False
    own = flows[first]
    apart = own - np.interp(times[first], times[second], flows[second])
    if np.abs(apart).mean() <= abs(own.mean()) * t.own_flow / PERCENT:
        return False
    if (times[first] == times[second][np.searchsorted(times[second], times[first]) % len(second)]).all():
        return True  # one flow cannot have two values at one time
    # The first line of each visit, as those of one visit are not independent.
    visits = np.diff(np.searchsorted(times[second], times[first]), prepend=-1) > 0
    own, apart = own[visits], apart[visits]
    if len(own) < _FEWEST_ROUNDS:
        return True
    noise = np.abs(np.diff(own, 2)).mean() / 2
    is_steady = abs(apart.mean()) > t.own_flow_errors * apart.std() / len(apart) ** 0.5
    return bool(is_steady or np.abs(apart).mean() > t.outlier_ratio * noise)


def flows_differ(times: Times, flows: Array, points: Sequence[Times]) -> bool:
    """Whether the flow changes with the point, by more than one flow would in that time."""
    known = [in_order(times, lines[~np.isnan(flows[lines])]) for lines in points]
    pairs = itertools.pairwise(each for each in known if each.size)
    return any(_differ(times, flows, *pair) for pair in pairs)


def have_own_flows(times: Times, flows: Array, points: Sequence[Times]) -> bool:
    """Whether several points have flow readings that are not plainly those of one meter.

    Rooms are often ventilated alike, so flows that lie close together show nothing. Only the same changing
    values at the same moments do.
    """
    known = [in_order(times, own) for lines in points if (own := lines[~np.isnan(flows[lines])]).size]
    return any(
        not (np.array_equal(times[one], times[other]) and np.array_equal(flows[one], flows[other]))
        or not np.ptp(flows[one])
        for one, other in itertools.pairwise(known)
    )
