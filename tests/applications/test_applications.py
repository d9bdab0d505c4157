"""The tables in cases/applications/ whose fault was one of reading."""

from pathlib import Path

import openpyxl
import pytest
from sheet_cases import read as read_claims
from support import CASES, EXAMPLES, as_json, cli

FILES = CASES / "applications"
YES, NO = "supported", "not_supported"
ANSWERS = {
    "margin-note.xlsx": ["unused_text=harmless"],
    "duplicate-line.csv": ["repeated_lines=as_read"],
    "hidden-rows.xlsx": ["hidden_lines=as_read", "struck_out=as_read"],
}


@pytest.mark.parametrize(
    ("name", "permitted", "requested", "verdicts"),
    [
        ("merged-situation.xlsx", 4500, 3900, [YES] * 4),
        ("first-row-situation.csv", 4500, 3900, [YES] * 4),
        ("status-column.csv", 3000, 3600, [YES] * 2),
        ("situation-words.csv", 1200, 900, [YES] * 7),
        ("stacked-blocks.xlsx", 3000, 900, [YES] * 2),
        ("two-sheets.xlsx", 3000, 900, [YES] * 2),
        ("side-by-side.xlsx", 3000, 900, [YES, NO]),
        ("two-row-header.xlsx", 0, 3000, [YES]),
        ("total-row.xlsx", 0, 4500, [YES] * 2),
        ("margin-note.xlsx", 0, 4500, [NO, YES]),
        ("stated-total.csv", 0, 3000, [NO]),
        ("scrubber-column.csv", 0, 450, [YES]),
        ("odour-column.csv", 0, 3000, [NO]),
        ("code-header.csv", 0, 3000, [NO]),
        ("register.csv", 0, 3000, [NO]),
        ("duplicate-line.csv", 0, 6000, [YES] * 2),
        ("hidden-rows.xlsx", 0, 5100, [YES] * 3),
        ("old.xls", 0, 3000, [YES]),
        ("calc.ods", 0, 3000, [YES]),
    ],
)
def test_the_right_result(name, permitted, requested, verdicts):
    answers = [f"--answer={each}" for each in ANSWERS.get(name, ())]
    found = as_json("check", FILES / name, *answers, status=int(NO in verdicts))
    assert len(found["answers_given"]) == len(answers)
    totals = {key: each["total_kg"] for key, each in found["situations"].items()}
    assert (totals.get("permitted", 0), totals["requested"]) == (permitted, requested)
    assert [row["verdict"] for row in found["rows"]] == verdicts
    assert found["complete"]


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("duplicate-line.csv", "line 3: A duplicate"),
        ("hidden-rows.xlsx", "row 3: Hidden"),
        ("first-row-situation.csv", "lines 3, 5: An empty cell under 'Situatie'"),
        ("stacked-blocks.xlsx", "row 3: Read as permitted"),
    ],
)
def test_it_says_so(name, words):
    assert any(words in each.text.en for each in read_claims(FILES / name)[1].remarks)


def test_odour_is_not_the_claim():
    (claim,), reading = read_claims(FILES / "odour-column.csv")
    assert (claim.claimed_factor, reading.ignored) == (2, ["Emissiefactor (OUE/s)"])


def test_a_count_is_never_a_year():
    path = FILES / "count-as-year.csv"
    assert [each["code"] for each in as_json("check", path, status=1)["questions"]] == ["column_unclear"]
    found = as_json("check", path, "--map", "vergund.dierplaatsen=Vergund", status=1)
    assert [(row["situation"], row["places"]) for row in found["rows"]] == [
        ("permitted", 2000),
        ("requested", 2400),
    ]


def test_percentages_are_read_as_they_are_shown():
    claims, _ = read_claims(FILES / "percent-format.xlsx")
    assert [claim.claimed_reduction_pct for claim in claims] == [85, 95, 95, 95, 85]


def test_a_formula_without_a_value_is_not_an_empty_cell():
    (row,) = as_json("check", FILES / "formula-without-value.xlsx", status=1)["rows"]
    assert row["verdict"] == "undecided"
    assert "the formula has no stored value" in " ".join(row["reasons"])


def test_code_cells_are_passed_on_as_typed():
    path = FILES / "code-cells.xlsx"
    typed = [row[1] for row in openpyxl.load_workbook(path).active.values][1:]
    assert [claim.housing_code for claim in read_claims(path)[0]] == typed


@pytest.mark.parametrize("lang", ["nl", "en"])
@pytest.mark.parametrize("out", ["out.xlsx", "out.csv"])
def test_the_verdicts_can_be_read_again(lang, out):
    def facts(claims):
        return [
            (
                each.situation,
                each.house,
                each.housing_code,
                each.techniques,
                each.places,
                each.claimed_factor,
                each.built,
                each.ippc,
                each.problems,
            )
            for each in claims
        ]

    cli("check", EXAMPLES / "claims.csv", "--draws", 0, "--out", out, "--lang", lang, status=1)
    claims, reading = read_claims(Path(out))
    assert facts(claims) == facts(read_claims(EXAMPLES / "claims.csv")[0])
    assert all(each.weight == "note" for each in reading.remarks) and not reading.questions
