"""The amendment as a Word document."""

import io
import re
import shutil
import zipfile
from decimal import Decimal

import docx
from support import TABLES, rows_of, table
from test_annex import LAW, NEW, ROWS, decision, small

from stalfactor.jobs.edition_job import edition_job
from stalfactor.jobs.job_setup import Options
from stalfactor.jobs.results import compute
from stalfactor.language import Language
from stalfactor.reports.edition.amendment_docx import amendment_docx
from stalfactor.reports.formats.word import Blank, WordDocument

HOSTILE = "<b>Metingen</b> & {meer}"


def written(path, lang="nl"):
    content = amendment_docx(compute(edition_job(path, Options(draws=0))).value, Language(lang))
    return docx.Document(io.BytesIO(content))


def texts(document, style=None):
    return [each.text for each in document.paragraphs if not style or each.style.name == style]


def cells(row):
    return [cell.text.replace("\xa0", " ") for cell in row.cells]


def blanks(document):
    return [each.text for each in document.element.xpath(".//w:r[w:rPr/w:highlight]")]


def list_with_descriptions():
    """The built-in list, with words of the law as an imported list has them."""
    folder = shutil.copytree(TABLES / "lists" / "omgevingsregeling-2026-05", "law")
    for name in ("headings", "categories", "housing"):
        rows = rows_of(f"{folder}/{name}.csv")
        table(f"{folder}/{name}.csv", [row | {"description": f"Tekst van {row['code']}"} for row in rows])
    return folder


def test_each_change_is_an_instruction_with_its_whole_row_and_an_explanation():
    second = NEW | {"id": "second", "new_code": "HD5.16", "system_number": "OW 2027.01.V1"}
    named = NEW | {"title": {"en": "Metal slats", "nl": "Metalen roosters"}}
    decisions = [decision("HA1.2", "9.50", HOSTILE), decision("HD5.9.1.3", 1.3), decision("HD5.6", 1.2)]
    document = written(
        small(named, second, rows=ROWS[:2], annex=list_with_descriptions(), decision=decisions)
    )
    said = texts(document)
    assert said[said.index("ARTIKEL I") + 1 : said.index("ARTIKEL II")] == [
        "Bijlage V bij de Omgevingsregeling wordt als volgt gewijzigd:",
        "A",
        "De rij met code HA1.2 komt te luiden:",
        "B",
        "Diercategorie HD5 wordt als volgt gewijzigd:",
        "1. De rij met code HD5.9.1.2 komt te luiden:",
        "2. De rij met code HD5.9.1.3 komt te luiden:",
        "3. Na de rij met code HD5.14 wordt een rij ingevoegd, luidende:",
        "4. Na de rij met code HD5.15 (nieuw) wordt een rij ingevoegd, luidende:",
    ]
    *changes, annex = document.tables
    dairy, sloped, flushed, new, numbered = rows = [cells(each.rows[0]) for each in changes]
    assert dairy[3:] == ["9,50", "–", "148"]
    assert sloped == ["HD5.9.1.2", "Tekst van HD5.9.1.2", "OW 2004.03.V1", "2,0", "17,9", "153"]
    assert flushed[3:5] == ["1,3", "23,0"]
    assert (new[1:3], numbered[2]) == (["Metalen roosters", "[nummer]"], "OW 2027.01.V1")
    assert set(blanks(document)) == {
        *("[bewindspersoon]", "[naam]", "[datum]", "[nummer]", "[wettelijke grondslag]"),
        *("[datum van inwerkingtreding]", "[geur]", "[fijnstof]"),
    }
    lines = {line[0]: line for line in map(cells, annex.rows[2:])}
    assert all(lines[row[0]] == row for row in rows)
    assert len(lines) == len(annex.rows) - 2 > len(LAW) + 36
    assert (lines["HD5.9"][1], lines["HD5.6"][3]) == ("Tekst van HD5.9", "1,2")
    assert len(document.element.xpath(".//w:tblHeader")) == 2
    explained = {each.split()[0]: each for each in said if re.match(r"H\w+\.\d", each)}
    assert list(explained) == [row[0] for row in rows]
    assert "van 10,2 naar 9,50. Besloten: <b>Metingen</b> & {meer}." in explained["HA1.2"]
    assert all(
        each in explained["HD5.9.1.2"] for each in ("van 1,0 naar 2,0", "vervangen", "95%", "proeven: 5")
    )
    assert "Van 3 van de 233" in " ".join(said)
    assert "niet de tekst van de regeling" not in " ".join(said)


def test_parts_go_on_after_z_in_dutch_and_our_own_labels_are_not_enacted():
    references = [each for each in LAW if each["code"].endswith(".100")]
    fewest = sorted(references, key=lambda row: sum(each["category"] == row["category"] for each in LAW))[:28]
    decisions = [decision(each["code"], str(Decimal(each["factor_kg"]) + 1)) for each in fewest]
    document = written(small(rows=ROWS[:1], decision=decisions), "en")
    letters = [each for each in texts(document, "Heading 2") if each.isupper()]
    assert letters[:1] + letters[24:] == ["A", "Y", "Z", "AA", "BB"]
    assert {"Note to the reader", "ARTIKEL I", "Explanatory notes"} <= set(texts(document, "Heading 1"))
    said = " ".join(texts(document))
    assert all(
        each in said for each in ("part BB", "not the words of the law", "init lists --from", "report 778")
    )
    for change in document.tables[:-1]:
        row = cells(change.rows[0])
        assert row[1].startswith("[wettelijke beschrijving van: ")
        assert re.fullmatch(r"\d+(,\d+)?", row[3])


def test_without_a_change_there_is_only_the_annex():
    document = written(small(rows=ROWS[:1]))
    assert "geen wijzigingsregeling" in texts(document)[1]
    assert (len(document.tables), blanks(document)) == (1, [])
    assert "ARTIKEL I" not in texts(document)


def test_a_word_document_is_a4_with_page_numbers_and_the_same_each_time(monkeypatch):
    def made():
        document = WordDocument("Titel " * 100, "Kop", Language("nl"))
        document.paragraph("Op\x07 ", Blank("datum"))
        document.paragraph("Today", language=Language("en"))
        return document.content()

    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1800000000")
    content = made()
    assert made() == content
    assert {each.date_time[0] for each in zipfile.ZipFile(io.BytesIO(content)).infolist()} == {2027}
    document = docx.Document(io.BytesIO(content))
    assert texts(document) == ["Op\ufffd [datum]", "Today"]
    page, about = document.sections[0], document.core_properties
    assert (round(page.page_width.mm), round(page.page_height.mm)) == (210, 297)
    assert (about.language, about.created.year, about.title[:5]) == ("nl-NL", 2027, "Titel")
    assert page.footer.part.element.xpath(".//w:fldSimple/@w:instr") == ["PAGE", "NUMPAGES"]
    assert document.element.xpath(".//w:lang/@w:val") == ["en-GB"]
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "0")
    assert made() != content
