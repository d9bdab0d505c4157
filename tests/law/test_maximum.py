"""The maximum values in whole applications. The boundaries of each article are in test_articles.py."""

import pytest
from support import CASES, as_json, table

from stalfactor.inputs.list_files import read_list
from stalfactor.shipped import TABLES


def checked(*lines):
    defaults = {"places": 1000, "claimed_factor": 0, "built": 2012, "ippc": "no"}
    return as_json("check", table("claims.csv", [defaults | line for line in lines]), status=1)


def state(row):
    return row["exemption"] or {True: "met", False: "above", None: "open"}[row["meets_maximum"]]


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


def test_the_lines_of_the_case_on_exemptions():
    found = as_json("check", CASES / "applications" / "law-exemptions.csv", status=1)
    rows = {row["id"]: row for row in found["rows"]}
    names = {}
    for name, row in rows.items():
        names.setdefault(" ".join([state(row), *row["missing"]]), []).append(name)
    assert names == {
        "open built": ["a", "b"],
        "above": ["c", "d", "h2", "i2", "l"],
        "open extended": ["e"],
        "Bal art. 4.831": ["f"],
        "met": ["g", "j1"],
        "Bal art. 4.807": ["h1", "i1"],
        "open": ["j2", "m2"],
        "Bal art. 4.832": ["k"],
        "Bal art. 4.806": ["m1"],
    }
    assert [rows["g"][key] for key in ("verdict", "factor", "other_factors")] == [
        "undecided",
        0.0204,
        [0.004],
    ]
    assert "2260 kg" in rows["j2"]["reasons"][-1]
    where = [[rows[name][key] for key in ("maximum", "maximum_column", "maximum_article")] for name in "cl"]
    assert where == [[8.6, "C", "Bal art. 4.818"], [2.5, None, "Bal art. 4.819"]]


def test_a_line_without_a_farm_may_belong_to_any():
    pigs = {"housing_code": "HD5.100", "places": 10}
    assert list(map(state, checked(pigs | {"farm": ""}, pigs | {"farm": "a"})["rows"])) == ["open"] * 2


def test_the_released_list_gets_the_corrected_rules_too():
    found = as_json("check", CASES / "applications" / "law-exemptions.csv", "--lists=bal-2025-12", status=1)
    assert list(map(state, found["rows"][:6])) == ["open", "open", "above", "above", "open", "Bal art. 4.831"]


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
    ("request_", "expected"),
    [
        ({"places": 100}, "Bal art. 4.831"),
        ({"places": 101}, "open"),
        ({"places": 120, "house": "renamed"}, "open"),
        ({"places": 120, "added_places": 0}, "Bal art. 4.831"),
        ({"places": 120, "farm": "other"}, "Bal art. 4.831"),
        ({"Opmerking": "stal wordt verlengd met 80 ligboxen"}, "open"),
        ({"house": "geen uitbreiding"}, "Bal art. 4.831"),
        ({"house": "nadien niet is vervangen of uitgebreid"}, "Bal art. 4.831"),
        ({"house": "niet vervangen, verlengd of uitgebreid"}, "Bal art. 4.831"),
        ({"house": "not replaced, extended, or rebuilt"}, "Bal art. 4.831"),
        ({"house": "niet vervangen, verlengd"}, "open"),
        ({"house": "niet vervangen of herbouwd, verlengd in 2020"}, "open"),
        ({"house": "geen nieuwbouw, wel verlengd"}, "open"),
    ],
    ids=str,
)
def test_an_old_dairy_house_that_grows_is_not_taken_as_exempt(request_, expected):
    old = {"farm": "a", "house": "1", "housing_code": "HA1.100", "places": 100, "built": 1995}
    rows = checked(old | {"situation": "permitted"}, old | {"situation": "requested"} | request_)["rows"]
    assert [state(row) for row in rows] == ["Bal art. 4.831", expected]
    assert rows[1]["missing"] == ["added_places"] * (expected == "open")


def test_a_file_without_a_request_says_so():
    line = {"housing_code": "HD5.100"}
    assert checked(line | {"situation": "permitted"})["nothing_requested"]
    assert not checked(line | {"situation": "permitted"}, line | {"situation": "requested"})[
        "nothing_requested"
    ]


def test_a_farm_that_was_not_read_in_full_earns_no_exemption():
    line = {"stalcode": "HD5.100", "dierplaatsen": 12, "factor": 3, "bouwjaar": 2012, "Erbij": "nog 500"}
    found = as_json("check", table("claims.csv", [line]), status=1)
    assert found["doubts"]
    assert state(found["rows"][0]) == "open"


@pytest.mark.parametrize(("old", "new"), [({"house": "verlengd"}, {}), ({}, {"places": ""})], ids=str)
def test_netting_that_is_open_names_the_column_and_the_article(old, new):
    house = {"housing_code": "HD5.100", "places": 100, "built": 2000, "house": "1"}
    row = checked(house | old, house | {"techniques": "LW2.5", "places": 2000, "built": 2021} | new)["rows"][
        0
    ]
    assert (state(row), "4.833" in row["reasons"][-1]) == ("open", True)
    assert (row["maximum_column"], row["maximum_article"]) == ("A", "Bal art. 4.820")
