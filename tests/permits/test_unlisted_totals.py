"""An unlisted system never counts for less than it claims, and stays open until the authority decides."""

from dataclasses import replace
from decimal import Decimal
from pathlib import Path

import pytest
from pytest import approx
from support import CASES, FIELD, as_json, case, cli, rows_of, table

from stalfactor.audit.superseded import superseded
from stalfactor.jobs.check_job import check_job
from stalfactor.jobs.job_setup import Options
from stalfactor.jobs.results import compute
from stalfactor.schemas.claims import Claim

CLAIMS = CASES / "applications" / "unlisted-claim.csv"
DESIGN = CLAIMS.with_name("unlisted-design.toml")
UNLISTED = {"housing_code": "HD5.100", "places": 1000, "scenario": DESIGN}


def job_of(*lines):
    return check_job([table("claims.csv", list(lines)) if lines else CLAIMS], Options(FIELD, draws=0))


def codes(found, kind):
    return [each["code"] for each in found["messages"] if each["kind"] == kind]


def test_the_rise_is_that_of_the_application_in_every_output():
    found = as_json("check", CLAIMS, "--parameters", FIELD, status=1)
    row = found["rows"][1]
    assert (row["verdict"], row["needs_decision"], row["counted_factor"]) == ("supported", True, 1.5)
    assert row["factor"] == approx(0.72, abs=0.03)
    assert found["difference"] == {"total_kg": 3750, "complete": False}
    assert [each["total_kg"] for each in (row, found, found["houses"][1], found["farms"][1])] == [6750] * 4
    assert codes(found, "doubt") == ["unlisted_need_decision"]
    shown = cli("check", CLAIMS, "--lang", "en", "--out", "out.csv", "--report", "out.html", status=1).stdout
    written = rows_of("out.csv")[1]
    assert float(written["places"]) * float(written["counted_factor"]) == float(written["total_kg"])
    for output in (shown, written["reasons"], Path("out.html").read_text("utf-8").replace(",", "")):
        assert "needs a decision of the authority" in output
        assert "4500 × 1.5 = 6750 kg" in " ".join(output.split())


def test_the_highest_figure_counts_however_it_is_stated():
    empty = dict.fromkeys(("claimed_factor", "claimed_kg", "claimed_reduction_pct"), "")
    claims = [
        {"claimed_kg": 1500},
        {"claimed_reduction_pct": 40},
        {"claimed_factor": 1.2, "claimed_reduction_pct": 50, "claimed_kg": 1300},
        {"claimed_kg": 1000, "places": 700},
        {"claimed_factor": 1.1, "scenario": "gone.toml"},
        {"scenario": "gone.toml"},
        {"claimed_factor": 0.2},
        {},
    ]
    rows = compute(job_of(*(UNLISTED | empty | each for each in claims))).plain()["rows"]
    recommended = approx(1000 * rows[0]["factor"])
    assert [row["total_kg"] for row in rows] == [1500, 1800, 1500, 1000, 1100, None, recommended, recommended]
    assert "about 1.42857 for each of 700 places" in " ".join(rows[3]["reasons"])


def test_a_system_without_a_recommended_factor_counts_as_claimed():
    scenario = case(measure=[{"kind": "other", "description": "Flush gutters"}])
    claim = ("--code", "HD5.100", "--places", 1000, "--claimed-reduction", 60, "--scenario", scenario)
    [row] = as_json("check", *claim, status=1)["rows"]
    assert (row["verdict"], row["factor"], row["total_kg"]) == ("undecided", None, 1200)


@pytest.mark.parametrize(
    ("stated", "techniques", "totals"),
    [(900, "", [300, 150, 450]), (500, "", [300, 100, 300]), (640, "LW4.1", [300, 100, 240])],
    ids=["more", "less", "with a technique"],
)
def test_custom_housing_takes_what_its_source_states_beyond_its_lines(stated, techniques, totals):
    listed = Claim("1", housing_code="HD5.100", places=Decimal(100), group="a", group_kg=Decimal(stated))
    own = replace(listed, housing_code="", description="own", claimed_factor=Decimal(1))
    claims = [listed, own, replace(own, places=Decimal(300), techniques=techniques)]
    lines = compute(job_of().changed(claims=claims)).value.lines
    assert [line.total_kg for line in lines] == totals


def test_a_permitted_line_says_by_how_much_it_favours_the_applicant():
    line = UNLISTED | {"claimed_factor": 1.5}
    found = compute(job_of(line | {"situation": "permitted"}, line | {"situation": "requested"})).plain()
    assert found["difference"] == {"total_kg": 0, "complete": False}
    assert f"{1500 - 1000 * found['rows'][0]['factor']:g} kg a year less" in found["doubts"][1]


def test_it_makes_no_room_for_netting_until_a_decision_settles_it():
    facts = {"built": 2000, "ippc": "no", "special_factor": "", "special_decision": ""}
    old = UNLISTED | facts | {"places": 100, "scenario": "", "claimed_factor": 3}
    new = UNLISTED | facts | {"built": 2026, "claimed_factor": 1}
    undecided = compute(job_of(old, new)).value
    decided = compute(job_of(old, new | {"special_factor": 1, "special_decision": "GS 26/1"})).value
    assert (undecided.passed, undecided.lines[0].maximum.exemption) == (False, None)
    assert (decided.passed, decided.total.total_kg, decided.total.complete) == (True, 1300, True)
    assert "4.833" in decided.lines[0].maximum.exemption


def test_release_1_1_0_keeps_its_total_and_is_superseded():
    job = job_of()
    then = compute(job.changed(setup=job.setup.changed(rules="1.1.0")))
    assert (then.value.passed, then.value.difference.total_kg) == (True, approx(249, abs=1))
    changes = superseded(then)
    assert [each.code for each in changes] == [
        "superseded_unlisted_total",
        "superseded_total",
        "superseded_nothing_open",
    ]
    assert "are 6750 today" in str(changes[0])
