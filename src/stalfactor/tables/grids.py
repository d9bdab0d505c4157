"""The ways a file can be split into rows of cells: sheets, a document, or text by each delimiter."""

import csv
import io
import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Literal

from stalfactor import limits
from stalfactor.errors import InputError, located, suggest
from stalfactor.file_access import decode, open_zip, read_bytes
from stalfactor.messages import Message, joined, msg, notice
from stalfactor.schemas.base import Model
from stalfactor.tables.cell_looks import Looks, Rows
from stalfactor.tables.documents.flow import ASK_FOR_TABLE, Flow

SPACES = " "
_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_PICTURES = (b"\x89PNG", b"\xff\xd8\xff", b"II*\0", b"MM\0*")
_STREAMS = ("EncryptedPackage", "WordDocument", "Workbook")
_ODT = b"mimetypeapplication/vnd.oasis.opendocument.text"
_SOUND_START = 200  # bytes; UTF-16 and files that are no text have a zero among them
_WIDE_GAP = re.compile(r"\s{2,}")
_DATE_AND_TIME = re.compile(r"(?:date|datum)\|(?:time|tijd)", re.IGNORECASE)
# Text in quotes, a date with its time of day, or a word with the unit that follows it in brackets.
_WORD = re.compile(r'"([^"]*)"|(\d+[-/.]\d+[-/.]\d+ \d\d?:\d\d\S*|\S+(?: [(\[][^()\[\]]{1,40}[)\]])?)')


class TableOptions(Model):
    """What settles a file that cannot be read without doubt."""

    encoding: str | None = None
    delimiter: str | None = None
    decimal: Literal["comma", "point"] | None = None
    dates: Literal["day-first", "month-first", "year-first"] | None = None
    sheet: str | None = None
    columns: dict[str, str] = {}  # the user's own header for a column; a header without a value is left out


@dataclass(frozen=True)
class Grid:
    """Numbered rows. A sheet has a name, text has a delimiter, and a DOCX or a PDF is a document."""

    rows: Rows
    sheet: str = ""
    delimiter: str = ""
    logger: bool = False
    looks: Looks = field(default_factory=Looks)
    sheets: Sequence[str] = ()  # all those of its workbook
    document: bool = False

    def place(self, row: int, column: int | None = None) -> Message:
        """Where a person finds a row or a cell. Row 0 stands for the whole grid."""
        if self.document:
            return _in_document(self.looks, row, column)
        sheet = msg("sheet {sheet}", sheet=self.sheet) if self.sheet else ""
        if not row:
            return joined("", sheet)
        if column is None:
            return joined(
                ", ", sheet, (msg("row {row}", row=str(row)) if sheet else msg("line {line}", line=str(row)))
            )
        if sheet:
            return joined(", ", sheet, msg("cell {cell}", cell=f"{column_letters(column)}{row}"))
        return msg("line {line}, column {column}", line=str(row), column=column_letters(column))


def column_letters(column: int) -> str:
    """Column 0 is A."""
    more, last = divmod(column, 26)
    return (column_letters(more - 1) if more else "") + chr(ord("A") + last)


def _in_document(looks: Looks, row: int, column: int | None) -> Message:
    page = msg("page {page}", page=str(looks.pages[row])) if row in looks.pages else ""
    if row in looks.margins:
        return joined(", ", page, msg("page header or footer"))
    for number, rows in enumerate(looks.tables, start=1):
        if row in rows:
            own = msg("table {table}, row {row}", table=str(number), row=str(row - rows.start + 1))
            return joined(
                ", ", page, own, "" if column is None else msg("column {column}", column=str(column + 1))
            )
    before = sum(
        each <= row and looks.pages.get(each) == looks.pages.get(row) for each in looks.prose - looks.margins
    )
    return joined(", ", page, msg("paragraph {number}", number=str(before)) if row in looks.prose else "")


def _text_rows(data: bytes, delimiter: str, path: Path) -> Rows:
    reader = csv.reader(
        io.TextIOWrapper(io.BytesIO(data), "utf-8", newline=""), delimiter=delimiter, skipinitialspace=True
    )
    line = width = 0
    try:
        for row in reader:
            if reader.line_num > line + 1 and any(
                more.count(delimiter) >= width - 1 > 0 for cell in row for more in cell.splitlines()[1:]
            ):
                raise csv.Error
            yield line + 1, row
            line, width = reader.line_num, len(row) or width
    except csv.Error:
        raise InputError(
            notice(
                "text_not_a_table", "the text is not a table: a quote is not closed, or a cell is too long"
            ),
            msg("Check the quotes."),
            place=msg("line {line}", line=str(line + 1)),
            file=path,
        ) from None


def _spaced_rows(data: bytes, wide: bool) -> Rows:
    """Cells between wide gaps, or between any spaces. A line is split so as to keep the table's width."""
    width, apart = 0, False  # whether the header has the date and the time of day in two columns
    for number, line in enumerate(io.TextIOWrapper(io.BytesIO(data), "utf-8"), start=1):
        row = _WIDE_GAP.split(line.strip()) if wide else line.split()
        if len(row) != width or '"' in line:
            words = [quoted or word for quoted, word in _WORD.findall(line)]
            if apart and len(words) != width and len(line.split()) == width:
                words = line.split()
            row = words if not wide or len(words) == width else row
        if len(row) > width:
            apart = bool(_DATE_AND_TIME.search("|".join(row)))
        width = max(width, len(row))
        yield number, row


def _without_holes(data: bytes) -> bytes:
    """A power cut leaves a run of zero bytes in a logger's file. That spoils its line, not the file."""
    if b"\0" not in data or b"\0" in data[:_SOUND_START]:
        return data
    mended, holes = re.subn(rb"\0+", b"??", data)
    return mended if holes <= 1 + data.count(b"\n") / 100 else data


def _text_grids(data: bytes, path: Path, options: TableOptions) -> list[Grid]:
    limits.enforce(
        max(map(data.count, (b"\n", b"\r"))), limits.TABLE_ROWS, msg("rows"), msg("Split the file."), path
    )
    data = decode(_without_holes(data), path, options.encoding).encode("utf-8", "replace")
    if re.match(rb"\s*<(?:\?xml|!doctype|html|table|meta)", data, re.IGNORECASE):
        problem = notice("markup_not_a_table", "this is a web page or XML, and no table")
        raise InputError(problem, msg("Open it in Excel or LibreOffice, and save it as .xlsx."), file=path)
    stated = re.match(rb'"?sep=([,;|\t])', data, re.IGNORECASE)
    chosen = {"tab": "\t", "\\t": "\t"}.get(options.delimiter or "", options.delimiter)
    spaced = [Grid(_spaced_rows(data, wide), delimiter=SPACES) for wide in (True, False)]
    if chosen in ("space", SPACES):
        return spaced
    if chosen and (len(chosen) != 1 or chosen in '"\r\n '):
        raise InputError(
            notice("not_a_delimiter", "'{text}' is not a delimiter", text=chosen),
            notice("set_reading_option", "Give --delimiter one character, tab or space."),
            file=path,
        )
    present = [mark for mark in ",;\t|" if mark.encode() in data] or [","]
    delimiters = chosen or (stated[1].decode() if stated else present)
    found = [Grid(_text_rows(data, mark, path), delimiter=mark) for mark in delimiters]
    # Spaces are tried only where some line near the top, which may be the header, has no delimiter.
    start = data[:5_000].splitlines()[:50]
    bare = any(len(line.split()) > 1 and not re.search(rb"[,;\t|]", line) for line in start)
    return found + spaced if bare and not chosen and not stated else found


def _chosen(found: list[Grid], path: Path, sheet: str | None) -> list[Grid]:
    chosen = [grid for grid in found if sheet is None or grid.sheet.casefold() == sheet.casefold()]
    if not chosen:
        names = [grid.sheet for grid in found]
        raise InputError(
            notice("sheet_not_found", "there is no sheet '{sheet}'", sheet=sheet or ""),
            suggest(sheet or "", names),
            file=path,
        )
    names = [grid.sheet for grid in found]
    return [replace(grid, sheets=names) for grid in chosen]


def is_pdf(data: bytes) -> bool:
    """Whether a file starts as a PDF does."""
    return bool(re.search(rb"%PDF-\d", data[:1024]))


def _document(flow: Flow) -> list[Grid]:
    return [Grid(enumerate(flow.rows, start=1), looks=flow.looks, document=True)]


def _refuse_other_kinds(data: bytes, path: Path) -> None:
    """Say what to ask for, of files that are often sent and hold no table that can be read."""
    if data.startswith(_PICTURES):
        problem = notice("document_is_picture", "this holds a scan or a picture, and no table as text")
        raise InputError(problem, ASK_FOR_TABLE, file=path)
    streams = {
        name for name in _STREAMS if data.startswith(_COMPOUND) and f"{name}\0".encode("utf-16-le") in data
    }
    if "EncryptedPackage" in streams:
        problem = notice("workbook_unreadable", "the file cannot be opened without a password")
        raise InputError(problem, msg("Ask the applicant for a copy without one."), file=path)
    old = "WordDocument" in streams and ("Workbook" not in streams or path.suffix.casefold() == ".doc")
    if old or data.startswith(b"{\\rtf") or data.startswith(_ODT, 30):
        problem = notice("document_kind_unread", "this is a .doc, .rtf or .odt document, which is not read")
        raise InputError(problem, msg("Save it as .docx, or ask the applicant for that."), file=path)


def grids(path: Path, options: TableOptions) -> list[Grid]:
    """Every reading of a file that may hold the table."""
    data = read_bytes(path, limits.TABLE_BYTES)
    _refuse_other_kinds(data, path)
    with located(path):
        if not data.startswith((_ZIP, _COMPOUND)):
            if not is_pdf(data) and path.suffix.casefold() != ".pdf":
                return _text_grids(data, path, options)
            from stalfactor.tables.documents.pdf_flow import read_pdf

            return _document(read_pdf(data, path))
        if data.startswith(_ZIP) and any(
            name.startswith("word/") for name in open_zip(data, path).namelist()
        ):
            from stalfactor.tables.documents.docx_flow import read_word

            return _document(read_word(data, path))
        from stalfactor.tables.workbooks import sheets

        found = [Grid(rows, name, looks=looks) for name, rows, looks in sheets(data, path)]
    return _chosen(found, path, options.sheet)
