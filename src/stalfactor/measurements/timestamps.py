"""The time of each line of a log, from the columns in which instruments write it."""

import datetime as dt
import itertools
import re
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from stalfactor.errors import InputError
from stalfactor.measurements import date_order
from stalfactor.measurements.timelines import Times, distinct, local_steps
from stalfactor.messages import msg, notice
from stalfactor.tables import cells
from stalfactor.tables.cells import Cell, slug
from stalfactor.tables.columns import Table
from stalfactor.tables.headers import Heading
from stalfactor.tables.number_columns import spread
from stalfactor.units import SECONDS_PER_DAY, SECONDS_PER_HOUR, Array

_EPOCH = re.compile(r"\d{9,10}(?:[.,]\d+)?|\d{12,13}|1\.\d{7,}[eE]\+?0?9", re.ASCII)
_ZONE = re.compile(r":\d\d(?:[.,]\d+)? ?(z|utc|[+-]\d\d:?\d\d)$", re.IGNORECASE)
_TWO_WORDS = re.compile(r"(?:\S++ \S++\n)*+\S++ \S++")
_PARTS = ("year jaar yyyy", "month maand", "day dag dd", "hour uur hh", "minute minuut min")
_Cell = TypeVar("_Cell", bound=Cell)
_ZERO = dt.datetime(1970, 1, 1)
UTC = "UTC"


def _parsed(table: Table, key: str, store: list[_Cell], parse: Callable[[Cell], float]) -> Array:
    """Each distinct cell is read once. One that cannot be read is a problem of its line."""
    values, failed = {}, {}
    for cell in set(store):
        try:
            values[cell] = np.nan if cells.is_missing(cell) else parse(cell)
        except InputError as error:
            values[cell], failed[cell] = np.nan, error
    for index, cell in enumerate(store if failed else ()):
        if cell in failed:
            table.fail(index, failed[cell], key)
    return spread(values, store)


def _epoch(cell: Cell) -> float | None:
    """Seconds since 1970, given as such or in milliseconds."""
    if not _EPOCH.fullmatch(text := cells.as_text(cell)):
        return None
    if len(text) == 12 and text.isdigit() and text.startswith(("19", "20")):
        return None  # a date and a time without separators
    value = float(text.replace(",", "."))
    return float(round(value / 1_000 if value > 1e11 else value))


def _seconds(cell: Cell, order: str) -> float:
    if (epoch := _epoch(cell)) is not None:
        return epoch
    if isinstance(cell, str) and (packed := re.fullmatch(r"(20\d\d)(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)?", cell)):
        cell = "{}-{}-{} {}:{}:{}".format(*packed.groups("00"))
    return (cells.as_moment(cell, order) - _ZERO).total_seconds()


def _clock(cell: Cell) -> float:
    """Seconds since midnight, from text, a workbook's time, or a part of a day."""
    if isinstance(cell, dt.datetime):
        return cell.hour * 3_600 + cell.minute * 60 + cell.second
    if not isinstance(cell, str) and 0 <= cell <= 1:
        return round(cell * SECONDS_PER_DAY)
    text = re.sub(r" ?utc$", "", cells.as_text(cell), flags=re.IGNORECASE)
    if packed := re.fullmatch(r"(\d\d)(\d\d)(\d\d)?", text):
        text = ":".join(packed.groups("00"))
    try:
        return _seconds(f"1970-01-01 {text}", "day-first")
    except InputError:
        problem = notice("not_a_time", "'{text}' is not a time of day", text=text[:60])
        raise InputError(problem, msg("Write 14:05 or 14:05:00.")) from None


def _split(store: list[str]) -> tuple[list[str], list[str]]:
    """The date and the time of day of each cell."""
    joined = "\n".join(store).replace("T", " ")
    if _TWO_WORDS.fullmatch(joined) and len(words := joined.split()) == 2 * len(store):
        return words[::2], words[1::2]
    parts = [cell.replace("T", " ").partition(" ") for cell in store]
    return [part[0] for part in parts], [part[2] or "0:00" for part in parts]


def moments(table: Table, key: str) -> Array:
    """A column of timestamps in seconds since 1970 as the clock showed them, with NaN for what is missing."""
    store: list[Any] = table.cells[key]
    if all(isinstance(cell, str) and (":" in cell or not cell[-1:].isdigit()) for cell in store[:100]):
        with suppress(TypeError):  # each date and each time of day is read once
            dates, clocks = _split(store)
            if all(":" in clock[:3] for clock in clocks[:100]):
                order = date_order.settle(table, dates)
                days = _parsed(table, key, dates, lambda cell: _seconds(cell, order))
                return days + _parsed(table, key, clocks, _clock)
    order = date_order.settle(table, store)
    return _parsed(table, key, store, lambda cell: _seconds(cell, order))


def _sample(table: Table, key: str) -> list[Cell]:
    return [cell for cell in table.cells[key][:50] if not cells.is_missing(cell)]


def _are_clocks(sample: list[Cell]) -> bool:
    def is_clock(cell: Cell) -> bool:
        with suppress(InputError):
            return cell.year < 1905 if isinstance(cell, dt.datetime) else _clock(cell) >= 0
        return False

    return 2 * sum(map(is_clock, sample)) > len(sample)


def _zone(sample: list[Cell]) -> str:
    text = cells.as_text(sample[0]) if sample else ""
    found = _ZONE.search(text)
    zone = found[1].upper().replace(":", "") if found else ""
    return UTC if _epoch(text) is not None or zone in ("Z", "+0000") else zone


def _join_parts(table: Table) -> None:
    """Make one timestamp of columns for the year, the month, the day, and any hour and minute."""
    named = {slug(header): header for header in table.others}
    found = [next((named[name] for name in names.split() if name in named), "") for names in _PARTS]
    headers = list(itertools.takewhile(bool, found))
    if len(headers) < 3:
        return
    parts = zip(*(map(cells.as_text, table.others.pop(header)) for header in headers), strict=True)
    table.cells["timestamp"] = ["{}-{:0>2}-{:0>2} {:0>2}:{:0>2}".format(*each, "", "") for each in parts]
    table.headings["timestamp"] = Heading(0, "", label=" + ".join(headers))
    table.described = [each for each in table.described if each.header not in headers]


def _whole_clock(times: Array) -> Array:
    """Refuse a log whose hours run from 1 to 12 twice a day."""
    known = times[~np.isnan(times)]
    hours = known % SECONDS_PER_DAY // SECONDS_PER_HOUR
    if known.size and hours.min() == 1 and hours.max() == 12:
        back = (hours[:-1] == 12) & (hours[1:] == 1) & (np.diff(known // SECONDS_PER_DAY) == 0)
        if back.sum() > len(np.unique(known // SECONDS_PER_DAY)):
            raise InputError(
                notice("twelve_hour_clock", "the clock runs from 1 to 12 twice a day, without AM or PM"),
                msg("Export the times with AM and PM, or with 24 hours."),
            )
    return times


def timestamps(table: Table) -> tuple[NDArray[np.float64], list[str], str]:
    """The time of each line, the keys of the columns that gave it, and any time zone that they show."""
    if not table.cells.keys() & {"timestamp", "time", "date", "epoch"}:
        _join_parts(table)
    keys = [
        key for key in ("timestamp", "time", "date", "epoch") if key in table.cells and _sample(table, key)
    ]
    clocks = [key for key in keys if _are_clocks(_sample(table, key))]
    dated = [key for key in keys if key not in clocks]
    if not dated:
        seen = ", ".join(each.header for each in table.described)[:300]
        raise InputError(
            notice("date_column_missing", "the column 'date' is missing"),
            msg("Add it, or name yours with --map date=HEADER. The header has: {headers}.", headers=seen),
        )
    if clocks and "date" in dated:
        days = moments(table, "date") // SECONDS_PER_DAY * SECONDS_PER_DAY
        times = days + _parsed(table, clocks[0], table.cells[clocks[0]], _clock)
        return _whole_clock(times), ["date", clocks[0]], _zone(_sample(table, clocks[0]))
    key, times = dated[0], moments(table, dated[0])
    if "epoch" in dated[1:] and not np.nansum(times % SECONDS_PER_DAY):
        key, times = "epoch", moments(table, "epoch")
    return _whole_clock(times), [key], _zone(_sample(table, key))


def middles(ends: Times) -> Times:
    """The middle of each interval, from the time at which it ended. A lone midnight ends a date."""
    known = distinct(ends)
    if known.size == 1 and not known[0] % SECONDS_PER_DAY:
        return ends - SECONDS_PER_DAY
    steps = local_steps(-known[::-1])[::-1]  # the usual gap before each
    return ends - np.ceil(steps / 2).astype(np.int64)[np.searchsorted(known, ends)]
