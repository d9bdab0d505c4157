"""What a page of a PDF shows: pieces of text, ruled cells, pictures and comments."""

import io
import itertools
import re
import zlib
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pdfplumber
import pdfplumber.page
import pypdf
from pdfminer.pdftypes import resolve1
from pdfminer.utils import decode_text

from stalfactor import limits
from stalfactor.messages import msg
from stalfactor.tables import cell_looks
from stalfactor.tables.documents import pdf_text
from stalfactor.tables.documents.flow import Content
from stalfactor.tables.documents.pdf_text import Box, Piece, box_of

_THIN = 3.0  # points; a rectangle that is thinner is a line
_DRAWING_BYTES = 2 * limits.MB  # a page with more instructions is a building plan or a map
_MANY_CURVES = 150  # as of letters that were turned into outlines
_INVISIBLE = re.compile(rb"\b3\s+Tr\b")  # the text that a scanner lays over its picture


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


def _strokes(page: pdfplumber.page.Page) -> Iterator[Box]:
    """The straight lines, each as the box around it. The edge of a shaded area is none."""
    for shape in (*page.lines, *page.rects, *page.curves):
        box = box_of(shape)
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
        box, data = box_of(each), each["data"]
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
    page.pieces += pdf_text.pieces(source.chars, level, areas, used)
    page.rules = [
        each._replace(bottom=each.top)
        for each in level
        if each not in used and not _underlines(each, page.pieces)
    ]
    page.tables = _ruled(source, page.rules, upright)
    heights: Counter[tuple[int, int]] = Counter()  # a picture may be stored in strips
    tops: dict[tuple[int, int], float] = {}
    for box in map(box_of, source.images):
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


def _check_whole(source: pdfplumber.page.Page) -> None:
    """Raise if a page does not unpack. Both libraries would give a part of it, and say nothing."""
    shown = resolve1(source.page_obj.resources.get("XObject", {})).values()
    forms = [each for each in map(resolve1, shown) if _words(each.get("Subtype")) == "Form"]
    for stream in (*map(resolve1, source.page_obj.contents), *forms):
        packed = stream.get_rawdata()
        if packed and [_words(name) for name, _ in stream.get_filters()] == ["FlateDecode"]:
            if stream.decipher:
                packed = stream.decipher(stream.objid, stream.genno, packed, stream.attrs)
            unpacker = zlib.decompressobj()
            if len(unpacker.decompress(packed, _DRAWING_BYTES)) < _DRAWING_BYTES and not unpacker.eof:
                raise zlib.error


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
            _check_whole(source)
            found.append(_page(source, instructions))
            source.close()
    if found:
        found[-1].pictures += [found[-1].height for _ in reader.attachment_list]
    return found
