"""The five measures, alone and combined, and the anchored factor."""

import pytest
from pytest import approx
from support import (
    ACID,
    CASES,
    METAL,
    PIGS,
    PROTEIN,
    SCRUBBER,
    SLOPED,
    as_json,
    factor_of,
    reference,
    result,
    toml,
)


@pytest.mark.parametrize(
    ("measure", "percent"), [(PROTEIN, 29.7), (METAL, 11.2), (ACID, 3.9), (SCRUBBER, 70)]
)
def test_expected_reductions(measure, percent):
    found = result(measure=[measure])
    assert found["reduction_pct"] == approx(percent, abs=0.06)
    assert found["reference_factor"] == reference().factor
    assert found["anchored_factor"] == approx(3.0 * (1 - found["reduction_pct"] / 100))


@pytest.mark.parametrize("name", PIGS)
@pytest.mark.parametrize("measure", [PROTEIN, ACID, SLOPED, SCRUBBER], ids=lambda measure: measure["kind"])
def test_each_measure_reduces_in_each_category(name, measure):
    assert 0 < result(name, measure=[measure])["reduction_pct"] < 100


@pytest.mark.parametrize(("name", "listed"), list(zip(PIGS, (3.0, 0.69, 4.2), strict=True)))
def test_the_reference_housing_is_anchored_on_its_listed_factor(name, listed):
    assert reference(name).anchored == approx(listed)


def test_the_standard_sloped_channel_is_the_design_of_the_case():
    assert result(measure=[SLOPED, METAL])["factor"] == approx(reference("sloped_walls").factor)


def test_combined_measures_add_up_and_their_order_does_not_matter():
    found = as_json("run", CASES / "measures.toml", "--draws", 0)
    assert sum(each["effect_kg"] for each in found["measures"]) == approx(
        found["factor"] - found["reference_factor"]
    )
    assert sum(found["sources"].values()) * 0.3 == approx(found["factor"])
    assert result(measure=[SCRUBBER, METAL, PROTEIN])["factor"] == approx(found["factor"])


def test_measures_add_up_through_extends():
    toml("first.toml", extends="fattening_pigs", measure=[PROTEIN | {"reduction_g_kg": 10}])
    second = toml("second.toml", extends="first.toml", measure=[PROTEIN | {"reduction_g_kg": 10}])
    assert factor_of(second).factor == approx(result(measure=[PROTEIN])["factor"])


def test_under_a_scrubber_the_anchored_factor_keeps_the_legal_floor():
    found = result(measure=[SLOPED, METAL, PROTEIN | {"reduction_g_kg": 45}, SCRUBBER])
    assert found["reduction_pct"] > 91
    assert found["anchored_factor"] == approx(0.3 * 3.0 * 0.3)
    assert "amino acids" in " ".join(found["warnings"])


def test_acidifying_feed_is_a_lower_bound_until_the_ph_is_measured():
    guessed = result(measure=[ACID])
    measured = result(measure=[ACID | {"urine_ph_drop": 1.0, "slurry_ph_drop": 0.4}])
    assert (guessed["basis"], measured["basis"]) == ("lower_bound", "modelled")
    assert measured["reduction_pct"] > 2 * guessed["reduction_pct"]


def test_calcium_formate_earns_nothing_unless_measured():
    found = result(measure=[{"kind": "acidifying_feed", "calcium_formate": True}])
    assert found["reduction_pct"] == 0
    assert "earns nothing" in " ".join(found["warnings"])


def test_a_measure_that_changes_nothing_says_so():
    assert "changes nothing" in " ".join(result("weaned_piglets", measure=[METAL])["warnings"])
