"""What the check page keeps of an officer's work, without a browser."""

import io
import re
from pathlib import Path

import openpyxl
import pytest
from serving import form_of
from shown_pages import part, shown
from support import CASES, text

from stalfactor.web.exchange import Upload, Visit
from stalfactor.web.pages import assessment_view, check_page, claim_page

HEAD = "housing_code;places;claimed_factor"
AERIUS = CASES / "applications" / "two-alternatives.zip"


def after(page, changes, *files, lang="en"):
    """The next page, when the form of one is sent with some changes."""
    return shown(check_page.page, form_of(page) | changes, *files, lang=lang)


def first(*files, lang="en"):
    return shown(check_page.page, {}, *files, lang=lang)


def line(page, index):
    return re.search(rf'<li id="line-{index}".*?id="removal-{index}".*?</li>', page, re.DOTALL)[0]


def field(page, index, key):
    return re.search(r'name="(line\.[^"]*\.)removed"', line(page, index))[1] + key


def listed(page):
    return [int(index) for index in re.findall(r'<li id="line-(\d+)"', page)]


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


def test_a_file_with_only_a_permitted_situation_gets_no_green_headline():
    page = first(Path(text("own.csv", f"{HEAD};situation\nHD5.100;1000;3,0;permitted\n")))
    assert (part(page, "conclusion")[:20], "notice good" in page) == ("Nothing is requested", False)


def test_a_number_keeps_its_meaning_and_its_doubt_in_the_other_language():
    typed = {"housing_code": "HD5.100", "places": "1.000", "claimed_factor": "1,125", "claimed_kg": "9.450"}
    page = shown(claim_page.page, typed | {"typed_in": "nl"})
    assert [form_of(page)[key] for key in typed] == ["HD5.100", "1.000", "1.125", "9,450"]
    assert "two ways" in part(page, "f-claimed_kg-error")
    assert "aria-invalid" not in shown(claim_page.page, {"housing_code": "HD5", "typed_in": "nl"})
