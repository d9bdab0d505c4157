"""Derivations against Groenestein et al. (2014)."""

import pytest
from pytest import approx
from support import CASES, SCRUBBER, as_json, case, refusal, result, table


@pytest.mark.parametrize(
    ("name", "factor", "floor", "pit", "lower_floor", "higher_pit"),
    [("white_veal", 3.074, 1.2, 1.9, 2.4, 3.4), ("rose_veal", 3.687, 1.8, 1.9, 2.8, 3.7)],
)
def test_table_5_and_the_sensitivity_analysis(name, factor, floor, pit, lower_floor, higher_pit):
    found = as_json("derive", name)
    assert found["factor"] == approx(factor, abs=0.0005)
    assert found["sources"] == approx({"floor": floor, "pit": pit}, abs=0.05)
    cases = found["sensitivity"]
    assert (cases["floor_fraction"], cases["floor_fraction_and_pit"]) == approx(
        (lower_floor, higher_pit), abs=0.05
    )
    assert found["interval"]["factor"][0] < factor < found["interval"]["factor"][1]


def test_young_and_old_rose_veal():
    cases = as_json("derive", "rose_veal")["sensitivity"]
    assert (cases["tan_lower"], cases["tan_higher"]) == approx((3.5, 3.9), abs=0.05)


def test_the_case_runs_as_it_is():
    assert as_json("derive", CASES / "veal_white.toml")["factor"] == approx(3.074, abs=0.0005)


def test_tan_ratio():
    found = result("veal_white", {"method": "tan_ratio", "target.housed_pct": 50})
    assert found["factor"] == approx(13 * 10.2 / 71.4 * 0.5 * 0.93)
    assert "sources" not in found


@pytest.mark.parametrize("method", ["floor_pit_scaling", "tan_ratio"])
def test_a_category_derived_from_itself_keeps_its_factor(method):
    same = {"tan_kg": 71.4, "pit_m2": 3.5, "vacancy_pct": 10}
    changes = {"method": method, "target": same, "reference.vacancy_pct": 10}
    assert result("veal_white", changes)["factor"] == approx(13)


def test_a_reduced_system_keeps_its_percentage():
    assert result("veal_white", measure=[SCRUBBER])["factor"] == approx(0.3 * 3.0743, rel=1e-4)


def test_next_years_figures_need_only_data():
    figures = [(2025, "melkvee", 71.4), (2027, "melkvee", 80), (2025, "white_veal", 10.2)]
    table(
        "tan.csv",
        [{"year": year, "category": name, "tan_kg": kg, "source": "Made up"} for year, name, kg in figures],
    )
    old, new = (
        as_json("derive", "white_veal", "--excretion", "tan.csv", "--year", year) for year in (2026, 2027)
    )
    assert new["sources"] == approx(
        {"floor": old["sources"]["floor"] * 71.4 / 80, "pit": old["sources"]["pit"]}
    )
    assert "in or before 2020" in refusal("derive", "white_veal", "--excretion", "tan.csv", "--year", 2020)


def test_scaling_needs_the_pit_area():
    assert "case.toml: target.pit_m2" in refusal("derive", case("veal_white", {"target.pit_m2": None}))
