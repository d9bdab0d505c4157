"""The field model's four changes to the house, and its three measures.

The levels of the reference housings come from a separate implementation of the same equations.
"""

import math

import pytest
from pytest import approx
from support import (
    ACID,
    ACIDIFIED,
    COOLING,
    FIELD,
    PIGS,
    PIT_WATER,
    PROTEIN,
    SCRUBBER,
    SLOPED,
    as_json,
    built_in,
    case,
    cli,
    factor_of,
    field,
    field_result,
    refusal,
)

WARM_AND_DRY = {"climate.temperature_c": 27, "climate.relative_humidity_pct": 45}


def run(*arguments, **keys):
    return factor_of(field(*arguments, **keys)).model


def warned(*arguments, **keys):
    return " ".join(field_result(*arguments, **keys)["warnings"])


@pytest.mark.parametrize(
    ("name", "dry_matter", "expected"),
    [
        ("fattening_pigs", 98, (575.4, 0.847, 1.804, 2.652)),
        ("weaned_piglets", 110, (78.09, 0.0677, 0.779, 0.847)),
        ("gestating_sows", 81, (909.8, 1.021, 2.973, 3.994)),
    ],
)
def test_the_reference_housings(name, dry_matter, expected):
    found = field_result(name)
    levels = (found["water_kg"], found["sources"]["floor"], found["sources"]["pit"], found["factor"])
    assert levels == approx(expected, rel=0.005)
    assert found["dry_matter_g_kg"] == approx(dry_matter, rel=1e-4)
    assert found["warnings"] == []


def test_the_option_wins_over_the_scenarios_set_and_without_either_it_is_the_released_one():
    assert as_json("run", field(), "--draws", 0)["parameter_set"] == FIELD
    chosen = as_json("run", field(), "--draws", 0, "--parameters", "wlr-2018")
    assert chosen["factor"] == as_json("run", "fattening_pigs", "--draws", 0)["factor"]
    assert "weighed" not in chosen


def test_pigs_in_a_warm_dry_house_drink_more_and_keep_their_slurry():
    usual, warm = field_result(), field_result(changes=WARM_AND_DRY)
    assert warm["water_kg"] > 1.2 * usual["water_kg"]
    assert warm["dry_matter_g_kg"] == approx(usual["dry_matter_g_kg"], rel=1e-4)
    assert warm["factor"] < field_result(changes=WARM_AND_DRY | {"round.water_kg": 575})["factor"]


@pytest.mark.parametrize("name", PIGS)
@pytest.mark.parametrize("dry_matter", [55, 85, 125])
def test_the_water_gives_the_stated_dry_matter_and_the_other_way_round(name, dry_matter):
    solved = field_result(name, {"slurry.dry_matter_g_kg": dry_matter})
    given = field_result(name, {"round.water_kg": solved["water_kg"]})
    assert (solved["water_solved"], given["water_solved"]) == (True, False)
    assert given["dry_matter_g_kg"] == approx(dry_matter, rel=1e-3)
    assert given["factor"] == approx(solved["factor"])


def test_water_that_is_absent_or_assumed_is_solved_for():
    absent = factor_of(case(changes={"round.water_kg": None}, parameters=FIELD)).plain()
    assumed = field_result(changes={"round.water_kg": 900}, assumed=["round.water_kg"])
    assert absent["water_kg"] == assumed["water_kg"] == approx(575.4, rel=0.005)
    assert "900 kg of drinking water is marked as assumed" in " ".join(assumed["warnings"])


@pytest.mark.parametrize("measure", [PROTEIN, SLOPED, PIT_WATER, COOLING], ids=lambda each: each["kind"])
def test_the_water_is_held_for_measures(measure):
    assert field_result(measure=[measure])["water_kg"] == field_result()["water_kg"]


def test_the_water_is_held_for_draws():
    drawn = as_json("run", field(), "--draws", 20)
    given = as_json("run", field(changes={"round.water_kg": drawn["water_kg"]}), "--draws", 20)
    assert given["interval"]["factor"] == approx(drawn["interval"]["factor"])


def test_a_stated_dry_matter_includes_the_refill_water_and_the_standard_one_does_not():
    refilled = [built_in()["channel"][0] | {"refill_water_kg": 85}]
    standard = field_result(channel=refilled)
    assert standard["water_kg"] == field_result()["water_kg"]
    assert standard["dry_matter_g_kg"] < 90
    stated = field_result(changes={"slurry.dry_matter_g_kg": 98}, channel=refilled)
    assert stated["dry_matter_g_kg"] == approx(98, rel=1e-3)


def test_stated_water_wins_over_a_stated_dry_matter():
    both = field_result(changes={"round.water_kg": 700, "slurry.dry_matter_g_kg": 120})
    assert both["factor"] == field_result(changes={"round.water_kg": 700})["factor"]
    assert f"gives {both['dry_matter_g_kg']:.0f} g/kg of dry matter instead of 120" in str(both["warnings"])


@pytest.mark.parametrize("dry_matter", [9.8, 900])
def test_a_dry_matter_out_of_reach_is_refused_with_the_range_that_is_not(dry_matter):
    message = refusal("run", field(changes={"slurry.dry_matter_g_kg": dry_matter}))
    assert message.startswith("Error: field.toml: slurry.dry_matter_g_kg: no water intake gives")
    least, _, most = message.split("Give ")[1].split()[:3]
    for end in (int(least), int(most)):
        found = field_result(changes={"slurry.dry_matter_g_kg": end})
        assert found["dry_matter_g_kg"] == approx(end, rel=2e-3)


def test_the_released_set_refuses_what_it_cannot_use():
    assert FIELD in refusal("run", case(changes={"slurry.dry_matter_g_kg": 85}))
    assert FIELD in refusal("run", case(changes={"round.water_kg": None}))


@pytest.mark.parametrize(
    ("name", "keys", "words"),
    [
        ("fattening_pigs", {"changes": {"round.water_kg": 1800}}, "30 to 140 is plausible"),
        ("fattening_pigs", {"changes": {"round.water_kg": 420}}, "30 to 140 is plausible"),
        ("fattening_pigs", {"changes": {"round.feed_kg": 380}}, "feed conversion is 4.00"),
        ("gestating_sows", {"measure": [PROTEIN]}, "could not confirm the model's protein effect for sows"),
        ("fattening_pigs", {"measure": [COOLING]}, "No trial weighs cooling"),
        ("fattening_pigs", {"measure": [SCRUBBER]}, "removal has no range"),
    ],
)
def test_warnings(name, keys, words):
    assert words in warned(name, **keys)


def test_the_acetic_acid_follows_the_dry_matter():
    for dry_matter in (60, 98, 120):
        found = run(changes={"slurry.dry_matter_g_kg": dry_matter})
        # The last day's channel also holds the residue of the round before, so it is near the drained slurry.
        assert found.series("C_acetic_1")[-1] == approx(0.05 * dry_matter / 98, rel=0.04)


def test_the_top_layer_of_sows_equals_the_bulk():
    assert run("gestating_sows").series("top_1") == approx(1)


def test_benzoic_acid_takes_murphys_24_percent_from_the_slurry_unless_the_drop_is_measured():
    """Murphy et al. (2011) measured slurry of one composition, so its TAN is held."""
    held = {"measured.slurry_tan_g_kg": 4}
    bare, acid = run(changes=held), run(changes=held, measure=[ACID])
    assert (bare.series("pH_bulk_1") - acid.series("pH_bulk_1")).mean() == approx(0.34, abs=0.01)
    assert acid.number("E_pit") / bare.number("E_pit") == approx(0.76, abs=0.01)
    measured = run(changes=held, measure=[ACID | {"slurry_ph_drop": 0.1}])
    assert (bare.series("pH_bulk_1") - measured.series("pH_bulk_1")).mean() == approx(0.1, abs=0.01)


def test_cooling_lowers_the_pit_and_its_evaporation_but_not_floor_or_walls():
    bare, cooled = run(measure=[SLOPED]), run(measure=[SLOPED, COOLING])
    assert bare.series("T_bulk") - cooled.series("T_bulk") == approx(4)
    assert cooled.number("E_pit") < 0.7 * bare.number("E_pit")
    assert cooled.number("E_floor") == bare.number("E_floor")
    assert cooled.number("E_walls") == approx(bare.number("E_walls"), rel=0.05)
    assert cooled.number("DM_drained") < bare.number("DM_drained")


def test_cooling_as_an_input_does_not_change_what_pigs_drink():
    written = field_result(changes={"slurry.cooling_c": 4})
    assert written["factor"] == field_result(measure=[COOLING])["factor"]


def test_a_measure_that_earns_is_not_said_to_change_nothing():
    assert "changes nothing" not in warned(changes={"measured.slurry_ph": 5.5}, measure=[ACIDIFIED])
    assert "changes nothing" in warned("weaned_piglets", measure=[{"kind": "metal_slats"}])


def test_acidification_holds_the_ph_of_manure_channels_only():
    bare, acid = run(measure=[SLOPED]), run(measure=[SLOPED, ACIDIFIED])
    kinds = [each.kind for each in factor_of(field(measure=[SLOPED])).houses["E_with"].channel]
    assert acid.series(f"pH_bulk_{kinds.index('manure') + 1}") == approx(5.5)
    water = f"pH_bulk_{kinds.index('water') + 1}"
    assert acid.series(water) == approx(bare.series(water), rel=1e-4)


@pytest.mark.parametrize("name", PIGS)
def test_nitrogen_is_conserved_under_the_new_measures(name):
    n = field_result(name, measure=[ACID, PIT_WATER | {"water_kg": 20}, COOLING, ACIDIFIED])["nitrogen"]
    assert math.fsum([n["retained_kg"], n["emitted_kg"], n["slurry_kg"]]) == approx(n["intake_kg"])


@pytest.mark.parametrize("kind", ["acid", "biological", "combined"])
def test_a_scrubbers_type_shows_its_field_figures_and_changes_no_number(kind):
    untyped = field_result(measure=[SCRUBBER])["weighed"]
    typed = field_result(measure=[SCRUBBER | {"type": kind}])["weighed"]
    assert (typed["factor"], untyped["scrubber"]["in_the_field"]) == (untyped["factor"], [])
    finding = typed["scrubber"]["in_the_field"][0]["finding"]
    assert kind in finding.lower()
    assert finding in " ".join(cli("run", "field.toml", "--draws", 0).stdout.split())
