"""Parameter set field-2026-3: the weighing by studies, and the guards on what a design earns."""

import math
import random
from pathlib import Path

import pytest
from pytest import approx
from support import (
    ACID,
    ACIDIFIED,
    BY_STUDIES,
    COOLING,
    FIELD,
    METAL,
    PIGS,
    PIT_WATER,
    PROTEIN,
    SCRUBBER,
    SLOPED,
    as_json,
    built_in,
    cli,
    edit,
    factor_of,
    field,
    table,
    toml,
)

import stalfactor
from stalfactor.factors.calculator import Calculator
from stalfactor.factors.methods import computed
from stalfactor.jobs.job_setup import Options, make_setup
from stalfactor.schemas.checking import checked
from stalfactor.schemas.job import Row
from stalfactor.schemas.scenario import Scenario

BIOLOGICAL = SCRUBBER | {"type": "biological", "removal_pct": 95}


def design(*measures, name="fattening_pigs", parameters=BY_STUDIES, **keys):
    return factor_of(field(name, parameters=parameters, measure=list(measures), **keys))


def codes(factor):
    return {each.code for each in factor.warnings}


def warning(factor, code):
    return next(str(each) for each in factor.warnings if each.code == code)


def verdict(claimed_pct, *measures, **keys):
    """The verdict on a claim for a design, and the codes of its reasons."""
    line = {"id": "a", "housing_code": "HD5.100", "places": 100, "claimed_reduction_pct": claimed_pct}
    table("claims.csv", [line | {"scenario": field(measure=list(measures), **keys).name}])
    found = stalfactor.check("claims.csv", parameters=BY_STUDIES)
    return found["verdict"][0], [each["code"] for each in found.attrs["messages"]]


def test_the_weights_and_the_studies_left_out():
    found = stalfactor.trials(parameters=BY_STUDIES)
    weights = {each["kind"]: (each["weight"], each["weight_sd"]) for each in found.attrs["weights"]}
    assert weights == {
        kind: approx(pair, abs=5e-4)
        for kind, pair in {
            "protein": (0.894, 0.148),
            "acidifying_feed": (1.047, 0.330),
            "floor": (1.062, 0.315),
            "emitting_surface": (0.652, 0.183),
            "dilution": (1.131, 0.286),
            "cooling": (1, 0.35),
            "acidification": (1.320, 0.186),
        }.items()
    }
    summary = found.attrs["trial_summary"]
    assert [summary[key] for key in ("trials", "studies", "inside_printed", "inside")] == [23, 18, 19, 22]
    assert (summary["left_out_error_points"], summary["model_error_points"]) == approx((11.3, 13.7), abs=0.1)
    ifip = found[found["study"] == "ifip"]  # the only study of its kind, so without it the weight is 1
    assert list(ifip["left_out_pct"]) == approx(list(ifip["modelled_pct"])) and len(ifip) == 2


def test_validate_gives_both_counts_in_the_terminal_and_the_report():
    shown = cli("validate", "--parameters", BY_STUDIES, "--report", "a.html", "--lang", "en").stdout
    for text in (" ".join(shown.split()), Path("a.html").read_text("utf-8")):
        assert "that gain could be chance" in text
    assert "19 lie inside the interval as a result prints it, and 22 once" in " ".join(shown.split())


@pytest.mark.parametrize(
    ("measures", "expected"),
    [
        ([PROTEIN | {"reduction_g_kg": 10}], (14.9, 13.4, 2.4, 23.2)),
        ([PROTEIN], (28.9, 26.3, 4.9, 42.8)),
        ([ACID], (15.9, 16.6, 1.8, 29.2)),
        ([METAL], (11.2, 11.8, 1.6, 21.0)),
        ([SLOPED], (28.3, 19.5, -4.2, 37.8)),
        ([SLOPED, METAL], (42.9, 33.9, 5.3, 53.8)),
        ([ACIDIFIED], (47.7, 57.5, 29.7, 68.0)),
        ([PIT_WATER], (15.8, 17.7, 4.1, 29.3)),
    ],
)
def test_reductions_for_fattening_pigs(measures, expected):
    found = design(*measures).weighed
    assert (found.model_reduction_pct, found.weighed_reduction_pct, *found.interval_pct) == approx(
        expected, abs=0.1
    )
    assert found.indicative_factor is None


def own_trials(*studies):
    arm = {"kind": "floor", "category": "fattening_pigs", "design": "concurrent", "source": "Made up"}
    arms = [
        arm | {"id": f"arm-{number}", "reduction_pct": 30 + number, "case": {"measure": [METAL]}} | study
        for number, study in enumerate(studies)
    ]
    found = stalfactor.trials(toml("own.toml", trial=arms), parameters=BY_STUDIES)
    return next(each for each in found.attrs["weights"] if each["kind"] == "floor")


def test_own_trials_of_one_study_count_for_less_than_separate_ones():
    together, apart = own_trials(*[{"study": "ours"}] * 4), own_trials(*[{}] * 4)
    assert (len(together["studies"]), len(apart["studies"])) == (3, 6)
    assert together["built_in_weight"] < together["weight"] < apart["weight"]


def test_treated_slurry_removes_no_more_than_the_channels_emit():
    strong = ACIDIFIED | {"ph": 4}
    assert design(strong, parameters=FIELD).weighed.weighed_reduction_pct == approx(73.5, abs=0.1)
    found, bare = design(strong), design()
    share = 100 * bare.sources["pit"] / bare.factor
    assert (found.weighed.weighed_reduction_pct, found.weighed.interval_pct[1]) == approx((share, share))
    assert "68.0%" in warning(found, "held_to_channels_share")
    together = design(strong, PIT_WATER).weighed
    assert together.weighed_reduction_pct == approx(share)
    assert together.level * math.exp(sum(step.effect for step in together.steps)) == approx(together.factor)
    assert verdict(70, strong)[0] == "not_supported"


def test_a_step_without_a_trial_earns_nothing():
    cold = COOLING | {"drop_c": 15}
    found = design(cold)
    assert (found.weighed.factor, *found.weighed.interval) == (3, 3, 3)
    assert found.plain()["weighed"]["indicative_factor"] == approx(3 * (1 - found.reduction_pct / 100))
    assert "untried_step_earns_nothing" in codes(found)
    assert design(cold, ACIDIFIED).weighed.interval == approx(design(ACIDIFIED).weighed.interval)
    outcome, reasons = verdict(10, cold)
    assert outcome == "undecided" and "claim_on_untried_step" in reasons
    assert verdict(70, cold)[0] == "not_supported"


def test_a_trial_that_is_added_lets_its_step_earn():
    cli("init", "trials", "--name", "ours")
    found = factor_of(field(parameters=BY_STUDIES, measure=[COOLING]), trials=["ours.toml"]).weighed
    assert found.factor < 2.6 and found.indicative_factor is None
    edit("ours.toml", "reduction_pct = 22", "reduction_pct = 2")
    found = factor_of(field(parameters=BY_STUDIES, measure=[COOLING]), trials=["ours.toml"]).weighed
    assert found.high_within_reach >= 3, "a trial that shows no reduction supports no claim"


def test_a_measure_that_raises_the_factor_is_named():
    found = design(ACIDIFIED, SLOPED)
    assert warning(found, "measure_raises_factor") == (
        "This measure raises the weighed factor from 1.28 to 1.93: sloped pit walls with a water channel. "
        "Its wet walls emit, and they are not acidified."
    )
    assert "measure_raises_factor" in verdict(10, ACIDIFIED, SLOPED)[1]
    assert not codes(design(PROTEIN, METAL, SLOPED)) & {"measure_raises_factor", "measure_earns_nothing"}


@pytest.mark.parametrize("changes", [{"residual_kg": 0, "drain_every_days": 1}, {"residual_kg": 0}])
def test_an_upright_channel_drains_as_the_reference(changes):
    channel = [built_in()["channel"][0] | changes]
    assert abs(design(channel=channel, parameters=FIELD).weighed.weighed_reduction_pct) > 8
    found = design(channel=channel)
    assert (found.weighed.factor, found.weighed.steps) == (3, [])
    assert found.plain()["weighed"]["set_aside"] == [f"channel[1].{key}" for key in changes]
    assert "cannot judge frequent removal" in warning(found, "draining_not_judged")
    assert verdict(1, channel=channel)[0] == "not_supported"


@pytest.mark.parametrize("depth_m", [1.5, 0.3])
def test_a_narrower_channel_has_the_residue_per_m2_of_the_reference(depth_m):
    narrow = built_in()["channel"][0] | {"width_m": 1.2, "depth_m": depth_m, "residual_kg": 10}
    (step,) = design(channel=[narrow]).weighed.steps
    assert (step.after.channel[0].residual_kg, step.after.channel[0].depth_m) == (75, 1.5)


@pytest.mark.parametrize(("points", "is_doubted"), [(0, False), (2, False), (4, True)])
def test_less_protein_that_is_digested_better_is_doubted(points, is_doubted):
    diet = built_in()["diet"]
    for phase in diet:
        phase["digestibility_pct"]["protein"] += points
    doubts = [each.code for each in design(PROTEIN, diet=diet).weighed.doubts]
    assert doubts == ["protein_more_digestible"] * is_doubted
    assert verdict(3, PROTEIN, diet=diet)[0] == ("undecided" if is_doubted else "supported")


@pytest.mark.parametrize(
    ("kind", "highest"),
    [({"type": "biological"}, 85), ({"type": "combined"}, 90), ({"type": "acid"}, 95), ({}, 95)],
)
def test_a_removal_above_the_highest_listed_one_is_at_most_undecided(kind, highest):
    listed, above = (SCRUBBER | kind | {"removal_pct": highest + more} for more in (0, 1))
    assert f"{highest}%)" in warning(design(above), "removal_above_listed")
    assert (verdict(highest, listed)[0], verdict(highest, above)[0]) == ("supported", "undecided")


def test_the_highest_removals_come_from_the_list_and_travel_in_the_report():
    cli("init", "lists", "--name", "own")
    edit("own/omgevingsregeling/techniques.csv", "LW1.5,HA3;HD,85", "LW1.5,HA3;HD,92")
    path = field(parameters=BY_STUDIES, measure=[BIOLOGICAL])
    cli("run", path, "--lists", "own/omgevingsregeling", "--draws", 0, "--report", "a.pdf")
    assert as_json("verify", "a.pdf")["mismatches"] == []
    assert "92%)" in warning(factor_of(path, lists=["own/omgevingsregeling"]), "removal_above_listed")


def test_a_change_of_set_has_causes_that_add_up():
    measures = {"cooled": [COOLING, PROTEIN], "acid": [ACIDIFIED | {"ph": 4}], "metal": [METAL, BIOLOGICAL]}
    rows = [{"id": key, "scenario": "fattening_pigs", "measure": own} for key, own in measures.items()]
    old, new = (toml(f"own-{name}.toml", parameters=name, row=rows) for name in (FIELD, BY_STUDIES))
    for pair in ((old, new), (new, old)):
        found = {row["id"]: row for row in as_json("diff", *pair)["rows"]}
        for row in found.values():
            total = sum(cause["recommended_effect"] for cause in row["causes"])
            assert total == approx(row["new_recommended"] - row["old_recommended"])
        names = {key: {cause["input"] for cause in row["causes"]} for key, row in found.items()}
        assert names["cooled"] == {"weights.protein", "weights.cooling"}
        assert "model.guards" in names["acid"] and names["metal"] == {"weights.floor"}


def drawn_measures(pick):
    return [
        PROTEIN | {"reduction_g_kg": pick([5, 15, 30])},
        ACID | {"benzoic_acid_g_kg": pick([5, 10])},
        METAL,
        SLOPED | {"water_channel": pick([True, False])},
        PIT_WATER | {"water_kg": pick([5, 20])},
        COOLING | {"drop_c": pick([3, 15])},
        ACIDIFIED | {"ph": pick([4, 5.5, 6.5])},
        SCRUBBER | {"removal_pct": pick([10, 70])},
    ]


def additions(count, seed):
    """Designs with one more measure: that measure, the factor without it, and the result with it."""
    chance, bare = random.Random(seed), {name: factor_of(field(name)).row for name in PIGS}
    calculator = Calculator(make_setup(bare.values(), Options(BY_STUDIES, draws=0)))
    for _ in range(count):
        house = bare[chance.choice(PIGS)].scenario.plain()
        measures = chance.sample(drawn_measures(chance.choice), chance.randint(2, 5))
        before, after = (
            computed(Row(id="a", scenario=checked(Scenario, house | {"measure": some})), calculator)
            for some in (measures[1:], measures)
        )
        yield after.row.scenario.measure[0], before.weighed.factor, after


def test_an_added_measure_lowers_the_factor_or_is_explained():
    seen = set()
    for measure, before, after in additions(30, seed=1):
        about = {each.code for each in after.weighed.idle if ("measure", measure.describe()) in each.values}
        if after.weighed.factor != approx(before, rel=1e-9):
            assert about == ({"measure_raises_factor"} if after.weighed.factor > before else set())
        elif measure.kind == "slurry_cooling" and not about:
            about = codes(after) & {"untried_step_earns_nothing"}
            assert about
        else:
            assert about == {"measure_earns_nothing"}
        seen |= about
    assert {"measure_raises_factor", "untried_step_earns_nothing"} <= seen
