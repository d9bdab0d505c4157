"""What a page of a PDF shows: pieces of text, ruled cells, pictures and comments."""

import io
import itertools
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

import pdfplumber
import pdfplumber.page
import pypdf
from pdfminer.pdftypes import resolve1
from pdfminer.utils import decode_text

from stalfactor import limits
from stalfactor.messages import msg
from stalfactor.tables import cell_looks
from stalfactor.tables.documents.flow import Content

Shape: TypeAlias = dict[str, Any]
_THIN = 3.0  # points; a rectangle that is thinner is a line
_DRAWING_BYTES = 2 * limits.MB  # a page with more instructions is a building plan or a map
_MANY_CURVES = 150  # as of letters that were turned into outlines
_INVISIBLE = re.compile(rb"\b3\s+Tr\b")  # the text that a scanner lays over its picture
_LIGATURES = str.maketrans({"ﬀ": "ff", "ﬁ": "fi", "ﬂ": "fl", "ﬃ": "ffi", "ﬄ": "ffl", "\xad": "-"})


class Box(NamedTuple):
    """In points from the top left."""

    x0: float
    top: float
    x1: float
    bottom: float

    def holds(self, x: float, y: float) -> bool:
        """Whether a point lies in it."""
        return self.x0 <= x < self.x1 and self.top <= y < self.bottom


@dataclass(eq=False)
class Piece:
    """Text that is written in one go on one line. Distances in the layout are multiples of its size."""

    content: Content
    x0: float
    x1: float
    base: float
    size: float
    font: str = ""
    order: int = 0  # in which the file draws it
    spaced: bool = False  # whether it ends in a space
    turned: bool = False

    @property
    def middle(self) -> float:
        """Halfway up its small letters."""
        return self.base - 0.3 * self.size


@dataclass
class Page:
    """A page, without its layout."""

    number: int
    height: float
    pieces: list[Piece] = field(default_factory=list)
    rules: list[Box] = field(default_factory=list)  # the horizontal ones
    tables: list[list[Box]] = field(default_factory=list)  # the cells of each ruled one
    pictures: list[float] = field(default_factory=list)  # the top of each
    notes: list[tuple[Box, str]] = field(default_factory=list)


def _box(shape: Shape) -> Box:
    return Box(*(float(shape[key]) for key in Box._fields))


def _strokes(page: pdfplumber.page.Page) -> Iterator[Box]:
    """The straight lines, each as the box around it. The edge of a shaded area is none."""
    for shape in (*page.lines, *page.rects, *page.curves):
        box = _box(shape)
        if min(shape["width"], shape["height"]) <= _THIN:
            x, y = (box.x0 + box.x1) / 2, (box.top + box.bottom) / 2
            yield (
                box._replace(top=y, bottom=y)
                if shape["width"] > shape["height"]
                else box._replace(x0=x, x1=x)
            )
        elif shape["stroke"] and not any(step[0] in "cvy" for step in shape.get("path") or ()):
            points = shape["pts"] + shape["pts"][:1] * (shape["object_type"] == "rect")
            for (x0, y0), (x1, y1) in itertools.pairwise(points):
                yield Box(min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1))


def _words(value: object) -> str:
    """A text or a name among the properties of an annotation."""
    value = resolve1(value)
    return decode_text(value) if isinstance(value, bytes) else str(getattr(value, "name", ""))


def _annotations(source: pdfplumber.page.Page, page: Page) -> list[Box]:
    """Add comments and filled-in fields to a page. Gives the areas that were struck out."""
    struck = []
    for each in source.annots:
        box, data = _box(each), each["data"]
        kind = _words(data.get("Subtype"))
        if kind in ("Link", "Popup"):
            continue
        page.notes.append((box, each["contents"] or ""))
        if kind == "Widget":
            parent = resolve1(data.get("Parent")) if "V" not in data else None
            text = _words(data.get("AS") or (parent or data).get("V"))
            if text.strip() and text != "Off":
                size = min(10.0, box.bottom - box.top)
                base, end = (
                    (box.top + box.bottom) / 2 + 0.3 * size,
                    min(box.x1, box.x0 + size * len(text) / 2),
                )
                page.pieces.append(Piece(Content([(text, False)]), box.x0 + 1, end, base, size, order=-2))
        elif kind in ("StrikeOut", "Redact"):
            struck.append(box)
        elif kind not in ("Text", "Highlight", "Underline", "Squiggly") and not (
            kind == "FreeText" and each["contents"]
        ):
            page.pictures.append(box.top)  # drawn by hand, stamped or attached
    return struck


def _pieces(
    source: pdfplumber.page.Page, level: list[Box], areas: list[Box], used: set[Box]
) -> Iterator[Piece]:
    """The text in the order of the file. Lines that strike it out or underline it are added to `used`."""
    near: dict[int, list[Box]] = {}
    for line in level:
        near.setdefault(int(line.top), []).append(line)
    # Some programs write no spaces, and leave a gap.
    reach = 0.12 if any(char["text"] == " " for char in source.chars) else 0.45
    piece, end, count, seen = None, 0.0, 0, set()
    for char in source.chars:
        text = re.sub(r"\(cid:\d+\)", "\ufffd", char["text"]).translate(_LIGATURES)
        box, (a, b, *_, y) = _box(char), char["matrix"]
        turned = a <= 0 or abs(b) > 0.05 * a
        size = max(1.0, box.x1 - box.x0 if turned else char["size"])
        base = box.bottom if turned else box.bottom - (y - char["y0"])
        if not box.top <= base <= box.bottom + 1:
            base = box.bottom - 0.2 * size
        if text.isspace() or not text:
            if piece and piece.spaced and not turned:
                yield piece
                piece = None
            elif piece:
                piece.spaced, end = True, box.x1 if abs(box.x0 - end) < size else end
            continue
        if (key := (text, round(box.x0), round(base))) in seen:  # bold, by printing twice
            continue
        seen.add(key)
        if piece and (
            piece.turned != turned
            or (
                abs(base - piece.base) > 4 * size or abs(box.x0 - end) > 4 * size
                if turned
                else abs(base - piece.base) > 0.6 * max(size, piece.size)
                or not -0.4 * size < box.x0 - end < reach * size
            )
        ):
            yield piece
            piece = None
        if piece is None:
            count += 1
            piece = Piece(Content(), box.x0, box.x1, base, size, char["fontname"], count, turned=turned)
        elif piece.spaced or (not turned and box.x0 - end > 0.15 * size):
            piece.content.runs.append((" ", False))
        elif not turned and base < piece.base - 0.15 * piece.size:
            text = cell_looks.raised(text, piece.content.text)
        x = (box.x0 + box.x1) / 2
        heights = () if turned else range(int(base - 0.65 * size), int(base) + 1)
        lines = [
            line
            for at in heights
            for line in near.get(at, ())
            if line.x0 <= x <= line.x1 and 0.1 < (base - line.top) / size < 0.65
        ]
        used.update(lines)
        piece.content.runs.append(
            (text, bool(lines) or any(area.holds(x, base - 0.3 * size) for area in areas))
        )
        piece.x1, piece.spaced, end = max(piece.x1, box.x1), False, box.x1
        if turned or size > piece.size:
            piece.base, piece.size = base, size
    if piece:
        yield piece


def _underlines(line: Box, pieces: list[Piece]) -> bool:
    return any(
        0 <= line.top - each.base < 0.25 * each.size and abs(line.x0 - each.x0) < 0.5 for each in pieces
    )


def _ruled(source: pdfplumber.page.Page, level: list[Box], upright: list[Box]) -> list[list[Box]]:
    if len(level) < 2 or len(upright) < 2:
        return []
    settings: dict[str, Any] = {}
    for way, lines in (("horizontal", level), ("vertical", upright)):
        settings[f"{way}_strategy"] = "explicit"
        settings[f"explicit_{way}_lines"] = [
            {
                "object_type": "line",
                "width": each.x1 - each.x0,
                "height": each.bottom - each.top,
                **each._asdict(),
            }
            for each in lines
        ]
    tables = [[Box(*cell) for cell in table.cells] for table in source.find_tables(settings)]
    return [cells for cells in tables if len({cell.x0 for cell in cells}) > 1]


def _page(source: pdfplumber.page.Page, instructions: bytes) -> Page:
    page = Page(source.page_number, float(source.height))
    if len(instructions) > _DRAWING_BYTES or (_INVISIBLE.search(instructions) and source.images):
        page.pictures.append(0)
        return page
    strokes = list(_strokes(source))
    level = [each for each in strokes if each.bottom - each.top < 1 < each.x1 - each.x0]
    upright = [each for each in strokes if each.x1 - each.x0 < 1 < each.bottom - each.top]
    slanted = [each for each in strokes if each.x1 - each.x0 > 10 and each.bottom - each.top >= 1]
    used: set[Box] = set()
    areas = _annotations(source, page) + [
        each._replace(top=each.top - 2, bottom=each.bottom + 2) for each in slanted
    ]
    page.pieces += _pieces(source, level, areas, used)
    page.rules = [
        each._replace(bottom=each.top)
        for each in level
        if each not in used and not _underlines(each, page.pieces)
    ]
    page.tables = _ruled(source, page.rules, upright)
    heights: Counter[tuple[int, int]] = Counter()  # a picture may be stored in strips
    tops: dict[tuple[int, int], float] = {}
    for box in map(_box, source.images):
        key = round(box.x0), round(box.x1)
        heights[key] += round(box.bottom - box.top)
        tops.setdefault(key, box.top)
    page.pictures += [tops[key] for key in tops if cell_looks.could_hold_text(key[1] - key[0], heights[key])]
    if len(source.curves) > _MANY_CURVES:
        page.pictures.append(min(each["top"] for each in source.curves))
    return page


def _instructions(holder: Any, seen: set[int]) -> Iterator[bytes]:
    """Those of the forms that a page draws."""
    resources = holder["/Resources"] if "/Resources" in holder else {}  # noqa: SIM401 (get leaves it a reference)
    for each in resources["/XObject"].values() if "/XObject" in resources else ():
        form = each.get_object()
        if id(form) not in seen and form.get("/Subtype") == "/Form":
            seen.add(id(form))
            yield form.get_data()
            yield from _instructions(form, seen)


def pages(reader: pypdf.PdfReader, data: bytes, path: Path) -> list[Page]:
    """All pages. pypdf measures them first, since it unpacks within bounds."""
    remedy = msg("Give only the pages with the tables.")
    limits.enforce(len(reader.pages), limits.DOCUMENT_PAGES, msg("pages"), remedy, path)
    found, size = [], 0
    with pdfplumber.open(io.BytesIO(data)) as pdf:
        for measured, source in zip(reader.pages, pdf.pages, strict=True):
            own = measured.get_contents()
            instructions = b"\n".join(
                [b"" if own is None else own.get_data(), *_instructions(measured, set())]
            )
            size += min(len(instructions), _DRAWING_BYTES)
            limits.enforce(size, limits.DOCUMENT_BYTES, msg("bytes unzipped"), remedy, path)
            found.append(_page(source, instructions))
            source.close()
    if found:
        found[-1].pictures += [found[-1].height for _ in reader.attachment_list]
    return found
