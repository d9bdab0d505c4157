"""The sheets of an XLS workbook, read by xlrd."""

import graphlib
import io
import itertools
from pathlib import Path
from typing import TYPE_CHECKING

from stalfactor.errors import InputError
from stalfactor.tables.cell_looks import Looks, Merge, Run, could_hold_text, raised
from stalfactor.tables.cells import UNCOMPUTED, Cell
from stalfactor.tables.workbooks import sheet_grid, xls_records
from stalfactor.tables.workbooks.sheet_grid import Budget, Sheet
from stalfactor.tables.workbooks.xls_records import Extras

if TYPE_CHECKING:
    import xlrd

# A few bytes can stand for a whole sheet, and xlrd makes its cells before they can be counted.
_CELL_WEIGHT = 7
_DIGIT, _COLUMN, _ROW = (
    5.25,
    48.0,
    12.75,
)  # points: the usual width of a digit and a column, and height of a row


def _size(sheet: "xlrd.sheet.Sheet", cells: Merge) -> tuple[float, float]:
    """About how large a picture is that starts and ends somewhere in these cells."""
    columns, rows = sheet.colinfo_map, sheet.rowinfo_map
    return (
        sum(
            columns[at].width / 256 * _DIGIT if at in columns else _COLUMN
            for at in range(cells.left, cells.right)
        )
        + _COLUMN / 2,
        sum(
            (rows[at].height or 0) / 20 if at in rows else _ROW
            for at in range(cells.top - 1, cells.bottom - 1)
        )
        + _ROW / 2,
    )


def _looks(sheet: "xlrd.sheet.Sheet", extras: Extras) -> Looks:
    looks = Looks(
        hidden=bool(sheet.visibility),
        merges=[Merge(top + 1, left, bottom, right - 1) for top, bottom, left, right in sheet.merged_cells],
        hidden_rows={row + 1 for row, info in sheet.rowinfo_map.items() if info.hidden},
        hidden_columns={
            column for column, info in sheet.colinfo_map.items() if info.hidden or not info.width
        },
        pictures=extras.drawn
        + [each.top for each in extras.pictures if could_hold_text(*_size(sheet, each))],
    )
    for (row, column), note in sorted(sheet.cell_note_map.items()):
        looks.note(row + 1, column, note.text)
    for text in extras.boxes:
        looks.note(0, 0, text)
    for text in extras.margins:
        sheet_grid.note_margins(looks, text)
    return looks


def _runs(book: "xlrd.Book", text: str, starts: list[tuple[int, int]]) -> list[Run]:
    """A text by its fonts, of which each starts at some character."""
    runs: list[Run] = []
    for (start, number), (end, _) in itertools.pairwise([*starts, (len(text), 0)]):
        font, part = book.font_list[number], text[start:end]
        runs.append((raised(part, text[:start]) if font.escapement == 1 else part, bool(font.struck_out)))
    return runs


def _sheet(
    book: "xlrd.Book", number: int, forms: list[str], struck: set[int], extras: Extras, budget: Budget
) -> Sheet:
    import xlrd

    sheet, unfilled = book.sheet_by_index(number), bytes([xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK])
    book.unload_sheet(number)
    # A cell with only a colour or a border does not make the table larger.
    kinds = [bytes(sheet.row_types(row)).rstrip(unfilled) for row in range(sheet.nrows)]
    while kinds and not kinds[-1]:
        kinds.pop()
    width, looks, rows = max(map(len, kinds), default=0), _looks(sheet, extras), []
    zero, rich = sheet_grid.DAY_ZERO[bool(book.datemode)], sheet.rich_text_runlist_map
    budget.spend(len(kinds), width, len(kinds) * _CELL_WEIGHT)
    for row, own in enumerate(kinds):
        cells: list[Cell] = [*sheet.row_values(row, 0, len(own)), *[""] * (width - len(own))]
        for column, kind in enumerate(own):
            if kind in unfilled or (kind == xlrd.XL_CELL_TEXT and not struck and not rich):
                continue
            style, value = sheet.cell_xf_index(row, column), cells[column]
            if isinstance(value, str) and (row, column) in rich:
                runs = _runs(book, value, [(0, book.xf_list[style].font_index), *rich[row, column]])
                cells[column] = "".join(text for text, _ in runs)
                looks.strike(row + 1, column, runs)
            elif style in struck and value != "":
                looks.struck.add((row + 1, column))
            if kind == xlrd.XL_CELL_BOOLEAN:
                cells[column] = "yes" if value else "no"
            elif kind == xlrd.XL_CELL_ERROR:
                cells[column] = xlrd.error_text_from_code.get(int(str(value)), "#VALUE!")
            elif isinstance(value, float) and forms[style]:
                cells[column] = sheet_grid.shown(value, forms[style], zero)
        rows.append((row + 1, cells))
    for row, column in extras.uncomputed:
        rows[row - 1][1][column] = UNCOMPUTED
    sheet_grid.uncover(rows, looks)
    return sheet.name or "?", iter(rows), looks


def sheets(data: bytes, path: Path) -> list[Sheet]:
    """The sheets of a workbook of Excel 95 to 2003."""
    import xlrd
    from xlrd.compdoc import CompDoc

    log, budget = io.StringIO(), Budget(path)
    try:
        # In a damaged file the small sectors may form a circle, which xlrd would follow for ever.
        chain = (container := CompDoc(data, log)).SSAT
        graphlib.TopologicalSorter({at: [following] for at, following in enumerate(chain)}).prepare()
        with xlrd.open_workbook(
            file_contents=data, logfile=log, formatting_info=True, on_demand=True, ragged_rows=True
        ) as book:
            formats = {
                key: sheet_grid.form_of(each.format_str or "") for key, each in book.format_map.items()
            }
            forms = [formats.get(each.format_key, "") for each in book.xf_list]
            fonts = {number for number, font in enumerate(book.font_list) if font.struck_out}
            struck = {number for number, each in enumerate(book.xf_list) if each.font_index in fonts}
            extras = [Extras()] * book.nsheets
            if book.biff_version >= 80:
                extras = xls_records.extras(
                    container.get_named_stream("Workbook") or container.get_named_stream("Book") or b""
                )
            return [
                _sheet(book, number, forms, struck, extras[number], budget) for number in range(book.nsheets)
            ]
    except InputError:
        raise
    except Exception:  # xlrd meets damage with errors of any kind, failed assertions among them
        raise sheet_grid.unreadable(path) from None
