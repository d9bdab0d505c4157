"""Where no set is named the text leads with the newest, and a keeper's copy of the latest edition builds."""

import re
import tomllib
from pathlib import Path

import pytest
from support import COOLING, FIELD, as_json, built_in, cli, toml

from stalfactor.inputs.parameter_files import NEWEST_SET
from stalfactor.jobs.edition_job import edition_job
from stalfactor.jobs.job_setup import Options
from stalfactor.jobs.results import compute

NEWEST = ("--parameters", NEWEST_SET)


def halves(*call):
    """What the newest set says, and what stands under it."""
    newest, released = cli(*call).stdout.split("By the earlier set")
    assert NEWEST_SET in newest.splitlines()[0]
    return newest, released


@pytest.mark.parametrize("command", ["derive", "explain"])
def test_suckler_cows_lead_with_no_factor_and_keep_their_json(command):
    newest, released = halves(command, "suckler_cows")
    assert "No factor is recommended: the inputs are indicative" in newest
    assert "9.9" in released and "9.9" not in newest
    assert as_json("derive", "suckler_cows")["recommended"] == "9.9"


def test_a_design_leads_with_its_weighed_factor():
    call = ("run", "sloped_walls", "--draws", 0)
    newest, released = halves(*call)
    weighed, kept = as_json(*call, *NEWEST), as_json(*call)
    low, high = weighed["recommended_interval"]
    assert f"Recommended factor: {weighed['recommended']} kg" in newest
    assert f"{low:.2f} to {high:.2f}" in newest
    assert re.search(f"Earlier factor, rounded +{kept['recommended']}", released)
    assert "Recommended" not in released
    assert (kept["parameter_set"], kept["recommended"], weighed["recommended"]) == ("wlr-2018", "1.7", "2.0")


def test_a_sweep_leads_with_the_newest_set():
    call = ("sweep", "fattening_pigs", "--vary", "low_protein.reduction_g_kg=0,30", "--target", 2.6)
    newest, _ = halves(*call)
    assert cli(*call, *NEWEST).stdout in newest


@pytest.mark.parametrize(
    "call",
    [
        "derive white_veal",
        "derive suckler_cows --parameters wlr-2018",
        f"slurry farrowing_sows --parameters {FIELD}",
    ],
)
def test_a_named_set_or_an_equal_answer_stands_alone(call):
    said = cli(*call.split()).stdout
    assert "Recommended factor" in said and "earlier set" not in said


def test_a_refusal_by_the_newest_set_leaves_the_released_result():
    diet = built_in()["diet"][0] | {"moisture_g_kg": 500, "starch_g_kg": 150, "crude_protein_g_kg": 85}
    wet = toml("wet.toml", extends="fattening_pigs", round={"feed_kg": 500, "water_kg": 1300}, diet=[diet])
    newest, released = halves("run", wet, "--draws", 0)
    assert "recommends no factor, because it refuses this input: diet[1].moisture_g_kg" in newest
    assert "Earlier factor, rounded" in released


def test_verify_names_the_newest_set_for_the_first_one_that_weighs():
    row = {"id": "cooled", "scenario": "fattening_pigs", "measure": [COOLING]}
    for name, count in ((FIELD, 1), (NEWEST_SET, 0)):
        cli("build", toml("own.toml", parameters=name, draws=0, row=[row]), "--no-pdf")
        codes = [each["code"] for each in as_json("verify", "output/own")["messages"]]
        assert codes.count("newer_set_exists") == count


def test_a_keepers_copy_builds_with_its_commented_blocks_filled_in_and_can_be_copied_again():
    cli("init", "latest", "--name", "2027")
    path = Path("2027/edition.toml")
    content = path.read_text("utf-8")
    assert "reference_housing" not in tomllib.loads(content)
    for head in ("decision", "tan", "row"):
        [block] = re.findall(rf"(?m)^# \[\[{head}]]\n(?:# .*\n)+", content)
        content = content.replace(block, re.sub("(?m)^# ", "", block).replace("tan_kg =", "tan_kg = 35.7"))
    path.write_text(content, "utf-8")
    cli("init", "2027", "--name", "2028")
    job = edition_job(Path("2028/edition.toml"), Options(draws=0))
    assert (job.name, job.title.nl) == ("2028", "Emissiefactoren voor ammoniak 2028")
    kept = ("my-system", "suckler-cows")
    annex = compute(job.changed(row=[row for row in job.row if row.id in kept])).value.annex
    grounds = [annex.by_code[code].ground for code in ("HD5.100", "HD5.6", "HD5.15", "HA4.100")]
    assert grounds == ["decided", "rescaled", "new", "replaced"]
