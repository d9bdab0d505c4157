"""Open questions stand first in every output of an assessment, and the answers given are printed."""

import html
import re
import shlex
from pathlib import Path

import openpyxl
import pytest
from support import as_json, cli, text

import stalfactor
from stalfactor.reports.assessment import question_terminal
from stalfactor.schemas.base import Text
from stalfactor.schemas.reading import Choice

REMARK = "<b>gaat dicht</b> na de zomer"


@pytest.fixture
def application():
    lines = ["Stal;Rav-code;Aantal;Factor;Opmerking", "1;HD5.100;400;3,0;", f"2;HD5.100;800;3,0;{REMARK}"]
    return text("aanvraag.csv", "\n".join(lines))


def outputs(*arguments, status):
    files = ("--report", "report.html", "--out", "verdicts.xlsx", "--lang", "en")
    terminal = cli("check", *arguments, *files, status=status).stdout
    page = re.sub(r"<style.*?</style>|<[^>]+>", " ", Path("report.html").read_text("utf-8"), flags=re.DOTALL)
    return terminal, " ".join(html.unescape(page).split()), openpyxl.load_workbook("verdicts.xlsx")


def test_a_question_comes_first_with_its_cell_and_answers_and_the_total_stays_in_view(application):
    terminal, page, book = outputs(application, status=1)
    [question] = as_json("check", application, status=1)["questions"]
    sheet = " ".join(str(cell) for row in book.active.values for cell in row)
    for shown in (terminal, page, sheet):
        assert shown.count(REMARK) == 1
        assert all(
            each in shown for each in (question["place"], *(one["label"] for one in question["answers"]))
        )
    assert terminal.startswith("Question 1.") and re.search(r"3600.0 +incomplete", terminal)
    assert re.search(r"3,600.0 kg NH₃/year, incomplete Open questions .* Totals", page)
    assert '<b class="supported">' not in Path("report.html").read_text("utf-8")
    assert (book.active.title, book.sheetnames[:2]) == ("Open questions", ["Claims", "Totals"])
    assert "To be settled" not in [row[0] for row in book["Remarks"].values]


def test_every_answer_on_offer_can_be_given_as_it_is_printed(application):
    offers = re.findall(r"(?m)^ +(--answer .*?)  ", cli("check", application, status=1).stdout)
    assert len(offers) > 2
    for offer in offers:
        status = int(offer.endswith("=ask"))
        assert "Answered: " in cli("check", application, *shlex.split(offer), status=status).stdout, offer


@pytest.mark.parametrize(
    ("given", "answer"),
    [
        (["--answer", "unused_text=harmless"], "It changes nothing"),
        (["--assume-harmless"], "It changes nothing (assumed)"),
    ],
)
def test_the_answers_given_are_printed(application, given, answer):
    terminal, page, book = outputs(application, *given, status=0)
    assert f"{REMARK}' → {answer}\n" in terminal and f"{REMARK} {answer}" in page
    assert list(book["Answers"].values)[1][2] == answer
    assert ("--assume-harmless" in page.partition("Totals")[0]) == ("assumed" in answer)
    assert (book.active.title, "Open questions" in page) == ("Claims", False)


def test_a_script_that_keeps_only_the_csv_is_asked_too(application):
    assert "--answer" in cli("check", application, "--out", "verdicts.csv", status=1).stderr


@pytest.mark.parametrize(
    ("house", "typed"),
    [("2", "t1=close:2"), ("de oude", '"t1=close:de oude"'), ("$(a) `b`", "'t1=close:$(a) `b`'")],
)
def test_a_name_from_the_file_stays_text_in_a_shell(house, typed):
    assert (
        question_terminal.typed("t1", Choice(key=f"close:{house}", label=Text.of(""))) == f"--answer {typed}"
    )


def test_a_report_with_questions_verifies(application):
    cli("check", application, "--report", "report.pdf", status=1)
    assert as_json("verify", "report.pdf")["mismatches"] == []


def test_the_case_is_text_in_every_output(application):
    case = "=1+1 <b>Z/26</b>"
    terminal, page, book = outputs(application, "--assume-harmless", "--case", f" {case}\n", status=0)
    assert case in terminal and case in page.partition("Supported")[0]
    assert [cell.data_type for row in book["About"] for cell in row if cell.value == case] == ["s"]
    assert stalfactor.check(application, case=case).attrs["case"] == case
    assert "case" in cli("check", application, "--case", "x" * 301, status=2).stderr


def test_the_lines_of_two_files_keep_their_ids_and_can_be_told_apart():
    files = [text(f"{each}.csv", f"code;places;factor\nHD5.100;{each};2,0\n") for each in (100, 200)]
    terminal, page, book = outputs(*files, "--case", "Van den Berg, Z/26-1", status=1)
    assert all(f"1 ({name})" in shown for name in ("100.csv", "200.csv") for shown in (terminal, page))
    assert [row[-1] for row in book["Claims"].values] == ["Recomputed from file", "100.csv", "200.csv"]
    rows = as_json("check", *files, status=1)["rows"]
    assert [(row["id"], row["file"]) for row in rows] == [("1", "100.csv"), ("1", "200.csv")]
    assert re.search(r"were added up.* Totals .* What was added up .*200.csv.* Verdict by line", page)
    assert as_json("check", "verdicts.xlsx", status=1)["questions"] == []


@pytest.mark.parametrize("option", [("b.csv", "--situation", "2=permitted"), ("--permitted", "b.csv")])
def test_a_chosen_situation_stands_with_the_answers(option):
    for name, places in (("a.csv", 100), ("b.csv", 200)):
        text(name, f"code;places;factor\nHD5.100;{places};3,0\n")
    _, page, book = outputs("a.csv", *option, status=0)
    [(_, _, said)] = list(book["Answers"].values)[1:]
    assert "b.csv" in said and f"Answers that were given {said} Verdict by line" in page
    assert "rests on answers" in page.partition("Totals")[0]


def test_an_exemption_that_is_open_does_not_read_as_a_fact_in_dutch():
    facts = ("--built", "1998", "--added-places", "19", "--extended", "2020", "--variant", "not_grazing")
    said = cli(
        "check", "--code", "HA1.100", "--places", "120", "--claimed", "13", *facts, "--lang", "nl"
    ).stdout
    assert "zou niet gelden als" in " ".join(said.split())
