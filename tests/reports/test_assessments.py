"""The report of an assessment: what it shows, its Dutch, and what is superseded in those of release 1.0.0."""

import html
import re
from pathlib import Path

import pytest
from support import CASES, EXAMPLES, ROOT, as_json, cli, rows_of, table

from stalfactor.reports.assessment import assessment_report
from stalfactor.reports.formats.lean_html import lean

FILES, STORED = CASES / "applications", ROOT / "tests" / "stored" / "format-1"


def words(markup):
    shown = re.sub(r"<(style|script)\b.*?</\1>", "", markup, flags=re.DOTALL)
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", shown)).split())


def bare(text):
    """Without dates and separators, which a report writes in another way than the JSON."""
    return re.sub(r"\d{4}-\d\d-\d\d|\d+ [A-Z][a-z]+ \d{4}|[,\s]", "", text)


def report(*arguments, lang="en", status=1):
    terminal = cli("check", *arguments, "--report", "report.html", "--lang", lang, status=status)
    return words(Path("report.html").read_text(encoding="utf-8")), terminal.stdout + terminal.stderr


def test_the_limits_of_the_model_are_named_only_if_a_line_uses_it():
    assert "trials" in report(EXAMPLES / "claims.csv")[0]
    assert not re.search(r"trials|interval|Aarnink", report(EXAMPLES / "aanvraag.xlsx")[0])


def test_a_maximum_value_that_is_open_does_not_look_met():
    old = {"id": "old", "housing_code": "HD5.100", "places": 100, "claimed_factor": 3, "built": 2000}
    page, _ = report(table("claims.csv", [old, old | {"id": "other", "housing_code": "HD5.999"}]))
    assert "old HD5.100 100 3 3 300.0 300.0 open" in page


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


SCRUBBED = {"housing_code": "HD5.100", "techniques": "LW2.5", "places": 1000, "claimed_factor": 0.15}
SCRUBBED |= {"house": "B", "built": 2021, "ippc": "yes"}


def test_a_line_that_is_simply_supported_has_one_row_from_which_it_can_be_recomputed():
    lines = [SCRUBBED | {"id": "first"}, SCRUBBED | {"id": "line-2", "places": 2000, "claimed_factor": 0.2}]
    page, _ = report(table("claims.csv", lines), status=0)
    assert "first · house B HD5.100 + LW2.5 [1] 1,000 0.15 0.15 150.0 150.0 1.1 (C) [2] supported" in page
    assert (page.count("line-2"), page.count("LW2.5: 3.0 × (1 − 95%) = 0.15."), "Reasons" in page) == (
        1,
        1,
        False,
    )
    assert re.search(r"\[2\] 0.15 meets the maximum value of 1.1 \(column C, Bal art. 4.8", page)


@pytest.mark.parametrize("most", [100, 0], ids=["short", "long"])
@pytest.mark.parametrize("name", ["law.csv", "rav-2023.csv", "two-alternatives.zip", "stated-total.csv"])
def test_no_reason_is_left_out_but_a_comparison_that_the_row_shows(name, most, monkeypatch):
    monkeypatch.setattr(assessment_report, "SHORT_REPORT_LINES", most)
    page, found = bare(report(FILES / name)[0]), as_json("check", FILES / name, status=1)
    left_out = {
        (each["code"], found["rows"][each["row"]]["verdict"])
        for each in found["messages"]
        if "row" in each and each["code"] != "maximum_without_date"
        if bare(each["text"]) not in page
    }
    assert left_out <= {("claim_equal", "supported"), ("claim_above", "supported")}


def test_a_long_report_has_few_elements_for_a_line_and_keeps_the_totals_of_its_houses():
    def elements(count):
        lines = [SCRUBBED | {"id": f"n{number}", "house": f"H{number}"} for number in range(count)]
        page, _ = report(table("claims.csv", lines), status=0)
        assert f"house H{count - 1}: 150.0 ( 150.0 )" in page
        assert "n7 · house H7 · HD5.100 + LW2.5 [1] 1,000 × 0.15 = 150.0 0.15 ; 150.0 1.1 (C) [2]" in page
        return len(re.findall(r"<\w", lean(Path("report.html").read_text("utf-8"))[0]))

    assert elements(220) - elements(120) <= 100 * 5 + 5


def test_a_long_report_verifies(monkeypatch):
    monkeypatch.setattr(assessment_report, "SHORT_REPORT_LINES", 0)
    cli("check", EXAMPLES / "aanvraag.xlsx", "--report", "long.pdf", "--lang", "nl", status=1)
    assert as_json("verify", "long.pdf")["mismatches"] == []


@pytest.mark.parametrize(("situation", "approves"), [("permitted", False), ("requested", True)])
def test_only_a_request_gets_an_approving_headline(situation, approves):
    shown = report(table("claims.csv", [SCRUBBED | {"situation": situation}]), status=0)
    assert ["no request has been judged" in each for each in shown] == [not approves] * 2
    assert ('<b class="supported">' in Path("report.html").read_text("utf-8")) == approves


def test_a_maximum_value_stands_with_its_column_and_article_in_every_table():
    page, terminal = report(table("claims.csv", [SCRUBBED]), "--out", "verdicts.csv", status=0)
    assert re.search(r"1.1 \(met\), column C, Bal art. 4.8", terminal)
    assert re.search(r"Its column stands in brackets \(Bal art. 4.8.* 1.1 \(C\)", page)
    assert re.search(r",C,Bal art. 4.8[\d.–]+\s*$", Path("verdicts.csv").read_text("utf-8"))


def test_the_figures_of_an_older_permit_are_in_the_table_and_the_report():
    old = {"situation": "permitted", "housing_code": "D 3.100.2", "places": 1000, "claimed_factor": 3.5}
    page, _ = report(table("claims.csv", [old | {"permitted": 2010}]), "--out", "verdicts.csv", status=0)
    [row] = rows_of("verdicts.csv")
    assert (float(row["earlier_factor"]), float(row["earlier_kg"]), float(row["total_kg"])) == (
        3.5,
        3500,
        3000,
    )
    assert "3,500" in page.partition("How the application was read")[2]
