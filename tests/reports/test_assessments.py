"""The report of an assessment: what it shows, its Dutch, and what is superseded in those of release 1.0.0."""

import html
import re
from pathlib import Path

import pytest
from support import CASES, EXAMPLES, ROOT, as_json, cli, table

FILES, STORED = CASES / "applications", ROOT / "tests" / "stored" / "format-1"
# Words that no Dutch sentence holds. The titles of publications are left out before looking.
ENGLISH = re.compile(r"\b(?:the|and|with|for|not|are|this|that|from|its|give)\b", re.IGNORECASE)


def words(markup):
    shown = re.sub(r"<(style|script)\b.*?</\1>", "", markup, flags=re.DOTALL)
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", shown)).split())


def report(*arguments, lang="en", status=1):
    terminal = cli("check", *arguments, "--report", "report.html", "--lang", lang, status=status)
    return words(Path("report.html").read_text(encoding="utf-8")), terminal.stdout + terminal.stderr


@pytest.mark.parametrize(
    "path",
    [
        *(FILES / name for name in ("law.csv", "rav-2023.csv", "code-cells.xlsx", "stated-total.csv")),
        *(FILES / name for name in ("two-alternatives.zip", "plain-source.gml", "factor-3-decimals.csv")),
        EXAMPLES / "aanvraag.xlsx",
        EXAMPLES / "claims.csv",
    ],
    ids=lambda path: path.name,
)
def test_no_english_is_left_in_dutch(path):
    page, terminal = report(path, lang="nl")
    page = re.sub(r"Bronnen .*?Als pdf", "", page)
    for shown in (page, terminal.replace(str(path.parent), "")):
        assert [shown[max(0, each.start() - 40) : each.end() + 40] for each in ENGLISH.finditer(shown)] == []


def test_the_limits_of_the_model_are_named_only_if_a_line_uses_it():
    assert "trials" in report(EXAMPLES / "claims.csv")[0]
    assert not re.search(r"trials|interval|Aarnink", report(EXAMPLES / "aanvraag.xlsx")[0])


def test_a_maximum_value_that_is_open_does_not_look_met():
    old = {"id": "old", "housing_code": "HD5.100", "places": 100, "claimed_factor": 3, "built": 2000}
    page, _ = report(table("claims.csv", [old, old | {"id": "other", "housing_code": "HD5.999"}]))
    assert "old HD5.100 100 3 3 300.0 300.0 open supported" in page


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        (
            "assessment-law",
            [
                "Line late-permit was supported, and is not supported today",
                "Line two-techniques was not supported, and is undecided today",
                "Line later-rav was not supported, and is undecided today",
                "Bal art. 4.831",
                "Bal art. 4.806",
                "Bal art. 4.833",
                "was 7452.5, and is 6682.5 today",
            ],
        ),
        ("assessment-aerius", ["was 4800, and is 3600 today", "stand apart today: Buurman"]),
        ("assessment-model", ["was supported, and is not supported today", "was 1792, and is 3000 today"]),
    ],
)
def test_an_assessment_of_the_first_release_verifies_and_says_what_is_superseded(name, changes):
    found = as_json("verify", STORED / f"{name}.pdf")
    said = " ".join(found["superseded"])
    assert found["mismatches"] == []
    assert [each for each in changes if each not in said] == []
    assert "netted-new" not in said
