"""The sheets of an XLSX workbook.

They are walked here because calamine gives no formats, formulas or hidden rows, and openpyxl gives merged and
hidden cells only after building every cell, which takes several times as long.
"""

import datetime as dt
import zipfile
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TypeAlias
from xml.etree.ElementTree import Element

from stalfactor import limits
from stalfactor.errors import located
from stalfactor.tables.cell_looks import Looks, Rows, raised
from stalfactor.tables.cells import UNCOMPUTED, Cell
from stalfactor.tables.workbooks import plain_rows, sheet_grid, xlsx_parts
from stalfactor.tables.workbooks.sheet_grid import Budget, Sheet, column_number
from stalfactor.tables.workbooks.xlsx_parts import DIGITS, cell_range, tree, unescaped

_TRUE = ("1", "true")
_BUILT_IN = dict.fromkeys((9, 10), "%") | dict.fromkeys((14, 15, 16, 17, 22), "d")
_BUILT_IN |= dict.fromkeys((18, 19, 20, 21, 45, 46, 47), "h")
_MARGINS = {f"{pages}{end}" for pages in ("odd", "even", "first") for end in ("Header", "Footer")}
Styled: TypeAlias = tuple[
    str, bool | None
]  # a run, and whether it is struck; None if the cell's font decides


class _Runs:
    """Collects a text whose parts may have fonts of their own."""

    def __init__(self) -> None:
        self.runs: list[Styled] = []
        self.struck: bool | None = None
        self.raised = self.spoken = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in ("r", "rPh"):  # the latter says how to pronounce it
            self.struck, self.raised, self.spoken = None, False, tag == "rPh"
        elif tag in ("rPr", "strike"):
            self.struck = tag == "strike" and attributes.get("val", "1") in _TRUE
        elif tag == "vertAlign":
            self.raised = attributes.get("val") == "superscript"

    def add(self, text: str) -> None:
        if not self.spoken:
            self.runs.append(
                (raised(text, self.runs[-1][0]) if self.raised and self.runs else text, self.struck)
            )

    def take(self) -> tuple[str, list[Styled]]:
        """The text, and its runs unless it is plain."""
        runs, plain = self.runs, self.struck is None
        self.runs, self.struck, self.raised, self.spoken = [], None, False, False
        if plain and len(runs) == 1:
            return runs[0][0], []
        return "".join(text for text, _ in runs), runs


@dataclass
class _Book:
    archive: zipfile.ZipFile
    budget: Budget
    strings: list[str]
    rich: dict[str, list[Styled]]
    forms: dict[str, str]  # by style: a percentage, a date or a time
    struck: set[str]
    zero: dt.datetime
    stale: bool  # whether its formulas were never computed


def _strings(archive: zipfile.ZipFile, name: str) -> tuple[list[str], dict[str, list[Styled]]]:
    """The shared texts, and by their number the runs of those with fonts of their own."""
    strings: list[str] = []
    rich: dict[str, list[Styled]] = {}
    pieces: list[str] = []
    runs = _Runs()

    def start(tag: str, attributes: dict[str, str]) -> None:
        pieces.clear()
        if tag != "t" and tag != "si":
            runs.start(tag.rpartition(":")[2], attributes)

    def end(tag: str) -> None:
        tag = tag.rpartition(":")[2]
        if tag == "t":
            runs.add("".join(pieces))
        elif tag == "si":
            text, styled = runs.take()
            if styled:
                rich[str(len(strings))] = styled
            strings.append(unescaped(text))

    sheet_grid.walk(archive.open(name), start, end, pieces.append)
    return strings, rich


def _styles(styles: Element) -> tuple[dict[str, str], set[str]]:
    known = dict(_BUILT_IN)
    for each in styles.iterfind("{*}numFmts/{*}numFmt"):
        known[int(each.attrib["numFmtId"])] = sheet_grid.form_of(each.get("formatCode", ""))
    fonts = {
        str(number)
        for number, font in enumerate(styles.iterfind("{*}fonts/{*}font"))
        if any(each.get("val", "1") in _TRUE for each in font.iterfind("{*}strike"))
    }
    cells = {str(number): each for number, each in enumerate(styles.iterfind("{*}cellXfs/{*}xf"))}
    forms = {key: own for key, each in cells.items() if (own := known.get(int(each.get("numFmtId", 0))))}
    return forms, {key for key, each in cells.items() if each.get("fontId") in fonts}


def _value(book: _Book, text: str, kind: str | None, style: str) -> Cell:
    if kind is None or kind == "n":
        return (
            sheet_grid.shown(float(text), book.forms[style], book.zero)
            if style in book.forms
            else float(text)
        )
    if kind == "s":
        return book.strings[int(text)]
    if kind == "b":
        return "yes" if text in _TRUE else "no"
    if kind == "d" and "-" in text:
        return sheet_grid.to_second(dt.datetime.fromisoformat(text))
    return unescaped(text)


def _rows(book: _Book, part: str, looks: Looks) -> Rows:
    rows: list[tuple[int, list[Cell]]] = []
    row: list[Cell] = []
    pieces: list[str] = []
    cell: dict[str, str] = {}
    runs = _Runs()
    number, column, text, formula = 0, -1, "", False

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal cell, number, column, text, formula
        if ":" in tag:
            tag = tag.rpartition(":")[2]
        if tag == "c":
            cell, text, formula = attributes, "", False
            column = column_number(cell["r"].rstrip(DIGITS)) if "r" in cell else column + 1
        elif tag == "v" or tag == "t" or tag in _MARGINS:
            pieces.clear()
        elif tag == "f":
            formula = True
        elif tag == "row":
            number, column = int(attributes.get("r", number + 1)), -1
            if attributes.get("hidden") in _TRUE or attributes.get("ht") == "0":
                looks.hidden_rows.add(number)
        elif tag == "mergeCell":
            looks.merges.append(cell_range(attributes["ref"]))
        elif tag == "col" and (attributes.get("hidden") in _TRUE or attributes.get("width") == "0"):
            last = min(int(attributes["max"]), limits.TABLE_COLUMNS)
            looks.hidden_columns.update(range(max(0, int(attributes["min"]) - 1), last))
        else:
            runs.start(tag, attributes)

    def end(tag: str) -> None:
        nonlocal row, text
        if ":" in tag:
            tag = tag.rpartition(":")[2]
        if tag == "v":
            text += "".join(pieces)
        elif tag == "t":
            runs.add("".join(pieces))
        elif tag == "c":
            styled = None
            if runs.runs:
                text, styled = runs.take()
            kind, style = cell.get("t"), cell.get("s", "0")
            if formula and ((not text and kind != "str") or (book.stale and text == "0")):
                value: Cell = UNCOMPUTED
            elif not text or (value := _value(book, text, kind, style)) == "":
                return
            if column != len(row):
                if column < len(row):
                    raise ValueError(column)
                row += [""] * (column - len(row))
            row.append(value)
            if styled := book.rich.get(text) if kind == "s" else styled:
                looks.strike(
                    number,
                    column,
                    ((part, style in book.struck if own is None else own) for part, own in styled),
                )
            elif style in book.struck:
                looks.struck.add((number, column))
        elif tag in _MARGINS:
            sheet_grid.note_margins(looks, unescaped("".join(pieces)))
        elif tag == "row" and row:
            take(number, row)
            row = []

    def take(line: int, cells: list[Cell]) -> None:
        nonlocal number
        number = line
        if cells:
            book.budget.spend(line, len(cells))
            rows.append((line, cells))

    def read(text: str, kind: str | None, style: str) -> Cell | None:
        return (
            None
            if style in book.struck or (kind == "s" and text in book.rich)
            else _value(book, text, kind, style)
        )

    with located(book.budget.path), sheet_grid.damage(book.budget.path):
        sheet_grid.walk(
            book.archive.open(part), start, end, pieces.append, partial(plain_rows.sift, read=read, take=take)
        )
        xlsx_parts.add_extras(book.archive, part, looks)
        sheet_grid.uncover(rows, looks)
    yield from rows


def sheets(archive: zipfile.ZipFile, path: Path) -> list[Sheet]:
    """The worksheets. Each is read when its rows are asked for."""
    main = dict(xlsx_parts.related(archive, "").values())["officeDocument"]
    root, related = tree(archive, main), xlsx_parts.related(archive, main)
    parts = dict(related.values())
    settings = {key: value for each in root if each.tag.endswith("Pr") for key, value in each.attrib.items()}
    shared = parts.get("sharedStrings", "")
    strings = _strings(archive, shared) if shared in archive.namelist() else ([], {})
    book = _Book(
        archive,
        Budget(path),
        *strings,
        *_styles(tree(archive, parts["styles"]) if "styles" in parts else Element("")),
        zero=sheet_grid.DAY_ZERO[settings.get("date1904") in _TRUE],
        stale=settings.get("fullCalcOnLoad") in _TRUE,
    )
    found: dict[str, Sheet] = {}
    for sheet in root.iterfind("{*}sheets/{*}sheet"):
        kind, part = related[{key.rpartition("}")[2]: value for key, value in sheet.attrib.items()}["id"]]
        if kind == "worksheet":
            looks = Looks(hidden=sheet.get("state", "visible") != "visible")
            found[part] = (sheet.attrib["name"] or "?", _rows(book, part, looks), looks)
    return list(found.values())
