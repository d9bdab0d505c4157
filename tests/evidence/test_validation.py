"""The model against measured houses, and calibration."""

import math
import statistics
import tomllib
from pathlib import Path

import pytest
from pytest import approx
from scipy import stats
from support import EXAMPLES, FIELD, ROOT, TABLES, as_json, case, factor_of, refusal, toml


def test_the_houses_are_predicted_from_their_descriptions_alone():
    found = as_json("validate", "--out", "validation.xlsx", "--chart", "chart.svg")
    assert [(each["measured_kg"], len(each["days"])) for each in found["houses"]] == [
        (0.41, 12),
        (0.6, 10),
        (3.3, 10),
        (2.06, 11),
        (2.0, 7),
    ]
    errors = []
    for house in found["houses"]:
        assert (
            house["model_kg"] == factor_of(TABLES / "houses" / "described" / f"{house['house']}.toml").factor
        )
        errors.append(100 * (house["model_kg"] / house["measured_kg"] - 1))
    assert found["summary"]["model"]["bias_pct"] == approx(statistics.fmean(errors))
    assert found["summary"]["model"]["mean_relative_error_pct"] == approx(statistics.fmean(map(abs, errors)))
    assert found["summary"]["listed"]["bias_pct"] == approx(
        100 * (statistics.fmean([0.2 / 0.41, 0.69 / 0.6, 2.5 / 3.3, 3 / 2.06, 3 / 2.0]) - 1)
    )


def test_no_published_figure_is_missed_but_the_known_ones():
    missed = {each["label"] for each in as_json("validate")["published"] if not each["matches"]}
    assert {label for label in missed if not label.startswith("D 1.2.1")} <= {
        "DZ1 2019-10-15, N₂O",
        "DZ1 2020-09-01, N₂O",
        "VV1 2019-05-13, CH₄",
        "28 °C, kg",
        "140 g/kg protein, kg",
        "200 g/kg protein, kg",
        "strategy 2, g P",
        "strategy 3, g P",
        "metal slats, %",
    }


def test_both_sets_are_shown_whichever_is_chosen():
    default, chosen = as_json("validate"), as_json("validate", "--parameters", "field-2026")
    assert [each["parameter_set"] for each in default["sets"]] == ["wlr-2018", "field-2026"]
    assert default["sets"] == chosen["sets"][::-1]
    assert (default["houses"], chosen["houses"]) == tuple(each["houses"] for each in default["sets"])
    assert default["trials"] == chosen["trials"]


def test_the_interval_for_one_real_house_follows_from_the_houses():
    houses = as_json("validate", "--parameters", "field-2026")["houses"]
    spread = statistics.fmean(math.log(each["model_kg"] / each["measured_kg"]) ** 2 for each in houses) ** 0.5
    reach = math.exp(stats.t.ppf(0.975, len(houses)) * spread)
    found = as_json("run", "weaned_piglets", "--parameters", "field-2026", "--draws", 0)
    assert found["house_interval"] == approx([found["factor"] / reach, found["factor"] * reach], rel=1e-4)


def test_the_printed_feed_of_two_houses_is_warned_about():
    houses = as_json("validate", "--parameters", "field-2026")["houses"]
    assert [each["house"] for each in houses if "feed conversion" in str(each["warnings"])] == ["BG2", "VV2"]


WHOLE_PIT_M = 145 / 270 / 1.5 / 0.1  # the width of BG2's stated volume, over its places, depth and length


@pytest.mark.parametrize(
    ("house", "changes", "measured_kg"),
    [
        ("BG2", {"round.days": 45, "round.feed_kg": 45 * 0.51}, 0.6),
        ("VV2", {"round.days": 112, "round.feed_kg": 112 * 1.9}, 2.0),
        ("BG2", {"round.feed_kg": 20 * 28 / 17.5}, None),
        ("BG2", {"channel[1].width_m": WHOLE_PIT_M, "channel[1].residual_kg": 23 * WHOLE_PIT_M / 1.73}, None),
    ],
)
def test_the_manual_gives_the_other_readings_of_a_house_correctly(house, changes, measured_kg):
    found = factor_of(case(house, changes, folder=TABLES / "houses" / "described"), parameters=FIELD).factor
    figure = f"{found / measured_kg - 1:.0%}".replace("-", "−") if measured_kg else f"{found:.3f}"
    lines = (ROOT / "docs" / "validation.md").read_text("utf-8").splitlines()
    assert any(house in line and figure in line for line in lines)


def test_leaving_out_each_trial():
    found = as_json("validate")
    summary = found["trial_summary"]
    assert (summary["trials"], summary["inside"]) == (17, 15)
    assert (summary["left_out_error_points"], summary["model_error_points"]) == approx((10.4, 13.7), abs=0.05)
    assert {each["kind"] for each in found["trials"] if not each["inside"]} == {"acidification"}


def test_a_field_set_is_calibrated_with_its_water_solved_anew():
    found = as_json(
        "calibrate", "DZ1", "--fit", "wet_floor_scale", "--name", "own", "--parameters", "field-2026"
    )
    daily = as_json("validate", "DZ1", "--only-own", "--parameters", "own.toml")["houses"][0]["daily"][
        "model"
    ]
    assert daily["mean_relative_error_pct"] == approx(found["fitted"]["mean_relative_error_pct"])


def test_users_add_their_own_houses():
    assert [each["house"] for each in as_json("validate", EXAMPLES / "house.toml")["houses"]] == [
        "BG1",
        "BG2",
        "DZ1",
        "VV1",
        "VV2",
        "North",
    ]


def made_up_houses(**true):
    """Houses whose measurements are the model's results under other parameters."""
    entries = {key: {"value": value, "assumed": True} for key, value in true.items()}
    toml("true.toml", name="true", extends="wlr-2018", values={"emission": entries})
    for number, (wet, width) in enumerate([(0.02, 3.0), (0.15, 2.0), (0.3, 4.0), (0.25, 2.0)]):
        scenario = case("weaned_piglets", {"floor[1].wetted_m2": wet, "channel[1].width_m": width}).rename(
            f"s{number}.toml"
        )
        emission = factor_of(scenario, parameters="true.toml").factor
        yield toml(f"h{number}.toml", source="Made up", scenario=str(scenario), measured_kg=emission)


def test_calibration_recovers_known_parameters():
    houses, built_in = (
        list(made_up_houses(puddle_tan_ratio=0.45, top_layer_share=0.6)),
        TABLES / "parameters" / "wlr-2018.toml",
    )
    before = built_in.read_bytes()
    found = as_json(
        "calibrate", *houses, "--fit", "puddle_tan_ratio", "--fit", "top_layer_share", "--name", "own"
    )
    assert [each["value"] for each in found["parameters"]] == approx([0.45, 0.6], rel=0.002)
    assert found["left_out"]["mean_relative_error_pct"] < 0.1 < 5 < found["before"]["mean_relative_error_pct"]
    assert (found["left_out_by"], found["warnings"]) == ("houses", [])
    assert [each["name"] for each in tomllib.loads(Path("own.toml").read_text())["fitted_on"]["houses"]] == [
        "h0",
        "h1",
        "h2",
        "h3",
    ]
    checked = as_json("validate", *houses, "--only-own", "--parameters", "own.toml")
    assert checked["summary"]["model"]["mean_relative_error_pct"] < 0.1
    assert built_in.read_bytes() == before


def test_calibration_warns_of_parameters_that_cannot_be_told_apart():
    houses = list(made_up_houses(top_layer_share=0.7))[:2]
    found = as_json(
        "calibrate", *houses, "--fit", "top_layer_share", "--fit", "top_layer_hydrolysis", "--name", "own"
    )
    assert "cannot be told apart" in " ".join(found["warnings"])


def test_calibration_keeps_its_bounds_and_leaves_out_days():
    found = as_json("calibrate", "VV1", "--fit", "top_layer_share=0.7:0.9", "--name", "own")
    assert (found["parameters"][0]["value"], found["left_out_by"]) == (approx(0.7), "days")
    assert "ends on a bound" in found["warnings"][0]
    assert "already exists" in refusal("calibrate", "VV1", "--fit", "top_layer_share", "--name", "own")
    assert "has no bounds" in refusal("calibrate", "VV1", "--fit", "henry", "--name", "other")
