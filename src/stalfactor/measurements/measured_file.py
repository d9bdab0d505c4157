"""One file of measurements: its lines as arrays in the program's units, and the room of each."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, cast

import numpy as np
from pydantic import Field, field_validator

from stalfactor.errors import InputError
from stalfactor.measurements import air_units, line_labels, point_column, sampling_points, screening
from stalfactor.measurements.instrument_headers import Unit, meaning
from stalfactor.measurements.measured_columns import COUNTS, NAMES, PER_PLACE, TREATMENTS, open_table
from stalfactor.measurements.point_roles import Point
from stalfactor.measurements.timelines import Times, distinct, regular_step
from stalfactor.measurements.timestamps import middles, timestamps
from stalfactor.messages import msg, notice
from stalfactor.plausible.ranges import thresholds
from stalfactor.schemas.base import Name, Number, Positive
from stalfactor.schemas.campaign import CONCENTRATIONS, FLOWS, GASES
from stalfactor.schemas.categories import normalise
from stalfactor.schemas.reading import Reading
from stalfactor.tables import number_columns, special_rows
from stalfactor.tables.cells import as_text, is_figure, slug
from stalfactor.tables.columns import Table
from stalfactor.tables.grids import TableOptions
from stalfactor.tables.table_reader import no_levels
from stalfactor.units import PERCENT, SECONDS_PER_DAY, Array

_GIVEN = {"house", "category", "system", "treatment", "places", "fan"}
_LOG_ROWS_A_DAY = 4
_ALWAYS_FORGIVEN = 2  # lines of a short log
_STATISTIC = re.compile(r"(?:^|_)(?:min|max|std|sd|set|setpoint)(?:imum)?(?:_|$)(?<!m3_min)")
NAME_COLUMNS = msg(
    "Name columns such as ventilation_m3_h and nh3_ppm, or map yours with --map nh3_ppm=HEADER."
)
# Columns that give one quantity, the preferred one first.
_TWINS = [FLOWS, *((f"{name}_mg_m3", f"{name}_ppm") for name in CONCENTRATIONS)]

Emptied = tuple[str, str, screening.Mask]  # why, in which column and on which lines values count as missing


class DataFile(TableOptions):
    """A table of measurements, with what it does not say itself."""

    path: str
    house: Name | None = None
    category: Name | None = None
    system: Name | None = None
    treatment: Name | None = None
    places: Positive | None = None
    fan: Name | None = None  # the flows of a room's fans are added up
    inlet_point: Name | None = None  # the sampling point of an analyser that is the inlet
    points: dict[Name, Point] = {}  # by the label of each sampling point
    clock_offset_min: Annotated[Number, Field(ge=-1440, le=1440)] | None = None  # added to every timestamp

    @field_validator("inlet_point", "points", mode="before")
    @classmethod
    def _labels(cls, given: object) -> object:
        """A valve is often known by its number."""
        if isinstance(given, Mapping):
            return {str(label): point for label, point in given.items()}
        return str(given) if type(given) is int else given


@dataclass
class Lines:
    """A file that has been read. `rooms` pairs each room's names with its lines, in order of time."""

    table: Table
    times: Times
    zone: str | None  # None for a clock that the user has set
    columns: dict[str, Array]
    emptied: list[Emptied]
    headers: dict[str, str]
    rooms: list[sampling_points.Room]
    lacking: InputError | None  # on the quantities of which it has only extremes or totals
    analyser: sampling_points.Analyser | None = None

    def is_log(self, chosen: Times) -> bool:
        """Whether lines are continuous data: a logger's, many a day, or at a regular step within a day."""
        times = distinct(self.times[chosen])
        if self.table.grid.logger or len(times) >= _LOG_ROWS_A_DAY * len(distinct(times // SECONDS_PER_DAY)):
            return True
        return 0 < regular_step(times, _LOG_ROWS_A_DAY) <= SECONDS_PER_DAY / 2

    def reading(self) -> Reading:
        """How the file was understood. A column that only repeats another is not used."""
        used = dict(self.headers)
        for first, second in _TWINS:
            both = first in self.columns and second in self.columns
            if both and not (np.isnan(self.columns[first]) & ~np.isnan(self.columns[second])).any():
                del used[second]
        ignored = [each.header for each in self.table.described if each.header not in used.values()]
        return Reading(file=self.table.path.name, used=used, ignored=ignored, remarks=self.table.remarks)


def _treatments(table: Table, houses: list[str | None], times: Array) -> list[str | None]:
    """An empty treatment is that above it if that tells the lines apart better; otherwise it is a case."""
    words = table.values("treatment")
    known = {word: word and TREATMENTS.get(slug(word), word) for word in set(words)}
    labels = [known[word] for word in words]
    if None not in known or len(known) == 1:
        return labels
    starts = {index for index in range(1, len(houses)) if houses[index] != houses[index - 1]}
    if "house" in table.headings and table.headings["treatment"].index < table.headings["house"].index:
        starts = set()
    carried = list(labels)
    for index in range(1, len(labels)):
        carried[index] = labels[index] or (None if index in starts else carried[index - 1])
    plain, filled = (
        len(set(zip(houses, (label or "case" for label in each), times.tolist(), strict=True)))
        for each in (labels, carried)
    )
    header, empty = (
        table.headers["treatment"],
        [line for line, label in zip(table.lines, labels, strict=True) if not label],
    )
    if filled > plain or (
        filled == plain and special_rows.written_once([label or "" for label in labels], starts)
    ):
        table.tell(
            notice(
                "label_carried_down",
                "An empty cell under '{header}' takes the label above it.",
                header=header,
            ),
            empty,
        )
        return carried
    text = notice(
        "empty_treatment_is_case", "An empty cell under '{header}' is taken as a case room.", header=header
    )
    table.tell(text, empty, doubt="case" in known.values())
    return labels


def _tell_overruled(table: Table, given: dict[str, Any], values: dict[str, set[Any]]) -> None:
    def plain(key: str, value: Any) -> Any:
        if key == "places":
            return value
        return normalise(value) if key == "category" else TREATMENTS.get(slug(value), slug(value))

    for key in given.keys() & values.keys():
        if {plain(key, value) for value in values[key] if value} - {plain(key, given[key])}:
            text = notice(
                "column_overrules_option",
                "'{header}' differs from the {key} given for the file ({value}); the column is used.",
                header=table.headers[key],
                key=key,
                value=format(given[key], "g" if key == "places" else ""),
            )
            table.tell(text, doubt=True)


def _tell_other_fans(table: Table, columns: dict[str, Array]) -> None:
    for header in table.unclaimed() if columns.keys() & FLOWS else ():
        found = meaning(header, "ventilation")
        if found and found.unit and not _STATISTIC.search(slug(header)):
            text = notice(
                "flow_column_unused",
                "'{header}' also holds a flow, and is not used. If the room has several fans, add them up in "
                "one column.",
                header=header,
            )
            table.tell(text, doubt=True)


def _only_summarised(table: Table, units: dict[str, tuple[str, Unit]]) -> InputError | None:
    """Warn of the quantities of which a logger gives no level. The error is for a room that needs them."""
    had = {found.quantity for key in units if (found := meaning(key))}
    lacking = [
        each
        for each in table.summaries
        if (found := meaning(each.text)) and found.quantity not in {*had, "temperature"}
    ]
    if not lacking:
        return None
    error = no_levels(lacking, table.path)
    table.tell(error.coded_problem.then(error.remedy, separator=". "), doubt=True)
    return error


def _times(table: Table, seconds: Array, keys: Iterable[str]) -> Times:
    """The time of each line. A logger stamps a mean when its interval ends (CR300 manual, §16.5.1.2)."""
    times, known = np.nan_to_num(seconds).astype(np.int64), ~np.isnan(seconds)
    if known.any() and any(table.headings[key].processing.casefold() == "avg" for key in keys):
        times[known] = middles(times[known])
        text = notice(
            "timestamps_end_intervals",
            "The logger stamps a mean at the end of its interval, so each line counts at the middle of that.",
        )
        table.tell(text)
    return times


def _below_detection(table: Table, key: str) -> Array | float:
    """Take the sign off cells such as <0.5, and give the share at which each cell counts."""
    store = table.cells[key]
    try:
        if "<" not in "".join(cast(list[str], store)):
            return 1.0
    except TypeError:
        pass
    bare = {cell: as_text(cell)[1:] for cell in set(store) if as_text(cell).startswith("<")}
    if not (bare := {cell: limit for cell, limit in bare.items() if is_figure(limit)}):
        return 1.0
    below, share = np.array([cell in bare for cell in store]), thresholds().below_detection
    table.cells[key] = [bare.get(cell, cell) for cell in store]
    text = notice(
        "below_detection_limit",
        "a value below the detection limit in '{header}' counts as {share:g}% of that limit.",
        header=table.headers[key],
        share=share,
    )
    table.tell(text, np.array(table.lines)[below].tolist(), doubt=True)
    return np.where(below, share / PERCENT, 1.0)


def _numbers(table: Table, units: dict[str, tuple[str, Unit]]) -> tuple[dict[str, Array], list[Emptied]]:
    columns, emptied = {}, []
    shares = {key: _below_detection(table, own) for key, (own, _) in units.items() if key.startswith(GASES)}
    for key, (own, unit) in units.items():
        values = number_columns.numbers(table, own)
        if (codes := screening.coded(values, key in (column.key for column in COUNTS))).any():
            emptied.append(("code", key, codes))
            text = notice(
                "missing_value_code",
                "a missing-value code in '{header}' counts as missing.",
                header=table.headers[own],
            )
            table.tell(text, np.array(table.lines)[codes].tolist(), doubt=True)
        columns[key] = np.where(codes, np.nan, values) * shares.get(key, 1) * unit.factor + unit.offset
    for key in (key for key, (_, unit) in units.items() if unit.normal):
        columns[key] *= air_units.expansion(columns.get("temperature_c")) ** (
            -1 if key.startswith(GASES) else 1
        )
    return columns, emptied


def _forgive(lines: Lines) -> None:
    """A log may have a few unreadable lines. A reference day is too precious to pass over."""
    if not (table := lines.table).problems:
        return
    logged = {lines.is_log(chosen) for _, chosen in lines.rooms if chosen.size > 1} == {True}
    share = max(thresholds().unreadable_lines / PERCENT, _ALWAYS_FORGIVEN / len(table.lines))
    if table.forgive(share if logged else 0):
        table.remarks[-1] = table.remarks[-1].changed(weight="doubt")


def _rooms(table: Table, names: dict[str, list[str | None]]) -> Iterator[tuple[dict[str, Any], Times]]:
    """The names of each room with its readable lines."""
    by_room: dict[tuple[str | None, ...], list[int]] = defaultdict(list)
    if any(map(any, names.values())):
        for index, room in enumerate(zip(*names.values(), strict=True)):
            by_room[room].append(index)
    else:
        by_room[()] = list(range(len(table.lines)))
    readable = np.ones(len(table.lines), bool)
    readable[list(table.problems)] = False
    for room, own in by_room.items():
        if (lines := np.asarray(own)[readable[own]]).size:
            yield {key: name for key, name in zip(names, room, strict=False) if name}, lines


def read_lines(path: Path, file: DataFile) -> Lines:
    """Read a file of reference days or continuous data."""
    table, units = open_table(path, file)
    seconds, time_keys, zone = timestamps(table)
    lacking = _only_summarised(table, units)
    if not units.keys() - {"places"}:
        raise lacking or InputError(
            notice("no_measured_columns", "the ventilation or the concentrations are missing"), NAME_COLUMNS
        )
    for index in np.flatnonzero(np.isnan(seconds)).tolist():
        table.fail(
            index,
            InputError(
                notice("line_without_date", "the date is missing"), msg("Give one, or remove the line.")
            ),
            time_keys[0],
        )
    columns, emptied = _numbers(table, units)
    names = {column.key: table.values(column.key) for column in NAMES}
    if "treatment" in table.cells:
        names["treatment"] = _treatments(table, names["house"], seconds)
    given = file.model_dump(include=_GIVEN, exclude_none=True)
    seen = {key: set(values) for key, values in names.items() if key in table.cells}
    if "places" in columns:
        seen["places"] = set(np.unique(columns["places"][~np.isnan(columns["places"])]).tolist())
    _tell_overruled(table, given, seen)
    _tell_other_fans(table, columns)
    if "treatment" in given:
        given["treatment"] = TREATMENTS.get(slug(given["treatment"]), given["treatment"])
    times = _times(table, seconds + 60 * (file.clock_offset_min or 0), (own for own, _ in units.values()))
    flowing = _rooms(table, names) if table.others and columns.keys() & {*FLOWS, PER_PLACE} else ()
    fans = next(filter(None, (line_labels.fans(table, times, own) for _, own in flowing)), None)
    if fans:
        names["fan"] = fans[1]
        del table.others[fans[0]]
    rooms = [(given | room, own[np.argsort(times[own], kind="stable")]) for room, own in _rooms(table, names)]
    headers = {key: table.headers[key] for key in (*time_keys, *names) if key in table.cells}
    headers |= {key: table.headers[own] for key, (own, _) in units.items()}
    clock = zone if file.clock_offset_min is None else None
    lines = Lines(table, times, clock, columns, emptied, headers, rooms, lacking)
    _forgive(lines)
    if fans:
        headers["fan"] = fans[0]
    if any(lines.is_log(chosen) for _, chosen in rooms):
        emptied += [("marked", *each) for each in line_labels.leave_out_states(table, columns, file.points)]
    lines.analyser = point_column.find(table, times, columns, file.points, file.inlet_point)
    if lines.analyser and rooms:
        lines.rooms = lines.analyser.split(rooms)
        headers["point"] = lines.analyser.header
        headers |= {new: headers[key] for new, key in lines.analyser.moved.items()}
    return lines
