"""What xlrd passes over in an XLS: formulas without a value, page headers, text boxes and pictures.

The records are those of Microsoft's specification [MS-XLS].
"""

import struct
from collections.abc import Iterator
from dataclasses import dataclass, field

from stalfactor.tables.cell_looks import Merge

_FORMULA, _EOF, _HEADER, _FOOTER, _CONTINUE, _OBJECT, _UNCALCED = 0x06, 0x0A, 0x14, 0x15, 0x3C, 0x5D, 0x5E
_SHEET, _DRAWING, _TEXT, _RECALCULATED, _BOF = 0x85, 0xEC, 0x1B6, 0x1C1, 0x809
_LINE, _PICTURE, _COMMENT = 0x01, 0x08, 0x19  # kinds of object
_ANCHOR = b"\x00\x00\x10\xf0\x12\x00\x00\x00"
_EMPTY_TEXT = b"\x17\x00"  # "" in a formula


@dataclass
class Extras:
    """Of one sheet. Rows count from 1."""

    uncomputed: set[tuple[int, int]] = field(default_factory=set)
    margins: list[str] = field(default_factory=list)
    boxes: list[str] = field(default_factory=list)
    pictures: list[Merge] = field(default_factory=list)  # the cells under each
    drawn: list[int] = field(default_factory=list)  # the rows of lines, and of embedded objects


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """The records of the part that starts somewhere, without those of its charts."""
    depth = 0
    while at + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, at)
        depth += (kind == _BOF) - (kind == _EOF)
        if depth <= 0:
            return
        if depth == 1:
            yield kind, stream[at + 4 : at + 4 + size]
        at += 4 + size


def _text(data: bytes) -> str:
    return data[1:].decode("utf-16-le" if data[0] & 1 else "latin-1", "replace")


def _extras(stream: bytes, start: int, computed: bool) -> Extras:
    found, stale, shape, missing, anchor = Extras(), False, 0, 0, Merge(0, 0, 0, 0)
    for kind, data in _records(stream, start):
        if kind == _FORMULA:
            # A program that does not compute stores an empty text, or 0 in a sheet that it marks.
            empty = data[6] == 3 and data[12:14] == b"\xff\xff"
            if (empty and not computed and _EMPTY_TEXT not in data[22:]) or (stale and not any(data[6:14])):
                row, column = struct.unpack_from("<HH", data)
                found.uncomputed.add((row + 1, column))
        elif kind == _UNCALCED:
            stale = True
        elif kind in (_HEADER, _FOOTER) and len(data) > 3:
            found.margins.append(_text(data[2:]))
        elif kind == _CONTINUE and missing > 0:
            found.boxes[-1] += (text := _text(data))
            missing -= len(text.encode("utf-16-le")) // 2
        elif kind in (_DRAWING, _CONTINUE) and _ANCHOR in data[:-17]:
            left, top, right, bottom = struct.unpack_from("<2xH2xH2xH2xH", data, data.rindex(_ANCHOR) + 8)
            anchor = Merge(top + 1, left, bottom + 1, right)
        elif kind == _OBJECT:
            (shape,) = struct.unpack_from("<H", data, 4)
            embedded = shape == _PICTURE and data[34:36] == b"\x09\x00"
            found.drawn += [anchor.top] * (embedded or shape == _LINE)
            found.pictures += [anchor] * (shape == _PICTURE and not embedded)
        elif kind == _TEXT and shape != _COMMENT:
            (missing,) = struct.unpack_from("<H", data, 10)
            found.boxes.append("")
    return found


def extras(stream: bytes) -> list[Extras]:
    """Those of each worksheet of Excel 97 to 2003."""
    book = list(_records(stream, 0))
    computed = any(kind == _RECALCULATED for kind, _ in book)
    starts = [struct.unpack_from("<I", data)[0] for kind, data in book if kind == _SHEET and data[5] == 0]
    return [_extras(stream, start, computed) for start in starts]
