"""Limits on what is read and computed. They lie well above real use; docs/files.md lists them."""

from stalfactor.errors import InputError
from stalfactor.messages import Message, notice

MB = 1_000_000
TOML_BYTES = 2 * MB
TABLE_BYTES = 500 * MB
XML_BYTES = 100 * MB
STORED_BYTES = 200 * MB
UNZIPPED_BYTES = 500 * MB
ZIP_MEMBERS = 1_000
TABLE_ROWS = 10_000_000
TABLE_COLUMNS = 500
SHEET_CELLS = 30_000_000
NOTES = 100_000
TABLES_IN_FILE = 10_000
CLAIM_LINES = 1_000_000
REPORT_LINES = 2_000
PDF_PAGES = 5_000
DOCUMENT_PAGES = 300
DOCUMENT_BYTES = 30 * MB  # of text and layout, unpacked and without pictures
EDITION_ROWS = 2_000
SWEEP_POINTS = 10_000
NESTING = 50
EXTENDS_DEPTH = 20
DAYS = 1_000
DRAWS = 1_000_000
TEXT_CHARACTERS = 20_000


class LimitError(InputError):
    """Input that is too large, and may be right otherwise."""


def enforce(amount: int, limit: int, what: Message | str, remedy: Message | str, file: object = "") -> None:
    """Refuse an amount beyond its limit."""
    if amount > limit:
        raise LimitError(
            notice("limit_exceeded", "more than the limit of {limit:,} {what}", limit=limit, what=what),
            remedy,
            file=file,
        )
