"""Permits from before August 2015, and dates that cannot be right."""

import datetime
import json
from dataclasses import replace
from decimal import Decimal

import pytest
from support import CASES, as_json, rows_of, table

from stalfactor.audit.superseded import superseded
from stalfactor.jobs.check_job import check_job
from stalfactor.jobs.dated_check import dated
from stalfactor.jobs.job_setup import Options
from stalfactor.jobs.results import compute, inputs_json
from stalfactor.schemas.application import CheckJob

PERMITTED = {"situation": "permitted", "places": 1000}


def job_of(*lines):
    return check_job([table("claims.csv", [PERMITTED | line for line in lines])], Options())


def checked(*lines):
    return compute(job_of(*lines)).plain()


def test_an_old_permit_is_supported_and_counts_at_its_successor():
    request = {"situation": "requested", "housing_code": "HD5.100", "claimed_factor": 3}
    found = checked({"housing_code": "D 3.100.2", "claimed_factor": 3.5}, request)
    row, total = found["rows"][0], found["situations"]["permitted"]
    assert [row[key] for key in ("verdict", "factor", "earlier_factor")] == ["supported", 3, 3.5]
    assert [total[key] for key in ("total_kg", "earlier_kg", "complete")] == [3000, 3500, True]
    assert found["difference"] == {"total_kg": 0, "complete": True}
    assert "equals 3.5" in row["reasons"][0]
    assert any("is 3500 kg a year. It counts as 3000 kg" in each for each in found["remarks"])
    assert found["doubts"] == []


@pytest.mark.parametrize(
    ("code", "claim", "verdict", "factor", "earlier"),
    [
        ("D 3.100.1", {"claimed_factor": 2.5}, "supported", 3, 2.5),
        ("d3.100.1", {"claimed_kg": 2500}, "supported", 3, 2.5),
        ("D 3.100.1", {"claimed_factor": 2.5, "claimed_kg": 2400}, "not_supported", 3, 2.5),
        ("D 3.100.1", {"claimed_factor": 2.6}, "not_supported", 3, 2.5),
        ("D 3.100.1", {"claimed_factor": 3}, "supported", 3, 2.5),
        ("A 3", {"claimed_factor": 3.9}, "supported", 4.4, 3.9),
        ("A 4.100", {"claimed_factor": 2.5}, "supported", 3.5, 2.5),  # a code that stayed
        ("A 4.100", {"claimed_factor": 3.5}, "supported", 3.5, None),
        ("A 4.100", {"claimed_factor": 2.5, "situation": "requested"}, "not_supported", 3.5, None),
        ("BWL 2004.05", {"claimed_factor": 1.2}, "supported", 1.5, 1.2),
        ("D 3.2.7.2.1 + D 3.2.15.4.2", {"claimed_factor": 0.18}, "supported", 0.225, 0.18),
        (
            "D 3.2.4.1 + D 3.2.15.4.1",
            {"claimed_factor": 0.12},
            "not_supported",
            0.15,
            None,
        ),  # below the floor
        ("D 3.100.2 / HD5.100", {"claimed_factor": 3.5}, "supported", 3, 3.5),
        ("E 2.11.2", {"claimed_factor": 0.055}, "undecided", None, None),  # split in two
        ("E 2.7", {"claimed_factor": 0.315, "permitted": 2012}, "supported", 0.315, 0.315),
        ("E 2.7", {"claimed_factor": 0.315}, "undecided", 0.315, None),  # it rose after 2015
        # The slips of the source earn no figure.
        ("D 1.3.10", {"claimed_factor": 112.6}, "undecided", 2.6, None),
        ("D 3.2.17.1", {"claimed_factor": 0.25}, "not_supported", 0.45, 0.38),
        ("D 3.2.17.2", {"claimed_factor": 0.35}, "not_supported", 0.45, None),
        ("D 3.2.17.2", {"claimed_factor": 0.63}, "supported", 0.45, None),
    ],
)
def test_a_claim_on_an_older_permit(code, claim, verdict, factor, earlier):
    [row] = checked({"housing_code": code} | claim)["rows"]
    assert (row["verdict"], row["factor"], row["earlier_factor"]) == (verdict, factor, earlier)


@pytest.mark.parametrize(
    ("code", "today"), [("D 3.100.2", "HD5.100"), ("A 3", "HA2.100"), ("D 3.2.15.4.2", "HD5.100 + LW4.1")]
)
def test_an_old_code_cannot_be_requested(code, today):
    [row] = checked({"housing_code": code, "claimed_factor": 3.5, "situation": "requested"})["rows"]
    assert (row["verdict"], row["total_kg"], row["missing"]) == ("undecided", None, ["housing_code"])
    assert f"Today it is {today}" in row["reasons"][0]


def test_the_old_code_among_the_cells_of_the_case():
    row = as_json("check", CASES / "applications" / "code-cells.xlsx", status=1)["rows"][11]
    assert (row["housing_code"], row["verdict"]) == ("D 3.100.2", "undecided")
    assert "Today it is HD5.100" in row["reasons"][0]


def test_every_published_figure_is_supported_but_for_the_slips():
    published = rows_of(CASES / "law" / "descriptions.csv")
    pairs = {(row["code"], kg) for row in published for kg in row["earlier_kg"].split()}
    housing = sorted(pair for pair in pairs if Decimal(pair[1]) and not pair[0].startswith("E 6"))
    lines = compute(
        job_of(*({"housing_code": code, "claimed_factor": kg, "permitted": 2012} for code, kg in housing))
    ).value.lines
    others = {
        pair
        for pair, line in zip(housing, lines, strict=True)
        if line.verdict != "supported" or Decimal(pair[1]) not in (line.earlier_factor, line.counted_factor)
    }
    assert len(housing) > 400
    assert {code for code, _ in others} == {"D 3.2.17.1", "D 3.2.17.2", "E 2.11.2"}


def test_an_old_dairy_code_tells_whether_the_cows_graze():
    lines = (
        {"housing_code": code, "claimed_factor": 13, "built": 2012} for code in ("A 1.100.1", "A 1.100.2")
    )
    assert [row["maximum"] for row in checked(*lines)["rows"]] == [13, 12.2]


@pytest.mark.parametrize(("stated", "verdict"), [("2500", "supported"), ("2400", "not_supported")])
def test_an_aerius_source_that_states_its_total_of_that_time(stated, verdict):
    job = job_of({"housing_code": "D 3.100.1"})
    claim = replace(job.claims[0], group="1", group_kg=Decimal(stated))
    [row] = compute(job.changed(claims=[claim])).plain()["rows"]
    assert (row["verdict"], row["total_kg"], row["earlier_kg"]) == (verdict, 3000, 2500)


def test_a_job_stores_only_the_earlier_codes_of_its_animals():
    def stored(code):
        return {row.code[:3] for home in job_of({"housing_code": code}).lists for row in home.earlier}

    assert (stored("HD5.9.2.1 (OW 2004.05.V1)"), stored("D3.100")) == (set(), {"D 3"})


def test_a_check_of_release_1_1_0_keeps_its_verdicts_and_is_superseded():
    lines = [
        {"housing_code": "D 3.100.2", "claimed_factor": 3.5},
        {"housing_code": "HE5.1 + LW3.1", "claimed_factor": 0.004},
        {"housing_code": "HE2.1.2", "claimed_factor": 0.03, "built": 2012, "variant": "layers"},
        {"housing_code": "HA1.100", "claimed_factor": 13, "permitted": 2005},
        {"housing_code": "HA1.100", "claimed_factor": 13, "built": 2005, "added_places": 15},
    ]
    job = check_job(
        [table("claims.csv", [PERMITTED | line for line in lines])], Options(lists=["bal-2025-12"])
    )
    lists = [home.changed(earlier=[]) for home in job.lists]
    then = compute(job.changed(lists=lists, setup=job.setup.changed(rules="1.1.0")))
    assert [(row["verdict"], row["factor"], row["exemption"]) for row in then.plain()["rows"]] == [
        ("undecided", None, None),
        ("supported", 0.004, None),
        ("supported", 0.03, None),
        *[("supported", 13, "Bal art. 4.831")] * 2,
    ]
    changes = [(each.code, dict(each.values).get("line")) for each in superseded(then)]
    assert {("superseded_verdict", "1"), ("superseded_verdict", "2")} < set(changes)
    assert [line for code, line in changes if code == "superseded_maximum"] == ["3", "4", "5"]


@pytest.mark.parametrize(
    ("dates", "wrong"),
    [
        ({"built": "2031-12-25", "permitted": "2027-12-25", "applied": "2026-12-25"}, []),
        ({"built": "2031-12-26"}, ["built"]),
        ({"built": "2062", "permitted": "2028"}, ["built", "permitted"]),
        ({"applied": "2026-12-26"}, ["applied"]),
        ({"building_permit": "2051-01-01"}, ["building_permit"]),
        ({"built": "1015-06-30"}, ["built"]),
        ({"built": "2010", "extended": "2009"}, ["extended"]),
        ({"built": "2010", "extended": "2010-03-01"}, []),
        ({"applied": "2015-06-30", "building_permit": "2015-06-29"}, ["building_permit"]),
    ],
    ids=str,
)
def test_a_date_that_cannot_be_right(dates, wrong):
    job = job_of({"housing_code": "HD5.100", "claimed_factor": 3})
    periods = {
        key: tuple(datetime.date.fromisoformat((text + end)[:10]) for end in ("-01-01", "-12-31"))
        for key, text in dates.items()
    }
    job = dated(job.changed(claims=[replace(job.claims[0], **periods)]), datetime.date(2026, 12, 25))
    assert list(job.claims[0].problem_keys) == wrong
    [row] = compute(job).plain()["rows"]
    assert row["verdict"] == ("undecided" if wrong else "supported")
    assert set(wrong) <= set(row["missing"])


def test_a_building_year_far_ahead_is_not_accepted():
    year = datetime.date.today().year + 36
    found = as_json("check", "--code=HD5.100", "--places=100", "--claimed=3", f"--built={year}", status=1)
    assert [(row["verdict"], row["missing"]) for row in found["rows"]] == [("undecided", ["built"])]


def test_a_stored_job_keeps_the_finding_when_its_date_has_come():
    job = job_of({"housing_code": "D 3.100.2", "claimed_factor": 3.5, "built": 2020})
    then = dated(job, datetime.date(2010, 1, 1))
    stored = CheckJob.model_validate(json.loads(inputs_json(then))["job"])
    assert compute(stored).plain()["rows"] == compute(then).plain()["rows"]
    assert "2020 lies too far in the future" in compute(stored).plain()["rows"][0]["reasons"][0]
