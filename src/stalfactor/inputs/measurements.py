"""Tables with reference days or continuous data."""

from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from stalfactor.errors import InputError, located
from stalfactor.inputs import series
from stalfactor.inputs.cells import slug
from stalfactor.inputs.columns import Column, Table
from stalfactor.inputs.grids import TableOptions
from stalfactor.inputs.scenarios import HUMIDITY, TEMPERATURE, VENTILATION
from stalfactor.inputs.tables import read_table
from stalfactor.schemas.campaign import GASES, Irregularity, MeasuringDay
from stalfactor.schemas.checking import checked

HOUSE = Column("house", "name", "stal locatie")
CATEGORY = Column("category", "text", "categorie diercategorie")
ANIMALS = Column("animals", "number", "dieren aantal_dieren")
DAY_IN_ROUND = Column("day_in_round", "number", "dag_in_ronde dag_in_de_ronde")
_NAMES = (
    HOUSE,
    CATEGORY,
    Column("system", "name", "systeem stalsysteem"),
    Column("treatment", "text", "behandeling"),
)
_NUMBERS = (
    Column("places", "count", "dierplaatsen plaatsen"),
    ANIMALS,
    DAY_IN_ROUND,
    TEMPERATURE,
    HUMIDITY,
    VENTILATION,
    Column(
        "ventilation_m3_h_animal", "number", "ventilatie_m3_h_dier ventilatie_m3_uur_dier debiet_m3_uur_dier"
    ),
    *(
        Column(f"{gas}{where}_{unit}", "number", " ".join(f"{gas}_{word}_{unit}" for word in words))
        for gas in GASES
        for where, words in (("", ("stal", "room")), ("_inlet", ("ingaand", "inlaat", "buiten")))
        for unit in ("ppm", "mg_m3")
    ),
)
COLUMNS = (
    Column("date", "moment", "datum timestamp time tijd tijdstip datetime datum_tijd", required=True),
    *_NAMES,
    *_NUMBERS,
)
_TREATMENTS = {"case": "case", "proef": "case", "control": "control", "controle": "control"}
_LOG_ROWS_A_DAY = 4


@dataclass
class Measurements:
    """What has been read so far. Logs wait by room, because one day may be spread over two files."""

    days: list[MeasuringDay] = field(default_factory=list)
    logs: list[tuple[dict[str, Any], Path, Any]] = field(default_factory=list)  # room, file and frame

    def add(self, path: Path, given: dict[str, Any], mapping: dict[str, str], options: TableOptions) -> None:
        """Read a file. `given` holds the house, category or places for a file that has no such column."""
        mapping = {"date" if key in ("timestamp", "time") else key: name for key, name in mapping.items()}
        table = read_table(path, COLUMNS, options, mapping=mapping)
        if not any(key.startswith("ventilation") for key in table.cells) or not any(
            key.startswith(GASES) for key in table.cells
        ):
            remedy = (
                "Name columns such as ventilation_m3_h and nh3_ppm, or map yours with --map nh3_ppm=HEADER."
            )
            raise InputError("the ventilation or the concentrations are missing", remedy, file=path)
        times = series.moments(table, "date")
        if np.isnat(times).any():
            table.fail(
                int(np.isnat(times).argmax()),
                InputError("the date is missing", "Give one, or remove the line."),
                "date",
            )
        rooms: dict[tuple[Any, ...], list[int]] = defaultdict(list)
        for index, names in enumerate(zip(*(table.values(column.key) for column in _NAMES), strict=True)):
            rooms[names].append(index)
        numbers = {
            column.key: series.numbers(table, column.key) for column in _NUMBERS if column.key in table.cells
        }
        for names, rows in rooms.items():
            room = given | {column.key: name for column, name in zip(_NAMES, names, strict=True) if name}
            if "treatment" in room:
                room["treatment"] = _TREATMENTS.get(slug(str(room["treatment"])), room["treatment"])
            self._add_room(table, room, times[rows], rows, numbers)

    def _add_room(
        self,
        table: Table,
        room: dict[str, Any],
        times: NDArray[np.datetime64],
        rows: list[int],
        numbers: dict[str, Any],
    ) -> None:
        dates, chosen = times.astype("datetime64[D]"), np.array(rows)
        if table.grid.logger or len(np.unique(times)) >= _LOG_ROWS_A_DAY * len(np.unique(dates)):
            from stalfactor.inputs import logs

            frame = logs.frame(times, {name: values[chosen] for name, values in numbers.items()})
            self.logs.append((room, table.path, frame))
            return
        for date, row in zip(dates.tolist(), rows, strict=True):
            values = {key: float(column[row]) for key, column in numbers.items() if not np.isnan(column[row])}
            with located(table.path, table.place(row)):
                self.days.append(self._day({"house": table.path.stem} | room | values | {"date": date}))

    @staticmethod
    def _day(record: dict[str, Any]) -> MeasuringDay:
        for key in ("house", "category", "places"):
            if key not in record:
                raise InputError(
                    f"the {key} cannot be told",
                    f"Give a column '{key}', or --{key}, or the key in the campaign file.",
                )
        return checked(MeasuringDay, record)

    def _completed(self, room: dict[str, Any], path: Path) -> dict[str, Any]:
        """A log takes what it lacks from the reference days of its house."""
        houses = {day.house for day in self.days}
        room = (
            {"house": houses.pop()} if len(houses) == 1 else {} if houses else {"house": path.stem}
        ) | room
        known = (
            day
            for day in self.days
            if day.house == room.get("house") and day.treatment == room.get("treatment", "case")
        )
        day = next(known, None)
        return ({"category": day.category, "places": day.places, "system": day.system} if day else {}) | room

    def finish(self) -> tuple[list[MeasuringDay], list[Irregularity]]:
        """All days, with the logs averaged, and the irregularities of the logs."""
        days = list(self.days)
        irregularities: list[Irregularity] = []
        rooms = defaultdict(list)
        for given, path, frame in self.logs:
            rooms[tuple(sorted(self._completed(given, path).items()))].append((path, frame))
        for key, parts in rooms.items():
            import pandas as pd

            from stalfactor.inputs import logs

            room, (files, frames) = dict(key), zip(*parts, strict=True)
            means, notes = logs.daily_means(pd.concat(frames, ignore_index=True))
            for values in means:
                with located(files[0], str(values["date"])):
                    days.append(self._day(room | values))
            irregularities += [Irregularity(house=room["house"], **note) for note in notes]
        return days, irregularities
