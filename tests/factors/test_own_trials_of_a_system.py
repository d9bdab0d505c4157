"""A measurement of the whole system, and the measure that the model does not know."""

import json
import math
import re

import pytest
from pytest import approx
from support import (
    ACIDIFIED,
    BY_STUDIES,
    COOLING,
    EXAMPLES,
    METAL,
    OTHER,
    PROTEIN,
    SCRUBBER,
    SLOPED,
    TRIED,
    as_json,
    cli,
    factor_of,
    field,
    four_houses,
    refusal,
    table,
    toml,
)

from stalfactor.errors import InputError
from stalfactor.jobs.check_job import check_job
from stalfactor.jobs.edition_job import edition_job
from stalfactor.jobs.factor_jobs import scenario_job
from stalfactor.jobs.job_setup import Options
from stalfactor.jobs.results import compute, inputs_json
from stalfactor.schemas.checking import checked
from stalfactor.schemas.job import FactorJob

WALLS = [SLOPED | {"max_surface_m2": 0.18, "water_channel": True}, METAL]
UNCONTROLLED = TRIED | {"reduction_pct": 40, "design": "no_control"}
MEASURED = {"campaign": str(EXAMPLES / "campaign.toml")}


def system(measures, *trials, **keys):
    return field(**{"parameters": BY_STUDIES, "measure": measures, "own_trial": list(trials)} | keys)


def codes(factor):
    return {each.notice.code for each in factor.messages()}


@pytest.mark.parametrize(
    ("measures", "trial", "expected", "warned", "meets"),
    [
        (WALLS, TRIED, (55.1, 46.7, 62.2), True, None),
        (WALLS, UNCONTROLLED | {"houses": 1}, (36.1, 14.6, 52.2), False, False),
        ([OTHER], TRIED, (60.0, 51.3, 67.1), False, None),
        ([OTHER], UNCONTROLLED | {"houses": 4}, (40.0, 23.3, 53.0), False, None),
    ],
)
def test_the_expected_reductions(measures, trial, expected, warned, meets):
    factor = factor_of(system(measures, trial))
    weighed = factor.plain()["weighed"]
    assert (weighed["reduction_pct"], *weighed["interval"]["reduction_pct"]) == approx(expected, abs=0.1)
    assert weighed["factor"] == approx(3.0 * math.exp(weighed["effect"]))
    assert ("own_trial_disagrees" in codes(factor)) == warned
    assert [each["meets_protocol"] for each in weighed["own_trials"]] == [meets]
    assert weighed["provisional"] == (meets is False)
    assert factor.basis == ("provisional" if meets is False else "own_trial")


@pytest.mark.parametrize(
    ("trial", "error"),
    [(TRIED | {"se_points": 8}, 0.2), (TRIED | {"se_points": 1}, 0.1), (UNCONTROLLED | {"houses": 25}, 0.1)],
)
def test_an_error_is_never_below_that_of_a_trial_with_a_control(trial, error):
    assert factor_of(system([OTHER], trial)).weighed.own_trials[0].s == approx(error)


def test_two_trials_are_averaged_and_a_scrubber_comes_after_with_the_legal_floor():
    factor = factor_of(system([OTHER, SCRUBBER], *(TRIED | {"reduction_pct": each} for each in (60, 90))))
    assert factor.weighed.before_scrubber == approx(3.0 * math.sqrt(0.4 * 0.1))
    assert factor.best == approx(0.3 * 3.0 * 0.3)
    assert {"own_trials_far_apart", "own_trial_before_scrubber"} <= codes(factor)


@pytest.mark.parametrize(
    ("measures", "code"), [([METAL, COOLING], "own_trials_for_untried"), ([], "own_trial_without_design")]
)
def test_a_trial_stands_alone_where_the_model_cannot_speak(measures, code):
    factor = factor_of(system(measures, TRIED))
    assert (factor.best, factor.weighed.indicative_factor) == (approx(1.2), None)
    assert code in codes(factor)
    assert "untried_step_earns_nothing" not in codes(factor)


def test_the_steps_count_for_no_more_than_the_channels_emit():
    measures = [ACIDIFIED | {"ph": 4}]
    alone = factor_of(system(measures)).weighed.weighed_reduction_pct
    assert factor_of(
        system(measures, TRIED | {"reduction_pct": alone})
    ).weighed.weighed_reduction_pct == approx(alone)


def test_a_campaign_gives_the_figures_of_its_trial():
    measured = as_json("measure", EXAMPLES / "campaign.toml")["systems"][0]
    (trial,) = factor_of(EXAMPLES / "flush_gutter.toml").plain()["weighed"]["own_trials"]
    assert (trial["reduction_pct"], trial["se_points"]) == (
        measured["reduction_pct"],
        measured["reduction_se_points"],
    )
    assert (trial["design"], trial["houses"], trial["meets_protocol"]) == ("concurrent", 2, True)
    assert "North, South" in trial["source"]


def test_a_campaign_without_controls_gives_its_own_level():
    factor = factor_of(system([OTHER], {"campaign": four_houses()}))
    assert factor.best == approx(factor_of("four.csv").factor)
    assert (factor.weighed.own_trials[0].design, factor.weighed.own_trials[0].houses) == ("no_control", 4)
    assert factor_of(system([OTHER], {"campaign": "VV1"})).basis == "provisional"


def test_other_without_a_trial_gives_no_recommended_factor():
    path = system([OTHER, METAL])
    data = as_json("explain", path)
    assert (data["recommended"], data["recommended_interval"]) == (None, None)
    assert data["tree"]["symbol"] != "EF_recommended"
    assert "[[own_trial]]" in data["warnings"][0]
    assert re.search(r"Recommended factor +none", cli("run", path, "--draws", 0).stdout)
    assert (
        as_json("sweep", path, "--vary", "low_protein.reduction_g_kg=5:10:2")["rows"][0]["recommended"]
        is None
    )


@pytest.mark.parametrize(
    ("trials", "keys", "code", "place"),
    [
        ([TRIED | {"reduction_pct": 100}], {}, "reduction_leaves_nothing", "own_trial[1].reduction_pct"),
        ([TRIED | {"source": " "}], {}, "trial_without_source", "own_trial[1].source"),
        (
            [{key: TRIED[key] for key in TRIED.keys() - {"source"}}],
            {},
            "trial_without_source",
            "own_trial[1].source",
        ),
        ([{"source": "A report"}], {}, "value_missing", "own_trial[1].reduction_pct"),
        ([{"campaign": "DZ1"}], {}, "campaign_of_other_animals", "own_trial[1].campaign"),
        ([{"campaign": "absent.toml"}], {}, "file_not_found", "own_trial[1].campaign"),
        ([MEASURED | {"houses": 9}], {}, "typed_beside_campaign", "own_trial[1].houses"),
        ([TRIED, TRIED], {}, "own_trial_repeated", "own_trial[2]"),
        ([MEASURED, MEASURED | {"source": "Another"}], {}, "own_trial_repeated", "own_trial[2]"),
        ([TRIED], {"parameters": "wlr-2018"}, "own_trial_needs_weighing", "own_trial"),
        ([], {"parameters": "wlr-2018"}, "own_trial_needs_weighing", "measure"),
        ([], {"measure": [OTHER | {"description": ""}]}, "description_unusable", "measure[1].description"),
    ],
)
def test_refusals(trials, keys, code, place):
    with pytest.raises(InputError) as caught:
        factor_of(system([OTHER], *trials, **keys))
    assert (caught.value.code, caught.value.place) == (code, place)


def test_what_cannot_use_a_trial_says_so():
    path = system([PROTEIN], TRIED)
    assert "slurry model cannot use an own trial" in refusal("slurry", path)
    assert "design that the own trial measured" in refusal(
        "sweep", path, "--vary", "low_protein.reduction_g_kg=5:10:2"
    )
    rows = as_json("sweep", path, "--vary", "own_trial.reduction_pct=20:30:2")["rows"]
    assert rows[0]["weighed_factor"] > rows[1]["weighed_factor"]


@pytest.mark.parametrize(
    ("changes", "basis"),
    [
        ({"measure": [SCRUBBER], "climate": {"temperature_c": 20}}, "declared_efficiency"),
        ({"measure": [PROTEIN]}, "provisional"),
        ({"slurry": {"cooling_c": 4}}, "provisional"),
        ({"measure": [PROTEIN], "own_trial": []}, "modelled"),
    ],
)
def test_a_trial_holds_for_the_design_that_it_measured(changes, basis):
    assert factor_of(toml("child.toml", extends=system([METAL], TRIED).name, **changes)).basis == basis


@pytest.mark.parametrize(
    ("measures", "trials", "claimed", "verdict", "code"),
    [
        ([OTHER], [MEASURED], 2.0, "supported", "claim_below_interval"),
        ([OTHER], [TRIED], 2.0, "undecided", "claim_on_unchecked_trial"),
        ([OTHER], [TRIED], 0.5, "not_supported", "claim_above_interval"),
        ([OTHER], [TRIED | {"houses": 1}], 2.9, "undecided", "claim_on_unchecked_trial"),
        ([OTHER], [], 2.0, "undecided", "other_without_own_trial"),
        ([METAL], [TRIED], 2.97, "supported", "claim_below_interval"),
        ([METAL], [TRIED], 2.6, "undecided", "claim_on_unchecked_trial"),
        ([OTHER], [MEASURED, TRIED | {"reduction_pct": 10}], 2.9, "undecided", "claim_against_own_trial"),
    ],
)
def test_only_checked_measurements_support_a_claim(measures, trials, claimed, verdict, code):
    scenario = system(measures, *trials).name
    claims = table(
        "claims.csv",
        [
            {
                "id": 1,
                "housing_code": "HD5.100",
                "places": 100,
                "claimed_factor": claimed,
                "scenario": scenario,
            }
        ],
    )
    (line,) = compute(check_job([claims], Options(draws=0))).value.lines
    assert (line.verdict, line.reason.code) == (verdict, code)


def edition(name, *rows, **more):
    usual = {"scenario": "fattening_pigs", "measure": [OTHER]}
    keys = {"annex": "omgevingsregeling-2026-05", "parameters": BY_STUDIES, "draws": 0}
    return toml(name, row=[usual | row for row in rows], **keys | more)


def test_a_row_counts_for_the_annex_unless_it_is_provisional():
    path = edition(
        "edition.toml",
        {"id": "new", "own_trial": [TRIED], "new_code": "HD5.15"},
        {"id": "weak", "own_trial": [TRIED | {"houses": 1}], "omgevingsregeling": "HD5.6"},
        {"id": "bare", "omgevingsregeling": "HD5.6"},
    )
    annex = {each["code"]: each for each in compute(edition_job(path, Options())).plain()["annex"]}
    assert (annex["HD5.15"]["ground"], annex["HD5.15"]["proposed"]) == ("new", "1.2")
    assert annex["HD5.6"]["ground"] == "carried"
    assert "provisional" in annex["HD5.6"]["reason"]
    assert "gives no factor" in annex["HD5.6"]["reason"]


def test_a_percentage_without_a_control_is_questioned_when_the_reference_moves():
    decided = {"code": "HD5.100", "factor_kg": "2.7", "reason": "Made up."}
    path = edition("moved.toml", {"id": "a", "own_trial": [UNCONTROLLED]}, decision=[decided])
    assert "own_trial_reference_moved" in codes(compute(edition_job(path, Options())).value.rows[0])


def test_a_stored_job_holds_the_campaign_and_names_no_file():
    result = compute(scenario_job(EXAMPLES / "flush_gutter.toml", Options(draws=0)))
    stored = inputs_json(result.job)
    assert b"campaign.toml" not in stored
    job = checked(FactorJob, json.loads(stored)["job"])
    assert compute(job).plain()["weighed"] == result.plain()["weighed"]


def test_a_changed_trial_is_the_cause_of_a_difference():
    old, new = (
        toml(
            f"e{found}.toml",
            parameters=BY_STUDIES,
            row=[
                {
                    "id": "a",
                    "scenario": "fattening_pigs",
                    "measure": [OTHER],
                    "own_trial": [TRIED | {"reduction_pct": found}],
                }
            ],
        )
        for found in (60, 50)
    )
    ((cause,),) = (row["causes"] for row in as_json("diff", old, new)["rows"])
    assert (cause["input"], cause["recommended_effect"]) == (
        "scenario.own_trial[1].reduction_pct",
        approx(0.3),
    )
