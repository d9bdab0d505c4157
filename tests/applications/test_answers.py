"""Answering in the terminal, keeping the answers, and tables from scripts."""

import json
from pathlib import Path

import openpyxl
import pytest
from click.testing import CliRunner
from openpyxl.comments import Comment
from openpyxl.styles import Font
from sheet_cases import asked, assess, page, totals
from support import CASES, as_json, cli, refusal, text
from workbooks import write_xlsx

import stalfactor
from stalfactor.cli import main
from stalfactor.permits.field_labels import FACTS, FIELDS

SHEET = """Stal;Code;Aantal;Factor;Opmerking
1;HD5.100;100;3;naast de mestzak
2;HD5.100;200;3;wordt verhuurd
Alles onder voorbehoud
"""


def subjects(found):
    return {one["text"]: one for each in found["questions"] for one in each["subjects"]}


def test_a_question_quotes_its_cell_and_offers_answers():
    found = as_json("check", text("a.csv", SHEET), status=1)
    (question,) = found["questions"]
    assert (question["code"], question["place"]) == ("unused_text", "line 2, column E")
    assert "'Opmerking: wordt verhuurd'" in question["text"]
    assert [each["key"] for each in question["answers"]] == ["harmless", "ask"]
    assert (found["total_kg"], found["complete"], found["doubts"]) == (900, False, [question["text"]])


def test_assume_harmless_is_said_and_settles_only_unused_text():
    found = as_json("check", text("a.csv", SHEET), "--assume-harmless", "--save-reading", "r.json")
    assert found["complete"] and found["assume_harmless"]
    assert [each["assumed"] for each in found["answers_given"]] == [True] * 3
    assert any("--assume-harmless" in each for each in found["remarks"])
    assert len(as_json("check", "a.csv", "--reading", "r.json")["answers_given"]) == 3
    struck = CASES / "applications" / "sheets" / "struck-rows.xlsx"
    assert not as_json("check", struck, "--assume-harmless", status=1)["complete"]


def test_a_saved_reading_serves_the_next_version():
    rented = subjects(as_json("check", text("a.csv", SHEET), status=1))["Opmerking: wordt verhuurd"]["id"]
    answers = ("--answer", f"{rented}=leave_out", "--answer", "unused_text=harmless")
    assert as_json("check", "a.csv", *answers, "--save-reading", "r.json")["total_kg"] == 300
    later = text("b.csv", "Versie 2\n" + SHEET.replace("2;HD5", "3;HD5.100;50;3;komt later\n2;HD5"))
    found = as_json("check", later, "--reading", "r.json", "--save-reading", "r.json", status=1)
    assert (list(subjects(found)), found["total_kg"]) == (["Opmerking: komt later"], 450)
    changed = text("c.csv", SHEET.replace("200", "250"))
    found = as_json("check", changed, "--reading", "r.json", status=1)
    assert list(subjects(found)) == ["Opmerking: wordt verhuurd"]
    assert any("1. 'Opmerking: wordt verhuurd'" in each for each in found["remarks"])


def test_a_reading_is_corrected_in_its_file():
    cli("check", text("a.csv", SHEET), "--save-reading", "r.json", status=1)
    saved = json.loads(Path("r.json").read_text("utf-8"))
    corrections = {
        "Opmerking": "ignore",
        "Alles onder voorbehoud": "handled",
        "1 | HD5.100 | 100 | 3 | naast de mestzak": "permitted",
    }
    for each in saved["subjects"]:
        if each["kind"] != "situation" and (each["question"] or "Alles" not in each["text"]):
            each["answer"] = corrections.get(each["text"], "")
    text("r.json", json.dumps(saved))
    cli("check", "a.csv", "--reading", "r.json", "--save-reading", "r.json")
    found = stalfactor.check("a.csv", reading="r.json").attrs
    assert (found["difference"], found["questions"]) == ({"total_kg": 300, "complete": True}, [])
    # The correction lapses with its row, so what it handled is open again.
    found = stalfactor.check(text("b.csv", SHEET.replace(";100;", ";150;")), reading="r.json").attrs
    assert list(subjects(found)) == ["Alles onder voorbehoud"]


def test_what_the_applicant_must_clarify_stays_open():
    found = as_json("check", text("a.csv", SHEET), "--answer", "unused_text=ask", status=1)
    assert (found["questions"], found["complete"], len(found["doubts"])) == ([], False, 3)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("--answer", "t1234=harmless"), "nothing is called 't1234'"),
        (("--answer", "unused_text=misschien"), "Use one of: harmless"),
        (("--answer", "unused_text"), "has no answer"),
        (("--answer", "unused_text=places:9"), "fits only one"),
        (("--answer", "unused_text=add:6 HL1.100"), "fits only one"),
        (("--reading", "a.csv"), "no saved reading"),
        (("--reading", "later.json"), "no saved reading"),
        (("--save-reading", "a.csv"), "one of the inputs"),
    ],
)
def test_a_wrong_answer_is_refused(arguments, words):
    text("later.json", '{"kind": "reading", "format": 2, "subjects": []}')
    assert words in refusal("check", text("a.csv", SHEET), *arguments)


def test_a_line_is_read_without_what_is_struck_out():
    path = CASES / "applications" / "partly-struck.xlsx"
    assert [each[0] for each in asked(path)["struck_out"]] == ["7", "8"]
    assessment = assess(path, {"7": "unstruck", "8": "unstruck"})
    assert [line.verdict for line in assessment.lines[-2:]] == ["not_supported"] * 2
    assert totals(assessment) == {"requested": 8 * 3000}


def test_cells_are_pasted_on_standard_input():
    pasted = "Stal\tCode\tAantal\tFactor\r\n1\tHD5.100\t1.200\t3,0\r\n"
    done = CliRunner().invoke(main, ["check", "-", "--json"], input=pasted)
    assert (done.exit_code, json.loads(done.stdout)["total_kg"]) == (0, 3600)


@pytest.mark.parametrize(
    ("words", "status"), [("naast de mestzak", 0), ("17", 0), ("vervalt", 1), ("met LW4.1", 1)]
)
def test_a_table_from_a_script_gets_no_question_on_its_other_columns(words, status):
    content = (
        f"Export uit het zaaksysteem\nhousing_code,places,claimed_factor,notitie\nHD5.100,100,3,{words}\n"
    )
    found = as_json("check", text("a.csv", content), status=status)
    assert (found["questions"], found["columns"]["ignored"]) == ([], ["notitie"])
    assert any("'notitie'" in each for each in found["remarks"])


@pytest.mark.parametrize(
    ("header", "first", "second"),
    [("Aantal extra dieren", 500, 0), ("status", "open", "closed"), ("year", 2015, 2026)],
)
def test_a_column_that_made_a_script_fail_still_does(header, first, second):
    content = (
        f"house,housing_code,places,claimed_factor,{header}\n1,HD5.100,9,3,{first}\n1,HD5.100,8,3,{second}"
    )
    found = as_json("check", text("a.csv", content), status=1)
    assert (found["questions"], found["total_kg"], len(found["doubts"])) == ([], 51, 1)
    assert as_json("check", "a.csv", "--map", f"{header}=")["complete"]


EXTENSION = (
    "Vergund|Stal;Code;Aantal;Factor|1;HD5.100;100;3|Beoogd|2;HD5.100;50;3|{}De rest blijft zoals het is"
)


@pytest.mark.parametrize(
    ("answer", "words"), [("add:paarden", "Write it as 6 HL1.100"), ("add:veel HL1.100", "not a number")]
)
def test_an_added_line_that_cannot_be_read(answer, words):
    message = refusal(
        "check", text("a.csv", EXTENSION.format("").replace("|", "\n")), "--answer", f"unused_text={answer}"
    )
    assert "a.csv: line 6" in message and words in message


@pytest.mark.parametrize(("answer", "status"), [("keep", 0), ("add:100 HD5.100 stal 1", 1)])
def test_what_was_added_does_not_count_twice_once_the_applicant_adds_it(answer, status):
    first = text("a.csv", EXTENSION.format("").replace("|", "\n"))
    found = as_json(
        "check", first, "--answer", f"unused_text={answer}", "--save-reading", "r.json", status=status
    )
    assert (found["total_kg"], found["complete"]) == (450, True)
    assert (found["rows"][-1]["house"], "The officer answered" in " ".join(found["rows"][-1]["reasons"])) == (
        "1",
        True,
    )
    assert as_json("check", first, "--reading", "r.json", status=status)["total_kg"] == 450
    later = text("b.csv", EXTENSION.format("1;HD5.100;100;3|").replace("|", "\n"))
    found = as_json("check", later, "--reading", "r.json", status=1)
    assert (found["total_kg"], len(found["questions"])) == (450, 1)


def test_a_wrong_total_is_settled_by_leaving_its_row_out():
    cli(
        "check",
        text("a.csv", "Code;Aantal;Factor\nHD5.100;100;3\nTotaal;90;"),
        "--save-reading",
        "r.json",
        status=1,
    )
    (row,) = (
        each
        for each in json.loads(Path("r.json").read_text("utf-8"))["subjects"]
        if each["text"] == "Totaal | 90"
    )
    assert as_json("check", "a.csv", "--answer", f"{row['id']}=leave_out")["complete"]


def test_every_fact_of_a_line_has_an_option_for_a_single_claim():
    options = {each.name for each in main.commands["check"].params}
    assert {*FIELDS, *FACTS} - options == {"id", "farm", "house", "situation", "claimed_kg"}


@pytest.mark.parametrize(
    ("looks", "left"),
    [
        ("A2 struck", {"permitted": 30, "requested": 660}),
        ("A2 comment", {"permitted": 30, "requested": 660}),
        ("C2 struck", {"permitted": 330, "requested": 60}),
        ("A2 C2 struck", {"permitted": 30, "requested": 60}),
        ("hidden", {"permitted": 30, "requested": 60}),
    ],
)
def test_side_by_side_an_answer_is_about_the_situation_of_its_cell(looks, left):
    book = openpyxl.load_workbook(
        write_xlsx(page("Aantal vergund;Code;Aantal beoogd;Factor|100;HD5.100;200;3|10;HD5.100;20;3"))
    )
    *cells, look = looks.split()
    book.active.row_dimensions[2].hidden = look == "hidden"
    for cell in cells:
        book.active[cell].font = Font(strike=look == "struck")
        book.active[cell].comment = Comment("100 nooit gebouwd", "adviseur") if look == "comment" else None
    book.save("sides.xlsx")
    assert totals(assess(Path("sides.xlsx"), {"100": "leave_out"})) == left


def test_an_answer_about_many_lines_lapses_when_one_of_them_changes():
    lines = "".join(f"{house};HD5.100;100;3;verhuurd\n" for house in range(2, 42))
    sheet = f"Stal;Code;Aantal;Factor;Opmerking\n1;HD5.100;100;3;\n{lines}"
    cli("check", text("a.csv", sheet), "--answer", "unused_text=leave_out", "--save-reading", "r.json")
    later = text("b.csv", sheet.replace("41;HD5.100;100", "41;HD5.100;900"))
    assert as_json("check", later, "--reading", "r.json", status=1)["questions"]
