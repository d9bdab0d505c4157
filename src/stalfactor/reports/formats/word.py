"""Word documents: A4 pages, named styles, tables and marked blanks. Text stays text."""

import io
import zipfile
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_COLOR_INDEX
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.oxml.xmlchemy import BaseOxmlElement
from docx.shared import Mm, Pt, RGBColor
from docx.styles.styles import Styles
from docx.text.paragraph import Paragraph

from stalfactor.language import Language
from stalfactor.reports.formats.provenance import now
from stalfactor.reports.formats.sheets import fit_for_xml
from stalfactor.version import __version__

Style: TypeAlias = Literal[
    "Title",
    "Heading 1",
    "Heading 2",
    "Body Text",
    "Lead-in",
    "List Bullet",
    "Conclusion",
    "Alert",
    "Small Print",
    "Signature",
]
Sizes: TypeAlias = Mapping[str, tuple[float, float, float]]
_PAGE_MM, _MARGIN_MM = (210, 297), 20
_CELL_MARGINS_MM, _THINNEST_BAR_MM = 3.8, 1.0
_BLUE = RGBColor.from_string("154273")
_LOCALES = {"nl": "nl-NL", "en": "en-GB"}
_PROPERTY_CHARACTERS = 255
_FIRST_ZIP_TIME = (1980, 1, 1, 0, 0, 0)
# Each paragraph style's size, and the space before and after it, in points.
_PARAGRAPHS: dict[str, tuple[float, float, float]] = {
    "Normal": (10.5, 0, 0),
    "Title": (15, 0, 12),
    "Heading 1": (13, 16, 6),
    "Heading 2": (11, 14, 3),
    "Body Text": (10.5, 0, 6),
    "Lead-in": (10.5, 9, 4),
    "List Bullet": (10.5, 0, 4),
    "Header": (8.5, 0, 0),
    "Footer": (8.5, 0, 0),
    "Table Text": (9, 1.5, 1.5),
    "Table Figure": (9, 1.5, 1.5),
    "Table Heading": (9, 1.5, 1.5),
}
_SHADES = {"Conclusion": "EAF2F8", "Alert": "FBD9B5"}
_TITLES = ("Title", "Heading 1", "Heading 2")
_OTHER_STYLES = ("Default Paragraph Font", "Strong", "Normal Table", "Table Grid", "No List")


@dataclass(frozen=True)
class Blank:
    """What the user must still fill in. It is printed in brackets, and highlighted."""

    wanted: str


@dataclass(frozen=True)
class Strong:
    """Words that stand out."""

    words: str


Piece: TypeAlias = str | Blank | Strong


@dataclass(frozen=True)
class Bar:
    """A bar in a cell, between two shares of the cell's width. Its colour is six hexadecimal digits."""

    start: float
    end: float
    colour: str


@dataclass(frozen=True)
class TableColumn:
    """A column, with its share of the width of the text."""

    share: float
    holds_figures: bool = False


@dataclass(frozen=True)
class TableRow:
    """A row. If it has too few cells, its last one takes the rest of the width."""

    cells: Sequence[Piece | list[Piece] | Bar]
    is_heading: bool = False


def _xml(tag: str, **attributes: str) -> BaseOxmlElement:
    """An element for which python-docx has no property."""
    given = " ".join(f'w:{key}="{value}"' for key, value in attributes.items())
    return parse_xml(f"<w:{tag} {nsdecls('w')} {given}/>")


def _set_styles(styles: Styles, language: Language, sizes: Sizes) -> None:
    """Keep only the styles that we use: python-docx goes through all of them for each paragraph."""
    for style in list(styles):
        if style.name not in (*_PARAGRAPHS, *_OTHER_STYLES):
            style.delete()
    for inherited in styles.element.xpath("w:style/w:link | w:style//w:rFonts | .//w:contextualSpacing"):
        inherited.getparent().remove(inherited)
    for name, (size, before, after) in (_PARAGRAPHS | dict(sizes)).items():
        style = styles[name] if name in styles else styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
        if name in _SHADES:
            style.element.get_or_add_pPr().append(_xml("shd", val="clear", color="auto", fill=_SHADES[name]))
        style.base_style = None if name == "Normal" else styles["Normal"]
        style.font.size, spacing = Pt(size), style.paragraph_format
        spacing.space_before, spacing.space_after = Pt(before), Pt(after)
    styles["Normal"].font.name = "Calibri"
    styles["Normal"].paragraph_format.line_spacing = 1
    styles["Normal"].paragraph_format.widow_control = True
    for name in (*_TITLES, "Table Heading"):
        styles[name].font.bold, styles[name].font.color.rgb = True, _BLUE
    for name in (*_TITLES, "Table Heading", "Lead-in"):
        styles[name].paragraph_format.keep_with_next = True
    for name in ("Table Figure", "Footer"):
        styles[name].paragraph_format.alignment = WD_ALIGN_PARAGRAPH.RIGHT
    styles.add_style("Blank", WD_STYLE_TYPE.CHARACTER)
    for border in styles["Table Grid"].element.xpath(".//w:tblBorders/*"):
        border.set(qn("w:color"), "A6A6A6")
    for default in styles.element.xpath("w:docDefaults//w:lang"):
        default.set(qn("w:val"), _LOCALES[language.code])


class WordDocument:
    """A document that is written from top to bottom. `header` stands above each page.

    `sizes` gives some styles another size and other space before and after, in points.
    """

    def __init__(self, title: str, header: str, language: Language, sizes: Sizes | None = None) -> None:
        self._language, self._made = language, now()
        self._document = document = docx.Document()
        _set_styles(document.styles, language, sizes or {})
        self._styles = {style.name: style for style in document.styles}
        about = document.core_properties
        about.title, about.language = fit_for_xml(title)[:_PROPERTY_CHARACTERS], _LOCALES[language.code]
        about.author = about.last_modified_by = f"stalfactor {__version__}"
        about.created, about.modified, about.comments = self._made, self._made, ""
        # Without this, Word opens the file in the compatibility mode for Word 2010.
        for mode in document.settings.element.xpath(".//w:compatSetting[@w:name='compatibilityMode']"):
            mode.set(qn("w:val"), "15")
        page = document.sections[0]
        page.page_width, page.page_height = map(Mm, _PAGE_MM)
        page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Mm(_MARGIN_MM)
        page.header_distance = page.footer_distance = Mm(_MARGIN_MM / 2)
        self._fill(page.header.paragraphs[0], "Header", [header])
        self._number_pages(page.footer.paragraphs[0])

    def _number_pages(self, footer: Paragraph) -> None:
        fields = {"page": "PAGE", "pages": "NUMPAGES"}
        for piece in self._language.pieces("Page {page} of {pages}", fields):
            if piece in fields.values():
                field = _xml("fldSimple", instr=piece)
                field.append(footer.add_run("1").element)
                footer.paragraph_format.element.append(field)
            else:
                footer.add_run(piece)

    def _fill(
        self, paragraph: Paragraph, style: str, pieces: Iterable[Piece], language: Language | None = None
    ) -> None:
        paragraph.style = self._styles[style]
        for piece in filter(None, pieces):
            if isinstance(piece, Blank):
                run = paragraph.add_run(fit_for_xml(f"[{piece.wanted}]"), self._styles["Blank"])
                run.font.highlight_color = WD_COLOR_INDEX.YELLOW  # Word takes no highlight from a style
            elif isinstance(piece, Strong):
                run = paragraph.add_run(fit_for_xml(piece.words), self._styles["Strong"])
            else:
                run = paragraph.add_run(fit_for_xml(piece))
            if language and language.code != self._language.code:
                run.element.get_or_add_rPr().append(_xml("lang", val=_LOCALES[language.code]))

    def paragraph(
        self,
        *pieces: Piece,
        style: Style = "Body Text",
        language: Language | None = None,
        on_new_page: bool = False,
    ) -> None:
        """Add a paragraph or a heading. Name its `language` if that may differ from the document's."""
        paragraph = self._document.add_paragraph()
        self._fill(paragraph, style, pieces, language)
        if on_new_page:
            paragraph.paragraph_format.page_break_before = True

    def _draw(self, paragraph: Paragraph, bar: Bar, cell_mm: float) -> None:
        """A bar is a shaded paragraph between two indents, so that it can be edited like the rest."""
        paragraph.style, room = self._styles["Table Text"], cell_mm - _CELL_MARGINS_MM
        width = max((bar.end - bar.start) * room, _THINNEST_BAR_MM)
        left = min(bar.start * room, room - width)
        paragraph.paragraph_format.element.get_or_add_pPr().append(
            _xml("shd", val="clear", color="auto", fill=bar.colour)
        )
        paragraph.paragraph_format.left_indent = Mm(left)
        paragraph.paragraph_format.right_indent = Mm(room - left - width)

    def table(
        self,
        columns: Sequence[TableColumn],
        rows: Iterable[TableRow],
        head: Sequence[TableRow] = (),
        is_ruled: bool = True,
    ) -> None:
        """Add a table. Its `head` is repeated on each page, and an empty cell there joins the one above."""
        table = self._document.add_table(0, len(columns), self._styles["Table Grid"] if is_ruled else None)
        table.autofit = False
        unit = (_PAGE_MM[0] - 2 * _MARGIN_MM) / sum(each.share for each in columns)
        for column, wanted in zip(table.columns, columns, strict=True):
            column.width = Mm(unit * wanted.share)
        lines = [*head, *rows]
        for number, line in enumerate(lines):
            cells, is_head = table.add_row().cells, number < len(head)
            if len(line.cells) < len(cells):
                cells[len(line.cells) - 1].merge(cells[-1])
            for place, (cell, piece) in enumerate(zip(cells, line.cells, strict=False)):
                if isinstance(piece, Bar):
                    self._draw(cell.paragraphs[0], piece, unit * columns[place].share)
                    continue
                pieces = piece if isinstance(piece, list) else [piece]
                style = "Table Figure" if columns[place].holds_figures else "Table Text"
                self._fill(
                    cell.paragraphs[0], "Table Heading" if is_head or line.is_heading else style, pieces
                )
                if is_head and not is_ruled and columns[place].holds_figures:
                    cell.paragraphs[0].alignment = WD_ALIGN_PARAGRAPH.RIGHT
                if is_head and number and not piece:
                    table.cell(number - 1, place).merge(cell)
        for number, row in enumerate(self._document.element.body.tbl_lst[-1].tr_lst):
            row.get_or_add_trPr().extend([_xml("cantSplit"), *[_xml("tblHeader")] * (number < len(head))])

    def content(self) -> bytes:
        """The file. With SOURCE_DATE_EPOCH it is the same each time."""
        saved, dated = io.BytesIO(), io.BytesIO()
        self._document.save(saved)
        time = max(self._made.timetuple()[:6], _FIRST_ZIP_TIME)
        with zipfile.ZipFile(saved) as parts, zipfile.ZipFile(dated, "w") as archive:
            for name in parts.namelist():
                archive.writestr(zipfile.ZipInfo(name, time), parts.read(name), zipfile.ZIP_DEFLATED)
        return dated.getvalue()
