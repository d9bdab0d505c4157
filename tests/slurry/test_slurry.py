"""The slurry model against Dourmad et al. (2003). The paper omits its inputs, so sizes are rough."""

import pytest
from pytest import approx
from support import (
    ACID,
    CASES,
    EXAMPLES,
    METAL,
    PROTEIN,
    SLOPED,
    TABLES,
    as_json,
    case,
    factor_of,
    refusal,
    result,
)

from stalfactor.slurry.animal import body_protein_kg


def slurry(**changes):
    """The case, with keys written as round__days."""
    spelt = {key.replace("diet__", "diet[1].").replace("__", "."): value for key, value in changes.items()}
    return result("slurry_fattening", spelt)


def test_expected_values():
    found = as_json("slurry", CASES / "slurry_fattening.toml")
    assert [found[key] for key in ("volume_l", "n_slurry_kg", "n_air_kg", "p_g")] == approx(
        [383, 2.95, 0.91, 700], rel=0.005
    )


@pytest.mark.parametrize("path", sorted(TABLES.glob("slurry/*.toml")), ids=lambda path: path.stem)
def test_balances_close(path):
    factor = factor_of(path)
    found, run, given = factor.plain(), factor.model.number, factor.row.slurry
    feed, diet = given.round.feed_kg, given.diet[0]
    assert found["n_retained_kg"] + found["n_slurry_kg"] + found["n_air_kg"] == approx(
        feed * diet.crude_protein_g_kg / 6250
    )
    assert found["p_g"] + run("retained_P") == approx(feed * diet.phosphorus_g_kg)
    taken = given.round.water_kg + given.round.cleaning_water_kg + feed * diet.moisture_g_kg / 1000
    assert taken + run("water_metabolic") == approx(
        run("water_retained") + run("water_evaporated") + found["water_kg"]
    )
    assert found["mass_kg"] == approx(found["water_kg"] + found["dry_matter_kg"])
    assert (
        0
        < found["n_ammonium_kg"]
        < found["n_slurry_kg"]
        < found["organic_matter_kg"]
        < found["dry_matter_kg"]
    )


def test_simulation_of_performance():
    low = slurry(round__days=118, round__feed_kg=248, round__water_kg=620)
    high = slurry(round__days=99, round__feed_kg=216, round__water_kg=540)
    assert (low["volume_l"], high["volume_l"]) == approx((410, 330), rel=0.1)
    for key, percent in (("n_slurry_kg", 19), ("n_air_kg", 23), ("p_g", 19)):
        assert 100 * (1 - high[key] / low[key]) == approx(percent, abs=5)


def test_simulation_of_protein():
    low, high = (
        slurry(diet__crude_protein_g_kg=140),
        slurry(diet__crude_protein_g_kg=200, round__water_kg=754),
    )
    assert high["mass_kg"] / low["mass_kg"] == approx(500 / 350, rel=0.05)
    assert 1 < high["n_slurry_kg"] / low["n_slurry_kg"] < high["n_air_kg"] / low["n_air_kg"]


def test_simulations_of_phosphorus():
    published = [each for each in as_json("validate")["published"] if each["label"].endswith("g P")]
    first, second, third = (each["computed"] for each in published)
    assert (100 * (1 - second / first), 100 * (1 - third / first)) == approx((25, 35), abs=5)


def test_simulation_of_temperature():
    cool, warm = slurry(house__temperature_c=17), slurry(house__temperature_c=28)
    assert (cool["volume_l"], warm["volume_l"]) == approx((453, 243), rel=0.01)
    assert warm["mass_kg"] / cool["mass_kg"] == approx(210 / 430, rel=0.15)
    assert warm["n_air_kg"] > cool["n_air_kg"]


@pytest.mark.parametrize(
    ("changes", "effect", "value"),
    [
        ({"house__floor": "metal_slatted"}, "floor", 0.85),
        ({"house__floor": "partly_slatted"}, "floor", 0.80),
        ({"house__drain_every_days": 1}, "removal", 0.65),
        ({"house__drain_every_days": 14}, "removal", 0.90),
        ({"house__ventilation_m3_h_kg": 1.0}, "renewal", 1 + 0.636 * 0.4),
    ],
)
def test_effects_of_equations_3_14_to_3_16(changes, effect, value):
    assert slurry(**changes)["effects"][effect] == approx(value)


def test_the_corrected_misprints_give_what_the_text_says():
    p = factor_of(CASES / "slurry_fattening.toml").model.coefficients
    assert [1 + p.dilution_slope * p.dilution_reference * step for step in (-0.2, 0.2)] == approx(
        [0.88, 1.13], abs=0.01
    )
    assert 0.5 < p.body_water * body_protein_kg(0.96 * 108, 60, p) ** p.body_water_power / 108 < 0.6


def test_given_digestibility_takes_the_place_of_the_estimate():
    found = factor_of(case("slurry_fattening", {"diet[1].digestibility_pct": {"dry_matter": 80}}))
    assert found.model.number("DM_faeces") == approx(232 * 0.88 * 0.2)


def test_a_herd_is_the_sum_of_its_groups():
    found = as_json("slurry", EXAMPLES / "herd.toml")
    assert found["herd"]["nh3_air_kg"] == approx(
        sum(each["places"] * each["factor"] for each in found["groups"])
    )
    assert found["herd"]["p_g"] is None  # one group's feed gives no phosphorus


def test_a_scenario_gets_a_second_estimate():
    path = case(measure=[PROTEIN])
    second, alone = as_json("run", path, "--draws", 0)["slurry_model"], as_json("slurry", path)
    assert second["factor"] == approx(alone["factor"])
    assert second["reduction_pct"] == approx(29.7, abs=5)
    assert not second["disagrees"]
    assert "net energy" in " ".join(alone["warnings"])


def test_a_large_disagreement_is_pointed_out():
    assert result("weaned_piglets", measure=[PROTEIN | {"reduction_g_kg": 30}])["slurry_model"]["disagrees"]


@pytest.mark.parametrize("measure", [SLOPED, ACID, METAL])
def test_it_says_what_it_cannot_represent(measure):
    second = result(measure=[measure])["slurry_model"]
    assert second["factor"] is second["reduction_pct"] is None
    assert "cannot represent" in second["notes"][0]
    assert "cannot represent" in refusal("slurry", "case.toml")


@pytest.mark.parametrize(
    ("changes", "place"),
    [
        ({"round.water_kg": 50}, "round.water_kg"),
        ({"round.end_weight_kg": 20}, "round.end_weight_kg"),
        ({"diet[1].ndf_g_kg": None}, "diet[1].ndf_g_kg"),
        ({"category": "lactating_sows"}, "round.litter_gain_kg"),
        ({"house.floor": "straw"}, "house.floor"),
    ],
)
def test_bad_input(changes, place):
    assert f"case.toml: {place}: " in refusal("slurry", case("slurry_fattening", changes))
