"""What was released stays as it is, and what users stored keeps opening."""

import hashlib
import json

import pytest
from support import ROOT, TABLES, as_json

from stalfactor.inputs.list_files import read_earlier, read_list, read_mapping
from stalfactor.inputs.parameter_files import read_parameters
from stalfactor.jobs.edition_job import edition_job
from stalfactor.jobs.job_setup import Options
from stalfactor.jobs.results import inputs_json
from stalfactor.measurements.trial_files import built_in_evidence
from stalfactor.schemas.job import DiffJob, StoredJob, under
from stalfactor.schemas.setup import TODAY

STORED = ROOT / "tests" / "stored"
READERS = {
    "parameters": read_parameters,
    "lists": read_list,
    "editions": lambda path: edition_job(path, Options()),
    "trials": lambda path: built_in_evidence(path.stem),
}
RELEASED = {
    "parameters/wlr-2018.toml": "9bf218ade0679281",
    "editions/2026.toml": "26f39b7233a1cd16",
    "editions/2014-veal.toml": "d6a3a8cdff1e383e",
    "lists/maximum-values-2015-08": "71ca0dd46553400b",
    "lists/omgevingsregeling-2025-07": "2d985a376d022745",
    "lists/rav-2015-08": "0027ac5b39366e00",
    "parameters/field-2026.toml": "c60972306da21591",
    "trials/trials-2026.toml": "356197c817104e95",
    "editions/2026-2.toml": "2ac8c74d369780fd",
    "lists/bal-2025-12": "69d41a45ba06e702",
    "lists/bal-2025-12-2": "1edfb0efd67b56f4",
    "parameters/field-2026-3.toml": "5e815960c5b1a1a0",
    "trials/trials-2026-3.toml": "9c2bb38b77778cdb",
    "editions/2026-3.toml": "9264978fc416cd20",
    "lists/omgevingsregeling-2026-05": "5d053072761bf4b2",
}


@pytest.mark.parametrize("name", RELEASED)
def test_released_data_is_unchanged(name):
    assert READERS[name.split("/")[0]](TABLES / name).digest()[:16] == RELEASED[name], (
        "Give the change a new name"
    )


def test_the_released_mapping_of_codes_is_unchanged():
    digests = json.dumps([each.digest() for each in read_mapping()])
    assert hashlib.sha256(digests.encode()).hexdigest()[:16] == "eecc347746f9cb4a"


def test_the_released_earlier_codes_are_unchanged():
    digests = json.dumps([each.digest() for each in read_earlier()])
    assert hashlib.sha256(digests.encode()).hexdigest()[:16] == "72fee560487b9411"


@pytest.mark.parametrize(
    "path",
    sorted([*STORED.glob("*/*.pdf"), *STORED.glob("*/build")]),
    ids=lambda path: f"{path.parent.name}/{path.name}",
)
def test_stored_results_verify(path):
    found = as_json("verify", path)
    assert found["mismatches"] == []
    if path.parent.name == "release-1.1.0":  # none has an unlisted system that claims more than it counts for
        assert found["superseded"] == []


@pytest.mark.parametrize("releases", [("1.1.0", TODAY), (TODAY, "1.1.0"), ("1.0.0", "1.1.0")])
def test_each_side_of_a_stored_diff_keeps_its_release(releases):
    edition = READERS["editions"](TABLES / "editions" / "2014-veal.toml")
    old, new = (edition.changed(setup=edition.setup.changed(rules=each)) for each in releases)
    data = json.loads(inputs_json(DiffJob(old=old, new=new)))
    stored = StoredJob(rules=data["rules"], job=data["job"])
    job = under(stored.rules, stored.job)
    assert (job.old.setup.rules, job.new.setup.rules) == releases


def test_a_stored_build_is_explained_and_compared():
    build = STORED / "format-1" / "build"
    assert as_json("explain", "less-protein", "--edition", build)["recommended"] == "1.6"
    assert as_json("diff", build, build / "report.pdf")["unchanged"] == 4


def test_builds_of_two_releases_are_explained_and_compared():
    old, new = (STORED / release / "build" for release in ("format-1", "release-1.1.0"))
    stored = json.loads((new / "factors.json").read_text("utf-8"))["rows"][0]
    assert as_json("explain", stored["id"], "--edition", new)["recommended"] == stored["recommended"]
    changed = {row["id"]: row for row in as_json("diff", old, new)["rows"]}[stored["id"]]
    assert changed["old_recommended"] == pytest.approx(1.6, abs=0.05)
    assert changed["new_recommended"] == pytest.approx(stored["weighed"]["factor"])


def test_a_saved_reading_still_answers_its_questions():
    folder = STORED / "release-1.2.0"
    found = as_json("check", folder / "inputs" / "aanvraag.csv", "--reading", folder / "reading.json")
    assert (found["total_kg"], found["complete"], len(found["answers_given"])) == (3240, True, 3)
