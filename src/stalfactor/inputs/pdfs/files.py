"""A PDF's attachments, its signature fields, and its pages with what lies on top of them."""

import io
import logging
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pypdf

from stalfactor import limits
from stalfactor.errors import InputError
from stalfactor.inputs.pdfs.geometry import NOWHERE, Box, corners
from stalfactor.inputs.pdfs.ink import MOST_SHEER, Mark, Painter, words
from stalfactor.inputs.pdfs.layers import Layer
from stalfactor.inputs.pdfs.letters import Font, entry
from stalfactor.inputs.text import read_bytes
from stalfactor.messages import msg
from stalfactor.schemas.stored import INPUTS, MANIFEST, PRINTED, RESULTS

logging.getLogger("pypdf").setLevel(logging.CRITICAL)
_OWN = (MANIFEST, INPUTS, RESULTS, PRINTED)
_SEE_THROUGH = ("/Highlight", "/Underline", "/Squiggly", "/Square", "/Circle")
_EVERYWHERE = Box(-1e9, -1e9, 1e9, 1e9)
_HIDDEN = 2  # a flag of an annotation


@dataclass(frozen=True)
class Note:
    """An annotation: a note, a stamp, a form field or a signature. One that shows nothing is nowhere."""

    text: str
    box: Box
    is_sheer: bool
    is_signature: bool


@dataclass(frozen=True)
class Page:
    """What a page draws, in order; the layers among that; and its annotations."""

    marks: list[Mark]
    layers: list[Layer]
    notes: list[Note]


@dataclass(frozen=True)
class Pdf:
    """The attachments that this program writes and the names of others. Signature fields go by name."""

    files: dict[str, bytes]
    others: list[str] = field(default_factory=list)
    pages: list[Page] = field(default_factory=list)
    is_signed: dict[str, bool] = field(default_factory=dict)


def _inherited(item: Any, key: str) -> Any:
    for _ in range(limits.NESTING):
        if item is None or key in item:
            break
        item = entry(item, "/Parent")
    return entry(item, key)


def _box(numbers: Any) -> Box:
    left, bottom, right, top = (float(each.get_object()) for each in numbers)
    return Box.around(corners(left, bottom, right, top))


def _appearance(note: Any, fonts: dict[int, Font]) -> list[Mark]:
    """What an annotation draws by commands of its own, in any of its states."""
    normal, painter = entry(entry(note, "/AP"), "/N", {}), Painter(_EVERYWHERE, fonts)
    for stream in [normal] if hasattr(normal, "get_data") else [entry(normal, key) for key in normal]:
        painter.follow(stream, entry(stream, "/Resources"))
    return painter.marks


def _notes(page: pypdf.PageObject, fonts: dict[int, Font]) -> Iterator[Note]:
    for note in (each.get_object() for each in page.annotations or ()):
        kind = entry(note, "/Subtype")
        if not isinstance(note, dict) or kind == "/Popup":
            continue
        marks, is_signature = _appearance(note, fonts), _inherited(note, "/FT") == "/Sig"
        if kind == "/Link" and not marks:
            continue
        is_blank = is_signature and not marks and not entry(entry(note, "/MK"), "/BG")
        is_unseen = is_blank or int(entry(note, "/F", 0)) & _HIDDEN
        is_solid = entry(note, "/IC") or any(mark.kind != "line" and not mark.is_sheer for mark in marks)
        is_sheer = (
            float(entry(note, "/CA", 1)) <= MOST_SHEER
            or (kind in _SEE_THROUGH and not is_solid)
            or (bool(marks) and all(mark.is_sheer for mark in marks))
        )
        named = (entry(note, key) for key in ("/Contents", "/Name", "/V", "/T"))
        text = words(marks) or next(
            (str(each).lstrip("/") for each in named if each and isinstance(each, str)), ""
        )
        yield Note(text, NOWHERE if is_unseen else _box(note["/Rect"]), is_sheer, is_signature)


def _page(page: pypdf.PageObject, fonts: dict[int, Font]) -> Page:
    painter, content = Painter(_box(page.cropbox).within(_box(page.mediabox)), fonts), page.get_contents()
    if content is not None:
        painter.follow(content, entry(page, "/Resources"))
    return Page(painter.marks, painter.layers, list(_notes(page, fonts)))


def _signatures(reader: pypdf.PdfReader) -> dict[str, bool]:
    fields = list(entry(entry(reader.root_object, "/AcroForm"), "/Fields", ()))
    for _ in range(limits.NESTING):
        fields = list(
            {id(kid): kid for each in fields for kid in entry(each.get_object(), "/Kids", [each])}.values()
        )
    fields += (note for page in reader.pages for note in page.annotations or ())
    return {
        str(_inherited(each, "/T") or ""): bool(_inherited(each, "/V"))
        for each in (each.get_object() for each in fields)
        if isinstance(each, dict) and _inherited(each, "/FT") == "/Sig"
    }


def _read(reader: pypdf.PdfReader, path: Path, with_pages: bool) -> Pdf:
    files: dict[str, bytes] = {}
    others = []
    for each in reader.attachment_list:
        if each.name not in _OWN:
            others.append(each.name)
        elif files.setdefault(each.name, each.content) != each.content:
            problem = msg("the PDF has two different attachments named {name}", name=each.name)
            raise InputError(problem, msg("Ask for the original file."), file=path)
    limits.enforce(len(reader.pages), limits.PDF_PAGES, msg("pages"), msg("Name a PDF of stalfactor."), path)
    if not with_pages or MANIFEST not in files:
        return Pdf(files)
    fonts: dict[int, Font] = {}
    return Pdf(files, others, [_page(page, fonts) for page in reader.pages], _signatures(reader))


def read_pdf(path: Path, with_pages: bool) -> Pdf:
    """A PDF. Its pages are read only if it has the attachments of this program."""
    data = read_bytes(path, limits.STORED_BYTES)
    if b"%PDF-" not in data[:1024]:
        remedy = msg("Name a PDF or a build folder that stalfactor wrote.")
        raise InputError(msg("this is not a PDF"), remedy, file=path)
    try:
        return _read(pypdf.PdfReader(io.BytesIO(data)), path, with_pages)
    except InputError:
        raise
    except Exception:  # pypdf raises many kinds of error on a damaged file
        problem = msg("the PDF is damaged or protected")
        raise InputError(problem, msg("Ask for the original file."), file=path) from None
