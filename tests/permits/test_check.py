"""Verdicts on claims."""

import openpyxl
import pytest
from pytest import approx
from support import ACID, CASES, EXAMPLES, METAL, PROTEIN, as_json, case, cli, refusal, rows_of, table, text

import stalfactor


def judged(*lines, draws=0):
    return stalfactor.check(
        table("claims.csv", [{"housing_code": "", "places": 100} | line for line in lines]), draws=draws
    )


def test_the_five_claims_of_the_case():
    found = as_json("check", CASES / "claims.csv", status=1)
    assert [(row["factor"], row["verdict"]) for row in found["rows"]] == [
        (0.15, "supported"),
        (0.135, "not_supported"),
        # Annex 2 gives benzoic acid with balls 16% on the floor and 50% in the pit. With less protein:
        # 1 − 0.3 × 0.84 × 0.8 − 0.7 × 0.5 × 0.8 = 51.84%, rounded to 50%.
        (1.5, "supported"),
        (None, "not_supported"),
        (None, "undecided"),
    ]
    third = found["rows"][2]
    assert (third["factor_without_feed"], third["maximum"], third["meets_maximum"]) == (3.0, 1.6, False)
    assert (found["total_kg"], found["complete"], found["lines_without_total"]) == (1935, False, 2)


@pytest.mark.parametrize(
    ("claimed", "verdict"),
    [("0.35", "supported"), ("0.34", "supported"), ("0.3401", "not_supported"), ("0.3", "not_supported")],
)
def test_a_claim_may_be_the_factor_rounded_to_two_digits(claimed, verdict):
    line = {"housing_code": "HD5.3", "techniques": "AV100.1 + LW1.1", "claimed_factor": claimed}
    assert judged(line).verdict[0] == verdict  # the factor is 1.6 × 0.71 × 0.3 = 0.3408


@pytest.mark.parametrize(
    ("codes", "words"),
    [
        ("HD5.100 + LW1.1 + LW2.5", "No scrubber may follow"),
        ("D 3.2.8 + D 3.2.14", "No scrubber may follow"),
        ("HD5.100 + PAS 2015.05-01", "exists only under"),
        ("D 3.100 + PAS 2015.01-01 + PAS 2015.04-01 + PAS 2015.05-01", "At most two"),
        ("D 3.100 + D 4.1 + PAS 2015.02-01", "cannot be combined with D 4.1"),
        ("A 1.100 + PAS 2015.08-01 + PAS 2015.09-01", "footnote 3"),
        ("D 1.3.100 + PAS 2015.06-01", "not allowed on"),
    ],
)
def test_forbidden_combinations(codes, words):
    row = judged({"housing_code": codes, "claimed_factor": 20}).iloc[0]
    assert row.verdict == "not_supported"
    assert words in " ".join(row.reasons)


def test_permit_date_limits():
    facts = [
        {},
        {"permitted": "2023-12-31"},
        {"permitted": "2024-01-01"},
        {"built": "2023"},
        {"built": "2024"},
    ]
    rows = judged(*({"housing_code": "HD5.14", "claimed_factor": 0.77} | each for each in facts))
    assert list(rows.verdict) == ["undecided", "supported", "not_supported", "supported", "undecided"]


def test_maximum_values_by_date_and_ippc_status():
    expected = {
        ("HD5.100", "2015-06-30", "yes"): 1.6,
        ("HD5.100", "2015-07-01", "yes"): 1.5,
        ("HD5.100", "2019-12-31", "yes"): 1.5,
        ("HD5.100", "2020-01-01", "yes"): 1.1,
        ("HD5.100", "2020-01-01", "no"): 1.5,
        ("HD5.100", "2020-01-01", ""): -1,
        ("HD5.100", "2015", "no"): -1,
        ("HD5.100", "", "no"): -1,
        ("HA1.100", "2017-12-31", ""): 11.0,
        ("HA1.100", "2018-01-01", ""): 8.6,
        ("HA3.100", "2019-12-31", ""): -1,
        ("HA3.100", "2020-01-01", ""): 2.5,
    }
    rows = judged(*(dict(zip(("housing_code", "built", "ippc"), facts, strict=True)) for facts in expected))
    assert list(rows.maximum.fillna(-1)) == list(expected.values())


def test_one_bad_line_stops_no_other_and_none_is_dropped():
    lines = [
        "1,HD5.100,many,3",
        "2,,10,3",
        "3,HD5.100,-5,3",
        "4,HD5.100,10,0,5",
        "5,HD5.100,10,",
        "6,HD5.100,10,3",
    ]
    claims = text("claims.csv", "\n".join(["id,housing_code,places,claimed_factor", *lines]))
    found = as_json("check", claims, "--out", "out.csv", status=1)
    assert [row["verdict"] for row in rows_of("out.csv")] == ["undecided"] * 5 + ["supported"]
    assert (found["total_kg"], found["lines_without_total"]) == (60, 4)


def test_totals_by_house_and_situation():
    found = as_json("check", EXAMPLES / "claims.csv", "--draws", 0, status=1)
    requested = {
        each["house"]: (each["claimed_kg"], each["total_kg"])
        for each in found["houses"]
        if each["situation"] == "requested"
    }
    assert requested["C"] == (120, 135)
    assert found["difference"]["total_kg"] == approx(sum(total for _, total in requested.values()) - 3000)


def test_a_single_claim_from_options():
    claim = ("check", "--code", "hd 5.100", "--technique", "LW2.5", "--claimed", "0,15", "--places")
    assert as_json(*claim, "2.400")["total_kg"] == 360
    assert "places" in refusal(*claim, "many")


@pytest.mark.parametrize("lang", ["nl", "en"])
def test_every_column_of_the_workbook_from_init_is_read(lang):
    cli("init", "claims", "--lang", lang)
    cli("check", "claims.xlsx", "--out", "out.xlsx", "--lang", lang)
    given, written = (
        next(openpyxl.load_workbook(name).active.values) for name in ("claims.xlsx", "out.xlsx")
    )
    assert written[: len(given)] == given
    assert len(set(written)) == len(written)  # a column that was not recognised would be there twice


def test_own_columns_are_kept():
    cli(
        "check",
        table("in.csv", [{"stalcode": "D3.100", "dierplaatsen": 5, "factor": 3, "dossier": "Z-1"}]),
        "--assume-harmless",
        "--out",
        "out.csv",
    )
    assert rows_of("out.csv")[0]["dossier"] == "Z-1"


def test_an_unlisted_system_is_judged_by_the_newest_set_whatever_its_scenario_names():
    scenario = case(measure=[PROTEIN], parameters="wlr-2018")
    lines = [
        {"housing_code": "", "places": 100, "scenario": scenario, "claimed_reduction_pct": each}
        for each in (4, 20, 60, 0.2)
    ]
    found = as_json("check", table("claims.csv", lines), "--draws", 0, status=1)
    assert found["parameter_set"] == "field-2026-3"
    assert [row["verdict"] for row in found["rows"]] == [
        "supported",
        "undecided",
        "not_supported",
        "undecided",
    ]
    assert "a fraction that means 20%" in found["rows"][3]["reasons"][0]


@pytest.mark.parametrize(
    ("measure", "claims", "words"),
    [
        (METAL, {4: "supported", 11: "undecided", 25: "not_supported"}, "would settle it"),
        (PROTEIN, {20: "supported", 25: "undecided", 40: "not_supported"}, "above the 20.0%"),
        (ACID, {1: "undecided", 16: "undecided"}, "without measured pH"),
    ],
    ids=["interval", "above the law", "acid"],
)
def test_the_officer_can_choose_the_older_set(measure, claims, words):
    line = {"housing_code": "", "places": 100, "scenario": case(measure=[measure])}
    claimed = table("claims.csv", [line | {"claimed_reduction_pct": claim} for claim in claims])
    rows = as_json("check", claimed, "--parameters", "wlr-2018", "--draws", 200, status=1)["rows"]
    assert [row["verdict"] for row in rows] == list(claims.values())
    assert words in rows[1]["reasons"][0]
    assert rows[0]["model_advice"]


def test_a_missing_scenario_leaves_only_its_line_undecided():
    rows = judged(
        {"scenario": "gone.toml", "claimed_factor": 1}, {"housing_code": "HD5.100", "claimed_factor": 3}
    )
    assert list(rows.verdict) == ["undecided", "supported"]


def test_every_reason_and_remark_is_among_the_messages_with_a_code():
    found = as_json("check", CASES / "claims.csv", status=1)
    reasons = [each for each in found["messages"] if each["kind"] == "reason"]
    assert [(each["row"], each["text"]) for each in reasons] == [
        (index, reason) for index, row in enumerate(found["rows"]) for reason in row["reasons"]
    ]
    assert [each["text"] for each in found["messages"] if each["row"] is None] == found["remarks"]
    assert all(each["code"] for each in found["messages"])
    assert {(1, "claim_below"), (2, "maximum_exceeded")} <= {(each["row"], each["code"]) for each in reasons}
