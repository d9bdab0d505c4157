"""Sound sheets in the shapes in which they arrive. Each gives its totals and exit status 0 in any format."""

import re

import pytest
from support import as_json
from test_sheets import read, warnings
from workbooks import Page, write_csv, write_ods, write_xlsx

from stalfactor.errors import InputError

HEAD = "Stal;Rav-code;Aantal dieren;NH3-factor;NH3 totaal"
PIGS, PIGLETS, SCRUBBED = "1;D 3.100;1000;3;3000", "2;D 1.1.100;500;0,69;345", "1;D 3.2.15.4;2000;0,45;900"
OLD, NEW = f"{HEAD}|{PIGS}|{PIGLETS}", f"{HEAD}|{SCRUBBED}|{PIGLETS}"
ONE, BOTH = {"requested": 3345}, {"permitted": 3345, "requested": 1245}


def page(content, name="Blad1"):
    def cell(text):
        return float(text.replace(",", ".")) if re.fullmatch(r"-?\d+(,\d+)?", text) else text

    return Page(name, [list(map(cell, row.split(";"))) for row in content.split("|")])


def totals(path):
    found = as_json("check", path, status=0)
    return {name: each["total_kg"] for name, each in found["situations"].items() if each["total_kg"]}


SOUND = [
    (f"{OLD}||Opgesteld door;P. Jansen;;Datum;12-03-2024|Gecontroleerd;K. Smit;;Versie;2", ONE),
    (f"{OLD}|Naar waarheid ingevuld|Plaats:;Gemert;Datum:;1-3-2024|KvK:;;12345678", ONE),
    (f"{OLD}|Totaal NH3;;;;3345|Totaal geur (OUE/s);;;;26900|Totaal in ton;;;;3,3", ONE),
    (f"{OLD}|Bedrijfsemissie;;;;3345|Emissieplafond BBT;;;;1705|;;;Gemiddeld per dier;2,23", ONE),
    (f"{HEAD};Dieren per MVE|{PIGS};1|{PIGLETS};11;tekening B 1.2", ONE),
    (f"{HEAD};Aantal aanwezige dieren|{PIGS};950|{PIGLETS};480", ONE),
    ("Code;Aantal dieren;Dierplaatsen;Factor;kg NH3|D 3.100;950;1000;3;3000", {"requested": 3000}),
    (f"{HEAD}|{PIGS}|2;;500;3;1500|3;;100;3;300", {"requested": 4800}),
    ("Code;Stal;Aantal;Factor|D 3.100 vleesvarkens|;1;1000;3|;2;500;3", {"requested": 4500}),
    (f"{HEAD}|1;HD5.100;1000;0,45;450|;+ LW4.1", {"requested": 450}),
    ("Code;Luchtwasser;Type wasser;Aantal;Factor|HD5.100;ja;LW4.1;1000;0,45", {"requested": 450}),
    (f"{HEAD};Luchtwasser|{SCRUBBED};ja|{PIGLETS};nee", {"requested": 1245}),
    (f"{HEAD};Omschrijving|1;HD5.100 + LW4.1;1000;0,45;450;gedeeltelijk roostervloer", {"requested": 450}),
    (f"{HEAD};Max. kg NH3 per dier;Varkenseenheden|{PIGS};1,6;1000|{PIGLETS};0,21;125", ONE),
    (f"{HEAD}|A;B;C;D;C x D|{PIGS}|(zie plattegrond)|{PIGLETS}|J. de Vries;;;12-03-2024", ONE),
    (f"{HEAD};Techniek|1;D 3.100;1000;3 1);3000;geen wasser|2;D 1.1.100;500;0,69²;345;traditioneel", ONE),
    (f"{OLD}|Totaal vleesvarkens;;1000;;3000|Totaal biggen;;500;;345|Totaal rundvee;;0;;0", ONE),
    (f"Vergund|{OLD}|Beoogd|{NEW}||;Vergund;Beoogd;Verschil|Ammoniak;3345;1245;-2100", BOTH),
    (f"Situatie;{HEAD}|V;{PIGS}|V;{PIGLETS}|A;{SCRUBBED}|A;{PIGLETS}", BOTH),
    (f"Status;{HEAD}|Revisievergunning 2009;{PIGS}|;{PIGLETS}|Beoogde opzet;{SCRUBBED}|;{PIGLETS}", BOTH),
    (f"Vergund|{OLD}|Bedrijfsemissie;;;;3345|Kenmerk;;2012034|Beoogd|{SCRUBBED}|Overig|{PIGLETS}", BOTH),
    (f"Vergunning 2012|{OLD}||Aanvraag 2024|{NEW}", BOTH),
    (f"Vergund|{OLD}|Beoogd|{NEW}|Toelichting: de oude stal 1 wordt gesloopt en herbouwd", BOTH),
    (f"Vergund|{HEAD};Opmerking|{PIGS};krijgt een luchtwasser|{PIGLETS}|Beoogd|{NEW}", BOTH),
    (
        "Code;Factor;Aantal vergund;Aantal beoogd;NH3 vergund;NH3 beoogd|D 3.100;3;1000;;3000;0|"
        "D 3.2.15.4;0,45;;2000;0;900",
        {"permitted": 3000, "requested": 900},
    ),
    (
        "Code;Aantal;Wasser vergund;Wasser beoogd;EF vergund;EF beoogd|HD5.100;1000;geen;LW4.1;3;0,45",
        {"permitted": 3000, "requested": 450},
    ),
]


@pytest.mark.parametrize(("number", "content", "expected"), [(at, *each) for at, each in enumerate(SOUND)])
def test_a_sound_sheet_is_read_right(number, content, expected):
    write = (write_xlsx, write_csv, write_ods)[number % 3]
    assert totals(write(page(content))) == expected


@pytest.mark.parametrize(
    ("sheets", "expected"),
    [
        ({"Stal 1": f"{HEAD}|{PIGS}", "Stal 2": f"{HEAD}|{PIGLETS}"}, ONE),
        ({"Vleesvarkens": f"{HEAD}|{PIGS}", "Biggen": f"{HEAD}|{PIGLETS}"}, ONE),
        ({"Vergund stal 1": f"{HEAD}|{PIGS}", "Vergund stal 2": f"{HEAD}|{PIGLETS}", "Beoogd": NEW}, BOTH),
        ({"Aanvraag": NEW, "Vergunning": OLD}, BOTH),
    ],
)
def test_sheets_that_belong_together(sheets, expected):
    assert totals(write_xlsx(*(page(content, name) for name, content in sheets.items()))) == expected


@pytest.mark.parametrize(
    "names",
    [
        ("Stal 1", "Stal 1 (2)"),
        ("Stal 1", "Stal 2"),
        ("Varkens", "Biggen"),
        ("Vergunning 2024", "Aanvraag 2012"),
    ],
)
def test_sheets_that_may_overlap_are_asked_about(names):
    with pytest.raises(InputError, match="each hold such a table"):
        read(write_xlsx(*(page(OLD, name) for name in names)))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (f"{OLD}|Alle varkens krijgen benzoëzuur", "may change the result"),
        (f"Vergund|{OLD}|Beoogd|{NEW}|Toelichting: stal 2 wordt gesloopt", "may change the result"),
        (f"{HEAD};Aantal aanwezige dieren;Dierplaatsen|{PIGS};1100;1000", "differs from"),
        (f"Vergund|{HEAD};Opmerking|{PIGS};lucht wordt door een wasser geleid", "may change this line"),
        ("Stal;Code;Aantal bestaand;Aantal nieuw|1;D 3.100;800;|2;D 3.100;;200", "which houses exist"),
        ("Stal;Code;Aantal;Factor|1;D 3.100;1000;3||2000;D 3.100;2;3", "each other's column"),
    ],
)
def test_the_same_shapes_are_doubted_where_they_matter(content, words):
    assert words in warnings(*read(content))


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("2;;500;3;1500", "code is missing"),
        ("2;;500;1,4;700|3;;100;1,4;140", "code is missing"),
        ("Naam volgt;;200;3;600", "code is missing"),
        ("Project X;;200", "code is missing"),
        ("3;BBT-systeem;200;1,4;280", "none of the lists"),
        ("Emissie mestopslag;;;;50", "code is missing"),
        ("2;D 1.1.100;345;;500", "each other's column"),
        ("2;D 3.2.7.2.1;100;0,2;20;ja", "has no code in the line"),
    ],
)
def test_a_line_that_stays_undecided(row, words):
    last = as_json("check", write_xlsx(page(f"{HEAD};Luchtwasser|{PIGS}|{row}")), status=1)["rows"][-1]
    assert last["verdict"] == "undecided"
    assert words in last["reasons"][0]
