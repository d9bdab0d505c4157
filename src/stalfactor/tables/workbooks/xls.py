"""The sheets of an XLS workbook, read by xlrd."""

import datetime as dt
import graphlib
import io
import re
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from stalfactor.errors import InputError
from stalfactor.tables.cell_looks import Looks, Merge
from stalfactor.tables.cells import Cell
from stalfactor.tables.workbooks import sheet_grid
from stalfactor.tables.workbooks.sheet_grid import Budget, Sheet

if TYPE_CHECKING:
    import xlrd

# A few bytes can stand for a whole sheet, and xlrd makes its cells before they can be counted.
_CELL_WEIGHT = 7
_ELAPSED = re.compile(r"\[(h+|m+|s+)\]", re.IGNORECASE)


def _form(number_format: str) -> str:
    """Whether a number format shows a percentage or a duration, which xlrd does not tell."""
    return "%" if "%" in sheet_grid.symbols(number_format) else "h" if _ELAPSED.search(number_format) else ""


def _moment(days: float, datemode: Literal[0, 1]) -> Cell:
    from xlrd import xldate_as_datetime

    try:
        moment = xldate_as_datetime(days, datemode)
        return str(moment.time()) if days < 1 else sheet_grid.to_second(moment)
    except (OverflowError, ValueError):
        return days


def _looks(sheet: "xlrd.sheet.Sheet") -> Looks:
    return Looks(
        hidden=bool(sheet.visibility),
        merges=[Merge(top + 1, left, bottom, right - 1) for top, bottom, left, right in sheet.merged_cells],
        hidden_rows={row + 1 for row, info in sheet.rowinfo_map.items() if info.hidden},
        hidden_columns={column for column, info in sheet.colinfo_map.items() if info.hidden},
    )


def _sheet(book: "xlrd.Book", number: int, forms: list[str], struck: set[int], budget: Budget) -> Sheet:
    import xlrd

    sheet, unfilled = book.sheet_by_index(number), bytes([xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK])
    book.unload_sheet(number)
    # A cell with only a colour or a border does not make the table larger.
    kinds = [bytes(sheet.row_types(row)).rstrip(unfilled) for row in range(sheet.nrows)]
    while kinds and not kinds[-1]:
        kinds.pop()
    width, looks, rows = max(map(len, kinds), default=0), _looks(sheet), []
    budget.spend(len(kinds), width, len(kinds) * _CELL_WEIGHT)
    for row, own in enumerate(kinds):
        cells: list[Cell] = [*sheet.row_values(row, 0, len(own)), *[""] * (width - len(own))]
        for column, kind in enumerate(own):
            if kind in unfilled or (kind == xlrd.XL_CELL_TEXT and not struck):
                continue
            style, value = sheet.cell_xf_index(row, column), cells[column]
            if style in struck:
                looks.struck.add((row + 1, column))
            if kind == xlrd.XL_CELL_BOOLEAN:
                cells[column] = "yes" if value else "no"
            elif kind == xlrd.XL_CELL_ERROR:
                cells[column] = ""
            elif isinstance(value, float):
                if forms[style] == "%":
                    cells[column] = sheet_grid.percent(value)
                elif forms[style] == "h":
                    cells[column] = str(dt.timedelta(milliseconds=round(value * 86_400_000)))
                elif kind == xlrd.XL_CELL_DATE:
                    cells[column] = _moment(value, book.datemode)
        rows.append(cells)
    return sheet.name or "?", enumerate(rows, start=1), looks


def sheets(data: bytes, path: Path) -> list[Sheet]:
    """The sheets of a workbook of Excel 95 to 2003."""
    import xlrd
    from xlrd.compdoc import CompDoc

    log, budget = io.StringIO(), Budget(path)
    try:
        # In a damaged file the small sectors may form a circle, which xlrd would follow for ever.
        chain = CompDoc(data, log).SSAT
        graphlib.TopologicalSorter({at: [following] for at, following in enumerate(chain)}).prepare()
        with xlrd.open_workbook(
            file_contents=data, logfile=log, formatting_info=True, on_demand=True, ragged_rows=True
        ) as book:
            formats = {key: _form(each.format_str or "") for key, each in book.format_map.items()}
            forms = [formats.get(each.format_key, "") for each in book.xf_list]
            fonts = {number for number, font in enumerate(book.font_list) if font.struck_out}
            struck = {number for number, each in enumerate(book.xf_list) if each.font_index in fonts}
            return [_sheet(book, number, forms, struck, budget) for number in range(book.nsheets)]
    except InputError:
        raise
    except Exception:  # xlrd meets damage with errors of any kind, failed assertions among them
        raise sheet_grid.unreadable(path) from None
