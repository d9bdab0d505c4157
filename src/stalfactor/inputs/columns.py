"""A table's columns, and their cells as typed values."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, Literal, TypeAlias, TypeVar

from stalfactor.errors import InputError, located
from stalfactor.inputs import cells
from stalfactor.inputs.cells import Cell
from stalfactor.inputs.grids import Grid, TableOptions
from stalfactor.schemas.base import Model
from stalfactor.schemas.checking import checked
from stalfactor.schemas.reading import Reading

Kind: TypeAlias = Literal[
    "text", "name", "list", "number", "decimal", "count", "flag", "date", "moment", "period"
]
Schema = TypeVar("Schema", bound=Model)
_NUMERIC = ("number", "decimal", "count")


@dataclass(frozen=True)
class Column:
    """A column that a reader knows. `aliases` holds its other headers, separated by spaces."""

    key: str
    kind: Kind = "text"
    aliases: str = ""
    required: bool = False

    def spellings(self) -> list[str]:
        """Every header that means this column."""
        names = [self.key, *self.aliases.split()]
        return [*names, *(name.replace("_", "") for name in names)]


@dataclass
class Table:
    """The cells of the known columns by key, and of the others by header."""

    path: Path
    columns: dict[str, Column]
    options: TableOptions
    grid: Grid
    tolerant: bool
    lines: list[int] = field(default_factory=list)
    cells: dict[str, list[Cell]] = field(default_factory=dict)
    others: dict[str, list[Cell]] = field(default_factory=dict)
    problems: dict[int, list[InputError]] = field(default_factory=dict)
    headers: dict[str, str] = field(default_factory=dict)  # by key

    def reading(self) -> Reading:
        """How the file was understood."""
        return Reading(file=self.path.name, used=self.headers, ignored=list(self.others))

    def place(self, index: int) -> str:
        """Where a row is in the file."""
        return (
            f"sheet {self.grid.sheet}, row {self.lines[index]}"
            if self.grid.sheet
            else f"line {self.lines[index]}"
        )

    def fail(self, index: int, error: InputError, key: str = "") -> None:
        """Raise a row's problem, or note it if the table is tolerant."""
        if not self.tolerant:
            place = ", ".join(part for part in (self.place(index), key) if part)
            raise InputError(error.problem, error.remedy, place=place, file=self.path)
        self.problems.setdefault(index, []).append(InputError(error.problem, error.remedy, place=key))

    def adopt(self, header: str, kind: Kind) -> None:
        """Treat one of the other columns as a known one."""
        self.columns[header] = Column(header, kind)
        self.cells[header] = self.others.pop(header)

    @cached_property
    def _proven_marks(self) -> set[str]:
        numeric = [store for key, store in self.cells.items() if self.columns[key].kind in _NUMERIC]
        return {
            mark
            for mark, other in (".,", ",.")
            if any(
                cells.decimal_mark(cell) == mark
                for store in numeric
                for cell in set(store)
                if isinstance(cell, str) and (mark in cell or cell.count(other) > 1)
            )
        }

    def mark(self, cell: Cell, kind: Kind) -> str:
        """The decimal mark to read a cell with: the option, else what the file proves, else what fits."""
        mark = cells.doubtful_mark(cell)
        if mark is None or self.options.decimal:
            return "," if self.options.decimal == "comma" else "."
        other, proven = "." if mark == "," else ",", self._proven_marks
        if kind == "count" and (mark not in proven or not cells.as_text(cell).endswith("000")):
            return other
        if kind != "count" and len(proven) == 1:
            return next(iter(proven))
        if kind != "count" and not proven and (self.grid.delimiter, mark) in ((",", "."), (";", ",")):
            return mark
        problem = f"'{cells.as_text(cell)}' may have a decimal mark or a thousands separator"
        raise InputError(problem, "Settle it with --decimal comma or --decimal point.")

    def order(self, dates: Iterable[Cell]) -> str:
        """The order of day and month: the option, else what the dates prove, else day first."""
        proven = {cells.date_order(cell) for cell in set(dates)} - {None}
        return self.options.dates or ("month-first" if proven == {"month-first"} else "day-first")

    def parser(self, key: str) -> Callable[[Cell], Any]:
        """What turns a cell of a column into its value."""
        kind = self.columns[key].kind
        order = self.order(self.cells[key]) if kind in ("date", "moment", "period") else ""

        def exact(cell: Cell) -> Any:
            number = cells.as_number(cell, self.mark(cell, kind))
            if kind == "count" and number != number.to_integral_value():
                raise InputError(
                    f"'{cells.as_text(cell)}' is not a whole number",
                    "Give a count; --decimal sets the decimal mark.",
                )
            return number

        spellings: dict[str, str] = {}

        def name(cell: Cell) -> str:
            """Names that differ only in case, or in how an accent is stored, get their first spelling."""
            text = cells.as_text(cell)
            return spellings.setdefault(unicodedata.normalize("NFKC", text).casefold(), text)

        parsers: dict[Kind, Callable[[Cell], Any]] = {
            "text": cells.as_text,
            "name": name,
            "list": lambda cell: [
                part.strip() for part in re.split("[;,]", cells.as_text(cell)) if part.strip()
            ],
            "number": lambda cell: float(exact(cell)),
            "decimal": exact,
            "count": lambda cell: int(exact(cell)),
            "flag": cells.as_flag,
            "date": lambda cell: cells.as_moment(cell, order).date(),
            "moment": lambda cell: cells.as_moment(cell, order),
            "period": lambda cell: cells.as_period(cell, order),
        }
        return parsers[kind]

    def values(self, key: str) -> list[Any]:
        """The values of a column, with None for what is missing."""
        store = self.cells.get(key)
        if store is None:
            return [None] * len(self.lines)
        parse = self.parser(key)
        parsed: dict[Cell, Any] = dict.fromkeys(store)
        failed: dict[Cell, InputError] = {}
        for cell in parsed:
            try:
                parsed[cell] = None if cells.is_missing(cell) else parse(cell)
            except InputError as error:
                failed[cell] = error
        for index, cell in enumerate(store if failed else ()):
            if cell in failed:
                self.fail(index, failed[cell], key)
        return [parsed[cell] for cell in store]

    def records(self) -> Iterator[dict[str, Any]]:
        """Each row's values by key, without the missing ones."""
        keys = list(self.cells)
        rows = zip(*(self.values(key) for key in keys), strict=True)
        return (
            {key: value for key, value in zip(keys, row, strict=True) if value is not None} for row in rows
        )

    def check(self, schema: type[Schema], index: int, record: dict[str, Any]) -> Schema:
        """One row as an instance of a schema."""
        with located(self.path, self.place(index)):
            return checked(schema, record)

    def build(self, schema: type[Schema]) -> list[Schema]:
        """All rows as instances of a schema."""
        return [self.check(schema, index, record) for index, record in enumerate(self.records())]
