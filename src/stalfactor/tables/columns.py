"""A table's columns, and their cells as typed values."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from itertools import repeat
from operator import is_
from pathlib import Path
from typing import Any, Literal, TypeAlias, TypeVar

from stalfactor.errors import InputError, located
from stalfactor.messages import Message, Notice, joined, msg, notice
from stalfactor.schemas.base import Model, Text
from stalfactor.schemas.checking import checked
from stalfactor.schemas.reading import ReadColumn, Reading, Remark
from stalfactor.tables import cells
from stalfactor.tables.cells import Cell
from stalfactor.tables.grids import Grid, TableOptions
from stalfactor.tables.headers import Heading

Kind: TypeAlias = Literal[
    "text", "name", "list", "number", "decimal", "count", "flag", "date", "moment", "period"
]
Schema = TypeVar("Schema", bound=Model)
NUMERIC = ("number", "decimal", "count")
_MOST_NAMED = 12


@dataclass(frozen=True)
class Column:
    """A column that a reader knows. `aliases` holds its other headers, separated by spaces."""

    key: str
    kind: Kind = "text"
    aliases: str = ""
    required: bool = False
    dutch: str = ""  # its name in Dutch messages, if that is not its first alias
    grouped: bool = False  # a label that may be written once for a group of lines
    within: str = ""  # the keys of the labels whose change ends such a group
    summed: bool = False  # an amount that would count twice if a merged cell gave it to each line

    @cached_property
    def name(self) -> Text:
        """What a message calls this column. Either name works as its header."""
        return Text(en=self.key, nl=self.dutch or next(iter(self.aliases.split()), self.key))

    def spellings(self) -> list[str]:
        """Every header that means this column."""
        names = [self.key, *self.aliases.split(), *filter(None, [cells.slug(self.dutch)])]
        return [*names, *(name.replace("_", "") for name in names)]


def rows_named(grid: Grid, lines: Iterable[int]) -> Message:
    """Where some rows are in a file."""
    numbers = list(dict.fromkeys(lines))
    named = ", ".join(map(str, numbers[:_MOST_NAMED]))
    if len(numbers) > _MOST_NAMED:
        named += f", … ({len(numbers)})"
    if len(numbers) == 1:
        return (
            msg("sheet {sheet}, row {row}", sheet=grid.sheet, row=named)
            if grid.sheet
            else msg("line {line}", line=named)
        )
    return (
        msg("sheet {sheet}, rows {rows}", sheet=grid.sheet, rows=named)
        if grid.sheet
        else msg("lines {lines}", lines=named)
    )


def remark(text: Notice, place: Message | str = "", *, doubt: bool = False) -> Remark:
    """Something to tell about a place in a file."""
    return Remark(
        text=Text.said(text.at(place)),
        weight="doubt" if doubt else "note",
    )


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
    headings: dict[str, Heading] = field(default_factory=dict)  # by key
    summaries: list[Heading] = field(default_factory=list)  # a logger's extremes and totals, never used
    described: list[ReadColumn] = field(default_factory=list)
    remarks: list[Remark] = field(default_factory=list)
    witnesses: list[list[Cell]] = field(default_factory=list)  # more numbers that may prove the decimal mark

    @property
    def headers(self) -> dict[str, str]:
        """The header of each known column, by key."""
        return {key: heading.label for key, heading in self.headings.items()}

    def unclaimed(self) -> dict[str, list[Cell]]:
        """The other columns that may mean something: not those that the user left out, nor summaries."""
        out = {each.header for each in self.described if each.by == "user"}
        out |= {each.label for each in self.summaries}
        return {header: store for header, store in self.others.items() if header not in out}

    def reading(self) -> Reading:
        """How the file was understood."""
        return Reading(
            file=self.path.name,
            used=self.headers,
            ignored=[each.header for each in self.described if not each.key],
            remarks=self.remarks,
            columns=self.described,
            names={key: self.columns[key].name for key in self.headings},
        )

    def tell(self, text: Notice, lines: Iterable[int] = (), *, doubt: bool = False) -> None:
        """Add a remark, on the rows with these numbers in the file if any are given."""
        lines = list(lines)
        self.remarks.append(remark(text, rows_named(self.grid, lines) if lines else "", doubt=doubt))

    def place(self, index: int) -> str:
        """Where a row is in the file."""
        return str(rows_named(self.grid, [self.lines[index]]))

    def fail(self, index: int, error: InputError, key: str = "") -> None:
        """Raise a row's problem, or note it if the table is tolerant."""
        name = str(self.columns[key].name) if key in self.columns else key
        if not self.tolerant:
            place = joined(", ", self.place(index), name)
            raise InputError(error.coded_problem, error.remedy, place=place, file=self.path)
        self.problems.setdefault(index, []).append(InputError(error.coded_problem, error.remedy, place=name))

    def forgive(self, share: float = 0.01) -> list[int]:
        """The rows of a tolerant table that had a problem so far, for the caller to leave out.

        They are remarked on. More than this share of all rows raises the first problem.
        """
        rows = sorted(self.problems)
        if rows:
            first = self.problems[rows[0]][0]
            if len(rows) > share * len(self.lines):
                place = joined(", ", self.place(rows[0]), first.place)
                raise InputError(first.coded_problem, first.remedy, place=place, file=self.path)
            text = notice(
                "unreadable_lines_left_out",
                "Left out as unreadable, the first because {problem}.",
                problem=first.problem,
            )
            self.tell(text, (self.lines[row] for row in rows))
        return rows

    def adopt(self, header: str, kind: Kind) -> None:
        """Treat one of the other columns as a known one."""
        self.columns[header] = Column(header, kind)
        self.cells[header] = self.others.pop(header)
        self.described = [
            each.changed(key=header) if each.header == header else each for each in self.described
        ]

    @cached_property
    def _proven_marks(self) -> set[str]:
        numeric = [store for key, store in self.cells.items() if self.columns[key].kind in NUMERIC]
        numeric += self.witnesses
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
        problem = notice(
            "decimal_mark_unclear",
            "'{text}' may have a decimal mark or a thousands separator",
            text=cells.as_text(cell),
        )
        raise InputError(
            problem, notice("set_reading_option", "Settle it with --decimal comma or --decimal point.")
        )

    def order(self, dates: Iterable[Cell]) -> str:
        """The order of day and month: the option, else what the dates prove, else day first."""
        proven = {cells.date_order(cell) for cell in set(dates)} - {None}
        return self.options.dates or ("month-first" if proven == {"month-first"} else "day-first")

    def parser(self, key: str) -> Callable[[Cell], Any]:
        """What turns a cell of a column into its value."""
        kind = self.columns[key].kind
        order = self.order(self.cells[key]) if kind in ("date", "moment", "period") else ""

        def exact(cell: Cell) -> Decimal:
            number = cells.as_number(cell, self.mark(cell, kind))
            if kind == "count" and number != number.to_integral_value():
                raise InputError(
                    notice("not_a_whole_number", "'{text}' is not a whole number", text=cells.as_text(cell)),
                    notice("set_reading_option", "Give a count; --decimal sets the decimal mark."),
                )
            return number

        spellings: dict[str, str] = {}

        def name(cell: Cell) -> str:
            """Names that differ only in case, or in how an accent is stored, get their first spelling."""
            text = cells.as_text(cell)
            return spellings.setdefault(unicodedata.normalize("NFKC", text).casefold(), text)

        parsers: dict[Kind, Callable[[Cell], object]] = {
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
        if cells.UNCOMPUTED in parsed:
            parsed[cells.UNCOMPUTED] = None
            failed[cells.UNCOMPUTED] = InputError(
                notice("formula_without_value", "the formula has no stored value"),
                msg("Open the workbook in Excel or LibreOffice, and save it again."),
            )
        for index, cell in enumerate(store if failed else ()):
            if cell in failed:
                self.fail(index, failed[cell], key)
        return list(map(parsed.__getitem__, store))

    def records(self) -> Iterator[dict[str, Any]]:
        """Each row's values by key, without the missing ones."""
        keys = list(self.cells)
        columns = [self.values(key) for key in keys]
        sparse = [
            key for key, column in zip(keys, columns, strict=True) if any(map(is_, column, repeat(None)))
        ]

        def without_missing(record: dict[str, object]) -> dict[str, object]:
            for key in sparse:
                if record[key] is None:
                    del record[key]
            return record

        return map(without_missing, map(dict, map(zip, repeat(keys), zip(*columns, strict=True))))

    def check(self, schema: type[Schema], index: int, record: Mapping[str, object]) -> Schema:
        """One row as an instance of a schema."""
        with located(self.path, self.place(index)):
            return checked(schema, record)

    def build(self, schema: type[Schema]) -> list[Schema]:
        """All rows as instances of a schema."""
        return [self.check(schema, index, record) for index, record in enumerate(self.records())]
