"""The sheets of an ODS workbook.

They are walked here because calamine gives neither merged cells nor percentages, and makes every repeat.
"""

import datetime as dt
import re
import zipfile
from pathlib import Path

from stalfactor import limits
from stalfactor.tables.cell_looks import Looks, Merge
from stalfactor.tables.cells import UNCOMPUTED, Cell
from stalfactor.tables.workbooks import sheet_grid
from stalfactor.tables.workbooks.sheet_grid import Budget, Sheet

_CELLS = ("table:table-cell", "table:covered-table-cell")
_FLOATING = ("office:annotation", "draw:frame", "draw:custom-shape", "table:shapes")
_GAPS = {"text:s": " ", "text:tab": " ", "text:line-break": "\n"}
_TIME = re.compile(r"PT(\d+)H(\d+)M(\d+)(?:\.\d+)?S")


def _value(cell: dict[str, str], text: str) -> Cell:
    kind = cell.get("office:value-type")
    if cell.get("calcext:value-type") == "error":
        return text
    if kind in ("float", "currency", "percentage") and "office:value" in cell:
        number = float(cell["office:value"])
        return sheet_grid.percent(number) if kind == "percentage" else number
    if kind == "date":
        return sheet_grid.to_second(dt.datetime.fromisoformat(cell["office:date-value"]))
    if kind == "time" and (found := _TIME.fullmatch(cell.get("office:time-value", ""))):
        return ":".join(part.zfill(2) for part in found.groups())
    if kind == "boolean":
        return "yes" if cell.get("office:boolean-value") == "true" else "no"
    if not text and kind != "string" and "table:formula" in cell:
        return UNCOMPUTED
    return text.strip("\n") or cell.get("office:string-value", "")


def _count(attributes: dict[str, str], name: str) -> int:
    return max(1, int(attributes[name])) if name in attributes else 1


class _Content:
    """Collects the sheets while the document is walked."""

    def __init__(self, path: Path) -> None:
        self.budget = Budget(path)
        self.sheets: list[Sheet] = []
        self.rows: list[tuple[int, list[Cell]]] = []
        self.looks = Looks()
        self.row: list[Cell] = []
        self.pieces: list[str] = []
        self.cell: dict[str, str] = {}
        self.line: dict[str, str] = {}
        self.number = self.column = self.floating = self.skipped = 0
        self.text = self.style = ""
        self.hidden_styles: set[str] = set()
        self.struck_styles: set[str] = set()

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in _FLOATING or self.floating:
            if not self.floating:
                self.pieces.clear()
            self.pieces.append(" " * (tag != "text:span"))
            self.floating += tag in _FLOATING
            self.skipped = len(self.pieces)
        elif tag in _CELLS:
            self.cell, self.text = attributes, ""
        elif tag == "text:p":
            self.pieces.clear()
        elif tag in _GAPS:
            self.pieces.append(_GAPS[tag])
        elif tag == "table:table-row":
            self.line, self.row, self.column = attributes, [], 0
        else:
            self._start_layout(tag, attributes)

    def _start_layout(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table:table":
            self.rows, self.number, self.column = [], 1, 0
            self.looks = Looks(hidden=attributes.get("table:style-name") in self.hidden_styles)
            self.sheets.append((attributes.get("table:name") or "?", iter(self.rows), self.looks))
        elif tag == "table:table-column":
            first, self.column = (
                self.column,
                self.column + _count(attributes, "table:number-columns-repeated"),
            )
            if attributes.get("table:visibility", "visible") != "visible":
                self.looks.hidden_columns.update(range(first, min(self.column, limits.TABLE_COLUMNS)))
        elif tag == "style:style":
            self.style = attributes.get("style:name", "")
        elif attributes.get("table:display") == "false" and tag == "style:table-properties":
            self.hidden_styles.add(self.style)
        elif attributes.get("style:text-line-through-style", "none") != "none":
            self.struck_styles.add(self.style)

    def end(self, tag: str) -> None:
        if self.floating:
            self.floating -= tag in _FLOATING
            if tag.startswith(("dc:", "meta:")):  # who wrote a comment, and when
                del self.pieces[self.skipped :]
            if not self.floating:
                self.looks.note(
                    *((self.number, self.column) if tag == _FLOATING[0] else (0, 0)), "".join(self.pieces)
                )
        elif tag == "text:p":
            self.text += "".join(self.pieces) + "\n"
        elif tag in _CELLS:
            self._end_cell(covered=tag != _CELLS[0])
        elif tag == "table:table-row":
            count = _count(self.line, "table:number-rows-repeated")
            numbers = range(self.number, self.number + count)
            if self.row:
                self.budget.spend(numbers[-1], len(self.row), count)
                self.rows.extend((number, self.row) for number in numbers)
                if self.line.get("table:visibility", "visible") != "visible":
                    self.looks.hidden_rows.update(numbers)
            self.number += count

    def _end_cell(self, covered: bool) -> None:
        cell, count = self.cell, _count(self.cell, "table:number-columns-repeated")
        if not covered and (value := _value(cell, self.text)) != "":
            self.budget.spend(self.number, self.column + count, 0)
            self.row += [""] * (self.column - len(self.row)) + [value] * count
            down, across = (
                _count(cell, "table:number-rows-spanned"),
                _count(cell, "table:number-columns-spanned"),
            )
            if down > 1 or across > 1:
                self.looks.merges.append(
                    Merge(self.number, self.column, self.number + down - 1, self.column + across - 1)
                )
            if cell.get("table:style-name") in self.struck_styles:
                self.looks.struck.add((self.number, self.column))
        self.column += count


def sheets(archive: zipfile.ZipFile, path: Path) -> list[Sheet]:
    """The sheets of a spreadsheet."""
    content = _Content(path)
    sheet_grid.walk(archive.open("content.xml"), content.start, content.end, content.pieces.append)
    return content.sheets
