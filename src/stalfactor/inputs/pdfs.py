"""What a PDF carries and what it prints. Nothing in it is run or unpacked to disk."""

import io
import logging
from dataclasses import dataclass
from pathlib import Path

import pypdf

from stalfactor import limits
from stalfactor.errors import InputError
from stalfactor.inputs.text import read_bytes
from stalfactor.messages import msg
from stalfactor.schemas.stored import INPUTS, MANIFEST, PRINTED, RESULTS, sha256

logging.getLogger("pypdf").setLevel(logging.CRITICAL)


@dataclass(frozen=True)
class Page:
    """A page's text, the hash of its drawing commands, and whether a note or stamp lies on top of it."""

    text: str
    digest: str
    annotated: bool


def _page(page: pypdf.PageObject) -> Page:
    content = page.get_contents()
    digest = sha256(content.get_data().strip() if content is not None else b"")
    kinds = [note.get_object().get("/Subtype") for note in page.annotations or ()]
    return Page(page.extract_text(), digest, any(kind != "/Link" for kind in kinds))


def read_pdf(path: Path, with_pages: bool) -> tuple[dict[str, bytes], list[Page]]:
    """The attachments that this program writes, and the pages of a PDF that has them."""
    data = read_bytes(path, limits.STORED_BYTES)
    if b"%PDF-" not in data[:1024]:
        raise InputError(
            msg("this is not a PDF"), msg("Name a PDF or a build folder that stalfactor wrote."), file=path
        )
    try:
        reader = pypdf.PdfReader(io.BytesIO(data))
        known = (MANIFEST, INPUTS, RESULTS, PRINTED)
        files = {each.name: each.content for each in reader.attachment_list if each.name in known}
        limits.enforce(
            len(reader.pages), limits.PDF_PAGES, msg("pages"), msg("Name a PDF of stalfactor."), path
        )
        return files, [_page(page) for page in reader.pages] if with_pages and MANIFEST in files else []
    except InputError:
        raise
    except Exception:  # pypdf raises many kinds of error on a damaged file
        raise InputError(
            msg("the PDF is damaged or protected"), msg("Ask for the original file."), file=path
        ) from None
