"""The sheets of an XLSX workbook.

They are walked here because calamine gives no formats, formulas or hidden rows, and openpyxl gives merged and
hidden cells only after building every cell, which takes several times as long.
"""

import datetime as dt
import posixpath
import re
import zipfile
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from xml.etree.ElementTree import Element

from defusedxml import ElementTree

from stalfactor import limits
from stalfactor.tables.cell_looks import Looks, Merge, Rows
from stalfactor.tables.cells import UNCOMPUTED, Cell
from stalfactor.tables.workbooks import plain_rows, sheet_grid
from stalfactor.tables.workbooks.sheet_grid import Budget, Sheet, column_number

_TRUE = ("1", "true")
_BUILT_IN = dict.fromkeys(sheet_grid.BUILT_IN_PERCENT, "%") | dict.fromkeys((14, 15, 16, 17, 22), "d")
_BUILT_IN |= dict.fromkeys((18, 19, 20, 21, 45, 46, 47), "h")
_DIGITS = "0123456789"
_ESCAPED = re.compile(r"_x(00[01][0-9A-F]|005F)_")


@dataclass
class _Book:
    archive: zipfile.ZipFile
    budget: Budget
    strings: list[str]
    forms: dict[str, str]  # by style: a percentage, a date or a time
    struck: set[str]
    zero: dt.datetime
    stale: bool  # whether its formulas were never computed


def _merge(reference: str) -> Merge:
    first, _, last = reference.replace("$", "").partition(":")
    (top, left), (bottom, right) = (
        (int(each[len(each.rstrip(_DIGITS)) :]), column_number(each.rstrip(_DIGITS)))
        for each in (first, last or first)
    )
    return Merge(top, left, bottom, right)


def _unescaped(text: str) -> str:
    return _ESCAPED.sub(lambda found: chr(int(found[1], 16)), text) if "_x" in text else text


def _tree(archive: zipfile.ZipFile, name: str) -> Element:
    return ElementTree.fromstring(archive.read(name), forbid_dtd=True)


def _relations(part: str) -> str:
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")


def _related(archive: zipfile.ZipFile, part: str) -> dict[str, tuple[str, str]]:
    """The kind and the name of the parts that a part refers to, by id."""
    folder = posixpath.dirname(part)
    return {
        each.attrib["Id"]: (
            each.attrib["Type"].rpartition("/")[2],
            posixpath.normpath(posixpath.join(folder, each.attrib["Target"])).lstrip("/"),
        )
        for each in _tree(archive, _relations(part))
    }


def _strings(archive: zipfile.ZipFile, name: str) -> list[str]:
    strings: list[str] = []
    pieces: list[str] = []
    kept: list[str] = []

    def end(tag: str) -> None:
        tag = tag.rpartition(":")[2]
        if tag == "t":
            kept.append("".join(pieces))
        elif tag == "rPh" and kept:  # how to pronounce it
            kept.pop()
        elif tag == "si":
            strings.append(_unescaped("".join(kept)))
            kept.clear()

    sheet_grid.walk(archive.open(name), lambda tag, attributes: pieces.clear(), end, pieces.append)
    return strings


def _styles(styles: Element) -> tuple[dict[str, str], set[str]]:
    known = dict(_BUILT_IN)
    for each in styles.iterfind("{*}numFmts/{*}numFmt"):
        code = sheet_grid.symbols(each.get("formatCode", "")).replace("general", "").replace("standaard", "")
        form = (
            "%"
            if "%" in code
            else "d"
            if re.search("[dy]", code)
            else "h"
            if re.search("[hms]", code)
            else ""
        )
        known[int(each.attrib["numFmtId"])] = form
    fonts = {
        str(number)
        for number, font in enumerate(styles.iterfind("{*}fonts/{*}font"))
        if any(each.get("val", "1") in _TRUE for each in font.iterfind("{*}strike"))
    }
    cells = {str(number): each for number, each in enumerate(styles.iterfind("{*}cellXfs/{*}xf"))}
    forms = {key: own for key, each in cells.items() if (own := known.get(int(each.get("numFmtId", 0))))}
    return forms, {key for key, each in cells.items() if each.get("fontId") in fonts}


def _shown(number: float, form: str, zero: dt.datetime) -> Cell:
    if form == "%":
        return sheet_grid.percent(number)
    if not 0 <= number < 100_000:
        return number
    moment = sheet_grid.to_second(zero + dt.timedelta(days=number))
    if number < 1:
        return moment.time().isoformat()
    # A year that is typed into a column of dates is stored as a day in 1905.
    return number if 1900 <= number <= 2100 and number.is_integer() and zero.year < 1900 else moment


def _value(book: _Book, text: str, kind: str | None, style: str) -> Cell:
    if kind is None or kind == "n":
        return _shown(float(text), book.forms[style], book.zero) if style in book.forms else float(text)
    if kind == "s":
        return book.strings[int(text)]
    if kind == "b":
        return "yes" if text in _TRUE else "no"
    if kind == "d" and "-" in text:
        return sheet_grid.to_second(dt.datetime.fromisoformat(text))
    return _unescaped(text)


def _notes(archive: zipfile.ZipFile, part: str, looks: Looks) -> None:
    """Keep the comments and the text boxes of a sheet."""
    pieces: list[str] = []
    kept: list[str] = []
    at = [0, 0]

    def start(tag: str, attributes: dict[str, str]) -> None:
        pieces.clear()
        if tag.rpartition(":")[2] == "comment":
            at[:] = _merge(attributes["ref"])[:2]

    def end(tag: str) -> None:
        tag = tag.rpartition(":")[2]
        if tag in ("t", "p"):
            kept.append("".join(pieces) if tag == "t" else " ")
        elif tag in ("comment", "txBody"):
            looks.note(at[0], at[1], "".join(kept))
            kept.clear()
            at[:] = 0, 0

    present = set(archive.namelist())
    for kind, name in _related(archive, part).values() if _relations(part) in present else ():
        if kind in ("comments", "drawing") and name in present:
            sheet_grid.walk(archive.open(name), start, end, pieces.append)


def _rows(book: _Book, part: str, looks: Looks) -> Rows:
    rows: list[tuple[int, list[Cell]]] = []
    row: list[Cell] = []
    pieces: list[str] = []
    cell: dict[str, str] = {}
    number, column, text, formula = 0, -1, "", False

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal cell, number, column, text, formula
        if ":" in tag:
            tag = tag.rpartition(":")[2]
        if tag == "c":
            cell, text, formula = attributes, "", False
            column = column_number(cell["r"].rstrip(_DIGITS)) if "r" in cell else column + 1
        elif tag == "v" or tag == "t":
            pieces.clear()
        elif tag == "f":
            formula = True
        elif tag == "row":
            number, column = int(attributes.get("r", number + 1)), -1
            if attributes.get("hidden") in _TRUE or attributes.get("ht") == "0":
                looks.hidden_rows.add(number)
        elif tag == "mergeCell":
            looks.merges.append(_merge(attributes["ref"]))
        elif tag == "col" and attributes.get("hidden") in _TRUE:
            last = min(int(attributes["max"]), limits.TABLE_COLUMNS)
            looks.hidden_columns.update(range(max(0, int(attributes["min"]) - 1), last))

    def end(tag: str) -> None:
        nonlocal row, text
        if ":" in tag:
            tag = tag.rpartition(":")[2]
        if tag == "v" or tag == "t":
            text += "".join(pieces)
        elif tag == "c":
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
            if style in book.struck:
                looks.struck.add((number, column))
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
        return None if style in book.struck else _value(book, text, kind, style)

    with sheet_grid.damage(book.budget.path):
        sheet_grid.walk(
            book.archive.open(part), start, end, pieces.append, partial(plain_rows.sift, read=read, take=take)
        )
        _notes(book.archive, part, looks)
    yield from rows


def sheets(archive: zipfile.ZipFile, path: Path) -> list[Sheet]:
    """The worksheets. Each is read when its rows are asked for."""
    main = dict(_related(archive, "").values())["officeDocument"]
    root, related = _tree(archive, main), _related(archive, main)
    parts = dict(related.values())
    settings = {key: value for each in root if each.tag.endswith("Pr") for key, value in each.attrib.items()}
    book = _Book(
        archive,
        Budget(path),
        _strings(archive, parts["sharedStrings"]) if parts.get("sharedStrings") in archive.namelist() else [],
        *_styles(_tree(archive, parts["styles"]) if "styles" in parts else Element("")),
        zero=dt.datetime(1904, 1, 1) if settings.get("date1904") in _TRUE else dt.datetime(1899, 12, 30),
        stale=settings.get("fullCalcOnLoad") in _TRUE,
    )
    found: dict[str, Sheet] = {}
    for sheet in root.iterfind("{*}sheets/{*}sheet"):
        kind, part = related[{key.rpartition("}")[2]: value for key, value in sheet.attrib.items()}["id"]]
        if kind == "worksheet":
            looks = Looks(hidden=sheet.get("state", "visible") != "visible")
            found[part] = (sheet.attrib["name"] or "?", _rows(book, part, looks), looks)
    return list(found.values())
