"""What the header of a Campbell logger says: when a value was taken, and how."""

import csv
import datetime as dt
import re
from pathlib import Path

import openpyxl
import pytest
from logs import RIGHT, ROOM, START, log
from pytest import approx
from support import ROOT, as_json, refusal, text

COLUMNS = {"NH3": ("mg/m^3", "Avg"), "NH3_inlet": ("mg/m^3", "Avg"), "Flow": ("m^3/h", "Avg")}


def toa5(columns=COLUMNS, minutes=60, more=""):
    """Two days, each line stamped at its end. The second day has twice the concentration."""
    units, made = (",".join(each) for each in zip(*columns.values(), strict=True))
    head = f'"TOA5","A","CR300"\nTIMESTAMP,{",".join(columns)}\nTS,{units}\n,{made}'
    step = dt.timedelta(minutes=minutes)
    return log(head, lambda time: f"{time + step},{10 * time.day},0,3000{more}", minutes, name="log.dat")


def days(*arguments):
    return {
        each["date"]: each["nh3_kg"] for each in as_json("measure", *arguments, *ROOM)["houses"][0]["daily"]
    }


BY_DAY = approx({"2025-05-01": RIGHT, "2025-05-02": 2 * RIGHT})


@pytest.mark.parametrize("minutes", [1, 60, 360, 1440])
def test_a_mean_belongs_to_the_interval_before_its_stamp(minutes):
    assert days(toa5(minutes=minutes)) == BY_DAY


def test_a_lone_daily_mean():
    lines = Path(toa5(minutes=1440)).read_text("utf-8").splitlines()
    assert days(text("one.dat", "\n".join(lines[:5]))) == approx({"2025-05-01": RIGHT})


def test_samples_keep_their_stamps_unless_their_line_has_a_mean():
    samples = {name: (unit, "Smp") for name, (unit, _) in COLUMNS.items()}
    assert list(days(toa5(samples | {"BattV": ("V", "Avg")}, 1440, ",12"))) == ["2025-05-02", "2025-05-03"]
    assert days(toa5(samples | {"NH3": COLUMNS["NH3"]}, 1440)) == BY_DAY


def test_a_mean_gets_the_flow_of_its_own_interval():
    gas = toa5({"NH3": COLUMNS["NH3"], "NH3_inlet": COLUMNS["NH3"], "Other": ("", "Smp")}, 360)
    fans = log("timestamp,ventilation_m3_h", lambda time: f"{time},{3000 // time.day}", 10, START, "fans.csv")
    assert list(days(gas, fans).values()) == approx([RIGHT, RIGHT])


@pytest.mark.parametrize("form", ["workbook", "title", "no first line", "American dates"])
def test_a_file_that_was_saved_again(form):
    lines = Path(toa5(minutes=1440)).read_text("utf-8").splitlines()
    if form == "workbook":
        book = openpyxl.Workbook()
        for row in csv.reader(lines):
            book.active.append(row)
        book.save(path := "log.xlsx")
    elif form == "American dates":
        path = text("log.csv", re.sub(r"2025-05-0(\d)", r"5/\1/2025", "\n".join(lines)))
    else:
        path = text("log.csv", "\n".join(["North", "", *lines] if form == "title" else lines[1:]))
    assert days(path) == BY_DAY


@pytest.mark.parametrize(
    ("old", "name", "made"),
    [
        ("NH3", "NH3", "Max"),
        ("NH3", "NH3_Max", "Max"),
        ("NH3", "nh3_mg_m3", "Std"),
        ("NH3_inlet", "NH3_inlet_Min", "Min"),
        ("Flow", "Flow_Tot", "Tot"),
        ("Flow", "ventilation_m3_h_Tot", "Tot"),
    ],
)
def test_only_means_and_samples_are_levels(old, name, made):
    columns = dict((name, (own[0], made)) if key == old else (key, own) for key, own in COLUMNS.items())
    for options in ((), ("--map", f"nh3_mg_m3={name}")):
        assert f"'{name}' ({made}) cannot be used" in refusal("measure", toa5(columns), *ROOM, *options)


def test_an_extreme_beside_the_mean_is_passed_over():
    path = toa5(COLUMNS | {"NH3(2)": ("mg/m^3", "Max"), "Flow(2)": ("m^3/h", "Tot")}, more=",99,180000")
    assert days(path) == BY_DAY
    assert not any("(2)" in each for each in as_json("measure", path, *ROOM)["warnings"])


def test_downloads_in_one_file_must_keep_their_processing():
    first = Path(toa5()).read_text("utf-8")
    path = text("both.dat", first + first.replace(",Avg,Avg,Avg", ",Max,Avg,Avg"))
    assert "a further header" in refusal("measure", path, *ROOM)


def test_the_example_of_release_1_1_0_moves_by_half_an_hour():
    stored = ROOT / "tests" / "stored" / "release-1.1.0" / "inputs"
    found = as_json(
        "measure", stored / "logger_gas.dat", stored / "logger_fans.csv", *ROOM[:2], "--places", 96
    )
    assert (found["factor"], found["houses"][0]["days"]) == (approx(2.469, rel=0.005), 3)
