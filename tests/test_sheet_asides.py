"""Words and tables beside the lines, which may change what the lines add up to."""

import pytest
from test_sheets import BOTH, HEAD, ONE, TWO, clean, places, read, warnings
from workbooks import Page, write_xlsx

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
