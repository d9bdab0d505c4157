"""Several fans, sampling points and files for one room, and sensors that stop measuring."""

import datetime as dt
import math
import random

import pytest
from logs import HEAD, PPB, RIGHT, ROOM, START, log, measured
from pytest import approx
from support import as_json, refusal, text, toml

LATER = START + dt.timedelta(seconds=7)
FLOW = "timestamp,Debiet (m3/h)"


def gas():
    return log("timestamp,nh3_mg_m3,nh3_inlet_mg_m3", "{},10,0", name="gas.csv")


def fans():
    return log(FLOW, "{},3000", name="fans.csv")


def moving(time):
    return round(10 + random.Random(str(time)).uniform(-0.2, 0.2), 3)


@pytest.mark.parametrize("seconds", [0, 2])
@pytest.mark.parametrize("flows", [(1500, 1500), (1800, 1200), (3000, 0)])
def test_the_fans_of_a_column_are_added_up(flows, seconds):
    def lines(time):
        return f"{time},1,{flows[0]}\n{time + dt.timedelta(seconds=seconds)},2,{flows[1]}"

    assert measured(gas(), log("timestamp,Ventilator,Debiet (m3/h)", lines)) == (approx(RIGHT), "")


@pytest.mark.parametrize("odd", ["2025-05-0", "2025-05-01 05:00,,1500"])
def test_a_broken_line_does_not_hide_the_fans(odd):
    path = log(f"timestamp,fan,Debiet (m3/h)\n{odd}", "{0},1,1500\n{0},2,1500")
    emission, warnings = measured(gas(), path)
    assert emission == approx(RIGHT)
    assert "line 2: Left out as unreadable" in warnings


def test_the_speed_of_a_fan_is_no_name():
    path = log(f"{HEAD},fan", lambda time: f"{time},3000,10,0,{random.Random(str(time)).randint(1, 3)}")
    assert measured(path) == (approx(RIGHT), "")


@pytest.mark.parametrize(("flows", "start"), [((1500, 1500), START), ((1800, 1200), LATER)])
def test_files_of_fans_are_added_up_only_once_they_are_named(flows, start):
    files = [log(FLOW, f"{{}},{flows[0]}", name="a.csv"), log(FLOW, f"{{}},{flows[1]}", 60, start, "b.csv")]
    assert "give each its fan" in refusal("measure", gas(), *files, *ROOM)
    room = {"house": "A", "category": "fattening_pigs", "places": 100}
    entries = [room | {"path": "gas.csv"}, *(room | {"path": name, "fan": name} for name in files)]
    found = as_json("measure", toml("campaign.toml", title="Fans", vacancy_pct=0, file=entries))
    assert found["systems"][0]["nh3_kg"] == approx(RIGHT)


def test_overlapping_downloads_count_once():
    later = log(FLOW, "{},3000", start=START + dt.timedelta(hours=5), name="later.csv")
    assert measured(gas(), fans(), later) == (approx(RIGHT), "")


@pytest.mark.parametrize("second", ["{0},1500", "{0:%Y-%m-%d %H:%M}:02,1000"])
def test_fans_without_a_name_get_a_warning(second):
    assert "several fans or sampling points" in measured(gas(), log(FLOW, "{0},1500\n" + second))[1]


def test_the_outside_air_is_not_averaged_with_the_room():
    outside = log("timestamp,nh3_mg_m3", "{},0.3", start=LATER)
    assert "If one is the inlet" in refusal("measure", gas(), fans(), outside, "--house", "A", *ROOM)


@pytest.mark.parametrize("turn", [1, 3, 6])
@pytest.mark.parametrize(("names", "option"), [(("stal", "buiten"), ()), ((1, 2), ("--inlet-point", 2))])
def test_an_analyser_with_sampling_points(names, option, turn):
    def line(time):
        outside = time.minute // 5 % (turn + 1) == turn
        return f"{time},{names[outside]},{0.5 if outside else 10.5}"

    path = log("timestamp,Channel,NH3 (mg/m3)", line, 5)
    assert measured(path, fans(), *option) == (approx(RIGHT), "")
    if option:
        assert "point 2 reads far lower" in refusal("measure", path, fans(), *ROOM)


def toa5(name, unit, value, hours):
    head = f'"TOA5","A","CR1000","1"\nTIMESTAMP,NH3,NH3_inlet,Flow\nTS,{unit},{unit},m^3/h\n,Avg,Avg,Avg\n'
    return text(
        name, head + "".join(f"{START + dt.timedelta(hours=at + 1)},{value},0,3000\n" for at in hours)
    )


def test_downloads_in_one_file_must_keep_their_units():
    first = toa5("a.dat", "mg/m^3", 10, range(36)).read_text()
    same, other = (toa5("b.dat", *each, range(36, 48)).read_text() for each in (("mg/m^3", 10), ("ppm", 14)))
    assert measured(text("same.dat", first + same)) == (approx(RIGHT), "")
    assert "line 42: a further header" in refusal("measure", text("other.dat", first + other), *ROOM)


def test_a_day_in_two_units_is_whole():
    files = toa5("a.dat", "ppb", PPB, range(12)), toa5("b.dat", "mg/m^3", 10, range(12, 24))
    assert measured(*files, "--house", "A") == (approx(RIGHT, rel=1e-4), "")


def test_a_step_that_changes_within_the_day():
    path = log(HEAD, lambda time: f"{time},3000,10,0" if not time.minute or 12 <= time.hour < 18 else "", 2)
    assert measured(path) == (approx(RIGHT), "")


@pytest.mark.parametrize(
    ("odd", "words"),
    [
        ("99.9,0,OK", "missing-value code"),
        ("55.5,0,OK", "55.5 recurs far above"),
        ("40,0,CAL", "'Status' says CAL"),
        ("0.1,0,zero gas", "'Status' says zero gas"),
    ],
)
def test_lines_that_are_no_samples_are_left_out(odd, words):
    path = log(f"{HEAD},Status", lambda t: f"{t},3000," + (odd if t.hour < 4 else f"{moving(t)},0,OK"), 10)
    emission, warnings = measured(path)
    assert emission == approx(RIGHT, rel=0.003)
    assert words in warnings


def test_an_unknown_status_is_told_only_if_it_matters():
    def path(value):
        return log(
            f"{HEAD},ALARM_STATUS", lambda t: f"{t},3000," + (f"{value},0,4" if t.hour < 3 else "10,0,0")
        )

    assert measured(path(10)) == (approx(RIGHT), "")
    assert "'ALARM_STATUS' is not as usual" in measured(path(20))[1]


def test_a_stuck_sensor_counts_as_missing():
    emission, warnings = measured(log(HEAD, lambda t: f"{t},3000,{moving(t) if t.day == 1 else 8.1},0"))
    assert emission == approx(RIGHT, rel=0.005)
    assert "24 line(s) from 2025-05-02 00:00: the value stands still" in warnings


@pytest.mark.parametrize(
    ("top", "digits", "warned"), [(10.5, 2, True), (99, 2, False), (99, 1, False), (99, 0, False)]
)
def test_a_ceiling_is_told_from_a_daily_swing(top, digits, warned):
    def line(time):
        value = 10 + 2 * math.sin((time.hour + time.minute / 60) / 24 * math.tau)
        return f"{time},3000,{min(top, round(value, digits))},0"

    warnings = measured(log(HEAD, line, 5))[1]
    assert "no higher than 10.5" in warnings if warned else not warnings


def test_a_value_below_detection_counts_as_half_the_limit():
    emission, warnings = measured(log(HEAD, "{},3000,10.25,<0.5"))
    assert emission == approx(RIGHT)
    assert "below the detection limit" in warnings


@pytest.mark.parametrize(
    ("flow", "unit", "factor"),
    [("m3/h", "mg/Nm3", 273.15 / 303.15), ("Nm3/h", "mg/Nm³", 1), ("Nm3/h", "mg/m3", 303.15 / 273.15)],
)
def test_normal_cubic_metres(flow, unit, factor):
    path = log(f"timestamp,Flow ({flow}),NH3 ({unit}),NH3 inlet ({unit}),temperature_c", "{},3000,10,0,30")
    assert measured(path) == (approx(RIGHT * factor), "")


def test_in_and_uit_are_the_inlet_and_the_exhaust():
    path = log("Tijd;NH3 in (mg/m3);NH3 uit (mg/m3);Debiet (m3/h)", "{};0,5;10,5;3000")
    assert measured(path) == (approx(RIGHT), "")


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("ventilation_m3_h", "Max. ventilatie (m3/h)"),
        ("ventilation_m3_h", "Ventilation (m3/h/LU)"),
        ("nh3_mg_m3", "NH3 (mg N/m3)"),
    ],
)
def test_a_header_that_says_more_is_not_called_a_misspelling(old, new):
    message = refusal("measure", log(HEAD.replace(old, new), "{},3000,10,0"), *ROOM)
    assert new in message
    assert "Did you mean" not in message


@pytest.mark.parametrize("gaps", [("      ", " ", "   ", "  "), ("", "  ", " ", " "), ("", " ", " ", " ")])
def test_right_aligned_columns_and_one_mapping_for_several_files(gaps):
    head = "{}DATE{}TIME{}NH3{}H2O".format(*gaps)
    path = log(head, f"{{:%Y-%m-%d %H:%M:%S}}.123 {PPB:.10E}  1.2", name="analyser.dat")
    files = path, fans(), log("timestamp,nh3_inlet_ppm", "{},0")
    assert measured(*files, "--map", "nh3_ppb=NH3") == (approx(RIGHT, rel=1e-4), "")
    assert "no column 'Q'" in refusal("measure", *files, "--map", "nh3_ppb=NH3", "--map", "animals=Q", *ROOM)


@pytest.mark.parametrize(
    ("form", "order", "warned"),
    [
        ("%d-%m-%y", "day-first", False),
        ("%d/%m/%Y", "day-first", False),
        ("%m/%d/%Y", "month-first", True),
        ("%y-%m-%d", "year-first", True),
    ],
)
def test_the_days_of_a_log_follow_each_other(form, order, warned):
    path = log(HEAD, f"{{:{form} %H:%M}},3000,10,0")
    days = as_json("measure", path, *ROOM)["houses"][0]["daily"]
    assert [day["date"] for day in days] == ["2025-05-01", "2025-05-02"]
    assert ("more than one order" in measured(path)[1]) == warned
    assert measured(path, "--dates", order) == (approx(RIGHT), "")


def test_a_twelve_hour_clock_needs_its_halves():
    assert "without AM or PM" in refusal("measure", log(HEAD, "{:%Y-%m-%d %I:%M},3000,10,0"), *ROOM)


def test_a_point_that_is_only_called_a_fan_is_one_of_the_house_of_its_file():
    path = log(
        "timestamp,valve,nh3_mg_m3,nh3_inlet_mg_m3,ventilation_m3_h", "{0},1,10,0,1800\n{0},2,10,0,1200"
    )
    found = [
        as_json("measure", path, *ROOM, "--house", "A", "--point", f"1={role}", "--point", f"2={role}")[
            "houses"
        ]
        for role in ("fan", "A:fan")
    ]
    assert found[0] == found[1]
    assert [(each["house"], each["nh3_kg"]) for each in found[0]] == [("A", approx(RIGHT))]
