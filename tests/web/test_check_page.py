"""What the check page keeps of an officer's work, without a browser."""

import io
import json
import re
from dataclasses import replace
from pathlib import Path

import openpyxl
import pypdf
import pytest
from serving import form_of
from shown_pages import part, shown
from support import CASES, as_json, cli, text

from stalfactor.jobs.check_job import check_job
from stalfactor.jobs.job_setup import Options
from stalfactor.jobs.removed_lines import without_lines
from stalfactor.web import json_routes
from stalfactor.web.exchange import Upload, Visit
from stalfactor.web.pages import assessment_view, check_page, claim_page, sheet_view

HEAD = "housing_code;places;claimed_factor"
SHEETS = CASES / "applications" / "sheets"
NOTED = "Stal;Code;Dieren;Factor\n1;HD5.100;1000;3,0\n2;HD5.100;{};3,0\n\nStal 1 gaat <b>dicht</b>\n"
AERIUS = CASES / "applications" / "two-alternatives.zip"


def after(page, changes, *files, lang="en"):
    """The next page, when the form of one is sent with some changes."""
    return shown(check_page.page, form_of(page) | changes, *files, lang=lang)


def first(*files, lang="en"):
    return shown(check_page.page, {}, *files, lang=lang)


def renewed(page, *files):
    """When the first of the files is a new version."""
    return after(page, {"replaces": form_of(page)["marks"].split()[0]}, *files)


def line(page, index):
    return re.search(rf'<li id="line-{index}".*?id="removal-{index}".*?</li>', page, re.DOTALL)[0]


def field(page, index, key):
    return re.search(r'name="(line\.[^"]*\.)removed"', line(page, index))[1] + key


def listed(page):
    return [int(index) for index in re.findall(r'<li id="line-(\d+)"', page)]


def options(page, place):
    """The radio buttons among the questions or in the sheet, as (name, value)."""
    return re.findall(rf'type="radio"[^>]* name="({place}\.[^"]*)" value="([^"]*)"', page)


def said(page, place, key):
    return {name: value for name, value in options(page, place) if value == key}


def clicked(page, words, *files):
    """After a click on what the sheet shows as these words."""
    spot = re.search(rf'name="open" value="([^"]*)"[^>]*>(?:<span[^>]*>Row </span>)?{words}', page)[1]
    return after(page, {"open": spot}, *files)


def requested(page):
    return re.search(r"Requested ([\d,.]+\*?)", part(page, "totals"))[1]


def download(page, kind, *files):
    uploads = tuple(Upload("file", path.name, path.read_bytes()) for path in files)
    return check_page.page(Visit("en", form_of(page) | {"download": kind}, uploads)).body


@pytest.fixture
def own():
    return Path(text("own.csv", f"{HEAD}\nHD5.100;1000;3,0\nHD5.100;500;3,0\n"))


def test_a_fact_stays_with_its_line_whatever_file_comes_or_goes(own):
    other = Path(text("other.csv", f"{HEAD}\nHD5.100;700;3,0\nHD5.100;500;3,0\n"))
    page = after(page := first(own), {field(page, 1, "built"): "2012"}, own)
    assert re.search(r"1\.6 \(exceeded\).*column A, Bal art\. .*4\.820", line(page, 1), re.DOTALL)
    both = after(page, {}, other, own)
    assert ["exceeded" in line(both, index) for index in range(4)] == [False, False, False, True]
    alone = after(both, {}, other)
    assert "exceeded" not in alone
    assert "exceeded" in line(after(after(alone, {}), {}, own), 1)


def test_a_fact_outlasts_a_reading_that_fails(own):
    page = after(page := first(own), {field(page, 0, "built"): "2012"}, own)
    broken = after(page, {}, own, Path(text("letter.xlsx", "Dear officer")))
    assert (part(broken, "totals"), "letter.xlsx" in part(broken, "problem")) == (None, True)
    assert "exceeded" in line(after(broken, {}, own), 0)


def test_the_choice_of_a_situation_outlasts_a_file_that_is_added_and_goes_with_its_own(own):
    page = first(AERIUS)
    name = [name for name in form_of(page) if name.startswith(form_of(page)["files"])][-1]
    page = after(after(page, {name: "apart"}, AERIUS), {}, AERIUS, own)
    assert "The officer chose" in part(page, "notes")
    assert "4,500.0" in part(after(page, {}, own), "totals")


def test_answered_lines_stay_in_place_and_the_next_page_skips_none(monkeypatch):
    monkeypatch.setattr(assessment_view, "LINES_ON_A_PAGE", 2)
    file = Path(text("own.csv", HEAD + "".join(f"\nHD5.100;{100 + each};3,0" for each in range(6))))
    page = after(first(file), {"only": "asks"}, file)
    page = after(page, {field(page, 0, "built"): "2012", field(page, 1, "removed"): "1"}, file)
    assert listed(page) == [0, 1]
    page = after(page, {"page": "2"}, file)
    assert listed(page) == [2, 3]
    assert listed(after(page, {"page": "1"}, file)) == [0, 1]
    assert listed(after(page, {"show": "above"}, file)) == [0]
    assert listed(after(page, {"show": "all"}, file)) == [0, 1]


def test_a_removed_line_counts_nowhere_and_is_named_in_the_assessment():
    file = Path(text("own.csv", f"{HEAD}\nHD5.100;1000;2,0\nHD5.100;500;3,0\nTotal;1500;\n"))
    page = after(page := first(file), {field(page, 0, "removed"): "1"}, file)
    assert part(page, "conclusion") == "The lines that are left are supported"
    assert ("1,500.0" in part(page, "totals"), "notice good" in page) == (True, False)
    book = openpyxl.load_workbook(io.BytesIO(download(page, "workbook", file)))
    words = " ".join(str(cell) for sheet in book for row in sheet.values for cell in row)
    assert re.search(r"officer removed line .* of own\.csv \(requested, HD5\.100, 1,?000 places\)", words)
    assert part(after(page, {field(page, 1, "removed"): "1"}, file), "conclusion") == "No line was checked"
    assert "4,500.0" in part(after(page, {field(page, 0, "removed"): ""}, file), "totals")


def test_the_total_of_an_aerius_source_is_no_claim_for_the_lines_that_are_left_of_it():
    job = check_job([AERIUS], Options())
    line = job.claims[0]
    assert line.group_kg
    job = job.changed(claims=[line, line, replace(line, group="another")])
    left = without_lines(job, {0: AERIUS.name})
    assert [each.group_kg for each in left.claims] == [None, line.group_kg]


def test_a_file_with_only_a_permitted_situation_gets_no_green_headline():
    page = first(Path(text("own.csv", f"{HEAD};situation\nHD5.100;1000;3,0;permitted\n")))
    assert (part(page, "conclusion")[:20], "notice good" in page) == ("Nothing is requested", False)


def test_a_number_keeps_its_meaning_and_its_doubt_in_the_other_language():
    typed = {"housing_code": "HD5.100", "places": "1.000", "claimed_factor": "1,125", "claimed_kg": "9.450"}
    page = shown(claim_page.page, typed | {"typed_in": "nl"})
    assert [form_of(page)[key] for key in typed] == ["HD5.100", "1.000", "1.125", "9,450"]
    assert "two ways" in part(page, "f-claimed_kg-error")
    assert "aria-invalid" not in shown(claim_page.page, {"housing_code": "HD5", "typed_in": "nl"})


@pytest.mark.parametrize(
    "name", ["house-closes.xlsx", "broilers-two-tables.docx", "waarvan-rows.pdf", "voor-na.txt"]
)
def test_the_page_asks_what_the_command_asks_and_gives_every_cell_a_role(name):
    page, job = first(SHEETS / name), check_job([SHEETS / name], Options())
    asked = {each.id for question in job.readings[0].questions for each in question.subjects}
    assert {name.rpartition(".")[2] for name, _ in options(page, "asked")} == asked
    assert ("incomplete" in part(page, "totals")) == bool(asked)
    cells = re.findall(r'<td(?: colspan="\d+")?(?: class="cell (\w+)[^>]*)?>(.*?)</td>', page, re.DOTALL)
    assert {role for role, words in cells if words.strip() and ": It is of" not in words} <= set(
        sheet_view.ROLES
    )


def test_situations_side_by_side_are_named_by_their_headers_and_each_column_once():
    page = first(SHEETS / "pigs-side-by-side.xlsx")
    assert re.findall(r'class="from".*?<q>(.*?)</q>', page) == ["Vergunde situatie", "Aangevraagde situatie"]
    assert re.findall(r">(\w+)</button><small>Animal places \((\w+)\)", page) == [
        ("Aantal", "permitted"),
        ("Aantal", "requested"),
    ]


def test_a_question_is_settled_stays_in_its_place_and_can_be_opened_again():
    file = Path(text("own.csv", NOTED.format(500)))
    page = first(file)
    assert (requested(page), "<b>dicht" in page, 'td class="cell questioned' in page) == (
        "4,500.0*",
        False,
        True,
    )
    page = after(page, said(page, "asked", "close:1"), file)
    assert (requested(page), options(page, "asked")) == ("1,500.0", options(first(file), "asked"))
    page = after(page, said(page, "asked", "harmless"), file)
    assert requested(after(page, {}, file)) == "4,500.0"
    undo = re.search(r'name="say" value="([^"]*=-)"', page)[1]
    assert requested(after(after(page, {"say": undo}, file), {}, file)) == "4,500.0*"


def test_many_subjects_are_shown_in_batches_or_answered_at_once(monkeypatch):
    monkeypatch.setattr(sheet_view, "_SUBJECTS", 2)
    file = Path(text("own.csv", NOTED.format(500) + "Zwaluwen nestelen boven\nKoffie staat klaar\n"))
    page = first(file)
    assert len(said(page, "asked", "harmless")) == 2
    assert len(said(after(page, said(page, "asked", "harmless"), file), "asked", "harmless")) == 1
    at_once = re.search(r'name="say" value="([^"]*=harmless)"', page)[1]
    assert requested(after(page, {"say": at_once}, file)) == "4,500.0"


def test_a_column_a_row_and_a_situation_are_corrected_and_a_fact_outlasts_that():
    file = Path(text("own.csv", "Code;Dieren;Reserve;Factor\nHD5.100;100;10;3,0\nHD5.100;200;20;3,0\n"))
    page = after(page := first(file), {field(page, 1, "built"): "2012"}, file)
    for header, key in (("Dieren", "ignore"), ("Reserve", "places")):
        page = clicked(page, header, file)
        page = after(page, said(page, "cell", key) or {re.search(r'"(list\.cell\..*?)"', page)[1]: key}, file)
    assert requested(page) == "90.0"
    page = after(page := clicked(page, "2", file), said(page, "cell", "leave_out"), file)
    assert (requested(page), "exceeded" in line(page, 0)) == ("60.0", True)
    page = after(page := clicked(page, "From here", file), said(page, "cell", "permitted"), file)
    assert (part(page, "totals")[:14], "exceeded" in line(page, 0)) == ("Permitted 60.0", True)


def test_an_answer_that_cannot_be_used_is_refused_and_leaves_the_sheet():
    file = Path(text("own.csv", NOTED.format(500)))
    page = clicked(first(file), "3", file)
    places = next(name for name in form_of(page) if name.endswith(".places"))
    wrong = after(page, {places: "many"}, file)
    assert ("many" in part(wrong, "refused"), requested(wrong)) == (True, "4,500.0*")
    assert requested(after(wrong, {places: "100"}, file)) == "3,300.0*"


def test_answers_pass_to_a_new_version_or_by_a_saved_reading_and_to_no_other_file():
    old, new = (Path(text(f"{places}.csv", NOTED.format(places))) for places in (500, 600))
    page = after(page := first(old), said(page, "asked", "close:1"), old)
    assert requested(after(page, {}, new)) == "4,800.0*"
    assert requested(after(after(page, {"replaces": form_of(page)["marks"]}, new), {}, new)) == "1,800.0"
    (saved := Path("saved.json")).write_bytes(download(page, "reading", old))
    page = first(new, saved)
    assert requested(page) == "1,800.0"
    assert as_json("check", new, "--reading", saved)["total_kg"] == 1800
    undo = re.search(r'name="say" value="([^"]*=-)"', page)[1]
    assert requested(after(after(page, {"say": undo}, new, saved), {}, new, saved)) == "4,800.0*"
    other = Path(text("other.csv", NOTED.format(600).replace("dicht", "open")))
    page = first(other, saved)
    assert (requested(page), bool(part(page, "lapsed"))) == ("4,800.0*", True)
    forget = re.search(r'id="forget" name="say" value="([^"]*)"', page)[1]
    assert part(after(page, {"say": forget}, other, saved), "lapsed") is None


def test_text_that_was_handled_by_removing_a_line_is_asked_again_in_the_next_version():
    old, new = (Path(text(f"{places}.csv", NOTED.format(places))) for places in (500, 600))
    page = after(page := first(old), said(page, "asked", "handled") | {field(page, 0, "removed"): "1"}, old)
    assert requested(page) == "1,500.0"
    (saved := Path("saved.json")).write_bytes(download(page, "reading", old))
    assert (requested(renewed(page, new)), requested(first(new, saved))) == ("1,800.0*", "4,800.0*")


def test_entries_pass_to_the_unchanged_rows_of_a_new_version_and_lapse_with_a_word(own):
    rows = ["1;HD5.100;100;3,0", "2;HD5.100;200;3,0", "3;HD5.100;300;3,0", "4;HD5.100;400;3,0"]
    old = Path(text("first.csv", "\n".join([f"house;{HEAD}", *rows])))
    rows = ["9;HD5.100;10;3,0", rows[1], rows[0], "3;HD5.100;333;3,0", "4;HD5.100;444;3,0"]
    new = Path(text("second.csv", "\n".join([f"house;{HEAD}", *rows])))
    page = first(old, own)
    built = {field(page, index, "built"): "2012" for index in (0, 2, 5)}
    page = after(page, built | {field(page, index, "removed"): "1" for index in (1, 3)}, old, own)
    page = renewed(page, new, own)
    for each in (page, after(page, {}, new, own)):
        assert [index for index in range(7) if "exceeded" in line(each, index)] == [2, 6]
        assert requested(each) == f"{(10 + 100 + 333 + 444 + 1500) * 3:,.1f}"
        assert "have changed: 2." in part(each, "not-passed")
    assert part(after(after(page, {"forget": "1"}, new, own), {}, new, own), "not-passed") is None


@pytest.mark.parametrize("caption", ["Vergunde situatie", "Beoogde situatie"])
def test_an_entry_does_not_follow_its_row_to_another_situation(caption):
    table = f"{HEAD}\nHD5.100;100;3,0\nHD5.100;{{}};3,0\n"
    old = Path(text("old.csv", "Vergunde situatie\n" + table.format(200)))
    page = after(page := first(old), {field(page, 0, "removed"): "1"}, old)
    page = renewed(page, Path(text("new.csv", f"{caption}\n" + table.format(300))))
    is_same = caption.startswith("Vergund")
    assert ('class="removed"' in line(page, 0), part(page, "not-passed") is None) == (is_same, is_same)


def test_an_entry_passes_to_a_new_version_of_an_aerius_file():
    page = after(page := first(AERIUS), {field(page, 0, "removed"): "1"}, AERIUS)
    (new := Path("new.zip")).write_bytes(AERIUS.read_bytes())
    assert part(renewed(page, new), "totals") == part(page, "totals") != part(first(new), "totals")


def test_the_report_starts_with_the_case_and_all_that_the_officer_did_to_the_totals(own):
    other = Path(text("other.csv", NOTED.format(500)))
    page = first(own, other)
    done = {field(page, 0, "removed"): "1", field(page, 1, "built"): "2012", field(page, 3, "built"): "2012"}
    page = after(page, done | said(page, "asked", "close:1") | {"case": "Z-1 <b>Berg"}, own, other)
    Path("report.pdf").write_bytes(download(page, "report", own, other))
    pages = [" ".join(each.extract_text().split()) for each in pypdf.PdfReader("report.pdf").pages]
    headline, _, given = pages[0].partition("Answers that were given")
    assert all(each in headline for each in ("Z-1 <b>Berg", "took lines out", "were added up"))
    assert all(each in given for each in ("removed line 1 of own.csv", "left these lines out", "added up as"))
    assert "these lines: 2 (own.csv), 2 (other.csv)." in given
    assert " ".join(pages).count("removed line") == 1
    assert as_json("verify", "report.pdf")["mismatches"] == []


def test_an_unused_column_is_named_at_its_header_and_the_menu_has_groups():
    file = Path(text("own.csv", "Stal;Deel;Code;Dieren;Factor\n11;A;HD5.100;100;3,0\n12;B;HD5.100;200;3,0\n"))
    page = clicked(first(file), "Deel", file)
    general, *groups = re.search(r'name="list\.cell.*?</select>', page, re.DOTALL)[0].split("<optgroup")
    assert (len(groups), 'value="house"' in general, 'value="requested.' in general) == (2, True, False)
    page = after(page, {re.search(r'"(list\.cell\..*?)"', page)[1]: "house"}, file)
    assert re.findall(r">(\w+)</button><small>", page) == ["Stal", "Deel", "Code", "Dieren", "Factor"]


@pytest.mark.parametrize(("answer", "words"), [("harmless", "open"), ("add:5 HD5.100", "dicht")])
def test_an_answer_that_changed_nothing_or_still_fits_has_not_lapsed(answer, words):
    old = text("old.csv", NOTED.format(500))
    status = int(answer != "harmless")
    cli("check", old, "--answer", f"unused_text={answer}", "--save-reading", "saved.json", status=status)
    new = Path(text("new.csv", NOTED.format(500).replace("dicht", words)))
    assert part(first(new, Path("saved.json")), "lapsed") is None


def test_fields_that_name_a_column_by_its_header_still_count_and_for_their_own_file_alone():
    files = [
        Path(text(name, "code;dieren;factor;luchtwasser\nHD5.100;100;0,15;LW2.5\n"))
        for name in ("a.csv", "b.csv")
    ]
    chosen = {form_of(first(files[0]))["marks"] + ".column.luchtwasser": "-"}
    pages = [after(shown(check_page.page, chosen, file), {}, file) for file in files]
    assert [requested(page) for page in pages] == ["300.0", "15.0"]


def test_the_fields_of_release_1_1_0_name_columns_situations_and_lines():
    """The marks are those that its form had for this file and these choices."""
    rows = "code;aantal;getal;situatie\nHD5.100;100;3,0;rood\nHD5.100;200;3,0;blauw\n"
    file = Path("old.csv")
    file.write_bytes(rows.encode())
    chosen = {"column.getal": "claimed_factor", "words.rood": "requested", "words.blauw": "permitted"}
    fields = {f"783ee9af60f0.{key}": value for key, value in chosen.items()}
    page = shown(check_page.page, fields | {"answer.6036214c21d3.1.built": "2012"}, file)
    for each in (page, after(page, {}, file)):
        assert (requested(each), "Permitted 600.0" in part(each, "totals")) == ("300.0", True)
        assert ["exceeded" in line(each, index) for index in range(2)] == [False, True]
        assert 'class="tag supported"' in line(each, 0)


@pytest.mark.parametrize(("content", "has_headers"), [("", False), (" ;\n\n", False), ("a;b\n1;2\n", True)])
def test_only_a_file_with_headers_asks_for_a_click_on_one(content, has_headers):
    problem = part(first(Path(text("own.csv", content))), "problem")
    assert ("Click the header" in problem, "is empty" in problem) == (has_headers, not has_headers)


def test_the_api_takes_a_reading_an_answer_and_assume_harmless():
    old = Path(text("own.csv", NOTED.format(500)))
    page = after(page := first(old), said(page, "asked", "close:1"), old)
    reading = Upload("reading", "saved.json", download(page, "reading", old))

    def answer(fields, *more):
        visit = Visit("en", fields, (Upload("file", old.name, old.read_bytes()), *more))
        return json.loads(json_routes.answer("check", visit).body)

    found = [answer({}), answer({}, reading), answer({"answer": "unused_text=harmless"})]
    assert [(each["total_kg"], each["complete"]) for each in found] == [
        (4500, False),
        (1500, True),
        (4500, True),
    ]
    assert answer({"assume_harmless": "true"}) == as_json("check", old.name, "--assume-harmless")
    assert answer({"case": "Z-1"}) == as_json("check", old.name, "--case", "Z-1", status=1)
    assert "true, false" in answer({"assume_harmless": "perhaps"})["error"]
