"""Opening a PDF that an applicant sent."""

import io
import logging
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import pypdf

from stalfactor.errors import InputError
from stalfactor.messages import msg, notice

for _library in ("pdfminer", "pdfplumber", "pypdf"):
    logging.getLogger(_library).setLevel(logging.CRITICAL)


@contextmanager
def opened(data: bytes, path: Path) -> Iterator[pypdf.PdfReader]:
    """A PDF that needs no password. Whatever goes wrong while it is used counts as damage."""
    try:
        reader = pypdf.PdfReader(io.BytesIO(data))
        if reader.is_encrypted and not reader.decrypt(""):
            problem = notice("pdf_password", "the PDF cannot be opened without a password")
            raise InputError(problem, msg("Ask the applicant for a copy without one."), file=path)
        yield reader
    except InputError:
        raise
    except Exception:  # pypdf and pdfminer raise many kinds of error on a damaged file
        problem = notice("damaged_aerius_pdf", "the PDF is damaged or protected")
        raise InputError(problem, msg("Ask for the original file."), file=path) from None
