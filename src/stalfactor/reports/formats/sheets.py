"""Tables as CSV and XLSX. Text stays text in both."""

import codecs
import csv
import io
import itertools
import re
import textwrap
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from types import NoneType
from typing import Any

from stalfactor.language import Language
from stalfactor.messages import Message
from stalfactor.schemas.base import Text
from stalfactor.schemas.manifest import SheetSource

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "\n")
_ILLEGAL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_NUMBERS = (Decimal, float, int)
_CHUNK = 200  # rows; more would leave the processor's cache
_CELL_CHARACTERS = 32_767
_LINE_POINTS, _MOST_LINES = 15, 27


@dataclass(frozen=True)
class Field:
    """A column. A CSV has its key and its codes, for scripts; a workbook its label and its words."""

    key: str
    label: Message | str
    unit: str = ""
    words: Mapping[str, Message | Text] = field(default_factory=dict)
    width: int = 16
    shown: str = "General"  # Excel's number format
    wraps: bool = False


@dataclass(frozen=True)
class Sheet:
    """A table. A cell is a number, a date, text, a message or None.

    With a `source`, `verify` holds the sheet against that part of the JSON. A workbook opens at its first
    sheet, or else at one that is `urgent`: scripts rely on the order.
    """

    title: Message
    fields: Sequence[Field]
    rows: Iterable[Sequence[object]]
    source: SheetSource | None = None
    urgent: bool = False


def fit_for_xml(text: str) -> str:
    """Text with a mark in the place of each character that an Office file cannot hold."""
    return _ILLEGAL.sub("\ufffd", text)


def _guarded(text: str) -> str:
    """Text that no spreadsheet takes for a formula."""
    return f"'{text}" if text.lstrip(" ").startswith(_FORMULA_STARTS) else text


def _written(value: object, language: Language, dutch: bool) -> str:
    if value is None:
        return ""
    if not isinstance(value, _NUMBERS):
        return _guarded(language.say(value))
    if value is True or value is False:
        return "true" if value else "false"
    digits = str(value)
    digits = f"{value:f}" if "E" in digits else digits
    return digits.replace(".", ",") if dutch else digits


def _column(values: Sequence[object], language: Language, dutch: bool) -> Iterable[str]:
    """The cells of a column as text. Most hold one type, and are then written without a call for each."""
    types = set(map(type, values)) - {NoneType}
    if types <= {str} or types == {bool}:
        known = {
            each: _guarded(each) if type(each) is str else _written(each, language, dutch)
            for each in set(values)
        }
        return map(known.__getitem__, values)
    if types.issubset(_NUMBERS) and "E" not in (digits := " ".join(map(str, values))):
        digits = digits.replace("None", "")
        return (digits.replace(".", ",") if dutch else digits).split(" ")
    return [_written(each, language, dutch) for each in values]


def csv_pieces(sheet: Sheet, language: Language, dutch: bool = False) -> Iterator[bytes]:
    """UTF-8 with commas and points, or for Dutch Excel with a byte-order mark, semicolons and commas."""
    yield codecs.BOM_UTF8 if dutch else b""
    rows, chunk = iter(sheet.rows), list[Sequence[object]]([[each.key for each in sheet.fields]])
    while chunk:
        columns = [_column(values, language, dutch) for values in zip(*chunk, strict=True)]
        text = io.StringIO(newline="")
        csv.writer(text, delimiter=";" if dutch else ",").writerows(zip(*columns, strict=True))
        yield text.getvalue().encode("utf-8", "replace")
        chunk = list(itertools.islice(rows, _CHUNK))


def to_csv(sheet: Sheet, language: Language, dutch: bool = False) -> bytes:
    """The whole of such a CSV."""
    return b"".join(csv_pieces(sheet, language, dutch))


def _cell(page: Any, value: object, column: Field, language: Language) -> Any:
    from openpyxl.cell import WriteOnlyCell

    if value is None or value == "":
        return None
    if isinstance(value, _NUMBERS) and not isinstance(value, bool):
        cell = WriteOnlyCell(page, float(value))
        decimals = -int(value.as_tuple().exponent) if isinstance(value, Decimal) else 0
        cell.number_format = f"0.{'0' * decimals}" if decimals > 0 else column.shown
        return cell
    text = language.say(column.words.get(value, value) if isinstance(value, str) else value)
    cell = WriteOnlyCell(page, fit_for_xml(text)[:_CELL_CHARACTERS])
    cell.data_type = "s"
    if text.startswith(_FORMULA_STARTS):
        cell.quotePrefix = True
    return cell


def _height(cells: Iterable[tuple[object, Field]]) -> int:
    """The points that some wrapped cells need. Not every spreadsheet fits a row to its text."""
    lines = (
        len(textwrap.wrap(str(text)[: column.width * _MOST_LINES], column.width)) for text, column in cells
    )
    return _LINE_POINTS * min(max([1, *lines]), _MOST_LINES)


def to_xlsx(sheets: Sequence[Sheet], language: Language) -> bytes:
    """A workbook with real numbers, and the units in its headers."""
    from openpyxl import Workbook
    from openpyxl.styles import Alignment, Font, PatternFill
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)
    book.properties.creator = "stalfactor"
    for sheet in sheets:
        page = book.create_sheet(language.say(sheet.title))
        page.freeze_panes = "B2"
        if sheet.urgent:
            page.sheet_properties.tabColor, book.active = "D9730D", len(book.sheetnames) - 1
        header = []
        for number, column in enumerate(sheet.fields, start=1):
            page.column_dimensions[get_column_letter(number)].width = column.width
            unit = language.unit(column.unit)
            cell = _cell(page, language.say(column.label) + (f" ({unit})" if unit else ""), column, language)
            cell.font, cell.fill = (
                Font("Calibri", 11, bold=True, color="FFFFFF"),
                PatternFill("solid", fgColor="154273"),
            )
            cell.alignment = Alignment(wrap_text=True, vertical="top")
            header.append(cell)
        page.row_dimensions[1].height = _height(
            zip((cell.value for cell in header), sheet.fields, strict=True)
        )
        page.append(header)
        has_tall_rows = any(column.wraps for column in sheet.fields)
        alignments = {wraps: Alignment(wrap_text=wraps, vertical="top") for wraps in (False, True)}
        for number, row in enumerate(sheet.rows, start=2):
            cells = [
                _cell(page, value, column, language) for value, column in zip(row, sheet.fields, strict=True)
            ]
            if has_tall_rows:
                filled = [(cell, column) for cell, column in zip(cells, sheet.fields, strict=True) if cell]
                for cell, column in filled:
                    cell.alignment = alignments[column.wraps]
                wrapped = ((cell.value, column) for cell, column in filled if column.wraps)
                page.row_dimensions[number].height = _height(wrapped)
            page.append(cells)
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()
