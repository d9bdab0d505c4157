"""A PDF's pages with what lies on top of them, and its signature fields."""

from dataclasses import dataclass
from pathlib import Path

import pypdf

from stalfactor import limits
from stalfactor.audit.pdf.annotations import Note, box_of, inherited, notes
from stalfactor.audit.pdf.boxes import Box
from stalfactor.audit.pdf.drawn_marks import Mark, Painter
from stalfactor.audit.pdf.glyphs import Font, entry
from stalfactor.audit.pdf.layers import Layer
from stalfactor.inputs.pdf_attachments import OWN, opened_pdf, own_attachments


@dataclass(frozen=True)
class Page:
    """What a page draws, in order; the layers among that; and its annotations."""

    box: Box
    marks: list[Mark]
    layers: list[Layer]
    notes: list[Note]


@dataclass(frozen=True)
class Pdf:
    """Our attachments, the names of others, its pages, and by name whether a field is signed."""

    attachments: dict[str, bytes]
    others: list[str]
    pages: list[Page]
    is_signed: dict[str, bool]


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


def read_pdf(path: Path) -> Pdf:
    """What a PDF of this program carries and shows."""
    fonts: dict[int, Font] = {}
    with opened_pdf(path) as reader:
        own = own_attachments(reader, path)
        others = [each.name for each in reader.attachment_list if each.name not in OWN]
        return Pdf(own, others, [_page(page, fonts) for page in reader.pages], _signatures(reader))
