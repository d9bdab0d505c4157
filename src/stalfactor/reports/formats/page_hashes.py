"""The hashes of the pages and fonts of a PDF that was just typeset.

`verify` follows every command of a page, as it must for a file that others have touched. These pages are
WeasyPrint's own, so a search for their text is enough, and many times faster.
"""

import re
from collections.abc import Iterator

import pypdf

from stalfactor.audit.pdf import drawing_hashes
from stalfactor.audit.pdf.glyphs import Font, entry
from stalfactor.schemas.manifest import sha256

# A choice of font, a string of glyphs, or the placing of a form.
_WRITING = re.compile(rb"(/\w+) [\d.]+ Tf|<([0-9a-f]+)>|(/\w+) Do")
_GLYPH = re.compile(rb"....")


def fonts_of(pdf: pypdf.PdfReader) -> dict[str, Font]:
    """The fonts by name. All pages and charts share them."""
    listed = entry(entry(pdf.pages[0], "/Resources"), "/Font", {})
    return {name: Font(listed[name]) for name in listed}


def _letters(content: bytes, resources: object, fonts: dict[str, Font]) -> Iterator[str]:
    """What some commands write, in the order of drawing."""
    font = Font(None)
    for chosen, glyphs, placed in _WRITING.findall(content):
        if chosen:
            font = fonts[chosen.decode()]
        elif glyphs:
            yield "".join([font.letters.get(int(code, 16), "") for code in _GLYPH.findall(glyphs)])
        elif "/Resources" in (form := entry(resources, "/XObject")[placed.decode()]):
            yield from _letters(form.get_data(), form["/Resources"], fonts)


def page_hashes(pdf: pypdf.PdfReader, fonts: dict[str, Font]) -> dict[str, list[str]]:
    """The three hashes of each page and one of each font file, under their keys in the manifest."""
    pages = [(entry(page, "/Contents").get_data().strip(), page["/Resources"]) for page in pdf.pages]
    return {
        "pages": [sha256(content) for content, _ in pages],
        "drawings": [drawing_hashes.meaning(content) for content, _ in pages],
        "numbers": [drawing_hashes.numbers("".join(_letters(*page, fonts))) for page in pages],
        "fonts": sorted({font.shapes for font in fonts.values()}),
    }
