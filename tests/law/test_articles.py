"""The Bal and the Omgevingsregeling, paragraph by paragraph, by the cases in cases/law/articles.toml."""

import datetime
import re
import tomllib
from decimal import Decimal

import pytest
from support import CASES, ROOT, as_json, table

from stalfactor.inputs.list_files import read_lists
from stalfactor.law.legal_conditions import Condition, ground
from stalfactor.law.lookup import Law
from stalfactor.law.maximum import limit_of
from stalfactor.schemas.claims import Claim

DATA = tomllib.loads((CASES / "law" / "articles.toml").read_text("utf-8"))
ALL = {
    f"{paragraph} {side} {number}": own.get("line", {}) | case
    for paragraph, own in DATA["cases"].items()
    for side in ("within", "beyond", "open")
    for number, case in enumerate(own.get(side, []), start=1)
}
EXPECTED = ("maximum", "verdict", "says")


@pytest.fixture(scope="module")
def rows(tmp_path_factory):
    """Each case is a farm of one application."""
    lines = []
    for farm, (name, case) in enumerate(ALL.items()):
        own = {key: value for key, value in case.items() if key not in (*EXPECTED, "beside")}
        for number, line in enumerate([own, *case.get("beside", [])]):
            lines.append(
                {"id": name + f" beside {number}" * bool(number), "farm": farm} | DATA["line"] | line
            )
    found = as_json("check", table(tmp_path_factory.mktemp("law") / "claims.csv", lines), status=1)
    return {row["id"]: row for row in found["rows"]}


def finding(row):
    if row["exemption"]:
        return row["exemption"]
    if row["meets_maximum"] is not None:
        return ("meets" if row["meets_maximum"] else "above") + (
            f" {row['maximum']:g}" if row["maximum"] else ""
        )
    if re.match("No maximum value is set|Column . sets no", row["reasons"][-1]):
        return "none"
    return ": ".join(["open", *row["missing"]])


@pytest.mark.parametrize("name", ALL)
def test_a_case(rows, name):
    row, case = rows[name], ALL[name]
    factors = " / ".join(f"{each:g}" for each in (row["factor"], *row["other_factors"]))
    found = {"maximum": finding(row), "verdict": f"{row['verdict']} at {factors}"}
    assert case.keys() & found.keys()
    assert found | {key: case[key] for key in found if key in case} == found
    assert case.get("says", "") in " ".join(row["reasons"])


def test_each_paragraph_has_cases_on_both_sides_or_is_said_not_to_be_judged():
    manual = (
        (ROOT / "docs" / "claims.md").read_text("utf-8").split("## What is not judged")[1].split("\n## ")[0]
    )
    cells = " ".join(re.findall(r"^\| (4\..*?) \|", manual, re.MULTILINE))
    named = set(re.findall(r"4\.\d+(?:\(\w\))*", cells))
    for first, last in re.findall(r"4\.(\d+) to 4\.(\d+)", cells):
        named |= {f"4.{number}" for number in range(int(first), int(last))}
    judged = {name for name, own in DATA["cases"].items() if own["within"] and own["beyond"]}
    unjudged = {name for name in DATA["paragraphs"] if {name, name.partition("(")[0]} & named}
    assert judged | unjudged == set(DATA["paragraphs"])
    assert not judged & unjudged
    articles = {int(name.partition("(")[0][2:]) for name in DATA["paragraphs"]}
    assert articles == {*range(5, 9), *range(805, 834)}


def test_tables_4_818_and_4_820():
    law = Law(read_lists())
    days = [datetime.date(2015, 6, 30), datetime.date(2017, 12, 31), datetime.date(2020, 1, 1)]
    for *codes, variant, values in DATA["tables"]:
        expected = [{None if each == "–" else Decimal(each)} for each in values.split()]
        for code in codes:
            claims = (Claim("1", built=(day, day), ippc=True) for day in days)
            assert [limit_of(law, code, claim, variant).values for claim in claims] == expected, code


def test_what_may_hold_does_not_hold():
    met, unknown, unmet = Condition(True), Condition(None, "built"), Condition(False)
    assert ground("art.", "why", met, met).holds
    assert (ground("art.", "why", met, unknown).holds, ground("art.", "why", unknown).missing) == (
        False,
        ("built",),
    )
    assert ground("art.", "why", met, unknown, unmet) is None
