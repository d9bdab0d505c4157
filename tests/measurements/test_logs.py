"""Logs as instruments write them. Each holds 3000 m³/h with 10 mg/m³, for 100 places."""

import datetime as dt

import openpyxl
import pytest
from logs import HEAD, PPB, RIGHT, ROOM, START, VALUES, epoch, log, measured, with_one
from pytest import approx
from support import as_json, refusal

from stalfactor import limits

SHAPES = {
    "epoch seconds": (HEAD, lambda time: f"{epoch(time)},3000,10,0"),
    "epoch milliseconds": (f"EPOCH_TIME,{VALUES}", lambda time: f"{epoch(time)}000,3000,10,0"),
    "epoch with an exponent": (HEAD, lambda time: f"{epoch(time):.9E},3000,10,0"),
    "serial days": (HEAD, lambda time: f"{epoch(time) / 86400 + 25569:.6f},3000,10,0"),
    "twelve hours": (f"date,time,{VALUES}", "{:%Y-%m-%d,%I:%M:%S %p},3000,10,0"),
    "no separators": (f"date,time,{VALUES}", "{:%Y%m%d,%H%M},3000,10,0"),
    "a column for each part": (
        f"year,month,day,hour,{VALUES}",
        "{0.year},{0.month},{0.day},{0.hour},3000,10,0",
    ),
    "a time zone": (HEAD, "{:%Y-%m-%dT%H:%M:%S}+02:00,3000,10,0"),
    "single spaces": (f"date time {VALUES}".replace(",", " "), "{} 3000 10 0"),
    "ppb and m³/s": ("Time,Airflow [m³/s],NH3 (ppb),NH3 inlet (ppb)", f"{{}},0.833333,{PPB},0"),
    "a line of units": ("timestamp,flow,NH3,NH3_inlet\n,m3/s,ug/m3,ug/m3", "{},0.833333,10000,0"),
    "dashes for units": (f"{HEAD}\n-,-,–,-", "{},3000,10,0"),
    "a dash for one unit": ("timestamp,flow,NH3,nh3_inlet_mg_m3\n-,m3/h,mg/m3,-", "{},3000,10,0"),
    "an underlined header": (
        "timestamp,flow,NH3,NH3_inlet\n[-],m3/h,mg/m3,mg/m3\n-----,----,===,----",
        "{},3000,10,0",
    ),
    "Dutch": (
        "Datum;Tijd;Debiet (m3/uur);NH3 stal (µg/m³);NH3 buiten (µg/m³)",
        "{:%d-%m-%Y;%H:%M};3000,0;10000,0;0",
    ),
    "a gas analyser": (
        "Monitor: 1412i\nTask: barn\n"
        "Date\tTime\tA: Ammonia [mg/m3]\tnh3_inlet_ppm\tQ (m3/h)\tW: Water Vapour [Tdew]",
        "{:%d.%m.%Y\t%H:%M:%S}\t10\t0\t3000\t12",
    ),
    "CAS numbers": (
        "time_utc;Flow (m3 h-1);Ammonia (NH3, 7664-41-7) [mg NH3/m3];NH3_amb (ppb)",
        "{};3000;10;0",
    ),
    "the extremes of a flow": (f"{HEAD},flow_max_m3_h", "{},3000,10,0,3200"),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_shapes(shape):
    assert measured(log(*SHAPES[shape])) == (approx(RIGHT, rel=1e-4), "")


@pytest.mark.parametrize("minutes", [0.5, 1, 8, 45, 180, 480, 720])
def test_any_regular_step(minutes):
    assert measured(log(HEAD, "{},3000,10,0", minutes)) == (approx(RIGHT), "")


@pytest.mark.parametrize("line", ["\0\0\0\0{},3000,10,0", "{0},30{0},3000,10,0", "{},30#0,10,0", "2025-05-0"])
def test_an_unreadable_line_is_left_out_and_named(line):
    emission, warnings = measured(with_one(line))
    assert emission == approx(RIGHT)
    assert "line 7: Left out as unreadable" in warnings


def test_many_unreadable_lines_are_refused():
    path = log(HEAD, lambda time: f"{time},{'3000' if time.hour % 4 else '30#0'},10,0")
    assert "line 2, ventilation_m3_h" in refusal("measure", path, *ROOM)


@pytest.mark.parametrize(
    "code", ["-7999", "7999", "-2147483648", "NAN", "INF", "-3.4028235E+38", "8888", "99.99"]
)
@pytest.mark.parametrize("line", ["{{}},{},10,0", "{{}},3000,{},0", "{{}},3000,10,{}"])
def test_missing_value_codes(code, line):
    emission, warnings = measured(with_one(line.format(code)))
    assert emission == approx(RIGHT)
    assert "line 7: a missing-value code" in warnings


def test_a_lone_peak_is_kept_with_a_warning():
    emission, warnings = measured(with_one("{},3000,58,0"))
    assert emission == approx(RIGHT * 1.1)
    assert "from 2025-05-01 05:00: lone peaks raise the mean of the column by 10%" in warnings


def test_only_times_with_both_flow_and_concentration_count():
    path = log(
        HEAD, lambda time: f"{time},,30,0" if time < START + dt.timedelta(hours=4) else f"{time},3000,10,0"
    )
    assert measured(path)[0] == approx(RIGHT)


@pytest.mark.parametrize(("gas_minutes", "fan_minutes"), [(5, 60), (60, 1), (16, 10), (60, 1440)])
def test_gas_and_fans_on_their_own_clocks(gas_minutes, fan_minutes):
    start = START + dt.timedelta(seconds=191)
    gas = log("timestamp,nh3_mg_m3,nh3_inlet_mg_m3", "{},10,0", gas_minutes, start, "gas.csv")
    fans = log("timestamp,ventilation_m3_h", "{},3000", fan_minutes, name="fans.csv")
    assert measured(gas, fans) == (approx(RIGHT), "")


def test_a_log_that_is_too_long_is_refused_before_it_is_parsed(monkeypatch):
    monkeypatch.setattr(limits, "TABLE_ROWS", 400)
    path = log(
        f"{HEAD}\n{START},3000,10,0\ndate,nh3_ppm,house,places", "{},3000,10,0", 5
    )  # line 3 would be refused
    assert "more than the limit of 400 rows" in refusal("measure", path, *ROOM)


def test_a_second_fan_is_not_passed_over():
    path = log(f"{HEAD},fan_2_m3_h", "{},1500,10,0,1500")
    assert "'fan_2_m3_h' also holds a flow" in measured(path)[1]


@pytest.mark.parametrize(
    ("head", "words"),
    [
        ("timestamp,ventilation_m3_h,NH3-N (mg/m3),nh3_inlet_mg_m3", "the mass of the nitrogen"),
        ("timestamp,ventilation_m3_h (%),nh3_mg_m3,nh3_inlet_mg_m3", "cannot be converted"),
        ("timestamp,ventilation_m3_h,nh3_mg_m3,NH3 in", "Columns not used: NH3 in."),
    ],
)
def test_what_cannot_be_understood_is_refused(head, words):
    assert words in refusal("measure", log(head, "{},3000,10,0"), *ROOM)


def test_a_gas_that_is_not_understood_is_named():
    assert "'CH4 sensor B' is not understood" in measured(log(f"{HEAD},CH4 sensor B", "{},3000,10,0,80"))[1]


def test_three_gases_in_a_workbook():
    book = openpyxl.Workbook()
    gases = [f"{gas} {where}" for gas in ("NH₃", "CH₄", "N₂O") for where in ("stal", "buiten")]
    book.active.append(["Datum", "Tijd", "Debiet", *gases])
    book.active.append([None, None, "m³/s", *["mg/m³"] * 4, *["µg/m³"] * 2])
    for time in (START + dt.timedelta(hours=hour) for hour in range(48)):
        book.active.append([time.date(), time.time(), 3000 / 3600, 10, 0, 51, 1, 900, 600])
    book.save("log.xlsx")
    system = as_json("measure", "log.xlsx", *ROOM)["systems"][0]
    assert [system[key] for key in ("nh3_kg", "ch4_kg", "n2o_g")] == approx([RIGHT, 5 * RIGHT, 30 * RIGHT])


def test_uncorrected_sensors_are_named_once():
    head, line = f"{HEAD},ch4_ppm,ch4_inlet_ppm", "{},3000,10,0,80,2"
    found = as_json("measure", log(head, line, name="a.csv"), log(head, line, name="b.csv"), *ROOM)
    assert [each[:45] for each in found["warnings"] if "sensor" in each] == [
        "a, b: the sensors for NH₃, CH₄ are not corrected"[:45]
    ]
