"""The ways a file can be split into rows of cells: the sheets of a workbook, or text by each delimiter."""

import csv
import datetime as dt
import io
import re
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal, TypeAlias

from stalfactor import limits
from stalfactor.errors import InputError, suggest
from stalfactor.inputs.cells import Cell
from stalfactor.inputs.text import decode, open_zip, read_bytes
from stalfactor.schemas.base import Model

Rows: TypeAlias = Iterator[tuple[int, list[Any]]]
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"


class TableOptions(Model):
    """What settles a file that cannot be read without doubt."""

    encoding: str | None = None
    delimiter: str | None = None
    decimal: Literal["comma", "point"] | None = None
    dates: Literal["day-first", "month-first"] | None = None
    sheet: str | None = None
    columns: dict[str, str] = {}  # the user's own header for a column


@dataclass(frozen=True)
class Grid:
    """Numbered rows. A sheet has a name, and text has a delimiter."""

    rows: Rows
    sheet: str = ""
    delimiter: str = ""
    logger: bool = False


def _text_rows(data: bytes, delimiter: str, path: Path) -> Rows:
    reader = csv.reader(
        io.TextIOWrapper(io.BytesIO(data), "utf-8", newline=""), delimiter=delimiter, skipinitialspace=True
    )
    line = width = 0
    try:
        for row in reader:
            if reader.line_num > line + 1 and any(
                more.count(delimiter) >= width - 1 > 0 for cell in row for more in cell.splitlines()[1:]
            ):
                raise csv.Error("a quote that is not closed swallows the next lines")
            yield line + 1, row
            line, width = reader.line_num, len(row) or width
    except csv.Error as error:
        raise InputError(
            f"the text is not a table ({error})", "Check the quotes.", place=f"line {line + 1}", file=path
        ) from None


def _text_grids(data: bytes, path: Path, options: TableOptions) -> list[Grid]:
    data = decode(data, path, options.encoding).encode("utf-8", "replace")
    stated = re.match(rb'"?sep=([,;|\t])', data, re.IGNORECASE)
    chosen = {"tab": "\t", "\\t": "\t"}.get(options.delimiter or "", options.delimiter)
    if chosen and (len(chosen) != 1 or chosen in '"\r\n '):
        raise InputError(
            f"'{chosen}' is not a delimiter", "Give --delimiter one character, or tab.", file=path
        )
    present = [mark for mark in ",;\t|" if mark.encode() in data] or [","]
    delimiters = chosen or (stated[1].decode() if stated else present)
    logger = data.lstrip(b'"').startswith(b"TOA5")
    return [Grid(_text_rows(data, mark, path), delimiter=mark, logger=logger) for mark in delimiters]


def _sheet_cell(cell: Any) -> Cell:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        # A cell that shows 81% holds 0.81, and every share here is given in percent.
        return float(value) * 100 if cell.number_format.endswith("%") else float(value)
    if isinstance(value, dt.datetime):
        return (value + dt.timedelta(microseconds=500_000)).replace(microsecond=0)
    return str(value)


def _sheet_rows(sheet: Any, path: Path) -> Rows:
    sheet.reset_dimensions()
    try:
        for number, row in enumerate(sheet.iter_rows(), start=1):
            yield number, [_sheet_cell(cell) for cell in row]
    except Exception:  # openpyxl lets through whatever its parsers raise
        raise InputError(
            "the sheet is damaged", "Save the workbook again.", place=sheet.title, file=path
        ) from None


def _sheet_grids(data: bytes, path: Path, options: TableOptions) -> list[Grid]:
    import openpyxl

    open_zip(data, path).close()
    try:
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
    except Exception:  # as above
        raise InputError("this is not a readable workbook", "Save it as .xlsx or CSV.", file=path) from None
    sheets = [
        sheet
        for sheet in book.worksheets
        if options.sheet is None or sheet.title.casefold() == options.sheet.casefold()
    ]
    if not sheets:
        raise InputError(
            f"there is no sheet '{options.sheet}'", suggest(options.sheet or "", book.sheetnames), file=path
        )
    return [Grid(_sheet_rows(sheet, path), sheet=sheet.title) for sheet in sheets]


def grids(path: Path, options: TableOptions) -> list[Grid]:
    """Every reading of a file that may hold the table."""
    data = read_bytes(path, limits.TABLE_BYTES)
    if data.startswith(_OLD_EXCEL):
        raise InputError("this is an old or protected Excel file", "Save it as .xlsx or CSV.", file=path)
    return (_sheet_grids if data.startswith(b"PK\x03\x04") else _text_grids)(data, path, options)
