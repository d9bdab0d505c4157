"""Words and tables beside the lines, which may change what the lines add up to."""

import zipfile

import openpyxl
import pytest
from openpyxl.comments import Comment
from support import as_json, text
from test_sheets import BOTH, HEAD, ONE, TWO, clean, places, read, warnings
from workbooks import Page, ods_cell, ods_of, write_xlsx

from stalfactor.errors import InputError

OTHER = "2;D 1.1.100;50;0,69"
SIDES = ";Vergund;;Beoogd;|Stal;Code;Aantal;Code;Aantal;Opmerking|1;D 3.100;100;D 3.2.15.4;200;"
ODOUR = "Stal;Code;Aantal;OUE/s/dier"


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (f"Vergund|{HEAD}|{ONE}|{OTHER}|Beoogd|{TWO}|2;ongewijzigd", "request leaves out"),
        (f"Vergund|{HEAD}|{ONE}|{OTHER}|Beoogd|{TWO}|De rest blijft gelijk", "request leaves out"),
        (f"{HEAD}|{ONE}|Stal 2 blijft ongewijzigd", "request leaves out"),
        (f"{SIDES}|2;D 1.1.100;50;als vergund;;", "request leaves out"),
        (f"{SIDES}|1;D 1.1.100;50;;;ongewijzigd", "request leaves out"),
        (f"{SIDES}|2;D 3.100;50;idem;50;", "or the other situation"),
        (f"{HEAD}|{ONE}|waarvan opfokzeugen;D 3.100;10;3", "does not count"),
        (f"Vergund|{HEAD};Omschrijving|{ONE};|1;D 3.100;10;3;w.v. beren", "may change this line"),
        (f"{HEAD}|Stal 1 (te slopen);D 3.100;10;3", "does not count"),
        (f"{HEAD}|Voorbeeld;D 3.100;10;3|{ONE}", "does not count"),
        (f"{HEAD};Mutatie|{ONE};bij|{OTHER};af", "which lines count together"),
        (f"{HEAD};Meetellen|{ONE};ja|{OTHER};nee", "which lines count together"),
        (f"Beoogd|{HEAD};Alternatief|{ONE};1|{OTHER};2", "which lines count together"),
        (f"Jaar;{HEAD}|2015;{ONE}|2026;1;D 3.2.15.4;200;0,45", "tells lines of one house apart"),
        (f"2015|{HEAD}|{ONE}|2026|{OTHER}", "may start another situation"),
        (f"{HEAD}|Bestaand|{ONE}|Nieuw|{OTHER}", "which houses exist"),
        (f"{HEAD}|{ONE}|Tabel 1: Vergunde situatie", "no lines under it"),
        (f"{HEAD}|{ONE}|2;D 3.100;50;3||Code;Aantal;Factor|D 3.100;150;3", "same animals"),
        ("Code;Aantal stallen;Aantal dieren per stal;Factor|D 3.100;2;500;3", "not multiplied"),
        ("Code;Factor;Aantal vergund;Mutatie|D 3.100;3;800;-200", "may be animals too"),
        (f"{HEAD};Jaar uitbreiding|{ONE};2021", "may date an extension"),
        (f"{HEAD};Aanwezig|1;HD5.100 + LW4.1;100;0,45;nee", "may change this line"),
        ("Code vergund;Code beoogd;Aantal|HD5.100;HD5.9.2.1;800|HD5.100;;500", "no code here"),
        (f"Moment;{HEAD}|voor;{ONE}|na;1;D 3.2.15.4;200;0,45", "tells lines of one house apart"),
        (f"{HEAD}|Stal 1 (oud);D 3.100;10;3|Stal 1 (nieuw);D 3.100;20;3", "all lines are added up"),
        (f"{HEAD}|1;D 3.100 (vergund);10;3|{TWO}", "all lines are added up"),
        (f"{HEAD};Korting|{ONE};25%", "may lower the claim"),
        (f"{HEAD};Uitkomst|{ONE};2,5|{OTHER};0,69", "may lower the claim"),
        (f"Aantallen x 1.000|{HEAD}|{ONE}", "may change the result"),
        (f"{HEAD};Aandeel lucht door wasser|1;HD5.100 + LW4.1;100;0,45;50%", "may change this line"),
        (f"{HEAD};Opmerking|1;HD5.100 + LW4.1;100;0,45;deels aangesloten", "may change this line"),
    ],
)
def test_it_is_never_passed_over(content, words):
    assert words in warnings(*read(content))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (f"Beoogd|{HEAD}|{ONE}|Saldogever: varkenshouderij De Wit|{HEAD}|{OTHER}", "to which situation"),
        (f"Beoogd|{HEAD}|{ONE}|Overgenomen vleesvarkens|{HEAD}|{OTHER}", "to which situation"),
        ("Code;Afdelingen;Plaatsen/afd.|D 3.100;10;100", "'places' is missing"),
        ("Stal;1;2|Code;D 3.100;D 1.1.100|Aantal dieren;100;50", "transposed"),
        (
            "Code;Wasser;Aantal vergund;NH3 vergund;Aantal beoogd;NH3 beoogd|HD5.100;LW4.1;100;300;200;90",
            "for which situation the column 'Wasser'",
        ),
        ("<html><table><tr><td>Code</td></tr></table></html>", "save it as .xlsx"),
    ],
)
def test_it_is_refused(content, words):
    with pytest.raises(InputError, match=words):
        read(content)


@pytest.mark.parametrize(
    "rows",
    [
        "Stal 1 blijft ongewijzigd",
        "2;;0;0|3;<kies een code>;;0",
        "||Geur|" + ODOUR + "|1;D 3.100;200;23",
        "Toets|Stal;Code;Aantal;Max. emissiewaarde|1;D 3.100;200;1,5",
        "Transport;;200;|Pagina 1 van 2|" + HEAD,
        "De totale geuremissie is 4600 OUE/s",
    ],
)
def test_what_changes_nothing(rows):
    assert places(f"Vergund|{HEAD}|{ONE}|Beoogd|{TWO}|{rows}") == BOTH


def test_a_list_of_codes_with_some_filled_in():
    claims = clean(
        "Code;Omschrijving;Aantal;Factor;kg NH3|D 1.1;Biggenopfok|D 1.1.100;Biggen, overige;50;0,69;34,5|"
        ";huisvestingssystemen|D 3.100;Vleesvarkens;;3;0|D 3.2.15.4;Wasser;10;0,45;4,5"
    )
    assert [claim.places for claim in claims] == [50, 10]


def test_a_sheet_for_odour_counts_only_if_it_has_other_animals():
    def book(count):
        ammonia = Page("Ammoniak", [HEAD.split(";"), [1, "D 3.100", 100, 3]])
        return write_xlsx(ammonia, Page("Geur", [ODOUR.split(";"), [1, "D 3.100", count, 23]]))

    assert places(book(100)) == [("requested", 100)]
    with pytest.raises(InputError, match="--sheet"):
        read(book(200))


@pytest.mark.parametrize(
    "content",
    [
        f"Totale ammoniakemissie (kg/jaar):;2000|{HEAD}|{ONE}",
        f"{HEAD}|{ONE}|De totale ammoniakemissie bedraagt 2.000 kg per jaar.",
        f"{HEAD}|{ONE}|Totaal: 2000 kg NH3",
        f"{HEAD}|{ONE}|Totaal kg NH3;;;2000",
    ],
)
def test_a_total_outside_its_column(content):
    _, reading = read(content)
    assert [(each.key, each.value, each.lines) for each in reading.totals] == [("claimed_kg", 2000, [0])]


@pytest.mark.parametrize("word", ["", "Totaal "])
def test_a_caption_with_the_total_of_the_lines_under_it(word):
    content = f"{HEAD};kg NH3|{word}vergund;;;;300|{ONE};300|{word}beoogd;;;;601|{TWO};600"
    claims, reading = read(content)
    assert [(claim.situation, claim.places) for claim in claims] == BOTH
    assert [(each.value, each.lines) for each in reading.totals] == [(300, [0]), (601, [1])]


def test_a_tick_under_a_code_and_a_row_that_numbers_the_columns():
    claims = clean("Code;LW4.1;Aantal;Factor|1;2;3;4|HD5.100;x;10;0,45|HD5.100;;20;3")
    assert [claim.techniques for claim in claims] == ["LW4.1", ""]


def test_a_sheet_that_goes_on_without_a_header():
    first = Page("Blad1", [HEAD.split(";"), [1, "D 3.100", 100, 3]])
    assert "may hold claims" in warnings(*read(write_xlsx(first, Page("Blad2", [[2, "D 3.100", 50, 3]]))))


def commented_xlsx(words):
    path = write_xlsx(Page(rows=[HEAD.split(";"), [1, "D 3.100", 100, 3]]))
    book = openpyxl.load_workbook(path)
    book.active["C2"].comment = Comment(words, "adviseur")
    book.save(path)
    return path


def commented_ods(words):
    note = f"<office:annotation><dc:date>2026-01-01</dc:date><text:p>{words}</text:p></office:annotation>"
    count = ods_cell(100).replace("<text:p>", f"{note}<text:p>")
    rows = ("".join(map(ods_cell, HEAD.split(";"))), ods_cell(1) + ods_cell("D 3.100") + count + ods_cell(3))
    body = "".join(f"<table:table-row>{row}</table:table-row>" for row in rows)
    return ods_of(f'<table:table table:name="Blad1">{body}</table:table>')


@pytest.mark.parametrize("write", [commented_xlsx, commented_ods])
@pytest.mark.parametrize(("words", "weight"), [("geteld in mei", "note"), ("moet 150 zijn", "doubt")])
def test_a_comment_is_quoted(write, words, weight):
    (claim,), reading = read(write(words))
    (remark,) = reading.remarks
    assert (claim.places, remark.weight) == (100, weight)
    assert remark.text.en.startswith("sheet Blad1, row 2") and remark.text.en.endswith(f": {words}")


def test_a_text_box_may_be_the_caption():
    path = write_xlsx(Page(rows=[HEAD.split(";"), [1, "D 3.100", 100, 3]]))
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr(
            "xl/worksheets/_rels/sheet1.xml.rels",
            '<Relationships><Relationship Id="a" Type="r/drawing" Target="../box.xml"/></Relationships>',
        )
        box = "<xdr:txBody><a:p><a:t>Vergunde </a:t><a:t>situatie</a:t></a:p></xdr:txBody>"
        archive.writestr("xl/box.xml", box)
    assert "may change the result: Vergunde situatie" in warnings(*read(path))


@pytest.mark.parametrize(
    ("foot", "status"),
    [
        ("Emissie vergund;;;;300|Emissie beoogd;;;;600|Toename;;;;300", 0),
        ("Verschil;;;;-300", 0),
        ("Emissie vergund;;;;700", 1),
        ("De totale emissie in de beoogde situatie is 500 kg NH3", 1),
        ("Afname;;;;300", 1),
        ("Verschil t.o.v. vergund;;;;-300", 1),
        ("Verschil;;;;200", 1),
    ],
)
def test_the_figures_under_both_situations(foot, status):
    content = f"{HEAD};kg NH3|Vergund|{ONE};300|Beoogd|{TWO};600|{foot}"
    found = as_json("check", text("aanvraag.csv", content.replace("|", "\n")), status=status)
    assert [row["verdict"] for row in found["rows"]] == ["supported"] * 2
    assert len(found["doubts"]) == status


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("vleesvarkens;HD5.100 + LW4.1;10;0,45;85%", ""),
        ("varkens;HD5.100 + LW4.1;10;0,45;0,85", ""),
        ("vleesvarkens;HD1.100;10;0,69;", "other animals"),
        ("vleesvarkens;HD5.100 + LW4.1;10;3;95%", "another reduction than the 85%"),
    ],
)
def test_the_species_and_the_removal_are_held_against_the_codes(line, words):
    path = text("aanvraag.csv", f"Diercategorie;Code;Aantal;Factor;Rendement wasser\n{line}")
    (row,) = as_json("check", path, status=int(bool(words)))["rows"]
    assert row["verdict"] == ("undecided" if words else "supported")
    assert words in row["reasons"][0]
