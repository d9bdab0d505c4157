"""Opening a PDF, and the files that this program attached to it."""

import io
import logging
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import pypdf

from stalfactor import limits
from stalfactor.errors import InputError
from stalfactor.file_access import read_bytes
from stalfactor.messages import msg, notice
from stalfactor.schemas.manifest import INPUTS, MANIFEST, PRINTED, RESULTS

logging.getLogger("pypdf").setLevel(logging.CRITICAL)
OWN = (MANIFEST, INPUTS, RESULTS, PRINTED)


@contextmanager
def opened_pdf(path: Path) -> Iterator[pypdf.PdfReader]:
    """A reader. Whatever goes wrong while it is used counts as damage to the file."""
    data = read_bytes(path, limits.STORED_BYTES)
    if b"%PDF-" not in data[:1024]:
        remedy = msg("Name a PDF that stalfactor wrote, or for a file of a build the folder that it is in.")
        raise InputError(notice("not_a_pdf", "this is not a PDF"), remedy, file=path)
    try:
        reader = pypdf.PdfReader(io.BytesIO(data))
        remedy = msg("Name a PDF of stalfactor.")
        limits.enforce(len(reader.pages), limits.PDF_PAGES, msg("pages"), remedy, path)
        yield reader
    except InputError:
        raise
    except Exception:  # pypdf raises many kinds of error on a damaged file
        problem = (
            notice("pdf_encrypted", "the PDF is encrypted")
            if b"/Encrypt" in data
            else notice("pdf_damaged", "the PDF is damaged")
        )
        raise InputError(problem, msg("Ask for the original file."), file=path) from None


def own_attachments(reader: pypdf.PdfReader, path: Path) -> dict[str, bytes]:
    """This program's attachments, which must hold a manifest."""
    files: dict[str, bytes] = {}
    for each in reader.attachment_list:
        if each.name in OWN and files.setdefault(each.name, each.content) != each.content:
            problem = notice(
                "pdf_attachment_twice", "the PDF has two different attachments named {name}", name=each.name
            )
            raise InputError(problem, msg("Ask for the original file."), file=path)
    if MANIFEST not in files:
        problem = notice("pdf_without_attachments", "the PDF has no attachments of stalfactor")
        raise InputError(
            problem, msg("Ask for the original: printing or converting a PDF drops them."), file=path
        )
    return files
