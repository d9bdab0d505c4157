"""The maximum values of the Bal and their exceptions, article by article."""

import pytest
from support import CASES, as_json, table

from stalfactor.inputs.list_files import read_list
from stalfactor.shipped import TABLES


def checked(*lines):
    defaults = {"places": 1000, "claimed_factor": 0, "built": 2012, "ippc": "no"}
    return as_json("check", table("claims.csv", [defaults | line for line in lines]), status=1)


def state(row):
    return row["exemption"] or {True: "met", False: "above", None: "open"}[row["meets_maximum"]]


def finding(code, **facts):
    return checked({"housing_code": code} | facts)["rows"][0]


def test_the_values_of_the_bal_equal_those_of_2015():
    new, old = (read_list(TABLES / "lists" / name) for name in ("bal-2025-12", "maximum-values-2015-08"))
    assert len(new.maximum_values) == 17
    assert new.maximum_values == old.maximum_values


def test_the_lines_of_the_law_case():
    rows = {row["id"]: row for row in as_json("check", CASES / "applications" / "law.csv", status=1)["rows"]}
    assert {name: (row["verdict"], state(row)) for name, row in rows.items()} == {
        "late-permit": ("not_supported", "open"),
        "old-dairy": ("supported", "Bal art. 4.831"),
        "grazed": ("supported", "met"),
        "twelve-pigs": ("supported", "Bal art. 4.806"),
        "transition": ("supported", "open"),
        "two-techniques": ("undecided", "met"),
        "later-rav": ("undecided", "met"),
        "netted-old": ("supported", "Bal art. 4.833"),
        "netted-new": ("supported", "met"),
    }
    assert rows["grazed"]["maximum"] == 13
    assert rows["transition"]["missing"] == ["building_permit"]
    assert "1650 kg where the maximum values allow 2300 kg" in rows["netted-old"]["reasons"][-1]


@pytest.mark.parametrize(
    ("code", "most"),
    [("HA1.100", 10), ("A 4.100", 10), ("HD1.100", 20), ("D 3.100", 15), ("HE5.100", 500), ("HG4.100", 10)],
)
def test_art_4_806_small_herds(code, most):
    line = {"housing_code": code, "built": 2021, "ippc": "yes"}
    rows = checked(line | {"farm": "a", "places": most}, line | {"farm": "b", "places": most + 1})["rows"]
    assert list(map(state, rows)) == ["Bal art. 4.806", "above"]


def test_art_4_806_counts_sows_and_fattening_pigs_together_in_one_situation():
    pigs, sows = {"housing_code": "HD5.100", "places": 10}, {"housing_code": "HD3.100", "places": 6}
    assert list(map(state, checked(pigs, sows)["rows"])) == ["above"] * 2
    found = checked(pigs | {"situation": "permitted"}, sows | {"situation": "requested"})
    assert list(map(state, found["rows"])) == ["Bal art. 4.806"] * 2
    assert any("taken as one farm" in each for each in found["remarks"])


@pytest.mark.parametrize("other", [{"housing_code": "X9"}, {"housing_code": "HD5.100", "places": "many"}])
def test_a_herd_that_cannot_be_counted_is_not_exempt(other):
    assert state(checked({"housing_code": "HD5.100", "places": 10}, other)["rows"][0]) == "open"


@pytest.mark.parametrize(
    ("code", "facts", "expected"),
    [
        ("HD5.100", {"organic": "yes"}, "Bal art. 4.807"),
        ("HD5.100", {"organic": "no"}, "above"),
        ("HA1.100", {"organic": "yes", "built": 2019}, "above"),
        ("E 2.5.5", {}, "Bal art. 4.807"),
        ("HA1.100", {"bedded_pack": "yes", "indoor_m2": 10}, "Bal art. 4.807"),
        ("HA1.100", {"bedded_pack": "yes", "indoor_m2": 9.5, "built": 2019}, "above"),
        ("HA1.100", {"bedded_pack": "yes", "built": 2019}, "open"),
        ("HD5.100", {"indoor_m2": 1.1, "run_m2": 0.7}, "Bal art. 4.807"),
        ("HD5.100", {"indoor_m2": 1.1, "run_m2": 0.6}, "above"),
        ("HD5.100", {"indoor_m2": 1.1}, "open"),
        ("HD1.100", {"indoor_m2": 0.5}, "Bal art. 4.807"),
        ("HD2.100", {"indoor_m2": 6.5}, "Bal art. 4.807"),
        ("HD2.100", {"indoor_m2": 6.4}, "above"),
        ("HD3.100", {"indoor_m2": 2.5, "run_m2": 1}, "Bal art. 4.807"),
    ],
)
def test_art_4_807_ways_of_keeping(code, facts, expected):
    assert state(finding(code, **facts)) == expected


@pytest.mark.parametrize(
    ("facts", "expected", "missing"),
    [
        ({"built": "2016-09-30", "building_permit": "2015-06-30"}, "met", []),
        ({"built": "2016-09-30"}, "open", ["building_permit"]),
        ({"built": "2016", "building_permit": "2015-06-30", "applied": "2014"}, "open", ["built"]),
        ({"built": "2016-09-30", "building_permit": "2015-07-01"}, "open", ["applied"]),
        ({"built": "2016-09-30", "building_permit": "2015-09-01", "applied": "2015-07-01"}, "above", []),
        ({"built": "2017-04-10", "building_permit": "2016-01-10", "applied": "2015-06-30"}, "met", []),
        ({"built": "2017-04-11", "building_permit": "2016-01-10", "applied": "2015-06-30"}, "above", []),
        ({"built": "2016-10-01", "building_permit": "2015-01-01"}, "above", []),
    ],
)
def test_art_4_820_2_column_a_for_a_house_under_way(facts, expected, missing):
    row = finding("HD5.3", **facts)  # 1.6 meets column A and not B
    assert (state(row), row["missing"]) == (expected, missing)


@pytest.mark.parametrize(
    ("facts", "expected"),
    [
        ({"built": "2008-04-01"}, "Bal art. 4.831"),
        ({"built": "2008-04-02"}, "above"),
        ({"built": "2008"}, "open"),
        ({"built": "2009", "permitted": "2008-03-31"}, "Bal art. 4.831"),
        ({"built": "2009", "permitted": "2008-04-01"}, "above"),
        ({"built": "2012", "added_places": 19, "places": 19}, "Bal art. 4.831"),
        ({"built": "2012", "added_places": 20}, "above"),
        ({"built": "1995", "added_places": 20}, "open"),
    ],
)
def test_art_4_831_old_dairy_houses(facts, expected):
    assert state(finding("HA1.100", variant="not_grazing", **facts)) == expected


@pytest.mark.parametrize(
    ("request_", "expected"),
    [
        ({"places": 100}, "Bal art. 4.831"),
        ({"places": 101}, "open"),
        ({"places": 120, "house": "renamed"}, "open"),
        ({"places": 120, "added_places": 0}, "Bal art. 4.831"),
        ({"places": 120, "farm": "other"}, "Bal art. 4.831"),
        ({"Opmerking": "stal wordt verlengd met 80 ligboxen"}, "open"),
        ({"Opmerking": "geen uitbreiding"}, "Bal art. 4.831"),
    ],
    ids=str,
)
def test_an_old_dairy_house_that_grows_is_not_taken_as_exempt(request_, expected):
    old = {"farm": "a", "house": "1", "housing_code": "HA1.100", "places": 100, "built": 1995}
    rows = checked(old | {"situation": "permitted"}, old | {"situation": "requested"} | request_)["rows"]
    assert [state(row) for row in rows] == ["Bal art. 4.831", expected]
    assert rows[1]["missing"] == ["added_places"] * (expected == "open")


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        # 1350 old places are 1.4 kg each above 1.6, and 1400 new ones 1.35 kg each below 1.5.
        ({}, {}, "Bal art. 4.833"),
        ({}, {"places": 1399}, "above"),
        ({"built": "2007-01-01"}, {}, "above"),
        ({}, {"farm": "b"}, "above"),
        ({}, {"situation": "permitted"}, "above"),
        ({}, {"ippc": "yes"}, "above"),
        ({}, {"ippc": ""}, "open"),
        ({}, {"techniques": "LW99"}, "open"),
    ],
)
def test_art_4_833_netting_within_a_farm(old, new, expected):
    house = {"housing_code": "HD5.100", "farm": "a", "situation": "requested"}
    rows = checked(
        house | {"techniques": "LW2.5", "places": 1400, "built": 2021} | new,
        house | {"places": 1350, "built": "2006-12-31", "ippc": "no"} | old,
    )["rows"]
    assert state(rows[1]) == expected


def test_feed_measures_do_not_count_towards_netting():
    assert state(finding("D 3.100", feed_measures="PAS 2015.02-01 + PAS 2015.05-01", built=2000)) == "above"


def test_a_farm_that_was_not_read_in_full_earns_no_exemption():
    found = checked({"housing_code": "HD5.100", "places": 12, "Aantal extra dieren": 500})
    assert found["doubts"]
    assert state(found["rows"][0]) == "open"
