"""Trials of one's own: what they do to the weights, and what is refused."""

import json
import math
from pathlib import Path

import pypdf
import pytest
from pytest import approx
from support import (
    COOLING,
    EXAMPLES,
    FIELD,
    METAL,
    PROTEIN,
    SCRUBBER,
    as_json,
    cli,
    edit,
    field,
    refusal,
    text,
    toml,
)

import stalfactor

TRIAL = {
    "id": "ours",
    "kind": "cooling",
    "category": "fattening_pigs",
    "reduction_pct": 15,
    "design": "concurrent",
    "source": "Made up",
    "case": {"measure": [COOLING]},
}


def trials(*changes):
    """A file with a trial for each of some changes. None removes a key."""
    entries = [{key: value for key, value in (TRIAL | own).items() if value is not None} for own in changes]
    return toml("trials.toml", trial=entries)


def weighed(*options, measure=(COOLING,)):
    return as_json("run", field(measure=list(measure)), "--draws", 0, *options)


@pytest.mark.parametrize(
    ("changes", "s"),
    [({}, 0.10), ({"design": "no_control"}, 0.25), ({"se_points": 3.4}, 0.04), ({"reduction_pct": -5}, 0.10)],
)
def test_a_trial_moves_its_weight_by_its_precision(changes, s):
    before, after = weighed(), weighed("--trials", trials(changes))
    x = math.log(1 - before["reduction_pct"] / 100)
    y, v = math.log(1 - (TRIAL | changes)["reduction_pct"] / 100), s**2 + (0.2 * x) ** 2
    variance = 1 / (1 / 0.35**2 + x**2 / v)
    weight = variance * (1 / 0.35**2 + x * y / v)
    (step,) = after["weighed"]["steps"]
    assert (step["weight"], step["weight_variance"], step["built_in_weight"]) == approx((weight, variance, 1))
    assert after["weighed"]["factor"] == approx(3.0 * math.exp(weight * x))
    assert after["factor"] == before["factor"]
    assert f"move the weight for cooling from 1.000 to {weight:.3f}" in " ".join(after["warnings"])


def test_a_trial_leaves_other_kinds_and_later_runs_alone():
    before = weighed()
    assert (
        weighed("--trials", trials({}), measure=[PROTEIN])["weighed"] == weighed(measure=[PROTEIN])["weighed"]
    )
    assert weighed() == before


def test_no_weight_is_typed_in_so_other_coefficients_move_it():
    values = {"emission": {"puddle_tan_ratio": {"value": 0.4, "assumed": True}}}
    own = toml("own.toml", name="own", extends=FIELD, values=values)
    usual, other = (
        weighed(*options, measure=[METAL])["weighed"]["steps"][0] for options in ([], ["--parameters", own])
    )
    assert (other["weight"] - usual["weight"]) * (other["x"] - usual["x"]) > 0


def test_a_case_may_be_a_file_beside_the_trials_and_the_control_may_have_measures():
    Path("sub").mkdir()
    toml("sub/both.toml", extends="fattening_pigs", measure=[METAL, COOLING])
    trials({"control": {"measure": [METAL]}, "case": "both.toml"}).rename("sub/trials.toml")
    ours = stalfactor.trials("sub/trials.toml").set_index("id").loc["ours"]
    assert ours.case_kg == approx(weighed(measure=[METAL, COOLING])["factor"])
    assert ours.control_kg == approx(weighed(measure=[METAL])["factor"])


def test_every_command_and_function_takes_them():
    path = trials({})
    expected = weighed("--trials", path)["weighed"]["factor"]
    assert expected > 1.1 * weighed()["weighed"]["factor"]
    rows = [{"id": "a", "scenario": "field.toml"}]
    without, own = toml("without.toml", row=rows), toml("own.toml", row=rows, trials=[str(path)])
    vary = ("--vary", "slurry_cooling.drop_c=2,4")
    (changed,) = as_json("diff", without, own)["rows"]
    assert [
        as_json("sweep", "field.toml", *vary, "--trials", path)["rows"][1]["weighed_factor"],
        as_json("explain", "field.toml", "--trials", path)["tree"]["children"][0]["value"],
        stalfactor.run("field.toml", draws=0, trials=path)["weighed.factor"][0],
        stalfactor.factor_table(without, draws=0, trials=[path])["weighed.factor"][0],
        stalfactor.factor_table(own, draws=0)["weighed.factor"][0],
        changed["new_recommended"],
        changed["old_recommended"] + changed["causes"][0]["recommended_effect"],
    ] == approx([expected] * 7)
    assert changed["new"] == changed["old"]
    found = as_json("validate", "--trials", path)
    assert [each["id"] for each in found["trials"] if each["own"]] == ["ours"]
    assert found["trial_summary"]["trials"] == 18


def test_a_pdf_carries_its_trials_and_verifies_without_their_file():
    path = trials({})
    cli("run", field(measure=[COOLING, PROTEIN]), "--draws", 0, "--trials", path, "--report", "a.pdf")
    path.unlink()
    assert as_json("verify", "a.pdf")["ok"]
    attached = b"".join(each.content for each in pypdf.PdfReader("a.pdf").attachment_list).decode()
    assert all(f'"{name}"' in attached for name in ("ours", "le-dinh-2022", "canh-1998", "hayes-2004"))


def test_verify_recomputes_the_weight_from_the_stored_trials():
    field(measure=[COOLING])
    edition = toml("edition.toml", row=[{"id": "a", "scenario": "field.toml"}], trials=[str(trials({}))])
    cli("build", edition, "--out", "b", "--no-pdf", "--draws", 0)
    assert as_json("verify", "b")["ok"]
    job = json.loads(Path("b/inputs.json").read_text("utf-8"))
    job["job"]["setup"]["evidence"]["trials"][-1]["reduction_pct"] = 45
    text("b/inputs.json", json.dumps(job))
    assert "recommended" in " ".join(as_json("verify", "b", status=1)["mismatches"])


@pytest.mark.parametrize(
    ("changes", "place", "remedy"),
    [
        ({"kind": "coolng"}, "kind", "cooling"),
        ({"kind": "floor"}, "kind", "Correct the kind"),
        ({"case": {"measure": [COOLING, METAL]}}, "kind", "all but the one measure"),
        ({"reduction_pct": 100}, "reduction_pct", "below 100"),
        ({"reduction_pct": 140}, "reduction_pct", "below 100"),
        ({"reduction_pct": None}, "reduction_pct", "Add"),
        ({"case": "reference"}, "case", "Let them differ"),
        ({"control": {"measure": [COOLING]}}, "case", "Let them differ"),
        ({"case": {"climate": {"temperature_c": 18}}}, "case", "circumstances such as the climate"),
        ({"case": {"measure": [COOLING, SCRUBBER]}}, "case", "Leave it out"),
        ({"case": "weaned_piglets"}, "case", "Correct the trial's category"),
        ({"case": "fatening_pigs"}, "case", "fattening_pigs"),
        ({"case": 4}, "case", "a name in quotes"),
        ({"case": {"measure": [COOLING | {"drop_c": 40}]}}, "case", "15"),
        ({"category": "dairy_cows"}, "category", "fattening_pigs"),
        ({"design": "paired"}, "design", "no_control"),
        ({"se_points": 0}, "se_points", "Give"),
        ({"source": None}, "source", "Add"),
        ({"source": " "}, "source", "Name the report"),
        ({"weight": 2}, "weight", "unknown"),
        ({"id": "canh-1998"}, "id", "its own id"),
    ],
    ids=str,
)
def test_a_bad_trial_gets_its_file_field_and_remedy(changes, place, remedy):
    message = refusal("run", field(), "--trials", trials({"id": "good", "reduction_pct": 20}, changes))
    assert message.startswith(f"Error: trials.toml: trial[2], {place}"), message
    assert remedy in message


def test_a_trial_counts_once():
    assert "trial 'ours' again" in refusal("run", field(), "--trials", trials({}, {"id": "copy"}))
    assert "trial 'ours' again" in refusal("run", field(), *["--trials", trials({})] * 2)


def test_trials_are_never_ignored_in_silence():
    assert f"--parameters {FIELD}" in refusal("run", "fattening_pigs", "--trials", trials({}))
    assert "holds no trial" in refusal("run", field(), "--trials", toml("empty.toml"))


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"reduction_pct": 90}, "Check it"),
        ({"reduction_pct": 0.3}, "a fraction for a percentage"),
        ({"case": {"measure": [COOLING], "climate": {"temperature_c": 18}}}, "also differ in the climate"),
    ],
)
def test_a_doubtful_trial_is_warned_about(changes, words):
    assert words in " ".join(weighed("--trials", trials(changes))["warnings"])


@pytest.mark.parametrize(("found", "error", "beyond"), [(0, 50, True), (40, 50, True), (40, 5, False)])
def test_only_a_trial_that_shows_a_reduction_takes_the_trials_further(found, error, beyond):
    dose = [{"kind": "acidifying_feed", "benzoic_acid_g_kg": 30}]
    own = {"kind": "acidifying_feed", "case": {"measure": dose}, "reduction_pct": found, "se_points": error}
    assert (
        "far beyond the trials" in str(weighed("--trials", trials(own), measure=dose)["warnings"])
    ) == beyond


def test_the_starter_is_a_trial():
    cli("init", "trials", "--name", "ours")
    edit("ours.toml", "# se_points", "se_points")
    assert weighed("--trials", "ours.toml")["weighed"]["steps"][0]["trials"] == ["ours"]


def test_a_case_control_campaign_becomes_a_trial():
    saving = ("measure", EXAMPLES / "campaign.toml", "--save-trial", "north.toml", "--case")
    assert "several steps" in refusal(*saving, field(measure=[METAL, COOLING]))
    assert not Path("north.toml").exists()
    campaign = as_json(*saving, field(measure=[COOLING]))
    measured = next(each["reduction_pct"] for each in campaign["systems"] if each["reduction_pct"])
    Path("field.toml").unlink()
    saved = stalfactor.trials("north.toml").set_index("id").loc["north"]
    assert (saved.kind, saved.design, saved.measured_pct) == ("cooling", "concurrent", measured)
    assert "already exists" in refusal(*saving, field(measure=[COOLING]))
