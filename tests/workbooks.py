"""Writes rows of cells as CSV, XLSX or ODS. A merge is (top, left, bottom, right), counted from 0."""

import csv
import zipfile
from dataclasses import dataclass, field
from pathlib import Path
from xml.sax.saxutils import escape, quoteattr

import openpyxl


@dataclass
class Page:
    name: str = "Blad1"
    rows: list = field(default_factory=list)
    merges: list = field(default_factory=list)
    hidden: bool = False


def write_csv(page):
    with Path("aanvraag.csv").open("w", newline="", encoding="utf-8") as stream:
        width = max(map(len, page.rows))
        for row in page.rows:
            cells = [f"{cell:g}".replace(".", ",") if isinstance(cell, float) else cell for cell in row]
            csv.writer(stream, delimiter=";").writerow(cells + [""] * (width - len(row)))
    return Path("aanvraag.csv")


def write_xlsx(*pages):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for page in pages:
        sheet = book.create_sheet(page.name)
        sheet.sheet_state = "hidden" if page.hidden else "visible"
        for row in page.rows:
            sheet.append([None if cell == "" else cell for cell in row])
        for top, left, bottom, right in page.merges:
            sheet.merge_cells(None, top + 1, left + 1, bottom + 1, right + 1)
    book.save("aanvraag.xlsx")
    return Path("aanvraag.xlsx")


def ods_of(tables):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    body = f"<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body>"
    with zipfile.ZipFile("aanvraag.ods", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("content.xml", f"<office:document-content {spaces}>{body}</office:document-content>")
    return Path("aanvraag.ods")


def ods_cell(cell, more=""):
    if not isinstance(cell, str):
        more += f' office:value-type="float" office:value="{cell}"'
    return f"<table:table-cell{more}><text:p>{escape(str(cell))}</text:p></table:table-cell>"


def write_ods(*pages):
    tables = ""
    for page in pages:
        spans = {
            (top, left): f' table:number-rows-spanned="{bottom - top + 1}"'
            f' table:number-columns-spanned="{right - left + 1}"'
            for top, left, bottom, right in page.merges
        }
        tables += f"<table:table table:name={quoteattr(page.name)}>"
        for number, row in enumerate(page.rows):
            cells = (ods_cell(cell, spans.get((number, index), "")) for index, cell in enumerate(row))
            tables += f"<table:table-row>{''.join(cells)}</table:table-row>"
        tables += "</table:table>"
    return ods_of(tables)
