"""From a campaign to a level, a reduction, an anchor or a trial, and the protocol that decides it."""

import tomllib
from pathlib import Path

import pytest
from pytest import approx
from support import CASES, EXAMPLES, ROOT, as_json, cli, refusal, table, toml

from stalfactor.measurements import measured_columns, tan_records
from stalfactor.reports.parts import columns_read

STORED = ROOT / "tests" / "stored" / "format-1"
PER_MG = 3000 * 24 * 365 / 1e6 / 100 * 0.97  # kg for each mg/m³, at 3000 m³/h for 100 places
IN_ROUND = (20, 80, 30, 90, 40, 100)


def year(house, mg_m3, treatment="case", in_round=IN_ROUND):
    """Days that are spread evenly over a year."""
    return [
        {"house": house, "treatment": treatment, "category": "fattening_pigs", "places": 100}
        | {"date": f"2025-{1 + index * 12 // len(in_round):02}-{10 + index}", "day_in_round": number}
        | {"ventilation_m3_h": 3000, "nh3_mg_m3": mg_m3, "nh3_inlet_mg_m3": 0}
        for index, number in enumerate(in_round)
    ]


def levels():
    return table(
        "levels.csv", [day for house, mg in zip("ABCD", (7, 8, 9, 8), strict=True) for day in year(house, mg)]
    )


def pairs():
    return table(
        "pairs.csv", year("A", 4) + year("A", 8, "control") + year("B", 7) + year("B", 10, "control")
    )


def test_four_houses_give_a_level():
    found = as_json("measure", levels())
    assert (found["gives_level"], found["basis"], found["applied_to"]) == (True, "measured", None)
    assert (found["factor"], found["recommended"]) == (approx(8 * PER_MG), "2.0")


def test_two_pairs_reduce_the_listed_reference():
    found = as_json("measure", pairs())
    assert (found["gives_level"], found["basis"], found["reduction_pct"]) == (False, "measured", approx(40))
    assert (found["anchored_factor"], found["recommended"]) == (approx(3.0 * 0.6), "1.8")


@pytest.mark.parametrize(("campaign", "anchors"), [(levels, True), (pairs, False)])
def test_only_a_level_anchors_other_rows(campaign, anchors):
    rows = [{"id": "measured", "campaign": str(campaign())}]
    rows.append({"id": "house", "scenario": "fattening_pigs", "anchor": "measured"})
    path = toml("own.toml", name="own", title="Own", parameters="field-2026", row=rows)
    house = as_json("build", path, "--draws", 0, "--no-pdf", "--out", "built")["rows"][1]
    assert house["recommended"] == ("2.0" if anchors else "3.0")
    assert any("give no level" in each for each in house["warnings"]) != anchors


@pytest.mark.parametrize(
    ("early", "late", "met"), [(3, 3, True), (4, 3, True), (6, 6, True), (9, 3, False), (7, 5, False)]
)
def test_half_of_the_days_fall_in_each_half_of_the_round(early, late, met):
    days = year("A", 8, in_round=[20] * early + [90] * late)
    reasons = as_json("measure", table("days.csv", days))["protocol"]["reasons"]
    assert any(f"has {early} early and {late} late" in each for each in reasons) != met


def test_an_outlying_day_is_kept_and_its_effect_is_given():
    days = year("A", 5)
    days[2]["nh3_mg_m3"] = 35
    found = as_json("measure", table("days.csv", days))
    assert found["factor"] == approx(10 * PER_MG)
    assert "Without them the mean is 1.27 kg instead of 2.55" in " ".join(found["warnings"])
    assert [each["date"] for each in found["remarks"]] == [days[2]["date"]]


def test_a_remark_names_the_room_that_it_is_about():
    path = CASES / "campaigns" / "minus-9999.csv"
    assert {each["room"] for each in as_json("measure", path)["remarks"]} == {"control"}
    assert "North (control) 2025-01-10" in cli("measure", path).stdout


def test_a_saved_trial_moves_the_weighed_factor():
    case = EXAMPLES / "acidified.toml"
    cli("measure", pairs(), "--save-trial", "own.toml", "--case", case)
    (trial,) = tomllib.loads(Path("own.toml").read_text("utf-8"))["trial"]
    assert (trial["reduction_pct"], trial["design"]) == (approx(40), "concurrent")
    before, after = (
        as_json("run", case, "--draws", 0, *more)["weighed"] for more in ((), ("--trials", "own.toml"))
    )
    assert 40 < after["reduction_pct"] < before["reduction_pct"]
    assert "own.toml" in refusal("measure", "pairs.csv", "--save-trial", "own.toml", "--case", case)


def test_a_trial_needs_control_rooms_and_a_case_that_differs():
    saving = ("--save-trial", "own.toml", "--case")
    assert "0 systems with a control" in refusal("measure", levels(), *saving, EXAMPLES / "acidified.toml")
    assert "not for fattening_pigs" in refusal("measure", pairs(), *saving, "gestating_sows")
    assert "control" in refusal("measure", "pairs.csv", *saving, "fattening_pigs")
    assert not Path("own.toml").exists()


@pytest.mark.parametrize(
    ("name", "words"),
    [("campaign-case-control", "a reduction, not a level"), ("campaign-empty-room", "days without animals")],
)
def test_a_report_of_release_1_verifies_and_says_what_is_superseded(name, words):
    found = as_json("verify", STORED / f"{name}.pdf")
    assert (found["figures_ok"], found["pages_ok"]) == (True, True)
    assert words in str(found["superseded"])


def test_every_column_has_its_words():
    keys = {column.key for column in (*measured_columns.COLUMNS, *tan_records.COLUMNS)}
    assert all(str(columns_read.meaning(key)) for key in keys)


def test_the_report_works_a_day_through_to_the_factor():
    cli("measure", pairs(), "--report", "report.pdf", "--lang", "en")
    assert as_json("verify", "report.pdf")["figures_ok"]
    cli("measure", "pairs.csv", "--report", "report.html", "--lang", "en")
    page = Path("report.html").read_text("utf-8")
    for line in (
        "3,000 × (4 − 0) × 24 × 365 / 1,000,000 / 100 × 0.97",
        "(50 + 30) / 2",
        "3 × (1 − 40 / 100)",
    ):
        assert line in page


@pytest.mark.parametrize("systems", [("one", "one"), ("one", "other")])
def test_messages_give_each_text_a_code_and_each_remark_its_house(systems):
    first, second = (
        [day | {"system": system, "animals": 100} for day in year(house, 10)]
        for house, system in zip("AB", systems, strict=True)
    )
    second[0]["animals"] = 0
    found = as_json("measure", table("days.csv", first + second))

    def of(kind):
        return [each for each in found["messages"] if each["kind"] == kind]

    assert [each["text"] for each in of("warning")] == found["warnings"]
    assert [each["text"] for each in of("reason")] == found["protocol"]["reasons"]
    assert {each["code"] for each in of("reason")} == {"protocol_demand_unmet"}
    assert [(each["code"], each["row"]) for each in of("remark")] == [("room_without_animals", 1)]
    assert ("protocol_not_met" in [each["code"] for each in of("warning")]) == ("recommended" in found)
