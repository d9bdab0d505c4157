"""Long columns of numbers as arrays, with `Table.values` to fall back on for anything unusual."""

import re
from contextlib import suppress
from typing import Any, cast

import numpy as np

from stalfactor.errors import InputError
from stalfactor.tables import cells
from stalfactor.tables.cells import Cell
from stalfactor.tables.columns import Table
from stalfactor.units import Array

_NOT_SIMPLE = re.compile(r"(?m)^(?!-?\d{1,12}(?:[.,]\d{1,25})?$).*", re.ASCII)
_DOUBTFUL = {mark: re.compile(rf"(?m)^-?[1-9]\d{{0,2}}[{mark}]\d{{3}}$") for mark in ".,"}
# What a program writes for a value that it does not have, as against a cell that a person left open.
_NO_VALUE = re.compile(
    r"[+-]?(?:nan|inf(?:inity)?|1\.#(?:inf|ind|qnan)0*|\d(?:[.,]\d+)?e\+?3[0-9]\d?)|n/?a|#n/[ab]|null|none|"
    r"err(?:or)?|ovr|overrange|#(?:div/0|deel/0|value|waarde|num|getal)!",
    re.IGNORECASE,
)
_SAMPLE = 10_000  # cells
_ALL_PLAIN = re.compile(r"(?:-?\d{1,12}+(?:\.\d{1,25}+)?+\n)++", re.ASCII)


def spread(distinct: dict[Any, Any], store: list[Any]) -> Array:
    """The value of each cell of a column, from those of its distinct cells."""
    return np.fromiter(map(distinct.__getitem__, store), float, len(store))


def _quickly(table: Table, key: str, distinct: list[Any]) -> dict[Cell, float] | None:
    with suppress(TypeError, InputError):
        lines = "\n".join(distinct)
        doubtful = {mark: found[0] for mark, form in _DOUBTFUL.items() if (found := form.search(lines))}
        plain = table.columns[key].kind == "number" and lines.count("\n") == len(distinct) - 1
        if plain and all(table.mark(cell, "number") == mark for mark, cell in doubtful.items()):
            parse = table.parser(key)
            odd = {
                cell: np.nan if cells.is_missing(cell) else parse(cell) for cell in _NOT_SIMPLE.findall(lines)
            }
            return {cell: odd[cell] if cell in odd else float(cell.replace(",", ".")) for cell in distinct}
    return None


def _at_once(table: Table, key: str) -> Array | None:
    """A column in which every cell is a plain number with a point for its decimals."""
    with suppress(TypeError, InputError):
        store = cast(list[str], table.cells[key])
        # A sensor with few digits repeats its values, and each needs to be read only once.
        repeats = len(set(store[:_SAMPLE])) < _SAMPLE / 2 < len(store)
        read = list(dict.fromkeys(store)) if repeats else store
        lines = "\n".join(read) + "\n"
        if (
            table.columns[key].kind == "number"
            and _ALL_PLAIN.fullmatch(lines)
            and lines.count("\n") == len(read)
        ):
            doubtful = _DOUBTFUL["."].search(lines) if re.search(r"\.\d{3}\n", lines) else None
            if not doubtful or table.mark(doubtful[0], "number") == ".":
                if repeats:
                    return spread({cell: float(cell) for cell in read}, store)
                return np.fromiter(map(float, store), float, len(store))
    return None


def numbers(table: Table, key: str) -> Array:
    """A column of numbers: NaN for what is missing, and infinity for a word such as NAN or INF."""
    if (plain := _at_once(table, key)) is not None:
        return plain
    store = table.cells[key]
    distinct = set(store)
    words = {
        cell
        for cell in distinct
        if isinstance(cell, str) and not cell.replace(".", "").isdigit() and _NO_VALUE.fullmatch(cell.strip())
    }
    if (values := _quickly(table, key, list(distinct - words))) is not None:
        return spread(values | dict.fromkeys(words, np.inf), store)
    table.cells[key] = ["" if cell in words else cell for cell in store]
    return np.where([cell in words for cell in store], np.inf, np.array(table.values(key), dtype=float))
