"""The sets of measures that reach a target."""

import random
from pathlib import Path

import pytest
from pytest import approx
from support import (
    ACID,
    ACIDIFIED,
    BY_STUDIES,
    FIELD,
    METAL,
    PIGS,
    PROTEIN,
    SCRUBBER,
    SLOPED,
    as_json,
    built_in,
    cli,
    factor_of,
    refusal,
    toml,
)

import stalfactor
from stalfactor.jobs.packages_job import SEARCHED


def scenario(*measures, animals="fattening_pigs", **keys):
    return toml("house.toml", **{"parameters": BY_STUDIES, "extends": animals, "measure": measures} | keys)


def only(*kinds):
    return [word for kind in SEARCHED if kind not in kinds for word in ("--without", kind)]


def search(house, target, *more, status=0):
    return as_json("packages", house, "--target", target, *more, status=status)


def kinds(package):
    return tuple(each["kind"] for each in package["measures"])


def codes(found):
    return {each["code"] for each in found["messages"]}


def test_the_expected_packages_for_the_reference_housing():
    found = search("fattening_pigs", 2.4)
    by_kinds = {kinds(each): each for each in found["packages"]}
    assert by_kinds["low_protein",]["measures"][0]["reduction_g_kg"] == approx(15, abs=0.5)
    assert by_kinds["low_protein", "metal_slats"]["measures"][0]["reduction_g_kg"] == approx(6.5, abs=0.5)
    assert by_kinds["air_scrubber",]["measures"] == [SCRUBBER | {"type": "biological"}]
    assert "LW1.1" in by_kinds["air_scrubber",]["scrubber_codes"]
    assert [each["upper_meets"] for each in by_kinds.values()] == [
        each["interval"][1] <= 2.4 for each in by_kinds.values()
    ]
    assert list(map(len, by_kinds)) == sorted(map(len, by_kinds))
    assert not any({"pit_water", "sloped_pit_walls"} <= set(each) for each in by_kinds)
    assert found["parameter_set"] == BY_STUDIES
    assert found["offered"] == [
        PROTEIN | {"reduction_g_kg": 30},
        ACID | {"benzoic_acid_g_kg": 5},
        METAL,
        SLOPED,
        {"kind": "pit_water", "water_kg": 90},
        ACIDIFIED,
    ]


@pytest.mark.parametrize("seed", range(3))
def test_run_bears_out_a_package_and_no_less_will_do(seed):
    chance, animals = random.Random(seed), PIGS[seed]
    own = chance.sample([PROTEIN | {"reduction_g_kg": 5}, METAL, SLOPED], 1)

    def weighed(measures):
        return factor_of(scenario(*own, *measures, animals=animals)).weighed.factor

    allowed = only("low_protein", "slurry_acidification", "metal_slats", "sloped_pit_walls")
    target = weighed([]) * chance.uniform(0.5, 0.7)
    found = search("house.toml", target, "--out", "out", *allowed)["packages"]
    assert len(list(Path("out").iterdir())) == len(found)
    number = max(n for n, each in enumerate(found) if each["solved"] == "low_protein")
    package, run = found[number], factor_of(f"out/package-{number + 1}.toml")
    assert (run.weighed.factor, *run.weighed.interval) == approx((package["factor"], *package["interval"]))
    assert run.recommended == package["recommended"]
    assert all(each["factor"] <= target for each in found)
    measures = package["measures"]
    assert all(weighed([each for each in measures if each is not gone]) > target for gone in measures)
    assert (
        weighed([measures[0] | {"reduction_g_kg": measures[0]["reduction_g_kg"] - 0.5}, *measures[1:]])
        > target
    )


def test_a_column_leaves_out_the_feed_of_the_scenario_too():
    allowed = only("low_protein", "slurry_acidification")
    found = search(
        scenario(PROTEIN, METAL, advice={"applicant": "De Vries", "date": "2027-03-01"}),
        "b",
        *allowed,
        "--out",
        "out",
    )
    [package] = found["packages"]
    assert (found["target"], found["column"], kinds(package)) == (1.5, "B", ("slurry_acidification",))
    assert found["start"]["factor"] == approx(3 * (1 - 0.118), abs=0.01)
    assert factor_of("out/package-1.toml").weighed.factor == approx(package["factor"])
    assert "De Vries" in Path("out/package-1.toml").read_text("utf-8")
    fed = as_json("run", scenario(PROTEIN, METAL, *package["measures"]), "--draws", 0)["advice"]["maximum"][1]
    assert (fed["factor"], fed["meets"]) == (approx(package["factor"]), True)


def test_a_system_that_was_measured_as_a_whole_is_refused():
    trial = {"reduction_pct": 60, "design": "concurrent", "houses": 2, "source": "A report"}
    for keys in (
        {"measure": [METAL], "own_trial": [trial]},
        {"measure": [{"kind": "other", "description": "belt"}]},
    ):
        assert "trial of the whole" in refusal("packages", scenario(**keys), "--target", 1)


def test_the_scenario_s_own_dose_counts_towards_the_highest():
    found = search(scenario(PROTEIN, ACID, SCRUBBER), 1)
    assert (found["already_met"], found["packages"], found["scrubbers"]) == (True, [], [])
    assert found["offered"][:2] == [PROTEIN | {"reduction_g_kg": 10}, METAL]


def test_less_protein_in_a_wetter_feed_is_doubted():
    diet = [phase | {"moisture_g_kg": 150} for phase in built_in()["diet"]]
    found = search(scenario(diet=diet), 2.8, *only("low_protein"))
    assert found["packages"][0]["doubts"]
    assert "feed_wetter_than_reference" in codes(found)


def test_the_legal_floor_bounds_what_can_be_reached():
    found = search(
        "fattening_pigs", 0.04, *only("low_protein", "slurry_acidification", "air_scrubber"), status=1
    )
    assert (found["packages"], found["lowest"]["factor"]) == ([], approx(3 * 0.3 * 0.05))
    assert "target_out_of_reach" in codes(found)


def test_a_target_that_only_the_highest_doses_reach():
    allowed = only("low_protein", "pit_water")
    lowest = search("fattening_pigs", 0.1, *allowed, status=1)["lowest"]
    assert (
        search("fattening_pigs", lowest["factor"], *allowed)["packages"][0]["measures"] == lowest["measures"]
    )


def test_piglets_borrow_trials_but_no_dose_per_place():
    frame = stalfactor.packages("weaned_piglets", 0.68, without="air_scrubber")
    assert {each["kind"] for each in frame.attrs["offered"]}.isdisjoint({"acidifying_feed", "pit_water"})
    assert {"trials_on_other_animals", "measure_failed_in_trials"} <= codes(frame.attrs)
    assert frame.factor.max() <= 0.68


@pytest.mark.parametrize(("named", "used"), [(FIELD, FIELD), ("wlr-2018", BY_STUDIES)])
def test_only_a_set_that_weighs_is_kept(named, used):
    assert (
        search(scenario(parameters=named), 2.9, *only("metal_slats"), "--out", "out")["parameter_set"] == used
    )
    assert f'parameters = "{used}"' in Path("out/package-1.toml").read_text("utf-8")


def test_the_terminal_names_the_scrubbers_and_nothing_is_overwritten():
    call = ("packages", "fattening_pigs", "--target", "0,9", *only("air_scrubber"), "--out", "out")
    assert "Vermeld met 70%: biologische luchtwasser LW1.1" in cli(*call, "--lang", "nl").stdout
    Path("out/package-1.toml").write_text("mine")
    assert "already exists" in refusal(*call)
    assert Path("out/package-1.toml").read_text() == "mine"


@pytest.mark.parametrize(
    ("words", "said"),
    [
        *((("--target", target), "is not a target") for target in ("0", "-1", "nan", "inf", "D")),
        (("--target", 2, "--without", "scrubber"), "Did you mean 'air_scrubber'"),
    ],
)
def test_bad_input(words, said):
    assert said in refusal("packages", "fattening_pigs", *words)
