"""Sound sheets in the shapes in which they arrive. Each gives its totals without a question."""

import pytest
from sheet_cases import assess, book, page, settled, totals
from workbooks import write_csv, write_ods, write_xlsx

from stalfactor.errors import InputError

HEAD = "Stal;Rav-code;Aantal dieren;NH3-factor;NH3 totaal"
PIGS, PIGLETS, SCRUBBED = "1;D 3.100;1000;3;3000", "2;D 1.1.100;500;0,69;345", "1;D 3.2.15.4;2000;0,45;900"
OLD, NEW = f"{HEAD}|{PIGS}|{PIGLETS}", f"{HEAD}|{SCRUBBED}|{PIGLETS}"
ONE, BOTH = {"requested": 3345}, {"permitted": 3345, "requested": 1245}


SOUND = [
    (f"{OLD}||Opgesteld door;P. Jansen;;Datum;12-03-2024|Gecontroleerd;K. Smit;;Versie;2", ONE),
    (f"{OLD}|Naar waarheid ingevuld|Plaats:;Gemert;Datum:;1-3-2024|KvK:;;nr 12345678", ONE),
    (f"{OLD}|Totaal NH3;;;;3345|Totaal geur (OUE/s);;;;26900|Totaal in ton;;;;3,3", ONE),
    (f"{OLD}|Bedrijfsemissie;;;;3345|Emissieplafond BBT;;;;1705", ONE),
    (f"{HEAD};Dieren per MVE|{PIGS};1|{PIGLETS};11", ONE),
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
    ("Oude code;Nieuwe code;Aantal;Factor|D 3.100;HD5.100;1000;3", {"requested": 3000}),
    ("Code;Aantal;Factor|D 3.100;1000;3||D 3.2.15.4;100;0,45", {"requested": 3045}),
    (f"Berekening|A. Vergund|{OLD}||B. Aanvraag|{NEW}", BOTH),
    (
        f"Vergund|{OLD}|Tabel 2: beoogd, stal 1|{HEAD}|{SCRUBBED}|Tabel 3: beoogd, stal 2|{HEAD}|{PIGLETS}",
        BOTH,
    ),
    ("Code;Factor;Aantal vergund;Aantal beoogd;Verschil|D 3.100;3;1115;415;-700", BOTH),
    (f"Vergunning 2012|{OLD}||Aanvraag 2024|{NEW}", BOTH),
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


TWO = f"Vergund|{OLD}|Beoogd|{NEW}"


@pytest.mark.parametrize(("number", "content", "expected"), [(at, *each) for at, each in enumerate(SOUND)])
def test_a_sound_sheet_is_read_right(number, content, expected):
    write = (write_xlsx, write_csv, write_ods)[number % 3]
    assert settled(write(page(content))) == expected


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
    assert settled(book(**sheets)) == expected


@pytest.mark.parametrize(
    ("lines", "others", "expected"),
    [
        (OLD, {"Samenvatting": "Geur|Totale emissie;26900"}, ONE),
        (OLD, {"Geur": "Stal;Code;Aantal;OUE/s/dier|1;D 3.100;1000;23"}, ONE),
        (f"{HEAD};Totaal geur per stal|{PIGS};23000|{PIGLETS};3900", {}, ONE),
        (f"{HEAD}|1;D 3.100;1000;3;3.000,- kg|{PIGLETS}", {}, ONE),
        (f"Melding Activiteitenbesluit 2014|{OLD}||Aanvraag 2026|{NEW}", {}, BOTH),
        (f"Vergund|{OLD}||Na realisatie van de plannen worden de volgende dieren gehouden:|{NEW}", {}, BOTH),
        (f"{TWO}|Transport;;2500;|Pagina 1 van 2|{HEAD}", {}, BOTH),
        (f"{TWO}|De totale geuremissie is 4600 OUE/s", {}, BOTH),
        (f"{TWO}|Conclusie: de ammoniakemissie neemt niet toe.", {}, BOTH),
    ],
)
def test_what_contradicts_nothing(lines, others, expected):
    assert settled(book(Dieren=lines, **others)) == expected


@pytest.mark.parametrize(
    ("code", "factor", "words"),
    [
        (
            "D 3.2.15.4",
            "0,45",
            "gecombineerd luchtwassysteem 85% emissiereductie met watergordijn en biologische wasser",
        ),
        ("A 1.17", "5,1", "Mechanisch geventileerde stal met een chemisch luchtwassysteem"),
        (
            "HD5.9.1.2",
            "1",
            "Emitterende mestoppervlakte ten hoogste 0,18 m2 per dierplaats zonder spoelgoten",
        ),
        ("HD5.100", "3", "Vleesvarkens van 25 kg en meer"),
    ],
)
def test_the_words_of_the_law_raise_no_alarm(code, factor, words):
    assert settled(f"Stal;Code;Omschrijving;Aantal;Factor|1;{code};{words};100;{factor}")


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (f"Wat nu mag|{OLD}|Wat wij willen|{NEW}", BOTH),
        (f"{OLD}|Tabel 1: vergunde situatie||{NEW}|Tabel 2: beoogde situatie", BOTH),
        (
            f"Tijdvak;{HEAD}|tot nu;{PIGS}|tot nu;{PIGLETS}|voortaan;{PIGS}|voortaan;{PIGLETS}",
            ONE | {"permitted": 3345},
        ),
        ("Code;Factor;Toegestaan;Wens|D 3.100;3;1115;415", BOTH),
        ("Plek;Type;Hoeveel;Per stuk;Samen|1;D 3.100;1000;3;3000|2;D 1.1.100;500;0,69;345", ONE),
        (f"{HEAD};Opmerking|{PIGS};bestaand|{PIGLETS};nieuw", ONE),
        (f"{PIGS}|{PIGLETS}", ONE),
    ],
)
def test_words_that_are_in_no_list_cost_one_question_and_the_guess_is_right(content, expected):
    assessment = assess(content)
    assert (totals(assessment), len(assessment.questions)) == (expected, 1)


def test_a_table_on_its_side_is_refused_with_the_remedy():
    with pytest.raises(InputError, match="transposed"):
        assess("Stal;1;2|Code;D 3.100;D 1.1.100|Aantal dieren;100;50")


def test_the_blank_workbook_of_an_earlier_release():
    explained = "Kolom;Wat u invult|Bijgebouwde plaatsen;Met hoeveel plaatsen een oude stal is uitgebreid."
    assert settled(book(Opgaven=OLD, Toelichting=explained)) == ONE
