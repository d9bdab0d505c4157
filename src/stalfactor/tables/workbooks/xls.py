"""XLS. Calamine reads the values. The records are scanned first for what it does not give, which is
percentages and hidden rows, and for each sheet's extent, since it reserves memory for all of that."""

import datetime as dt
import io
import struct
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from stalfactor import limits
from stalfactor.tables.cell_looks import Looks, Merge, Rows
from stalfactor.tables.cells import Cell
from stalfactor.tables.workbooks import sheet_grid
from stalfactor.tables.workbooks.sheet_grid import Budget, Sheet

_END_OF_CHAIN = 0xFFFFFFFA
_SMALL_STREAM, _SMALL_SECTOR, _ENTRY = 4096, 64, 128
# The types of record, from Microsoft's [MS-XLS].
_EOF, _PASSWORD, _FONT, _COLUMNS, _SHEET, _NUMBERS, _STYLE = 0x0A, 0x2F, 0x31, 0x7D, 0x85, 0xBD, 0xE0
_EXTENT, _ROW, _FORMAT, _BOF, _STRINGS = 0x200, 0x208, 0x41E, 0x809, 0xFC
_CELLS = (0x06, 0xD6, 0xFD, 0x203, 0x204, 0x205, 0x27E, _NUMBERS)
_MOST_CELLS = 65_536 * 64


@dataclass
class _Scan:
    looks: Looks = field(default_factory=Looks)
    percentages: set[tuple[int, int]] = field(default_factory=set)


def _numbers(data: bytes) -> tuple[int, ...]:
    return struct.unpack(f"<{len(data) // 4}I", data)


def _chain(data: bytes, table: tuple[int, ...], sector: int, size: int) -> bytes:
    parts: dict[int, bytes] = {}
    while sector < _END_OF_CHAIN:
        if sector in parts:
            raise ValueError(sector)
        parts[sector], sector = data[sector * size : (sector + 1) * size], table[sector]
    return b"".join(parts.values())


def _stream(data: bytes) -> bytes:
    """The workbook's records, out of the compound file that holds them ([MS-CFB])."""
    size = {9: 512, 12: 4096}[struct.unpack_from("<H", data, 30)[0]]
    count, directory, _, _, small_table, _, more, _ = _numbers(data[44:76])
    body, sectors = data[size:], list(_numbers(data[76:512]))
    if count * size > len(data):
        raise ValueError(count)
    while more < _END_OF_CHAIN and len(sectors) < count:
        *further, more = _numbers(body[more * size : (more + 1) * size])
        sectors += further
    if more < _END_OF_CHAIN:
        raise ValueError(more)
    table = _numbers(b"".join(body[each * size : (each + 1) * size] for each in sectors[:count]))
    entries = _chain(body, table, directory, size)
    places = {
        entries[at : at + 64].decode("utf-16-le", "replace").partition("\0")[0]: _numbers(
            entries[at + 116 : at + 124]
        )
        for at in reversed(range(0, len(entries), _ENTRY))
    }
    start, length = places.get("Workbook") or places["Book"]
    if length >= _SMALL_STREAM:
        return _chain(body, table, start, size)[:length]
    small = _chain(body, table, _numbers(entries[116:120])[0], size)
    return _chain(small, _numbers(_chain(body, table, small_table, size)), start, _SMALL_SECTOR)[:length]


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """The records of the workbook itself or of one sheet, without those of the charts in it."""
    depth = 0
    while True:
        kind, length = struct.unpack_from("<HH", stream, at)
        depth += (kind == _BOF) - (kind == _EOF)
        if depth < 1:
            return
        if depth == 1:
            yield kind, stream[at + 4 : at + 4 + length]
        at += 4 + length


def _scan_sheet(stream: bytes, at: int, shares: set[int], struck: set[int], budget: Budget) -> _Scan:
    scan, height, width = _Scan(), 0, 0
    for kind, record in _records(stream, at):
        if kind in _CELLS:
            row, first = struct.unpack_from("<HH", record)
            styles = range(4, len(record) - 2, 6) if kind == _NUMBERS else (4,)
            for column, place in enumerate(styles, start=first):
                (style,) = struct.unpack_from("<H", record, place)
                if style in shares:
                    scan.percentages.add((row, column))
                if style in struck:
                    scan.looks.struck.add((row + 1, column))
            height, width = max(height, row + 1), max(width, first + len(styles))
        elif kind == _ROW and record[12] & 0x20:
            scan.looks.hidden_rows.add(struct.unpack_from("<H", record)[0] + 1)
        elif kind == _COLUMNS and record[8] & 1:
            first, last = struct.unpack_from("<HH", record)
            scan.looks.hidden_columns.update(range(first, min(last + 1, limits.TABLE_COLUMNS)))
        elif kind == _EXTENT:
            top, bottom, left, right = struct.unpack_from("<IIHH" if len(record) > 10 else "<4H", record)
            if not (top <= bottom <= 65_536 and left <= right <= 257):
                raise ValueError(bottom)
    # Calamine holds every cell of the rectangle, in several times the memory that a cell takes here.
    budget.spend(height, width, height * (limits.SHEET_CELLS // _MOST_CELLS or 1))
    return scan


def _scans(stream: bytes, budget: Budget) -> list[_Scan]:
    formats: set[int] = set(sheet_grid.BUILT_IN_PERCENT)
    fonts: list[bool] = []
    styles: list[tuple[int, int]] = []
    starts: list[tuple[int, bool]] = []
    unicode = stream[4:6] == b"\x00\x06"  # Excel 97 and later
    for kind, record in _records(stream, 0):
        if kind == _PASSWORD or (kind == _STRINGS and _numbers(record[4:8])[0] > len(stream)):
            raise ValueError(kind)
        if kind == _FORMAT:
            code = (
                record[5:].decode("utf-16-le" if record[4] & 1 else "latin-1")
                if unicode
                else record[3:].decode("latin-1")
            )
            (formats.add if "%" in sheet_grid.symbols(code) else formats.discard)(
                struct.unpack_from("<H", record)[0]
            )
        elif kind == _FONT:
            fonts += [bool(record[2] & 8)] * (2 if len(fonts) == 3 else 1)  # no font has the number 4
        elif kind == _STYLE:
            styles.append(struct.unpack_from("<HH", record))
        elif kind == _SHEET:
            starts.append((_numbers(record[:4])[0], bool(record[4] & 3)))
    if len(dict(starts)) < len(starts):
        raise ValueError(starts)
    shares = {number for number, (_, form) in enumerate(styles) if form in formats}
    struck = {number for number, (font, _) in enumerate(styles) if font < len(fonts) and fonts[font]}
    scans = [_scan_sheet(stream, at, shares, struck, budget) for at, _ in starts]
    for scan, (_, hidden) in zip(scans, starts, strict=True):
        scan.looks.hidden = hidden
    return scans


def _cell(value: Any) -> Cell:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return float(value)
    if isinstance(value, dt.date):
        return sheet_grid.to_second(
            value if isinstance(value, dt.datetime) else dt.datetime.combine(value, dt.time())
        )
    return str(value)


def _rows(values: list[list[Any]], scan: _Scan) -> Rows:
    for row, column in scan.percentages:
        if row < len(values) and column < len(values[row]) and type(values[row][column]) in (int, float):
            values[row][column] = sheet_grid.percent(values[row][column])
    return ((number, list(map(_cell, row))) for number, row in enumerate(values, start=1))


def sheets(data: bytes, path: Path) -> list[Sheet]:
    """The sheets of a workbook of Excel 95 to 2003."""
    from python_calamine import CalamineWorkbook

    scans, found = _scans(_stream(data), Budget(path)), []
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        for name, scan in zip(book.sheet_names, scans, strict=True):
            sheet = book.get_sheet_by_name(name)
            for (top, left), (bottom, right) in sheet.merged_cell_ranges or ():
                scan.looks.merges.append(Merge(top + 1, left, bottom + 1, right))
            found.append((name or "?", _rows(sheet.to_python(skip_empty_area=False), scan), scan.looks))
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # a panic in calamine is no Exception
        raise sheet_grid.unreadable(path) from None
    return found
