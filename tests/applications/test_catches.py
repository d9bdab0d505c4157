"""Sheets whose lines must not simply be added up. None gives a total as complete."""

import pytest
from sheet_cases import asked, assess, book, page, settled
from test_sound_sheets import BOTH, NEW, OLD, PIGLETS, PIGS
from test_sound_sheets import HEAD as FULL
from workbooks import write_xlsx

HEAD = "Stal;Code;Aantal;Factor"
ONE, TWO, OTHER = "1;D 3.100;100;3", "1;D 3.100;200;3", "2;D 1.1.100;50;0,69"
SIDES = ";Vergund;;Beoogd;|Stal;Code;Aantal;Code;Aantal;Opmerking|1;D 3.100;100;D 3.2.15.4;200;"
CATCHES = [
    f"{HEAD}|{ONE}||{HEAD}|{TWO}",
    f"{HEAD}|{ONE}|Totaal;;100;|{TWO}|Totaal;;200;",
    f"Vergund|{HEAD}|{ONE}|Erbij|{TWO}",
    f"{HEAD};Opmerking|{ONE};|{TWO};vergund",
    f"{HEAD};Soort stal|{ONE};bestaand|2;D 3.100;5;3;nieuw",
    f"Situatie;{HEAD}|Vergund;{ONE}|;{TWO}",
    f"Situatie;{HEAD}|Vergund 2005;{ONE}|Vergund 2015;{TWO}",
    f"Situatie;{HEAD}|Niet vergund;{ONE}",
    f"{HEAD};Uitbreiding|{ONE};200",
    f"{HEAD};OW-code|1;D 3.2.15.4;100;0,45;HD5.100",
    f"{HEAD};Opmerking|{ONE};met LW4.1",
    f"{HEAD};|{ONE};vervalt",
    f"{HEAD};Rendement|{ONE};85%",
    f"{HEAD}|1;HD5.100*;100;0,45|* met een combiwasser",
    f"{HEAD}|1;HD5.100;100;3|;LW4.1;;0,45",
    "Code;Aantal;NH3 (g/dier/jaar)|D 3.100;100;3000",
    "Code;Aantal;Waarde|D 3.100;100;3",
    f"Vergund|{HEAD}|{ONE}|{OTHER}|Beoogd|{TWO}|2;ongewijzigd",
    f"Vergund|{HEAD}|{ONE}|{OTHER}|Beoogd|{TWO}|De rest blijft gelijk",
    f"{HEAD}|{ONE}|Stal 2 blijft ongewijzigd",
    f"{SIDES}|2;D 1.1.100;50;als vergund;;",
    f"{SIDES}|1;D 1.1.100;50;;;ongewijzigd",
    f"{SIDES}|2;D 3.100;50;idem;50;",
    f"{HEAD}|{ONE}|waarvan opfokzeugen;D 3.100;10;3",
    f"Vergund|{HEAD};Omschrijving|{ONE};|1;D 3.100;10;3;w.v. beren",
    f"{HEAD}|Stal 1 (te slopen);D 3.100;10;3",
    f"{HEAD}|Voorbeeld;D 3.100;10;3|{ONE}",
    f"{HEAD};Mutatie|{ONE};bij|{OTHER};af",
    f"{HEAD};Meetellen|{ONE};ja|{OTHER};nee",
    f"Beoogd|{HEAD};Alternatief|{ONE};1|{OTHER};2",
    f"Jaar;{HEAD}|2015;{ONE}|2026;1;D 3.2.15.4;200;0,45",
    f"2015|{HEAD}|{ONE}|2026|{OTHER}",
    f"{HEAD}|Bestaand|{ONE}|Nieuw|{OTHER}",
    f"{HEAD}|{ONE}|Tabel 1: Vergunde situatie",
    f"{HEAD}|{ONE}|2;D 3.100;50;3||Code;Aantal;Factor|D 3.100;150;3",
    "Code;Aantal stallen;Aantal dieren per stal;Factor|D 3.100;2;500;3",
    "Code;Factor;Aantal vergund;Mutatie|D 3.100;3;800;-200",
    f"{HEAD};Aanwezig|1;HD5.100 + LW4.1;100;0,45;nee",
    "Code vergund;Code beoogd;Aantal|HD5.100;HD5.9.2.1;800|HD5.100;;500",
    f"{HEAD}|Stal 1 (oud);D 3.100;10;3|Stal 1 (nieuw);D 3.100;20;3",
    f"{HEAD}|1;D 3.100 (vergund);10;3|{TWO}",
    f"{HEAD};Korting|{ONE};25%",
    f"{HEAD};Uitkomst|{ONE};2,5|{OTHER};0,69",
    f"Aantallen x 1.000|{HEAD}|{ONE}",
    f"{HEAD};Aandeel lucht door wasser|1;HD5.100 + LW4.1;100;0,45;50%",
    f"{HEAD};Opmerking|1;HD5.100 + LW4.1;100;0,45;deels aangesloten",
    f"Beoogd|{HEAD}|{ONE}|Saldogever: varkenshouderij De Wit|{HEAD}|{OTHER}",
    f"Beoogd|{HEAD}|{ONE}|Overgenomen biggen|{HEAD}|{OTHER}",
    "Code;Afdelingen;Plaatsen/afd.|D 3.100;10;100",
    "Code;Wasser;Aantal vergund;NH3 vergund;Aantal beoogd;NH3 beoogd|HD5.100;LW4.1;100;300;200;90",
    "Stal;Code;Aantal bestaand;Aantal nieuw|1;D 3.100;800;|2;D 3.100;;200",
    "Code;Aantal vergund;Aantal beoogd;Factor|D 3.100;100;;3|D 1.1.100;50;0;0,69",
    "Stal;Code;Gemiddeld aantal dieren;Factor|1;D 3.100;100;3",
    f"{HEAD};Aantal aanwezige dieren|{ONE};110",
    f"{HEAD};Opmerking|{ONE};tot 1 januari 2027",
    f"{HEAD};Opmerking|{ONE};25 vleesvarkens",
    f"{HEAD};Opmerking|{ONE};en schapen",
    f"{HEAD}|{ONE}|{OTHER}||{TWO}|{OTHER}",
    f"Aantallen in tientallen|{HEAD}|{ONE}",
    f"{HEAD}|{ONE}|Aantallen per jaar",
    f"{HEAD};Opmerking|{ONE};uit de aanvraag",
    f"{HEAD};Dieren|{ONE};vleesvarkens|1;D 1.1.100;50;0,69;of biggen",
    f"Concept|{HEAD}|{ONE}|Definitief|{HEAD}|{OTHER}",
    f"Beoogd, versie 1|{HEAD}|{ONE}|Beoogd, versie 2|{HEAD}|{OTHER}",
    f"{HEAD}|{ONE}|200 dieren",
    f"200 dieren erbij|{HEAD}|{ONE}",
    f"{HEAD}|{ONE}|Bedrijf wordt Gesloten",
    f"{HEAD}|{ONE}|Emissie geur 500 dieren",
    f"{HEAD};Toename dieren|{ONE};200",
    f"{HEAD};kg NH3|{ONE};300|3;HD5.100;;3;0",
    "Code;Aantal vergund;Aantal beoogd;Factor|D 3.100;100;onbekend;3|D 1.1.100;50;50;0,69",
    "Code;Aantal vergund;Aantal beoogd;Factor|D 3.100;100;?;3|D 1.1.100;50;50;0,69",
    f"{HEAD}|{ONE}|Stal;Code;Aantal;Geur;Opmerking|1;D 3.100;100;23;wordt 2000 zeugen",
    f"{HEAD}|{ONE}|De dieren van Molenweg 4 staan in bijlage 2",
    f"Laatste regel is facultatief|{HEAD}|{ONE}",
    f"Vergund|{HEAD}|{ONE}|Nieuw|{HEAD}|{OTHER}",
    f"Vergund|{HEAD}|{ONE}|Aangevraagd (toename)|{HEAD}|{TWO}",
    f"{HEAD}|1 (2x);D 3.100;100;3",
    "Stal;Code;Toename aantal;Factor;kg NH3|1;D 3.100;100;3;300",
    "Stal;Code;Jaargemiddelde;Factor;kg NH3|1;D 3.100;100;3;300",
    f"{HEAD}|{ONE}|Maximaal 80 dieren",
    f"{HEAD}|{ONE}|Totaal zonder de paarden;;100;",
    f"{HEAD}|{ONE}|{OTHER}|Totaal;;100;",
    f"{HEAD}|{ONE}|;20 schapen",
    f"Zes paarden staan in de schuur|{HEAD}|{ONE}",
    f"{HEAD}|1 (weg);D 3.100;100;3",
    f"{HEAD}|1;D 3.100 per etage;100;3",
]


@pytest.mark.parametrize("content", CATCHES)
def test_a_catch_is_never_passed_over(content):
    assessment = assess(content)
    assert not assessment.total.complete
    assert not assessment.passed


@pytest.mark.parametrize(
    "names", [("Stal 1", "Stal 1 (2)"), ("Stal 1", "Stal 2"), ("Varkens", "Biggen"), ("Blad1", "Blad2")]
)
def test_sheets_that_may_overlap_are_asked_about(names):
    assert "situation_unclear" in asked(book(**dict.fromkeys(names, OLD)))


@pytest.mark.parametrize("name", ["Beoogd oud", "Beoogd (2)", "Beoogd 2025", "Beoogd concept"])
def test_sheets_of_one_situation_are_added_up_only_if_they_are_named_alike(name):
    assert list(asked(book(**{"Beoogd": f"{HEAD}|{ONE}", name: f"{HEAD}|{OTHER}"}))) == ["situation_unclear"]


@pytest.mark.parametrize(
    ("other", "code"),
    [
        (page(f"{HEAD}|{OTHER}", "Stal 2", hidden=True), "situation_unclear"),
        (page(OTHER, "Blad2"), "unused_text"),
        (page("Stal;Code;Aantal;OUE/s/dier|1;D 3.100;200;23", "Geur"), "situation_unclear"),
    ],
)
def test_another_sheet(other, code):
    assert code in asked(write_xlsx(page(f"{HEAD}|{ONE}", "Stal 1"), other))


@pytest.mark.parametrize("apart", [False, True])
@pytest.mark.parametrize(
    ("summary", "right", "wrong"),
    [
        ("Situatie;kg NH3/jaar|Vergund;3345|Beoogd;{}", 1245, 1145),
        ("NH3 vergund;{}|NH3 beoogd;1245", 3345, 3500),
        (";Vergund;Beoogd|Ammoniak (kg/jaar);3345;{}|Geur;26900;9000", 1245, 1000),
        (";Vergund;Beoogd;Verschil|Ammoniak;3345;1245;{}", -2100, -2200),
        ("Ammoniakemissie|Vergund;3345|Beoogd;{}", 1245, 1145),
        ("De emissie daalt van 3.345 naar {} kg NH3.", "1.245", "1.145"),
        ("Conclusie: de ammoniakemissie neemt {} met 2.100 kg per jaar.", "af", "toe"),
        ("De emissie daalt met {} kg NH3 t.o.v. de vergunde situatie", 2100, 2500),
    ],
)
def test_a_summary_is_held_against_the_lines(summary, right, wrong, apart):
    def file(figure):
        lines, text = f"Vergund|{OLD}|Beoogd|{NEW}", summary.format(figure)
        return book(Dieren=lines, Samenvatting=text) if apart else book(Dieren=f"{lines}||{text}")

    assert settled(file(right)) == BOTH
    assert list(asked(file(wrong))) == ["figure_unconfirmed"]


@pytest.mark.parametrize(
    "content",
    [
        f"Totale emissie;{{}};kg NH3|{OLD}",
        f"{FULL};;Totaal NH3;{{}}|{PIGS}|{PIGLETS}",
        f"{FULL};Totaal NH3 per stal|{PIGS};{{}}|1;D 1.1.100;500;0,69;345",
        f"{OLD}|De totale ammoniakemissie bedraagt {{}} kg per jaar.",
        f"{OLD}|Totaal;;;;{{}}",
    ],
)
def test_a_total_in_any_place(content):
    assert settled(content.format(3345)) == {"requested": 3345}
    assert not assess(content.format(3100)).total.complete


def test_a_denied_rise():
    sentence = "Er is geen toename van de ammoniakemissie ten opzichte van de vergunde situatie."
    assert settled(f"Vergund|{OLD}|Beoogd|{NEW}|{sentence}") == BOTH
    assert asked(f"Vergund|{NEW}|Beoogd|{OLD}|{sentence}") == {"figure_unconfirmed": [sentence]}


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
    (row,) = assess(f"Diercategorie;Code;Aantal;Factor;Rendement wasser|{line}").plain()["rows"]
    assert row["verdict"] == ("undecided" if words else "supported")
    assert words in row["reasons"][0]
