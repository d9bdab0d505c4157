"""Long columns as arrays. These give what `Table.values` gives, and fall back on it for anything unusual."""

import re
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from stalfactor.errors import InputError
from stalfactor.inputs import cells
from stalfactor.inputs.columns import Table
from stalfactor.units import Array

_NOT_SIMPLE = re.compile(r"(?m)^(?!-?\d{1,12}(?:[.,]\d{1,25})?$).*", re.ASCII)
_DOUBTFUL = {mark: re.compile(rf"(?m)^-?[1-9]\d{{0,2}}[{mark}]\d{{3}}$") for mark in ".,"}
_SOME_DAY = "2000-01-01"


def _spread(distinct: dict[Any, Any], store: list[Any], kind: type) -> NDArray[Any]:
    return np.fromiter(map(distinct.__getitem__, store), kind, len(store))


def numbers(table: Table, key: str) -> Array:
    """A column of numbers, with NaN for what is missing."""
    store = table.cells[key]
    distinct: list[Any] = list(set(store))
    with suppress(TypeError, InputError):
        lines = "\n".join(distinct)
        doubtful = {mark: found[0] for mark, form in _DOUBTFUL.items() if (found := form.search(lines))}
        plain = table.columns[key].kind == "number" and lines.count("\n") == len(distinct) - 1
        if plain and all(table.mark(cell, "number") == mark for mark, cell in doubtful.items()):
            parse = table.parser(key)
            odd = {
                cell: np.nan if cells.is_missing(cell) else parse(cell) for cell in _NOT_SIMPLE.findall(lines)
            }
            values = {cell: odd[cell] if cell in odd else float(cell.replace(",", ".")) for cell in distinct}
            return _spread(values, store, float)
    return np.array(table.values(key), dtype=float)


def moments(table: Table, key: str) -> NDArray[np.datetime64]:
    """A column of timestamps, with NaT for what is missing. Each date and each time of day is read once."""
    store: list[Any] = table.cells[key]
    with suppress(AttributeError, InputError):
        parts = [cell.replace("T", " ").partition(" ") for cell in store]
        dates, clocks = [part[0] for part in parts], [part[2] for part in parts]
        order, zero = table.order(dates), cells.as_moment(_SOME_DAY)
        days = {date: (cells.as_moment(date, order) - zero).total_seconds() for date in set(dates)}
        times = {
            clock: (cells.as_moment(f"{_SOME_DAY} {clock}") - zero).total_seconds() for clock in set(clocks)
        }
        seconds = _spread(days, dates, int) + _spread(times, clocks, int)
        return np.datetime64(zero, "s") + seconds.astype("timedelta64[s]")
    return np.array(table.values(key), dtype="datetime64[s]")
