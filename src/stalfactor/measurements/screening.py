"""Values in a table of measurements that are no measurements: missing-value codes and impossible lines."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from stalfactor.errors import located
from stalfactor.measurements.timelines import Timeline, Times, local_steps
from stalfactor.messages import Notice, msg, notice
from stalfactor.plausible.range_checks import Finding, judge, shown
from stalfactor.plausible.ranges import codes, quantities, thresholds
from stalfactor.schemas.campaign import CONCENTRATIONS, FLOWS
from stalfactor.schemas.reading import Remark
from stalfactor.tables.columns import remark
from stalfactor.units import PERCENT, Array

Mask = NDArray[np.bool_]
_MOVING = 10  # so many different values show that a column moves, and so many equal ones that it does not
_QUANTITIES = {
    "temperature_c": "temperature",
    "relative_humidity_pct": "humidity",
    "animals": "stocking",
    **dict.fromkeys(FLOWS, "ventilation"),
    # For a single line, mg/m³ is near enough to ppm.
    **{f"{name}_{unit}": quantity for name, quantity in CONCENTRATIONS.items() for unit in ("ppm", "mg_m3")},
}


@dataclass
class Log:
    """The lines of one room in one file. `events` holds the kind, column and times of what was met."""

    path: Path
    room: dict[str, Any]
    times: Times
    columns: dict[str, Array]
    headers: dict[str, str]
    zone: str | None
    remarks: list[Remark]  # those of its file
    events: list[tuple[str, str, Times]] = field(default_factory=list)
    steps: Array | None = None  # the seconds that each line stands for, if its times do not tell

    def timeline(self, key: str) -> Timeline:
        """The lines that have a value in a column."""
        return Timeline.of(self.times, self.columns[key], self.steps)

    def warn(self, text: Notice) -> None:
        """Warn of the file as a whole."""
        self.remarks.append(remark(text, doubt=True))

    def note(self, text: Notice) -> None:
        """Tell of the file as a whole."""
        self.remarks.append(remark(text))

    def drop(self, key: str, lines: Mask, kind: str, text: Notice) -> None:
        """Count some values as missing, and say so."""
        self.columns[key] = np.where(lines, np.nan, self.columns[key])
        self.events.append((kind, self.headers[key], self.times[lines]))
        self.doubt(key, lines, text)

    def doubt(self, key: str, lines: Mask, text: Notice) -> None:
        """Warn of some lines of a column."""
        self.doubt_at(key, self.times[lines], text)

    def doubt_at(self, key: str, times: Times, text: Notice) -> None:
        """Warn of a column at some times."""
        place = msg(
            "column '{column}', {count:,} line(s) from {first}",
            column=self.headers[key],
            count=len(times),
            first=str(np.datetime64(int(times[0]), "s").astype("datetime64[m]")).replace("T", " "),
        )
        self.remarks.append(remark(text, place, doubt=True))


def coded(values: Array, is_count: bool) -> Mask:
    """Where a column has a missing-value code. A count may really be 7999, if other counts are near that."""
    always = [code for code in codes("missing") if code < 0 or not is_count]
    found: Mask = np.isinf(values) | np.isin(values, always)
    lone = [code for code in (*codes("missing"), *codes("lone")) if code not in always]
    for code in np.unique(values[np.isin(values, lone)]):
        others = values[~found & ~np.isnan(values) & (values != code)]
        if others.size and np.abs(others / code - 1).min() > thresholds().code_apart / PERCENT:
            found |= values == code
    return found


def _out_of_range(log: Log, key: str, category: str | None, places: float | None) -> None:
    """A few impossible lines count as missing; a column that is mostly impossible is refused."""
    values, name = log.columns[key], _QUANTITIES[key]
    if key in ("ventilation_m3_h", "animals"):
        if not places:
            return
        values = values / places
    least, most = quantities()[name].bounds("possible", category)
    half = np.count_nonzero(~np.isnan(values)) / 2

    def worst(lines: Mask) -> Finding | None:
        return judge(name, [float(values[lines].min()), float(values[lines].max())], category)

    impossible = (values > most) | (values < (0 if key in FLOWS else least))  # a fan may turn slowly
    if impossible.any() and (found := worst(impossible)):
        if impossible.sum() > half:
            with located(log.path):
                found.refuse_impossible(msg("column '{column}'", column=log.headers[key]))
        text = notice(
            "impossible_values_dropped",
            "{problem}. They count as missing. {slip}",
            problem=found.problem,
            slip=found.slip,
        )
        log.drop(key, impossible, "impossible", text)
    # Where most lines are unlikely, the daily means say so.
    unlikely = ~impossible & (values > quantities()[name].bounds("likely", category)[1])
    unlikely |= name.endswith("_room") & (values == 0)
    if 0 < unlikely.sum() <= half and (found := worst(unlikely)):
        log.doubt(
            key,
            unlikely,
            notice(
                "unlikely_lines_kept",
                "{problem}. They are kept. {slip}",
                problem=found.problem,
                slip=found.slip,
            ),
        )


def _stops(log: Log, key: str) -> None:
    """A long stop is a gap in the record, or an empty room. A short one is a fan on a timer."""
    values = log.columns[key]
    if (values < 0).any():
        log.drop(
            key,
            values < 0,
            "negative_flow",
            notice("negative_flow_dropped", "negative ventilation counts as missing."),
        )
    known = np.flatnonzero(~np.isnan(log.columns[key]))
    if not (still := log.columns[key][known] == 0).any():
        return
    runs = np.cumsum(~still)
    seconds = np.bincount(runs, still * local_steps(log.times[known]))
    long = np.zeros(len(values), bool)
    long[known] = still & (seconds[runs] >= thresholds().long_stop)
    if long.any():
        log.drop(
            key,
            long,
            "no_flow",
            notice("ventilation_stop_dropped", "there is no flow for a long time, which counts as missing."),
        )


def _spikes(log: Log, key: str) -> None:
    """Lone lines far above both their neighbours may be real, so they are kept, but not in silence."""
    t, known = thresholds(), np.flatnonzero(log.columns[key] > 0)
    if (values := log.columns[key][known]).size < 3:
        return
    around = np.maximum(np.append(values[1], values[:-1]), np.append(values[1:], values[-2]))
    lone = values > t.outlier_ratio * around
    excess = float((values - around)[lone].sum())
    if (raised := PERCENT * excess / (values.sum() - excess)) > t.spikes:
        lines = np.zeros(len(log.times), bool)
        lines[known[lone]] = True
        text = notice(
            "lone_peaks_kept",
            "lone peaks raise the mean of the column by {raised:,g}%. They are kept; if they are faults, "
            "empty those cells.",
            raised=shown(raised, 2),
        )
        log.events.append(("spike", log.headers[key], log.times[lines]))
        log.doubt(key, lines, text)


def _plateaus(log: Log, key: str) -> None:
    """One value again and again in a column that otherwise moves: a code, a ceiling or a stuck sensor."""
    t, known = thresholds(), np.flatnonzero(log.columns[key] > 0)
    values = log.columns[key][known]
    levels, counts = np.unique(values, return_counts=True)
    if levels.size < _MOVING:
        return
    top = log.columns[key] == levels[-1]
    if counts[-1] >= _MOVING and levels[-1] * (1 - t.code_apart / PERCENT) > levels[-2]:
        text = notice(
            "missing_value_code",
            "{value:,g} recurs far above all other values, and is taken as a missing-value code.",
            value=float(levels[-1]),
        )
        log.drop(key, top, "code", text)
        _plateaus(log, key)
        return
    starts = np.flatnonzero(np.diff(values, prepend=np.nan) != 0)
    lengths = np.diff(starts, append=len(values))
    seconds = log.times[known[starts + lengths - 1]] - log.times[known[starts]]
    still = (lengths >= _MOVING) & (seconds >= t.stuck_sensor)
    ceiling = counts[-1] >= max(_MOVING, t.ceiling * counts[-4:-1].max())
    at_top = values[starts] == levels[-1]
    if ceiling and (at_top.sum() > 1 or not still[at_top].any()):
        text = notice(
            "sensor_at_ceiling",
            "the values go no higher than {value:,g}. If the sensor's range ends there, the emission is "
            "too low.",
            value=float(levels[-1]),
        )
        log.events.append(("ceiling", log.headers[key], log.times[top]))
        log.doubt(key, top, text)
        still &= ~at_top
    # A coarse sensor often repeats itself, so a run must be far longer than its usual one.
    if still.any() and not still.all():
        still &= lengths >= _MOVING * np.median(lengths[~still])
        lines = np.zeros(len(log.times), bool)
        lines[known] = np.repeat(still, lengths)
        if lines.any():
            log.drop(
                key,
                lines,
                "stuck",
                notice("stuck_values_dropped", "the value stands still for hours, which counts as missing."),
            )


def screen(log: Log, category: str | None, places: float | None) -> None:
    """Take out of a log what cannot be a measurement."""
    for key in log.columns:
        if key in FLOWS:
            _stops(log, key)
        if _QUANTITIES.get(key, "").endswith("_room"):
            _plateaus(log, key)
        if key in _QUANTITIES:
            _out_of_range(log, key, category, places)
        if key in (*FLOWS, "nh3_ppm", "nh3_mg_m3"):
            _spikes(log, key)
