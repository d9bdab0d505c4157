"""The edition that is weighed by trials, and why its rows differ from those of 2026."""

import json
import tomllib

import pytest
from pytest import approx
from support import FIELD, PIGS, TABLES, as_json, cli, refusal, rows_of, toml

import stalfactor

SWISS = {"young_stock", "suckler_cows", "beef_cattle"}


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """The folder, the terminal output and the rows by id."""
    folder = tmp_path_factory.mktemp("built")
    printed = cli("build", "2026-2", "--out", folder, "--no-pdf", "--draws", 5).stdout
    found = json.loads((folder / "factors.json").read_text("utf-8"))
    assert (found["edition"], found["parameter_set"]) == ("2026-2", FIELD)
    return folder, printed, {row["id"]: row for row in found["rows"]}


def test_it_has_the_rows_of_2026_and_the_new_measures_for_every_category(built):
    old, rows = stalfactor.factor_table("2026", draws=0), built[2]
    assert [name for name in rows if name in set(old.id)] == list(old.id)
    added = [row for name, row in rows.items() if name not in set(old.id)]
    assert {(row["category"], each["kind"]) for row in added for each in row["measures"]} == {
        (category, kind)
        for category in PIGS
        for kind in ("slurry_cooling", "slurry_acidification", "pit_water")
    }


def test_every_modelled_pig_row_is_weighed_and_the_interval_belongs_to_it(built):
    modelled = [row for row in built[2].values() if row["method"] == "pig_model"]
    assert {row["category"] for row in modelled} == set(PIGS)
    for row in modelled:
        factor, (low, high) = row["weighed"]["factor"], row["recommended_interval"]
        assert float(row["recommended"]) == approx(factor, rel=0.05), row["id"]
        assert low <= factor <= high
        assert [low, high] == row["weighed"]["interval"]["factor"]
        assert (low < high) == bool(row["weighed"]["steps"] or row["weighed"]["scrubber"]), row["id"]


def test_rows_whose_listed_factor_lies_outside_are_marked_and_summed_up(built):
    _, printed, rows = built
    marks = [row["listed_outside"] for row in rows.values()]
    for row in rows.values():
        listed, (low, high) = row["listed_factor"], row["recommended_interval"] or (0, 0)
        if listed and low < high:
            expected = "below" if listed < low - 1e-9 else "above" if listed > high + 1e-9 else None
            assert row["listed_outside"] == expected, row["id"]
    assert rows["fattening-sloped-18-metal"]["listed_outside"] == "below"
    assert (
        rows["fattening-protein-10"]["listed_outside"]
        is rows["fattening-reference"]["listed_outside"]
        is None
    )
    assert f"below it in {marks.count('below')}, above it in {marks.count('above')}" in printed


def test_rows_on_swiss_excretion_keep_their_figure_and_recommend_none(built):
    rows = built[2]
    assert {row["category"] for row in rows.values() if row["recommended"] is None} == SWISS
    assert all(row["recommended"] is None for row in rows.values() if row["category"] in SWISS)
    cows = rows["suckler-cows"]
    assert (cows["rounded"], cows["listed_factor"]) == ("9.9", 4.1)
    assert cows["recommended_interval"] is cows["listed_outside"] is None


def test_the_table_holds_the_interval_and_the_build_verifies(built):
    folder, _, rows = built
    for line in rows_of(folder / "factors.csv"):
        row = rows[line["id"]]
        ends = [float(line[key]) for key in ("recommended_low", "recommended_high") if line[key]]
        assert ends == approx(row["recommended_interval"] or [])
        assert line["recommended"] == (row["recommended"] or "")
        assert line["listed_outside"] == (row["listed_outside"] or "")
    assert as_json("verify", folder)["ok"]


def part_of(name, ids):
    """Some rows of a built-in edition."""
    data = tomllib.loads((TABLES / "editions" / f"{name}.toml").read_text("utf-8"))
    rows = [row for row in data["row"] if row["id"] in ids]
    return toml(f"part-{name}.toml", row=rows, parameters=data.get("parameters", "wlr-2018"))


def test_the_difference_says_why_each_row_moved():
    reasons = {
        "fattening-protein-20": "weights.protein",
        "fattening-benzoic-10": "model.benzoic",
        "fattening-sloped-18-metal": "weights.emitting_surface",
        "sows-reference": "top_layer",
    }
    ids = {*reasons, "fattening-cooling-4", "suckler-cows"}
    editions = part_of("2026", ids), part_of("2026-2", ids)
    found = as_json("diff", *editions)
    assert found["moved_rows"]["by_cause"] == {"parameters": 3, "not_recommended": 1}
    rows = {row["id"]: row for row in found["rows"]}
    assert rows["fattening-cooling-4"]["status"] == "added"
    assert rows["suckler-cows"]["new_recommended"] is None
    for name, reason in reasons.items():
        row = rows[name]
        for effect, whole in (("effect", ""), ("recommended_effect", "_recommended")):
            moved = row[f"new{whole}"] - row[f"old{whole}"]
            assert sum(each[effect] for each in row["causes"]) == approx(moved, abs=1e-9)
        largest = max(row["causes"], key=lambda each: abs(each["recommended_effect"]) + abs(each["effect"]))
        assert reason in largest["input"], name
    assert "benzoic acid lowers the slurry's pH" in cli("diff", *editions).stdout


@pytest.mark.parametrize("codes", [{"omgevingsregeling": "HD5.100 + LW1.1"}, {"rav": "D 3.100"}], ids=str)
def test_a_code_of_other_animals_is_refused(codes):
    edition = toml("edition.toml", parameters=FIELD, row=[{"id": "a", "scenario": "weaned_piglets"} | codes])
    message = refusal("build", edition)
    assert message.startswith(f"Error: edition.toml: row 'a', {next(iter(codes))}: ")
    assert "no code for weaned_piglets" in message
