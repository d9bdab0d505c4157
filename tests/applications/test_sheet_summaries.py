"""Figures away from the lines: in a summary, a conclusion, a remark or a column of sums."""

import pytest
from support import as_json
from test_sheets import read, warnings
from test_sound_sheets import BOTH, HEAD, NEW, OLD, ONE, PIGLETS, PIGS, page, totals
from workbooks import write_xlsx

TWO = f"Vergund|{OLD}|Beoogd|{NEW}"
SIDES = "Code;Aantal vergund;Aantal beoogd;Factor|D 3.100;100;;3"


def book(lines, **others):
    return write_xlsx(page(lines, "Dieren"), *(page(content, name) for name, content in others.items()))


def doubts(path):
    return " ".join(as_json("check", path, status=1)["doubts"])


@pytest.mark.parametrize("apart", [False, True])
@pytest.mark.parametrize(
    ("summary", "right", "wrong", "words"),
    [
        ("Situatie;kg NH3/jaar|Vergund;3345|Beoogd;{}", 1245, 1145, "add up to 1245 kg"),
        ("NH3 vergund;{}|NH3 beoogd;1245", 3345, 3500, "add up to 3345 kg"),
        (";Vergund;Beoogd|Ammoniak (kg/jaar);3345;{}|Geur;26900;9000", 1245, 1000, "add up to 1245 kg"),
        (";Vergund;Beoogd;Verschil|Ammoniak;3345;1245;{}", -2100, -2200, "-2100"),
        ("Ammoniakemissie|Vergund;3345|Beoogd;{}", 1245, 1145, "add up to 1245 kg"),
        ("De emissie daalt van 3.345 naar {} kg NH3.", "1.245", "1.145", "add up to 1245 kg"),
        ("Conclusie: de ammoniakemissie neemt {} met 2.100 kg per jaar.", "af", "toe", "-2100"),
        ("De emissie daalt met {} kg NH3 t.o.v. de vergunde situatie", 2100, 2500, "-2100"),
    ],
)
def test_a_summary_is_held_against_the_lines(summary, right, wrong, words, apart):
    def file(figure):
        text = summary.format(figure)
        return book(TWO, Samenvatting=text) if apart else book(f"{TWO}||{text}")

    assert totals(file(right)) == BOTH
    assert words in doubts(file(wrong))


@pytest.mark.parametrize(
    ("lines", "others"),
    [
        (OLD, {"Voorblad": "Totale emissie;{};kg NH3"}),
        (f"{HEAD};;Totaal NH3;{{}}|{PIGS}|{PIGLETS}", {}),
        (f"{HEAD};Totaal NH3 per stal|{PIGS};{{}}|1;D 1.1.100;500;0,69;345", {}),
    ],
)
def test_a_total_in_another_place(lines, others):
    def file(kg):
        return book(lines.format(kg), **{name: each.format(kg) for name, each in others.items()})

    assert totals(file(3345)) == ONE
    assert "is 3100 kg, but its lines add up to 3345 kg" in doubts(file(3100))


@pytest.mark.parametrize(
    ("lines", "others", "expected"),
    [
        (OLD, {"Verkeer": "Totale emissie;2;kg NH3"}, ONE),
        (OLD, {"Samenvatting": "Geur|Totale emissie;26900"}, ONE),
        (TWO, {"Samenvatting": "NH3 beoogd stal 1;900|Maximale emissie beoogd;3305"}, BOTH),
        (f"{TWO}|Door de nieuwe stal daalt de emissie met 500 kg", {}, BOTH),
        (f"{TWO}|De emissie van stal 1 daalt van 3000 naar 900 kg", {}, BOTH),
        (f"{HEAD};Totaal geur per stal|{PIGS};23000|{PIGLETS};3900", {}, ONE),
        (f"Uitbreiding met 200 vleesvarkens|{OLD}|Er worden ook 500 biggen gehouden", {}, ONE),
        (f"{OLD}|Er is geen korting van 5% toegepast", {}, ONE),
        (f"{HEAD};Opmerking|{PIGS};uitbreiding van 800 naar 1.000|{PIGLETS};gerekend met 0,69", {}, ONE),
        (f"{HEAD};Opmerking|{PIGS};uitbreiding uitgesteld tot 2027|{PIGLETS};gerekend met 0,4 m2", {}, ONE),
        (f"{HEAD};Bezetting|{PIGS};95|{PIGLETS};90", {}, ONE),
        (f"{HEAD}|1;D 3.100;1000;3;3.000,- kg|{PIGLETS}", {}, ONE),
        (f"Melding Activiteitenbesluit 2014|{OLD}||Aanvraag 2026|{NEW}", {}, BOTH),
        (f"Vergund|{OLD}||Na realisatie van de plannen worden de volgende dieren gehouden:|{NEW}", {}, BOTH),
    ],
)
def test_figures_that_contradict_nothing(lines, others, expected):
    assert totals(book(lines, **others)) == expected


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (f"{OLD}|Daarnaast worden 5 paarden gehouden.", "may change the result"),
        (f"{OLD}|Overige dieren: 20 schapen, 2 pony's", "may change the result"),
        (f"{OLD}|;20 schapen", "may change the result"),
        (f"{OLD}|Door beweiding wordt 5% minder emissie gerekend", "may change the result"),
        (f"{HEAD};Opmerking|{PIGS};gerekend met 2,1 i.v.m. voer", "may change this line"),
        (f"{HEAD};Toelichting|{PIGS};uitbreiding met 400 varkens naar 1.400", "may change this line"),
        (f"{SIDES}|D 1.1.100;50;0;0,69", "no count here"),
    ],
)
def test_figures_that_the_lines_lack(content, words):
    assert words in warnings(*read(content))


@pytest.mark.parametrize(
    "sentence",
    [
        "Conclusie: de ammoniakemissie neemt niet toe.",
        "Er is geen toename van de ammoniakemissie ten opzichte van de vergunde situatie.",
    ],
)
def test_a_denied_rise(sentence):
    assert totals(book(f"{TWO}|{sentence}")) == BOTH
    assert "they claim 2100" in doubts(book(f"Vergund|{NEW}|Beoogd|{OLD}|{sentence}"))


def test_an_empty_count_in_the_request_is_named():
    found = as_json("check", book(f"{SIDES}|D 1.1.100;50;100;0,69"), status=0)
    assert found["total_kg"] == 69
    assert "row 2: The request has no count here" in " ".join(found["remarks"])
