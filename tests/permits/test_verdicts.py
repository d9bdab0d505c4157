"""What leaves a line undecided or a total incomplete, and what every output says of it."""

from pathlib import Path

import openpyxl
import pytest
from support import CASES, EXAMPLES, PROTEIN, as_json, case, cli, table, text

from stalfactor.errors import InputError
from stalfactor.inputs.list_files import read_lists, read_mapping
from stalfactor.jobs.check_job import check_job
from stalfactor.jobs.job_setup import Options
from stalfactor.jobs.results import compute
from stalfactor.law.lookup import Law
from stalfactor.law.written_codes import read_codes

FILES = CASES / "applications"
YES, NO, OPEN = "supported", "not_supported", "undecided"


def assessed(*paths, **keywords):
    return compute(check_job(list(paths), Options(draws=0), **keywords)).plain()


def line(code="HD5.100", **keys):
    found = assessed(table("claims.csv", [{"housing_code": code, "places": 1000} | keys]))
    return found["rows"][0] | {"complete": found["complete"], "remarks": found["remarks"]}


def test_codes_as_people_write_them():
    rows = assessed(FILES / "code-cells.xlsx")["rows"]
    factors = [0.45, 0.45, 0.225, 0.225, None, 1.5, 1.5, 3, 3, 3, 3, None, 1.5, 3, 1.5]
    assert [row["factor"] for row in rows] == factors
    assert [row["verdict"] for row in rows] == [YES if factor else OPEN for factor in factors]


@pytest.mark.parametrize(
    ("cell", "words"),
    [
        ("D 3.100 (BWL 2004.05)", "contradicts D 3.100: it belongs to D 3.2.7.2.1"),
        ("BWL 2009.12", "give the code"),
        ("BWL 1999.99", "in none of the lists"),
        ("D 3.100 met luchtwasser", "has no code in the line"),
        ("D 3.100 of D 3.2.8", "leaves open"),
        ("HD5.100 zonder LW4.1", "leaves open"),
        ("HD5.100 + LW4.1 (gepland)", "leaves open"),
        ("HD5.100 + HD5.3", "several housing systems"),
        ("HD5.100 excl. LW4.1", "leaves open"),
        ("HD5.100 + LW4.1 (deels)", "do not hold for all places"),
        ("HD5.100 + LW4.1 op 50% van de dieren", "do not hold for all places"),
        ("HD5.100 + LW4.1 voor 600 dieren", "do not hold for all places"),
        ("D 3.2.15.4 (defect)", "do not hold for all places"),
        ("D 3.100 + LW4.1", "from one list. D 3.100 corresponds to HD5.100"),
        ("HD5.100 + D 3.2.15.4", "from one list. D 3.2.15.4 corresponds to LW4.1"),
        ("HD5.100 + LW4.1 (95%)", "another reduction than the 85%"),
        ("D 3.2.15.4 combiwasser 70%", "another reduction than the 85%"),
        ("HD5.100 met schuine putwanden", "has no code in the line"),
        (
            "HD5.100 overige huisvesting vleesvarkens in combinatie met een luchtwasser",
            "has no code in the line",
        ),
        ("HD3.100 vleesvarkens", "is for other animals (Dry and gestating sows)"),
        ("HD5.100 (gesloopt)", "'HD5.100 (gesloopt)'"),
        ("2 x D 3.100", "may count houses or animals"),
        ("D 3.100 x2", "may count houses or animals"),
        ("HD5.100 (1000) + LW4.1 (500)", "may count houses or animals"),
        ("HD5.100 + LW4.1 met bypass", "do not hold for all places"),
        ("HD5.100 + LW4.1 vanaf 2028", "do not hold for all places"),
        ("HD5.100 + LW4.1 alleen in de zomer", "do not hold for all places"),
        ("HD5.100 -30%", "has no code in the line"),
        ("D 3.2.7.2.1 met voermaatregel", "has no code in the line"),
        ("A 1.100 beweiden", "has no code in the line"),
        ("D 3.2.44", "may be a later or an earlier code"),
        ("D 3.100.2", "Today it is HD5.100"),
    ],
)
def test_a_code_that_can_be_read_in_two_ways_has_no_factor(cell, words):
    row = line(cell, claimed_factor=3)
    assert (row["verdict"], row["factor"], row["missing"][0]) == (OPEN, None, "housing_code")
    assert words in row["reasons"][0]


@pytest.mark.parametrize(
    ("cell", "factor"),
    [
        ("HD5.100LW4.1", 0.45),
        ("HD5.100 + n.v.t.", 3),
        ("D3-100", 3),
        ("D 3.100, hokken van 2 x 4 m", 3),
        ("A 1.100 niet beweiden", 13),
        ("BWL 2004-05", 1.5),
        ("D 3.100 opfokzeugen, niet emissiearm", 3),
        ("D 3.2.7.2.1 vleesvarkens, gedeeltelijk roostervloer", 1.5),
        ("D 3.2.15.4 combiwasser 85% (45% geur, 80% fijnstof)", 0.45),
        ("D 1.2.100 kraamzeugen inclusief biggen", 8.3),
        ("D 1.2.1 (Groen Label BB 93.11.012V2/A 99.11.077)", 3.3),
        ("E 2.11.2.1 (BWL 2004.10.V3)", 0.055),  # the Rav has this number above the code, at E 2.11.2
        ("E 5.9.1.1.1 met vervolghuisvesting in E 5.5", 0.04),
        ("HA3.1 Stal met hellende roostervloer in combinatie met hellende schijnvloer", 2.5),
    ],
)
def test_words_that_agree_with_the_code_change_nothing(cell, factor):
    row = line(cell, claimed_factor=factor, permitted="2015-10-01")
    assert (row["verdict"], row["factor"]) == (YES, factor)


def test_words_beside_a_code_are_told_once():
    assert "not the words beside them, in these lines: 1." in line("HD5.100 achterste stal")["remarks"][0]
    assert line("HD5.100 en LW4.1 (OW 2009.12.V1)")["remarks"] == []


@pytest.mark.parametrize(("permitted", "told"), [("2020", True), ("2015-10-01", False)])
def test_a_refusal_by_our_rav_says_what_is_allowed_today(permitted, told):
    row = line("D 3.2.7.2.1 + D 4.1", claimed_factor=1.5, permitted=permitted)
    assert row["verdict"] == NO
    assert ("allows HD5.9.2.1 + AV100.1" in " ".join(row["reasons"])) is told


def test_every_housing_code_can_be_written_with_its_label_animals_and_numbers():
    law = Law(read_lists(), read_mapping())
    for row in (row for home in law.lists for row in home.housing):
        for lang in ("nl", "en"):
            label, animals = (getattr(each.label, lang) for each in (row, law.category(row)))
            wording = read_codes(law, f"{row.code} {animals}: {label} ({'; '.join(row.systems)})")
            assert (wording.codes, wording.doubts) == ([row.code], [])


@pytest.mark.parametrize("name", ["reduction-as-fraction.csv", "factor-3-decimals.csv"])
def test_the_slips_of_the_cases(name):
    row = as_json("check", FILES / name, status=1)["rows"][0]
    assert row["verdict"] == OPEN
    assert "slip" in row["reasons"][0]


@pytest.mark.parametrize(
    ("claim", "words"),
    [
        ({"claimed_factor": 3000}, "far above anything listed"),
        ({"claimed_kg": 3_000_000}, "far above anything listed"),
        ({"claimed_factor": "0.0030"}, "a thousandth"),
        ({"claimed_kg": 8.2}, "days of a year"),
        ({"claimed_factor": 3, "claimed_kg": 6000}, "1000 places × 3 is 3000"),
    ],
)
def test_a_slip_of_unit_is_undecided(claim, words):
    row = line(**claim)
    assert row["verdict"] == OPEN
    assert words in row["reasons"][0]


@pytest.mark.parametrize(("places", "doubted"), [(1300, True), (900, False), (1600, False)])
def test_an_overstated_permit_that_hides_a_rise_is_to_be_settled(places, doubted):
    old = {"situation": "permitted", "housing_code": "HD5.100", "places": 1000, "claimed_factor": 4.5}
    path = table("claims.csv", [old, old | {"situation": "requested", "places": places, "claimed_factor": 3}])
    doubts = as_json("check", path, status=int(doubted))["doubts"]
    assert ("a rise of 900 kg" in " ".join(doubts)) is doubted


def test_a_scrubber_in_the_codes_of_both_lists_counts_once():
    row = line("D 3.2.15.4", techniques="LW4.1", claimed_factor=0.45)
    assert (row["verdict"], row["factor"]) == (YES, 0.45)
    assert "LW4.1 is the other list's name" in row["reasons"][1]


def test_a_total_is_in_doubt_while_a_deadline_is():
    row = line("HD5.14", claimed_factor=0.77)
    assert (row["verdict"], row["total_kg"], row["complete"]) == (OPEN, 770, False)


def test_a_cautious_claim_is_no_slip_but_an_overstated_permit_is_told():
    assert line(claimed_factor=4.5)["remarks"] == []
    row = line(claimed_factor=4.5, situation="permitted")
    assert (row["verdict"], row["total_kg"]) == (YES, 3000)
    assert "favours the applicant" in row["remarks"][0]


@pytest.mark.parametrize(("claimed", "verdict"), [(0.13, NO), (0.14, OPEN), (0.27, OPEN), (0.3735, YES)])
def test_the_readings_of_art_4_6(claimed, verdict):
    row = line("HD2.13 + AV100.1 + LW4.1", claimed_factor=claimed, permitted=2022)
    assert (row["verdict"], row["factor"], row["other_factors"]) == (verdict, 0.265185, [0.13845, 0.3735])


def test_later_permits_under_the_rav_are_undecided():
    rows = assessed(FILES / "rav-2023.csv")["rows"]
    assert [row["verdict"] for row in rows] == [OPEN] * 5
    assert "HA1.12, has 7 today" in " ".join(rows[0]["reasons"])
    assert all("may be a later" in row["reasons"][0] for row in rows[1:])


@pytest.mark.parametrize(
    ("claimed", "permitted", "verdict", "complete"),
    [
        (0.315, "", OPEN, False),
        (0.315, "2015-10-01", YES, True),
        (0.315, "2016-01-01", OPEN, False),
        (0.402, "", YES, False),
        (0.2, "", NO, False),
    ],
)
def test_a_rav_factor_that_has_risen_since(claimed, permitted, verdict, complete):
    row = line("E 2.7", claimed_factor=claimed, permitted=permitted)  # from 0.315 to 0.402
    assert (row["verdict"], row["complete"]) == (verdict, complete)


def test_a_later_permit_is_never_overruled_by_a_building_date():
    assert line("HD5.14", claimed_factor=0.77, built=2020, permitted="2024-01-01")["verdict"] == NO
    assert line("HD5.14", claimed_factor=0.77, built=1995)["missing"] == ["permitted"]


def test_a_special_factor_needs_its_decision_and_takes_techniques():
    facts = {"techniques": "LW4.1", "special_factor": 2, "claimed_factor": 0.3}
    assert line(**facts)["missing"][0] == "special_decision"
    row = line(**facts, special_decision="GS 2024/17")
    assert (row["verdict"], row["factor"]) == (YES, 0.3)
    assert "GS 2024/17" in " ".join(row["reasons"])


@pytest.mark.parametrize(("pct", "verdict"), [(1, YES), (20, OPEN)])
def test_a_total_says_that_it_rests_on_the_model(pct, verdict):
    row = line(scenario=case(measure=[PROTEIN]), claimed_reduction_pct=pct)
    assert (row["verdict"], row["complete"]) == (verdict, False)
    assert "neither has legal force" in row["remarks"][0]


def test_circumstances_earn_nothing():
    claim = ("--code", "HD5.100", "--places", 1000, "--claimed", 1.9, "--scenario", FILES / "more-water.toml")
    row = as_json("check", *claim, status=1)["rows"][0]
    assert (row["verdict"], row["factor"]) == (NO, 3)


@pytest.mark.parametrize(
    ("code", "words"), [("HD5.3", "only unlisted systems"), ("HD1.100*", "other animals")]
)
def test_a_scenario_does_not_overrule_a_code(code, words):
    row = line(code, scenario=case(measure=[PROTEIN]), claimed_reduction_pct=5)
    assert (row["verdict"], row["factor"]) == (OPEN, None)
    assert words in row["reasons"][0]


@pytest.mark.parametrize("stated", [4000, 5000])
def test_a_wrong_total_row_is_to_be_settled(stated):
    rows = (
        f"stal,code,dierplaatsen,opgegeven kg\n1,D3.100,1000,3000\n2,D3.100,500,1500\nTotaal,,1500,{stated}"
    )
    found = as_json("check", text("claims.csv", rows), status=1)
    assert (found["verdicts"][YES], found["complete"]) == (2, False)
    assert f"{stated} kg, but its lines add up to 4500 kg" in found["doubts"][0]


@pytest.mark.parametrize(
    ("names", "places", "total"),
    [(("a", "b"), 200, 900), (("a", "b"), 100, None), (("vergund", "aanvraag"), 200, None)],
    ids=["parts", "copies", "named apart"],
)
def test_two_tables_add_up_only_if_they_can_be_one_situation(names, places, total):
    paths = [
        table(f"{name}.csv", [{"code": "HD5.100", "places": count, "factor": 3}])
        for name, count in zip(names, (100, places), strict=True)
    ]
    found = as_json("check", *paths, status=int(total is None))
    assert found["total_kg"] == total
    assert ("are added up" if total else "--situation") in found["remarks"][0]


def test_the_facts_that_a_line_asks_for_settle_it():
    path = table("claims.csv", [{"code": "HD5.14", "places": "many", "factor": 0.77}])
    assert set(assessed(path)["rows"][0]["missing"]) == {"places", "permitted", "built"}
    found = assessed(path, answers={0: {"places": "1.200", "permitted": "2021", "built": "2019"}})
    row = found["rows"][0]
    assert (row["verdict"], row["total_kg"], row["meets_maximum"], row["missing"]) == (YES, 924, True, [])
    assert "supplied facts that are not in the files" in found["remarks"][0]


@pytest.mark.parametrize("answers", [{1: {"built": "2019"}}, {0: {"colour": "red"}}, {0: {"built": "soon"}}])
def test_an_answer_that_does_not_fit_is_refused(answers):
    with pytest.raises(InputError):
        assessed(table("claims.csv", [{"code": "HD5.100", "places": 1}]), answers=answers)


def test_the_sheet_of_the_guide_and_what_every_output_says_of_its_columns():
    sheet = EXAMPLES / "aanvraag.xlsx"
    found = as_json("check", sheet, status=1)
    assert [row["verdict"] for row in found["rows"]] == [YES, YES, YES, NO, YES]
    assert (found["total_kg"], found["claimed_kg"], found["difference"]["total_kg"]) == (1695, 1605, -2505)
    assert (found["columns"]["used"]["techniques"], found["doubts"]) == ("Luchtwasser", [])
    shown = cli("check", sheet, "--lang", "en", "--out", "out.xlsx", "--report", "out.html", status=1).stdout
    workbook = " ".join(str(row) for row in openpyxl.load_workbook("out.xlsx")["Remarks"].values)
    beside_csv = cli("check", sheet, "--out", "out.csv", "--json", status=1).stderr
    for output in (shown, workbook, Path("out.html").read_text("utf-8"), beside_csv):
        assert "as Techniques" in output
        assert "Geur OUE/s/dier" in output.partition("Columns not used")[2]
