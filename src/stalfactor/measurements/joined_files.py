"""The files of a campaign together: reference days, and logs that are joined by room and averaged by day."""

import itertools
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from stalfactor.errors import InputError, located
from stalfactor.measurements import overlaps, point_column, screening
from stalfactor.measurements.daily_means import RoomLog, by_date, date_of
from stalfactor.measurements.instrument_headers import meaning
from stalfactor.measurements.measured_columns import PER_PLACE
from stalfactor.measurements.measured_file import NAME_COLUMNS, DataFile, Lines, read_lines
from stalfactor.measurements.screening import Log
from stalfactor.measurements.timelines import Times
from stalfactor.messages import Notice, joined, msg, notice
from stalfactor.plausible.range_checks import judge
from stalfactor.schemas.campaign import FLOWS, GASES, Irregularity, MeasuringDay
from stalfactor.schemas.categories import normalise
from stalfactor.schemas.checking import checked
from stalfactor.schemas.reading import Reading, Remark
from stalfactor.tables.columns import remark
from stalfactor.units import SECONDS_PER_DAY

_IN_ROOM = {f"{gas}_{unit}" for gas in GASES for unit in ("ppm", "mg_m3")}
_ANY_FLOW = {*FLOWS, PER_PLACE}
RoomKey = tuple[str, str]


@dataclass
class _Reference:
    """A reference day that waits for what another file may add to it."""

    record: dict[str, Any]
    path: Path
    place: str
    has_flow: bool  # whether its table has that column


def _key(room: dict[str, Any]) -> RoomKey:
    return room["house"], room.get("treatment", "case")


def _day(record: dict[str, Any]) -> MeasuringDay:
    for key in ("house", "category", "places"):
        if key not in record:
            raise InputError(
                notice("room_not_described", "the {key} cannot be told", key=key),
                msg("Give a column '{key}', or --{key}, or the key in the campaign file.", key=key),
            )
    if PER_PLACE in record:
        record = {FLOWS[0]: record.pop(PER_PLACE) * record["places"]} | record
    if "temperature_c" in record and (found := judge("temperature", [record["temperature_c"]])):
        found.refuse_impossible("temperature_c")
    return checked(MeasuringDay, record)


@dataclass
class Measurements:
    """What has been read so far. Logs wait by room, because one day may be spread over several files."""

    references: list[_Reference] = field(default_factory=list)
    logs: list[Log] = field(default_factory=list)
    irregularities: list[Irregularity] = field(default_factory=list)
    readings: list[tuple[Reading, list[Remark]]] = field(default_factory=list)
    lacking: list[InputError] = field(default_factory=list)  # on columns that are no levels
    points: dict[Path, list[str]] = field(default_factory=dict)  # the labels of each file's sampling points
    questions: list[Notice] = field(default_factory=list)
    merged: list[tuple[list[str], str | None]] = field(default_factory=list)  # unassigned points; their house
    of_flows: dict[Path, dict[str, list[str]]] = field(default_factory=dict)  # unused labels beside flows

    def add(self, path: Path, file: DataFile) -> None:
        """Read a file."""
        with located(path):
            lines = read_lines(path, file)
        self.readings.append((lines.reading(), lines.table.remarks))
        self.lacking += filter(None, [lines.lacking])
        analyser = lines.analyser
        self.points[path] = list(analyser.labels) if analyser else []
        if analyser and analyser.question:
            self.questions.append(analyser.question.at(path.name))
        if analyser:
            self.merged.append((list(dict.fromkeys(analyser.merged)), file.house))
        elif _ANY_FLOW & lines.columns.keys() and not _IN_ROOM & lines.columns.keys():
            self.of_flows[path] = point_column.unused_labels(lines.table)
        for room, chosen in lines.rooms:
            coded = [
                (kind, lines.headers[key], lines.times[chosen[met[chosen]]])
                for kind, key, met in lines.emptied
            ]
            # A table without concentrations only adds to the days of others, as a log does.
            if lines.is_log(chosen) or not _IN_ROOM & lines.columns.keys():
                columns = {key: values[chosen] for key, values in lines.columns.items()}
                own = (dict(lines.headers), lines.zone, lines.table.remarks, coded)
                steps = None if not analyser or analyser.steps is None else analyser.steps[chosen]
                self.logs.append(Log(path, room, lines.times[chosen], columns, *own, steps))
            else:
                if room.pop("fan", None):
                    raise InputError(
                        notice("reference_days_by_fan", "the fans of reference days are not added up"),
                        msg("Give one line for each day, with the sum of its fans."),
                        file=path,
                    )
                room = {"house": path.stem} | room
                self._add_days(lines, room, chosen)
                self._note(room, coded)

    def _add_days(self, lines: Lines, room: dict[str, Any], chosen: Times) -> None:
        table, has_flow = lines.table, bool(_ANY_FLOW & lines.columns.keys())
        for row in sorted(chosen.tolist()):
            values = {key: float(each[row]) for key, each in lines.columns.items() if not np.isnan(each[row])}
            date = date_of(int(lines.times[row]) // SECONDS_PER_DAY)
            self.references.append(
                _Reference(room | values | {"date": date}, table.path, table.place(row), has_flow)
            )

    def _note(self, room: dict[str, Any], events: list[tuple[str, str, Times]]) -> None:
        named = {"house": room["house"], "treatment": "control" if _key(room)[1] == "control" else "case"}
        self.irregularities += [Irregularity.model_validate({**named, **note}) for note in by_date(events)]

    def _unpaired(self, path: Path, has_gas: bool) -> InputError:
        if self.lacking:
            return next((each for each in self.lacking if each.file == str(path)), self.lacking[0])
        problem = (
            notice("ventilation_missing", "the ventilation is missing")
            if has_gas
            else notice("concentrations_missing", "the concentrations are missing")
        )
        other = msg("If it is in another file, name both, and give them the same --house.")
        return InputError(problem, joined(" ", NAME_COLUMNS, other), file=path)

    def _house_of(self, log: Log) -> str:
        """A log without a house is of the only house of the reference days, or of its other half."""
        houses = {each.record["house"] for each in self.references}
        whole = all(_IN_ROOM & each.columns.keys() and _ANY_FLOW & each.columns.keys() for each in self.logs)
        if not houses and whole:
            return log.path.stem
        houses = houses or {
            each.room.get("house", each.path.stem)
            for each in self.logs
            if "house" in each.room or _IN_ROOM & each.columns.keys()
        }
        if len(houses) > 1:
            remedy = msg("Give a column '{key}', or --{key}, or the key in the campaign file.", key="house")
            raise InputError(
                notice("room_not_described", "the {key} cannot be told", key="house"), remedy, file=log.path
            )
        return str(next(iter(houses), log.path.stem))

    def _room(self, key: RoomKey, own: list[Log]) -> dict[str, Any]:
        """What its logs say of a room, and what they lack from its reference days."""
        known = next((each.record for each in self.references if _key(each.record) == key), {})
        room: dict[str, Any] = {
            name: known[name] for name in ("category", "places", "system") if name in known
        }
        for name, tidy in (("category", normalise), ("system", str)):
            if len({tidy(log.room[name]) for log in own if name in log.room}) > 1:
                raise InputError(
                    notice("house_with_several_systems", "the house has more than one category or system"),
                    msg("Give each room its own name."),
                    place=msg("house {house}", house=key[0]),
                )
        for log in own:
            room |= log.room
        room.pop("fan", None)
        return room | {"house": key[0]}

    @staticmethod
    def _joined(room: dict[str, Any], own: list[Log]) -> RoomLog:
        sizes = {log.room["places"] for log in own if "places" in log.room}
        counted = [log.columns["places"] for log in own if "places" in log.columns]
        counts = np.concatenate([each[each > 0] for each in counted]) if counted else np.empty(0)
        usual = float(np.median(counts)) if counts.size else room.get("places")
        whole = {log.path for log in own if "places" in log.columns}

        def places_of(log: Log) -> float | None:
            return usual if log.path in whole else log.room.get("places", usual)

        for log in own:
            places = places_of(log)
            if len(sizes) > 1 and places:
                log.columns.setdefault("places", np.full(len(log.times), float(places)))
            if PER_PLACE in log.columns and places:
                log.columns.setdefault(FLOWS[0], log.columns.pop(PER_PLACE) * places)
                log.headers.setdefault(FLOWS[0], log.headers[PER_PLACE])
            overlaps.check_turns(log)
        overlaps.check_files(own)
        own = overlaps.with_fans_added(own)
        for log in own:
            screening.screen(log, normalise(room.get("category", "")), places_of(log))
        if len(zones := {log.zone for log in own}) > 1 and None not in zones:
            own[0].warn(
                notice(
                    "time_zones_differ",
                    "The files of this room show different time zones, and are joined as their clocks read. "
                    "Set clock_offset_min for one of them in a campaign file.",
                )
            )
        return RoomLog(own)

    def _tell_unused_gases(self) -> None:
        """A gas that no column gives, although a header names it."""
        used = {key[:3] for reading, _ in self.readings for key in reading.used}
        for reading, remarks in self.readings:
            summarised = any(Path(each.file).name == reading.file for each in self.lacking)
            for header in reading.ignored:
                said = meaning(header)
                if said and said.quantity in GASES and said.quantity not in used and not summarised:
                    used.add(said.quantity)
                    text = notice(
                        "gas_column_unused",
                        "'{header}' is not understood, so there is no result for this gas. Name it with "
                        "--map {gas}_ppm=HEADER.",
                        header=header,
                        gas=said.quantity,
                    )
                    remarks.append(remark(text, doubt=True))

    def finish(self) -> tuple[list[MeasuringDay], list[Reading]]:
        """The days of a campaign, and how its files were read. This also completes `irregularities`."""
        for (points, house), (path, labels) in itertools.product(self.merged, self.of_flows.items()):
            with located(path):
                point_column.refuse_merged(points, labels, house)
        rooms = defaultdict(list)
        for log in self.logs:
            rooms[_key({"house": log.room.get("house") or self._house_of(log)} | log.room)].append(log)
        logged, lent = [], {}
        for key, own in rooms.items():
            room, columns = self._room(key, own), {name for log in own for name in log.columns}
            has_days = any(_key(each.record) == key for each in self.references)
            if not (_ANY_FLOW & columns if _IN_ROOM & columns else has_days):
                raise self._unpaired(own[0].path, bool(_IN_ROOM & columns))
            joined = self._joined(room, own)
            for values in joined.daily_means():
                with located(own[0].path, str(values["date"])):
                    logged.append(_day(room | values))
            if has_days:
                lent[key] = joined.beside_gases(), not _IN_ROOM & columns
            self._note(room, joined.events)
        days = []
        for each in self.references:
            by_date, only_adds = lent.get(_key(each.record), ({}, False))
            if not each.has_flow and not any(_ANY_FLOW & values.keys() for values in by_date.values()):
                raise self._unpaired(each.path, has_gas=True)
            added = by_date.get(each.record["date"], {}) if only_adds or not each.has_flow else {}
            if _ANY_FLOW & each.record.keys():
                added = {key: value for key, value in added.items() if key not in _ANY_FLOW}
            with located(each.path, each.place):
                days.append(_day(added | each.record))
        if not days and not logged:
            raise self._unpaired(self.logs[0].path, has_gas=False)
        self._tell_unused_gases()
        readings = [reading.changed(remarks=remarks) for reading, remarks in self.readings]
        return days + logged, readings
