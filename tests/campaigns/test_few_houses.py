"""Student's interval over few houses reaches below zero. The JSON keeps it, and nobody reads it."""

import re
from pathlib import Path

import docx
import openpyxl
from pytest import approx
from support import BY_STUDIES, as_json, cli, table, toml

NEGATIVE = re.compile(r"(?<![\w,.])[−-]\d+\.\d+(?: to | – | kg)")
TWO, FOUR = {"A": 12, "B": 6}, {"A": 20, "B": 2, "C": 1.5, "D": 2.5}


def campaign(name, houses, **more):
    days = [
        {"date": f"2025-{month:02}-10", "house": house.rstrip("*"), "day_in_round": (20, 90)[at % 2]}
        | {"treatment": "control" if "*" in house else "case", "ventilation_m3_h": 3000 + at + gas}
        | {"nh3_mg_m3": gas + at / 5, "nh3_inlet_mg_m3": 0.3, **more}
        for house, gas in houses.items()
        for at, month in enumerate((1, 3, 5, 7, 9, 11))
    ]
    file = {"path": str(table(f"{name}.csv", days)), "category": "fattening_pigs", "places": 100}
    return toml(f"{name}.toml", round_days=112, file=[file])


def words(name):
    return " ".join(
        re.sub(r"<style.*?</style>|<[^>]+>", "", Path(name).read_text("utf-8"), flags=re.S).split()
    )


def test_two_houses_bound_nothing_in_any_output():
    path = campaign("two", TWO)
    found = as_json("measure", path, "--report", "two.docx", "--lang", "en")
    half = 12.706 * (3.125 - 1.585) / 2  # Student's t for one degree of freedom
    assert (
        found["recommended_interval"]
        == found["systems"][0]["interval"]
        == approx([2.355 - half, 2.355 + half], abs=0.02)
    )
    shown = cli("measure", path, "--report", "two.html", "--lang", "en").stdout
    letter = docx.Document("two.docx")
    for text in (shown, words("two.html"), " ".join(each.text for each in letter.paragraphs)):
        assert "Two houses bound nothing" in text
        assert re.search(r"\b0 (to|–) 12", text)
        assert not NEGATIVE.search(text)


def test_a_reduction_is_not_printed_above_all():
    path = campaign("paired", {"A": 1, "A*": 12, "B": 6, "B*": 11})
    assert as_json("measure", path)["systems"][0]["reduction_interval"][1] > 100
    shown = cli("measure", path, "--report", "paired.html", "--lang", "en").stdout
    assert re.search(r"to 100\.0\n", shown)
    assert all("is cut off" in text for text in (shown, words("paired.html")))


def test_a_gas_below_its_inlet_is_printed_as_below_zero():
    path = campaign("two", TWO, n2o_ppm=0.30, n2o_inlet_ppm=0.33)
    assert as_json("measure", path)["houses"][0]["n2o_g"] < 0
    assert "< 0" in cli("measure", path, "--out", "two.xlsx").stdout
    cells = [
        each for row in openpyxl.load_workbook("two.xlsx")["Dagen"] for each in row if each.data_type == "n"
    ]
    assert {each.number_format for each in cells if (each.value or 0) < 0} == {'General;"< 0"'}


def test_an_edition_prints_no_negative_end_and_still_verifies():
    rows = [
        {"id": name, "campaign": str(campaign(name, houses)), "omgevingsregeling": code}
        for name, houses, code in (("two", TWO, "HD5.1"), ("four", FOUR, "HD5.2"))
    ]
    edition = toml(
        "mine.toml", title="Mine", parameters=BY_STUDIES, annex="omgevingsregeling-2026-05", row=rows
    )
    shown = cli("build", edition, "--out", "built", "--no-pdf", "--lang", "en").stdout
    assert not NEGATIVE.search(shown + words("built/report.html"))
    assert "Two houses bound nothing" in words("built/report.html")
    cells = (each for sheet in openpyxl.load_workbook("built/factors.xlsx") for row in sheet for each in row)
    assert {each.number_format for each in cells if isinstance(each.value, float) and each.value < 0} == {
        '0.000;"0"'
    }
    cli("verify", "built")
