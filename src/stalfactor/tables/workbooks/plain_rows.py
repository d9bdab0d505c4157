"""A short cut through the rows of an XLSX that hold only plain values, as nearly all of a long sheet do.

The XML parser makes five calls for a cell. Here a row is split in one, and equal cells are read once.
Every byte of such a row must fit the patterns; any other row is left to the parser.
"""

import re
from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import IO

from stalfactor.tables.cells import Cell
from stalfactor.tables.workbooks.sheet_grid import CHUNK, column_number

_END = b"</row>"
_ROW = re.compile(rb'\s*<row r="(\d{1,8})"(?: (?!hidden="[1t]|ht="0"|r=|xmlns)[\w:]+="[\w.:-]*")*>')
_CELL = re.compile(rb'<c r="([A-Z]{1,3})\d+"')
_TEXT = rb"([ -%\'-;=?-~]+)"  # ASCII without markup
_CONTENT = re.compile(
    rb'(?: s="(\d+)")?(?: t="(\w+)")?(?: ?/>|>(?:<v>%b</v>|<is><t>%b</t></is>)?</c>)' % (_TEXT, _TEXT)
)
_MOST_KEPT = 50_000

# From a cell's text, type and style to its value, or to None if the parser is to read its row.
Reader = Callable[[str, str | None, str], Cell | None]


class _Values(dict[bytes, Cell | None]):
    """The value of each cell, by all that follows its address."""

    def __init__(self, read: Reader) -> None:
        self._read = read

    def __missing__(self, content: bytes) -> Cell | None:
        value: Cell | None = None
        if found := _CONTENT.fullmatch(content):
            style, kind, text = found[1] or b"0", found[2], found[3] or found[4]
            value = self._read(text.decode(), kind.decode() if kind else None, style.decode()) if text else ""
        if len(self) == _MOST_KEPT:
            self.clear()
        self[content] = value
        return value


@lru_cache(maxsize=1_000)
def _gaps(letters: tuple[bytes, ...]) -> list[tuple[int, list[Cell]]]:
    """Where a row skips columns, each with the empty cells for them."""
    gaps: list[tuple[int, list[Cell]]] = []
    width = 0
    for column in (column_number(each.decode()) for each in letters):
        if column < width:
            raise ValueError(column)
        gaps += [(width, [""] * (column - width))] if column > width else []
        width = column + 1
    return gaps


def _row(piece: bytes, values: _Values) -> tuple[int, list[Cell]] | None:
    parts = _CELL.split(piece)
    head = _ROW.fullmatch(parts[0])
    if not head or None in (found := list(map(values.__getitem__, parts[2::2]))):
        return None
    row: list[Cell] = found  # type: ignore[assignment]
    for at, empty in _gaps(tuple(parts[1::2])):
        row[at:at] = empty
    while row and row[-1] == "":
        row.pop()
    return int(head[1]), row


def sift(stream: IO[bytes], read: Reader, take: Callable[[int, list[Cell]], None]) -> Iterator[bytes]:
    """The XML of a sheet without its plain rows, which go to `take` in their turn."""
    values, rest, trusted = _Values(read), b"", True
    while trusted and (chunk := stream.read(CHUNK)):
        *pieces, rest = (rest + chunk).split(_END)
        for piece in pieces:
            if trusted and (row := _row(piece, values)):
                take(*row)
            else:  # inside a comment or an instruction, what looks like a row is none
                trusted = trusted and b"<!" not in piece and b"<?" not in piece.removeprefix(b"<?xml ")
                yield piece + _END
        trusted = trusted and len(rest) < CHUNK
    yield rest
    while chunk := stream.read(CHUNK):
        yield chunk
