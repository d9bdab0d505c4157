"""Columns, rows and situations, as they are read without a question or after `--map`."""

import pytest
from sheet_cases import asked, book, clean, places, read
from workbooks import Page, write_xlsx

from stalfactor.errors import InputError
from stalfactor.language import Language

HEAD = "Stal;Code;Aantal;Factor"
ONE, TWO = "1;D 3.100;100;3", "1;D 3.100;200;3"
BOTH = [("permitted", 100), ("requested", 200)]


@pytest.mark.parametrize(
    "content",
    [
        "Stal;Code;Vergund;Aangevraagd;Factor|1;D 3.100;100;200;3",
        "Stal;Code;Aantal dieren;;Factor|;;vergund;aangevraagd;|1;D 3.100;100;200;3|Verschil;;;100;",
        "Code;Aantal bestaand;Aantal nieuw;Aantal totaal|D 3.100;100;100;200",
        f"Moment;{HEAD}|voor;{ONE}|na;{TWO}",
        ";Vergund;;Beoogd;|Stal;Code;Aantal;Code;Aantal|1;D 3.100;100;vervalt;-|2;D 3.100;0;D 3.100;200",
        "Code;Aantal vergund;Aantal beoogd|D 3.100;100;vervalt|HD5.100;0;200",
        "Code;Aantal vergund;Aantal beoogd|D 3.100;100;-|D 1.1.100;;200",
        "Code vergund;Aantal;Factor;Code beoogd;Aantal;Factor|D 3.100;100;3;D 3.100;200;3",
        f"{HEAD}|{ONE}|Totaal vergund;;100;|{TWO}|Totaal aangevraagd;;200;",
        f"Aanvraag|{HEAD}|{ONE}|Totaal vergund;;100;|{TWO}|Totaal aangevraagd;;200;",
        f"1) Vergund (Wnb 12-3-2015)|{HEAD}|{ONE}|2) Beoogd|Code;Stal;Factor;Aantal|D 3.100;1;3;200",
        f"{HEAD}|Vergund;12-03-2015|{ONE}|Beoogd|{TWO}||Situatie;NH3|Vergund;300|Beoogd;600",
        f";{HEAD}|Vergund;{ONE}|Aangevraagd;{TWO}",
        f"Vergund|{HEAD}|{ONE}|Na uitbreiding|{TWO}",
        f"Scenario;{HEAD}|referentie;{ONE}|beoogd;{TWO}",
        "situation,house,housing_code,places|permitted,1,D 3.100,100|,1,D 3.100,200",
    ],
)
def test_both_situations(content):
    assert places(content) == BOTH


@pytest.mark.parametrize(
    "title",
    [
        "Vigerende vergunning:;12-03-2015",
        "Referentie: Z-123",
        "Bedrijf:;Jansen;Referentie:;Z-12",
    ],
)
def test_a_fact_above_the_table_is_not_its_situation(title):
    assert places(f"{title}|{HEAD}|{ONE}") == [("requested", 100)]


@pytest.mark.parametrize(
    ("content", "mapping"),
    [
        ("Code;Aantal;Code;Aantal|D 3.100;100;D 3.100;200", {"requested.places": "Aantal [D]"}),
        ("Code;Aantal 2015;Aantal 2026|D 3.100;100;200", {"permitted.places": "Aantal 2015"}),
        ("Code;Aantal;Gewenst|D 3.100;100;200", {"requested.places": "Gewenst"}),
        ("Code;Aantal aanwezig;Aantal beoogd|D 3.100;100;200", {"permitted.places": "Aantal aanwezig"}),
        (f"{HEAD}|{ONE}|Beoogd|{TWO}", {"situation:aanvraag.csv": "vergund"}),
        (
            f"{HEAD}|Vergund|{ONE}|Variant A|{TWO}|Variant B|{ONE}",
            {"situation:Variant A": "requested", "situatie:variant b": ""},
        ),
        (f"{HEAD}|Vergund 2005|{TWO}|Vergund 2015|{ONE}|Beoogd|{TWO}", {"situation:Vergund 2005": ""}),
    ],
)
def test_map_settles_what_is_asked(content, mapping):
    assert asked(content)
    assert places(content, mapping) == BOTH


def test_columns_can_be_left_out_on_purpose():
    content = f"{HEAD};Rendement;Na wijziging|{ONE};85%;200"
    assert places(content, {"Rendement": "", "Na wijziging": ""}) == [("requested", 100)]


def test_ammonia_among_odour_and_dust():
    claims, reading = read(
        ";;;;Geur;;Ammoniak;;Fijn stof;|"
        "Stal nr.;RAV code;BWL nummer;Aantal dieren;per dier;totaal;per dier;totaal;per dier;totaal|"
        "1;D 3.2.15.4;BWL 2009.12.V4;1.000;12,7;12700;0,45;450,0;31;31000|"
        ";;;;Totaal;12700;Totaal;450,0;Totaal;31000"
    )
    assert [(each.housing_code, float(each.claimed_factor), each.claimed_kg) for each in claims] == [
        ("D 3.2.15.4 (BWL 2009.12.V4)", 0.45, 450)
    ]
    assert [(each.key, each.value, each.lines) for each in reading.totals] == [("claimed_kg", 450, [0])]


def test_several_techniques_and_the_factor_after_them():
    (claim,) = clean(
        "Code;Aantal;Emissiefactor;X;Y;Factor na reductie;Max. "
        "emissiewaarde|HD5.100;10;3;LW4.1;AV100.1;0,3;1,5"
    )
    assert (claim.techniques, float(claim.claimed_factor)) == ("LW4.1 + AV100.1", 0.3)


def test_labels_hold_for_their_group_and_values_for_their_line():
    claims = clean(
        "Bedrijf;IPPC;Stal;Code;Techniek;Aantal;Factor|"
        "Totaal Agro;ja;1;HD5.100;LW4.1;100;0,45|;;;HD1.100;;50;|B;;;HD5.100;;10;3"
    )
    assert [
        (each.farm, each.ippc, each.house, each.techniques, each.claimed_factor) for each in claims[1:]
    ] == [
        ("Totaal Agro", True, "1", "", None),
        ("B", None, "", "", 3),
    ]


def test_a_wrong_total_still_sums_its_own_lines():
    claims, reading = read(
        "Code;Aantal;Factor;NH3|Stal 1|D 3.100;100;3;300|D 1.1.100;100;0,69;69|;;;370|"
        "Stal 2|D 3.100;200;3;600|Subtotaal;;;6|Totaal;;;9"
    )
    assert [claim.house for claim in claims] == ["1", "1", "2"]
    assert [(each.value, each.lines) for each in reading.totals] == [(370, [0, 1]), (6, [2]), (9, [0, 1, 2])]


def test_a_merged_amount_is_not_counted_twice():
    rows = [[*HEAD.split(";"), "kg NH3"], [1, "D 3.100", 100, 3, 450], [2, "D 3.100", 50, 3]]
    claims, reading = read(write_xlsx(Page(rows=rows, merges=[(1, 4, 2, 4)])))
    assert [claim.claimed_kg for claim in claims] == [None, None]
    assert [(each.value, each.lines) for each in reading.totals] == [(450, [0, 1])]
    claims, _ = read(write_xlsx(Page(rows=rows, merges=[(1, 2, 2, 2)])))
    assert [claim.problem_keys for claim in claims] == [("places",)] * 2


def test_sheets_are_added_up_only_when_the_user_says_so():
    path = book(**dict.fromkeys(("Vergund", "Beoogd A", "Beoogd B"), f"{HEAD}|{ONE}"))
    assert asked(path) == {"situation_unclear": ["Beoogd B"]}
    assert len(clean(path, {"situation:Beoogd B": ""})) == 2
    assert len(clean(path, {"situation:Beoogd B": "requested"})) == 3


def test_dutch_errors_name_the_dutch_columns():
    with pytest.raises(InputError) as raised:
        read("Code;Tiere|D 3.100;viele")
    assert "--map dierplaatsen=" in Language("nl").say(str(raised.value))
    (claim,), _ = read("Code;Aantal|D 3.100;veel")
    assert claim.problems[0].nl.startswith("dierplaatsen: ")


def test_maximum_values_are_no_claim_but_a_norm_that_gives_the_kg_is():
    (claim,) = clean(
        ";;Ammoniak;;Besluit emissiearme huisvesting;|Code;Aantal;per dier;totaal;per dier;totaal|"
        "D 3.100;100;3;300;1,6;160"
    )
    assert (claim.claimed_factor, claim.claimed_kg) == (3, 300)
    assert clean("Code;Aantal;NH3-norm;Totaal|D 3.100;100;2;200")[0].claimed_factor == 2


def test_a_total_to_the_right_of_its_figures():
    _, reading = read("kg NH3;Aantal;Code;Stal|300;100;D 3.100;1|301;;;Totaal")
    assert [each.value for each in reading.totals] == [301]


def test_a_list_of_codes_with_some_filled_in():
    claims = clean(
        "Code;Omschrijving;Aantal;Factor;kg NH3|D 1.1;Biggenopfok|D 1.1.100;Biggen, overige;50;0,69;34,5|"
        "D 3.100;Vleesvarkens;;3;0|D 3.2.15.4;Wasser;10;0,45;4,5"
    )
    assert [claim.places for claim in claims] == [50, 10]


@pytest.mark.parametrize(("word", "kg"), [("", 600), ("Totaal ", 601)])
def test_a_caption_with_the_total_of_the_lines_under_it(word, kg):
    content = f"{HEAD};kg NH3|{word}vergund;;;;300|{ONE};300|{word}beoogd;;;;{kg}|{TWO};600"
    claims, reading = read(content)
    assert [(claim.situation, claim.places) for claim in claims] == BOTH
    assert [(each.value, each.lines) for each in reading.totals] == [(300, [0]), (kg, [1])]


def test_a_tick_under_a_code_and_a_row_that_numbers_the_columns():
    claims = clean("Code;LW4.1;Aantal;Factor|1;2;3;4|HD5.100;x;10;0,45|HD5.100;;20;3")
    assert [claim.techniques for claim in claims] == ["LW4.1", ""]
