"""A PDF's attachments, its signature fields, and its pages with what lies on top of them."""

import io
import logging
from dataclasses import dataclass, field
from pathlib import Path

import pypdf

from stalfactor import limits
from stalfactor.errors import InputError
from stalfactor.inputs.pdfs.geometry import Box
from stalfactor.inputs.pdfs.ink import Mark, Painter
from stalfactor.inputs.pdfs.layers import Layer
from stalfactor.inputs.pdfs.letters import Font, entry
from stalfactor.inputs.pdfs.notes import Note, box_of, inherited, notes
from stalfactor.inputs.text import read_bytes
from stalfactor.messages import msg
from stalfactor.schemas.stored import INPUTS, MANIFEST, PRINTED, RESULTS

logging.getLogger("pypdf").setLevel(logging.CRITICAL)
_OWN = (MANIFEST, INPUTS, RESULTS, PRINTED)


@dataclass(frozen=True)
class Page:
    """What a page draws, in order; the layers among that; and its annotations."""

    box: Box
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


def _page(page: pypdf.PageObject, fonts: dict[int, Font]) -> Page:
    box = box_of(page.cropbox).within(box_of(page.mediabox))
    painter, content = Painter(box, fonts), page.get_contents()
    if content is not None:
        painter.follow(content, entry(page, "/Resources"))
    return Page(box, painter.marks, painter.layers, list(notes(page, fonts)))


def _signatures(reader: pypdf.PdfReader) -> dict[str, bool]:
    fields = list(entry(entry(reader.root_object, "/AcroForm"), "/Fields", ()))
    for _ in range(limits.NESTING):
        fields = list(
            {id(kid): kid for each in fields for kid in entry(each.get_object(), "/Kids", [each])}.values()
        )
    fields += (note for page in reader.pages for note in page.annotations or ())
    return {
        str(inherited(each, "/T") or ""): bool(inherited(each, "/V"))
        for each in (each.get_object() for each in fields)
        if isinstance(each, dict) and inherited(each, "/FT") == "/Sig"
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
        remedy = msg("Name a PDF that stalfactor wrote, or for a file of a build the folder that it is in.")
        raise InputError(msg("this is not a PDF"), remedy, file=path)
    try:
        return _read(pypdf.PdfReader(io.BytesIO(data)), path, with_pages)
    except InputError:
        raise
    except Exception:  # pypdf raises many kinds of error on a damaged file
        problem = msg("the PDF is encrypted") if b"/Encrypt" in data else msg("the PDF is damaged")
        raise InputError(problem, msg("Ask for the original file."), file=path) from None
