"""Farm TAN by Van Dooren and Hol (2013)."""

import pytest
from pytest import approx
from support import CASES, as_json, cli, refusal, table, toml


def record(category, **values):
    """One kg of feed with 20 g of digested nitrogen."""
    return {
        "id": "a",
        "category": category,
        "feed_kg_d": 1,
        "digestible_protein_g_kg": 125,
        "growth_kg_d": 0.1,
    } | values


def test_the_records_of_the_case():
    rows = as_json("tan", CASES / "tan_records.csv")["rows"]
    assert [row["tan_g_d"] for row in rows] == approx([24.0, 1.6425, 216.0], rel=1e-4)


@pytest.mark.parametrize(
    ("category", "values", "retained"),
    [
        ("vleesvarkens", {}, 2.5),
        ("weaned_piglets", {}, 2.5),
        ("gestating_sows", {"litter_growth_kg_d": 0.1}, 2.5 + 1.87),
        ("lactating_sows", {"growth_kg_d": -0.2, "litter_growth_kg_d": 0.6}, -5 + 15),
        ("broilers", {}, 2.78),
        ("broilers", {"chick_weight_kg": 0.04, "round_days": 20}, (2.04 * 27.8 - 0.04 * 30.4) / 20),
        ("laying_hens", {"eggs_kg_d": 0.1}, 2.8 + 1.85),
        ("dairy_cows", {"growth_n_g_kg": 23.1, "milk_kg_d": 1, "milk_protein_g_kg": 31.9}, 2.31 + 5),
    ],
)
def test_the_seven_categories(category, values, retained):
    assert as_json("tan", table("farm.csv", [record(category, **values)]))["rows"][0]["tan_g_d"] == approx(
        20 - retained
    )


def test_several_feeds_a_herd_and_the_days_advised_against():
    second = {"id": "a", "feed_kg_d": 0.5, "crude_protein_g_kg": 125, "protein_digestibility_pct": 80}
    found = as_json(
        "tan", table("farm.csv", [record("fattening_pigs", animals=200, day_in_round=10), second])
    )
    assert found["herds"][0]["tan_kg_d"] == approx(200 * (20 + 8 - 2.5) / 1000)
    assert "within 14 days of the start" in found["warnings"][0]


def test_joined_to_a_measuring_day():
    day = {"date": "2025-01-10", "category": "fattening_pigs", "places": 100, "animals": 90}
    table("days.csv", [day | {"ventilation_m3_h": 1000, "nh3_mg_m3": 10, "nh3_inlet_mg_m3": 0}])
    row = as_json(
        "tan", table("farm.csv", [record("fattening_pigs", date="10-01-2025")]), "--measurements", "days.csv"
    )["rows"][0]
    assert row["nh3_n_pct_of_tan"] == approx(100 * 240 * 14.007 / 17.031 / (90 * 17.5))


def test_its_yearly_figures_feed_a_derivation():
    cli("tan", CASES / "tan_records.csv", "--excretion", "own.csv", "--year", 2026)
    sides = {
        "reference": {"factor_kg": 13, "excretion": "dairy_cows"},
        "target": {"excretion": "fattening_pigs"},
    }
    found = as_json("derive", toml("pigs.toml", method="tan_ratio", **sides), "--excretion", "own.csv")
    assert found["factor"] == approx(13 * 24 / 216, rel=1e-4)


def test_a_missing_product_is_not_taken_as_zero():
    assert "farm.csv: line 2, eggs_kg_d" in refusal("tan", table("farm.csv", [record("laying_hens")]))


def test_messages_name_the_record_that_a_warning_is_about():
    rows = [record("fattening_pigs", id=name) for name in "ab"]
    found = as_json("tan", table("farm.csv", [*rows, rows[1]]))
    assert [each["text"] for each in found["messages"] if each["kind"] == "warning"] == found["warnings"]
    assert [each["row"] for each in found["messages"] if each["code"] == "feed_repeated"] == [1]
