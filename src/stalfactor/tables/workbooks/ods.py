"""The sheets of an ODS workbook.

They are walked here because calamine gives neither merged cells nor percentages, and makes every repeat.
"""

import datetime as dt
import re
import zipfile
from functools import cache
from pathlib import Path

from stalfactor import limits
from stalfactor.tables.cell_looks import Looks, Merge, Run, could_hold_text, points, raised
from stalfactor.tables.cells import UNCOMPUTED, Cell
from stalfactor.tables.workbooks import sheet_grid
from stalfactor.tables.workbooks.ods_styles import Styles
from stalfactor.tables.workbooks.sheet_grid import Budget, Sheet

_CELLS = ("table:table-cell", "table:covered-table-cell")
_COMMENT = "office:annotation"
_GAPS = {"text:s": " ", "text:tab": " ", "text:line-break": "\n"}
_TIME = re.compile(r"(-?)PT(\d+)H(\d+)M([\d.]+)S")
_DEFAULT = "table:default-cell-style-name"


def _value(cell: dict[str, str], text: str, zero: dt.datetime) -> Cell:
    kind = cell.get("office:value-type")
    if "error" in (kind, cell.get("calcext:value-type")):
        return text if text.startswith("#") else "#VALUE!"  # as LibreOffice saves its own Err:502 for Excel
    if cell.get("table:formula") in ("of:=TRUE()", "of:=FALSE()"):  # what a yes or no of Excel becomes
        return "yes" if "TRUE" in cell["table:formula"] else "no"
    if kind in ("float", "currency", "percentage") and "office:value" in cell:
        number = float(cell["office:value"])
        return sheet_grid.percent(number) if kind == "percentage" else number
    if kind == "date":
        moment = sheet_grid.to_second(dt.datetime.fromisoformat(cell["office:date-value"]))
        return (
            moment if moment.year > 1910 else sheet_grid.shown((moment - zero) / dt.timedelta(1), "d", zero)
        )
    if kind == "time" and (found := _TIME.fullmatch(cell.get("office:time-value", ""))):
        days = (int(found[2]) * 3600 + int(found[3]) * 60 + float(found[4])) / 86_400
        return sheet_grid.shown(-days if found[1] else days, "h", zero)
    if kind == "boolean":
        return "yes" if cell.get("office:boolean-value") == "true" else "no"
    return text or cell.get("office:string-value", "")


def _count(attributes: dict[str, str], name: str) -> int:
    return max(1, int(attributes[name])) if name in attributes else 1


class _Floating:
    """A comment or a drawing, while it is walked."""

    def __init__(self, tag: str, row: int, column: int, looks: Looks) -> None:
        self.row, self.looks = row, looks
        self.cell = (row, column) if tag == _COMMENT else (0, 0)
        self.tags: list[str] = []
        self.pieces: list[str] = []
        self.frame: dict[str, str] = {}

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.tags.append(tag)
        self.pieces.append(" " * (tag != "text:span"))
        if tag == "draw:frame":
            self.frame = attributes
        elif tag in ("draw:line", "draw:connector"):
            self.looks.pictures.append(self.row)
        elif self.frame and tag.startswith(
            ("draw:image", "draw:object")
        ):  # the first is what the frame shows
            size = [points(self.frame.get(key, "99cm")) for key in ("svg:width", "svg:height")]
            chart = "draw:notify-on-update-of-ranges" in attributes
            self.looks.pictures += [self.row] * (could_hold_text(*size) if tag == "draw:image" else not chart)
            self.frame = {}

    def text(self, text: str) -> None:
        if "text:p" in self.tags:  # and not who wrote it, or when
            self.pieces.append(text)

    def end(self) -> bool:
        """Take a closing tag, and tell whether it was the last."""
        self.tags.pop()
        if not self.tags:
            self.looks.note(*self.cell, "".join(self.pieces))
        return not self.tags


class _Content:
    """Collects the sheets while the document is walked."""

    def __init__(self, path: Path, styles: Styles) -> None:
        self.budget, self.styles, self.struck_style = Budget(path), styles, cache(styles.struck)
        self.zero = sheet_grid.DAY_ZERO[False]
        self.sheets: list[Sheet] = []
        self.rows: list[tuple[int, list[Cell]]] = []
        self.looks = Looks()
        self.row: list[Cell] = []
        self.struck: dict[int, list[Run]] = {}  # by column of the row
        self.column_styles: list[str | None] = []
        self.cell: dict[str, str] = {}
        self.line: dict[str, str] = {}
        self.runs: list[tuple[str, bool | None]] = []  # struck or not, or None if the cell's style decides
        self.spans: list[str | None] = []  # the styles of the open paragraph and its spans
        self.floating: _Floating | None = None
        self.number = self.column = 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if self.floating:
            self.floating.start(tag, attributes)
        elif tag in _CELLS:
            self.cell, self.runs = attributes, []
        elif tag == "text:p" or tag == "text:span":
            if tag == "text:p":
                self.runs.append(("\n", None))
            self.spans.append(attributes.get("text:style-name"))
        elif tag in _GAPS:
            self.text(_GAPS[tag])
        elif tag == "table:table-row":
            self.line, self.row, self.column, self.struck = attributes, [], 0, {}
        elif tag == _COMMENT or (self.sheets and tag.startswith("draw:")):
            self.floating = _Floating(tag, self.number if self.line else 0, self.column, self.looks)
            self.floating.start(tag, attributes)
        else:
            self._start_layout(tag, attributes)

    def _start_layout(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table:table":
            style = attributes.get("table:style-name")
            self.rows, self.number, self.column, self.line, self.column_styles = [], 1, 0, {}, []
            self.looks = Looks(hidden=self.styles.get(style, "table:display") == "false")
            self.sheets.append((attributes.get("table:name") or "?", iter(self.rows), self.looks))
            for text in self.styles.margins[self.styles.get(style, "style:master-page-name") or ""]:
                sheet_grid.note_margin(self.looks, text)
        elif tag == "table:table-column":
            first = len(self.column_styles)
            last = min(first + _count(attributes, "table:number-columns-repeated"), limits.TABLE_COLUMNS)
            self.column_styles += [attributes.get(_DEFAULT)] * (last - first)
            if attributes.get("table:visibility", "visible") != "visible":
                self.looks.hidden_columns.update(range(first, last))
        elif tag == "table:null-date":
            self.zero = dt.datetime.fromisoformat(attributes.get("table:date-value", "1899-12-30")[:10])
        elif not self.sheets:
            self.styles.start(tag, attributes)

    def text(self, text: str) -> None:
        if self.floating:
            self.floating.text(text)
        elif any(self.spans):
            said = [each for each in map(self.struck_style, self.spans) if each is not None]
            text = (
                raised(text, self.runs[-1][0]) if self.styles.raised(self.spans[-1]) and self.runs else text
            )
            self.runs.append((text, said[-1] if said else None))
        elif self.spans:
            self.runs.append((text, None))

    def end(self, tag: str) -> None:
        if self.floating:
            self.floating = None if self.floating.end() else self.floating
        elif tag == "text:p" or tag == "text:span":
            self.spans.pop()
        elif tag in _CELLS:
            self._end_cell()
        elif tag == "table:table-row":
            self._end_row()
        elif tag == "table:table":
            sheet_grid.uncover(self.rows, self.looks)
        elif not self.sheets:
            self.styles.end(tag)

    def _end_row(self) -> None:
        count = _count(self.line, "table:number-rows-repeated")
        numbers = range(self.number, self.number + count)
        if self.row:
            self.budget.spend(numbers[-1], len(self.row), count)
            self.rows.extend((number, self.row) for number in numbers)
            if self.line.get("table:visibility", "visible") != "visible":
                self.looks.hidden_rows.update(numbers)
            for column, runs in self.struck.items():
                for number in numbers:
                    self.looks.strike(number, column, runs)
        self.number += count

    def _end_cell(self) -> None:
        cell, count = self.cell, _count(self.cell, "table:number-columns-repeated")
        value = _value(cell, "".join([text for text, _ in self.runs]).strip("\n"), self.zero)
        if (
            value == ""
            and not self.runs
            and "table:formula" in cell
            and cell.get("office:value-type") != "string"
        ):
            value = UNCOMPUTED
        if value != "":
            self.budget.spend(self.number, self.column + count, 0)
            self.row += [""] * (self.column - len(self.row)) + [value] * count
            for column in range(self.column, self.column + count):
                default = self.column_styles[column] if column < len(self.column_styles) else None
                whole = bool(
                    self.struck_style(cell.get("table:style-name") or self.line.get(_DEFAULT) or default)
                )
                if whole or any(own for _, own in self.runs):
                    runs = self.runs or [(str(value), None)]
                    self.struck[column] = [(text, whole if own is None else own) for text, own in runs]
        down, across = _count(cell, "table:number-rows-spanned"), _count(cell, "table:number-columns-spanned")
        if down > 1 or across > 1:
            self.looks.merges.append(
                Merge(self.number, self.column, self.number + down - 1, self.column + across - 1)
            )
        self.column += count


def sheets(archive: zipfile.ZipFile, path: Path) -> list[Sheet]:
    """The sheets of a spreadsheet."""
    styles = Styles()
    if "styles.xml" in archive.namelist():
        sheet_grid.walk(archive.open("styles.xml"), styles.start, styles.end, styles.text)
    content = _Content(path, styles)
    sheet_grid.walk(archive.open("content.xml"), content.start, content.end, content.text)
    return content.sheets
