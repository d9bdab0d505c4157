"""A DOCX or a PDF as one grid. LibreOffice printed the PDFs, of Word files (word-) and workbooks (sheet-)."""

import io
import random
import zipfile
from contextlib import suppress
from pathlib import Path

import docx
import PIL.Image
import pypdf
import pytest
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Cm
from pypdf.annotations import FreeText, Line, Text
from pypdf.generic import ContentStream
from support import CASES

from stalfactor import limits
from stalfactor.applications.imaer import is_imaer
from stalfactor.errors import InputError
from stalfactor.tables.grids import TableOptions, grids

FILES = CASES / "documents"
HEADER = ["Stal", "Diercategorie", "Code", "Omschrijving", "Aantal dieren", "Factor", "kg NH3 per jaar"]
LONG = "Emitterende mestoppervlakte ten hoogste 0.18 m2 per dierplaats zonder spoelgoten"
LINES = [
    ["1", "Vleesvarkens", "HD5.100", "Overige huisvestingssystemen", "560", "3", "1680"],
    ["2", "Guste en dragende zeugen", "HD3.100 + LW2.5", LONG, "1120", "0.21", "235.2"],
    ["2a", "Biggen", "HD1.100", "", "40", "0.69", "27.6"],
]
TOTAL = ["Totaal", "", "", "", "", "", "1942.8"]


def read(path):
    (grid,) = grids(Path(path), TableOptions())
    assert grid.document
    return dict(grid.rows), grid


def refused(path):
    with pytest.raises(InputError) as caught:
        read(path)
    assert caught.value.file == str(path)
    return caught.value


def picture(width=600, height=300, kind="png"):
    data = io.BytesIO()
    PIL.Image.new("L", (width, height)).save(data, kind)
    return data


def word(*rows):
    document = docx.Document()
    table = document.add_table(len(rows), len(rows[0]))
    for row, texts in zip(table.rows, rows, strict=True):
        for cell, text in zip(row.cells, texts, strict=True):
            cell.text = text
    return document, table


def saved(document):
    document.save("a.docx")
    return read("a.docx")


def add(parent, tag, content):
    spaces = nsdecls("w") + ' xmlns:v="urn:schemas-microsoft-com:vml"'
    parent.append(parse_xml(f"<w:{tag} {spaces}>{content}</w:{tag}>"))


def test_a_word_file_in_reading_order():
    document, table = word(["Stal", "Vergund", ""], ["", "Code", "Aantal\ndieren"], ["1", "HA1.100", "120"])
    table.cell(0, 0).merge(table.cell(1, 0))
    table.cell(0, 1).merge(table.cell(0, 2))
    table.cell(2, 2).paragraphs[0].add_run("1").font.superscript = True
    document.sections[0].header.paragraphs[0].text = "Concept"
    for text in ("", "Aanvraag", "Stal\tCode\tAantal", "2\t\t70"):
        document.add_paragraph(text)
    document.add_table(1, 1).cell(0, 0).add_table(1, 2).cell(0, 1).text = "binnen"
    rows, grid = saved(document)
    assert list(rows.values()) == [
        ["Concept"],
        ["Stal", "Vergund", ""],
        ["", "Code", "Aantal\ndieren"],
        ["1", "HA1.100", "120¹"],
        ["Aanvraag"],
        ["Stal", "Code", "Aantal"],
        ["2", "", "70"],
        ["", "binnen"],
    ]
    looks = grid.looks
    assert (looks.prose, looks.margins, looks.merges) == ({1, 5}, {1}, [(2, 0, 3, 0), (2, 1, 2, 2)])
    assert looks.tables == [range(2, 5), range(6, 8), range(8, 9)]
    assert [str(grid.place(7, 2)), str(grid.place(5, 0))] == ["table 2, row 2, column 3", "paragraph 1"]


def test_what_hangs_on_the_cells_of_a_word_file():
    document, table = word(["HD5.100 ", "", "oud"], ["", "5", ""])
    (code, count, old), (field, noted, drawn) = (
        [cell.paragraphs[0] for cell in row.cells] for row in table.rows
    )
    code.add_run("+ LW2.5").font.strike = True
    add(count._p, "del", "<w:r><w:delText>120</w:delText></w:r>")
    add(count._p, "ins", "<w:r><w:t>150</w:t></w:r>")
    old.style = document.styles.add_style("Weg", 1)
    old.style.font.double_strike = True
    add(field._p, "sdt", "<w:sdtContent><w:r><w:t>HA1.100</w:t></w:r></w:sdtContent>")
    document.add_comment(noted.runs[0], "moet 6 zijn")
    box = "<w:txbxContent><w:p><w:r><w:t>vervalt</w:t></w:r></w:p></w:txbxContent>"
    add(drawn._p, "r", f"<w:pict><v:shape><v:textbox>{box}</v:textbox></v:shape></w:pict>")
    for width in (3, 15):
        document.add_picture(picture(), Cm(width))
    rows, grid = saved(document)
    assert rows == {1: ["HD5.100 + LW2.5", "120150", "oud"], 2: ["HA1.100", "5", ""], 3: [""]}
    assert grid.looks.struck == {(1, 0), (1, 1), (1, 2)}
    assert grid.looks.struck_parts == {(1, 0): "HD5.100", (1, 1): "150"}
    assert (grid.looks.notes, grid.looks.pictures) == ([(2, 1, "moet 6 zijn"), (2, 2, "vervalt")], [3])


def test_a_footnote_belongs_to_its_cell():
    assert read(FILES / "footnote.docx")[1].looks.notes == [(2, 1, "alleen in de winter")]


@pytest.mark.parametrize(
    "name",
    ["word-ruled", "word-level-rules", "word-unruled", "word-upright-rules", "sheet-ruled", "sheet-unruled"],
)
def test_tables_with_wrapped_cells_of_which_one_runs_over_a_page(name):
    rows, grid = read(FILES / f"{name}.pdf")
    first, second = (
        [[cell.replace(",", ".") for cell in rows[row]] for row in each] for each in grid.looks.tables
    )
    assert first == [HEADER, *LINES, TOTAL]
    assert second == [HEADER, *LINES * (8 if name.startswith("word") else 12), TOTAL]
    prose = [rows[row][0] for row in sorted(grid.looks.prose - grid.looks.margins)]
    assert prose[-3:] == ["Vergunde situatie", "Aangevraagde situatie", "Stal 1 wordt gesloopt."]
    assert len(prose) == (6 if name.startswith("word") else 3)  # a justified paragraph, and two of a list
    pages = len(pypdf.PdfReader(FILES / f"{name}.pdf").pages)
    assert str(grid.place(grid.looks.tables[1][-1])) == f"page {pages}, table 2, row {len(second)}"


@pytest.mark.parametrize("name", ["side-by-side-ruled", "side-by-side-unruled"])
def test_merged_headings_cut_off_text_and_a_struck_line(name):
    rows, grid = read(FILES / f"{name}.pdf")
    assert ["|".join(rows[row]) for row in grid.looks.tables[-1]] == [
        "|||Vergund||Aangevraagd||",
        "Stal|Diercategorie|Code|Aantal|kg NH3|Aantal|kg NH3|",
        "Hoofdgebouw|||||||",
        "1|Melk- en kalfkoeien ouder d|HA1.100|110|1430|118|1534|",
        "2|Jongvee|HA2.100|74|325.6|vervalt|-|wordt gesloopt",
        "Nieuwe stal aan de oostzijde van het erf|||||||",
        "3|Schapen|HB1.100|||20|14|",
        "4|Geiten|HC1.100|5|9.5|5|9.5|",
        "Totaal van alle stallen||||1755.6||1548|",
    ]
    assert grid.looks.merges == [(4, 3, 4, 4), (4, 5, 4, 6)]
    assert grid.looks.struck == {(11, column) for column in range(7)}


def test_a_table_does_not_run_on_under_another_page_header():
    rows, grid = read(FILES / "sheet-per-situation.pdf")
    assert [(rows[each.start - 1], len(each)) for each in grid.looks.tables] == [
        (["Vergund"], 86),
        (["Aangevraagd"], 86),
    ]


def test_what_was_added_to_a_pdf():
    writer = pypdf.PdfWriter(clone_from=FILES / "side-by-side-ruled.pdf")
    writer.add_annotation(0, Text(rect=(60, 300, 70, 310), text="klopt niet"))
    writer.add_annotation(0, FreeText(rect=(60, 200, 170, 220), text="stal 3 vervalt"))
    writer.add_annotation(0, Line(p1=(60, 400), p2=(500, 400), rect=(60, 399, 500, 401)))
    writer.append(picture(kind="pdf"))
    writer.encrypt("", "eigenaar", algorithm="AES-256")
    writer.write("a.pdf")
    looks = read("a.pdf")[1].looks
    assert [note.text for note in looks.notes] == ["klopt niet", "stal 3 vervalt"]
    assert [looks.pages[row] for row in looks.pictures] == [1, 2]
    assert not is_imaer(Path("a.pdf"))


def test_a_scan_is_refused_also_with_the_text_that_a_scanner_guessed():
    writer = pypdf.PdfWriter(clone_from=picture(kind="pdf"))
    writer.write("scan.pdf")
    Path("photo.jpg").write_bytes(picture(kind="jpeg").getvalue())
    page = writer.pages[0]
    page.merge_page(pypdf.PdfReader(FILES / "side-by-side-ruled.pdf").pages[0])
    hidden = ContentStream(None, None)
    hidden.set_data(page.get_contents().get_data().replace(b"BT", b"BT 3 Tr"))
    page.replace_contents(hidden)
    writer.write("guessed.pdf")
    document = docx.Document()
    document.add_picture(picture(), Cm(15))
    document.save("scan.docx")
    for name in ("scan.pdf", "photo.jpg", "guessed.pdf", "scan.docx"):
        error = refused(name)
        assert (error.code, error.remedy[:17]) == ("document_is_picture", "Ask the applicant")


def test_other_documents_say_what_to_ask_for():
    document = docx.Document()
    document.add_paragraph("In stal 1 staan 120 koeien.")
    document.save("prose.docx")
    assert refused("prose.docx").code == "document_without_table"
    assert refused(FILES / "old.doc").code == "document_kind_unread"


def test_the_limits_hold_for_documents(monkeypatch):
    word(["a", "b"])[0].save("a.docx")
    monkeypatch.setattr(limits, "DOCUMENT_BYTES", 1_000)
    for path in ("a.docx", FILES / "word-ruled.pdf"):
        assert "1,000 bytes" in refused(path).problem
    monkeypatch.setattr(limits, "DOCUMENT_PAGES", 1)
    assert "1 pages" in refused(FILES / "word-ruled.pdf").problem


@pytest.mark.parametrize("name", ["footnote.docx", "side-by-side-ruled.pdf"])
def test_damage_gives_a_message(name):
    draw, data, sound = random.Random(1), (FILES / name).read_bytes(), 0
    for _ in range(8):
        if name.endswith(".pdf"):
            Path(name).write_bytes(data[: draw.randrange(len(data))])
        else:
            with zipfile.ZipFile(FILES / name) as source, zipfile.ZipFile(name, "w") as target:
                lost = draw.choice(source.namelist())
                for part in source.namelist():
                    target.writestr(part, source.read(part)[: 99 if part == lost else None])
        with suppress(InputError):
            sound += bool(read(name))
    assert sound < 8


def test_a_pdf_of_which_a_page_was_damaged_is_not_read_in_part():
    data = bytearray((FILES / "word-ruled.pdf").read_bytes())
    page = pypdf.PdfReader(FILES / "word-ruled.pdf").pages[1]
    at = data.index(b"stream", data.index(b"\n%d 0 obj" % page.raw_get("/Contents").idnum)) + 900
    data[at : at + 20] = bytes(20)
    Path("a.pdf").write_bytes(data)
    assert "damaged" in refused("a.pdf").problem
