"""Emissions from reference days and from continuous data."""

import datetime as dt

import pytest
from pytest import approx
from support import EXAMPLES, TABLES, as_json, refusal, table, text

ROOM = ("--category", "fattening_pigs", "--places", 100)
# 1000 m³/h with 10 mg/m³ more than the inlet air, for 100 places at 97% occupancy.
USUAL = 1000 * 10 * 24 * 365 / 1e6 / 100 * 0.97


def day(date="2025-01-10", **values):
    return {
        "house": "A",
        "date": date,
        "ventilation_m3_h": 1000,
        "nh3_mg_m3": 11,
        "nh3_inlet_mg_m3": 1,
    } | values


def measured(rows, *options):
    return as_json("measure", table("days.csv", rows), *ROOM, *options)


def remarks(found):
    return " ".join(f"{each['date']} {each['what']}" for each in found["remarks"])


def log(date, lines=288, **values):
    start = dt.datetime.fromisoformat(date)
    return [day(start + dt.timedelta(minutes=5 * line), **values) for line in range(lines)]


@pytest.mark.parametrize(
    ("house", "days", "nh3_kg", "published"),
    [("BG1", 12, 0.396, 0.40), ("DZ1", 10, 3.31, 3.4), ("VV1", 11, 2.218, 2.24)],
)
def test_the_houses_of_mosquera_2022(house, days, nh3_kg, published):
    found = as_json("measure", TABLES / "campaigns" / f"{house}.csv")
    assert (found["houses"][0]["days"], found["houses"][0]["nh3_kg"]) == (days, approx(nh3_kg, rel=0.002))
    assert found["houses"][0]["nh3_kg"] == approx(published, rel=0.03)
    assert not found["protocol"]["met"]


def test_units_and_ventilation_per_animal():
    per_ppm = 17.031 / 24.055  # a mole of air takes 24.055 L at 20 °C
    in_ppm = {"house": "B", "date": "2025-01-10", "animals": 80, "ventilation_m3_h_animal": 12.5}
    houses = measured([day(), in_ppm | {"nh3_ppm": 11 / per_ppm, "nh3_inlet_ppm": 1 / per_ppm}])["houses"]
    assert [house["nh3_kg"] for house in houses] == approx([USUAL, USUAL], rel=1e-4)


def test_a_system_is_the_mean_of_its_houses_with_students_interval():
    rows = [day(), day("2025-02-10"), day("2025-03-10", house="a "), day(house="B", nh3_mg_m3=31)]
    system = measured(rows)["systems"][0]
    assert (system["nh3_kg"], system["sd_within_houses"], system["sd_between_houses"]) == approx(
        (2 * USUAL, 0, 2**0.5 * USUAL)
    )
    assert system["interval"][1] == approx((2 + 12.706) * USUAL, rel=1e-4)


def test_irregular_days_follow_their_rules_and_are_listed():
    rows = [
        day(),
        day("2025-02-10", nh3_inlet_mg_m3="n.g."),
        day("2025-03-10", nh3_inlet_mg_m3=3, nh3_mg_m3=2),
    ]
    rows += [
        day("2025-04-10", ventilation_m3_h="---"),
        day("2025-05-10"),
        day("2025-05-10", nh3_mg_m3=21),
        day("2025-06-10"),
    ]
    found = measured(rows, "--exclude", "2025-06-01:2025-06-30")
    assert [each["nh3_kg"] / USUAL for each in found["houses"][0]["daily"]] == approx([1, 0.9, -0.1, 1.5])
    for words in (
        "02-10 NH₃ inlet value filled",
        "03-10 less NH₃",
        "04-10 no ventilation",
        "05-10 the date is repeated",
        "06-10 excluded",
    ):
        assert words in remarks(found)


def test_a_day_without_its_temperature_is_listed():
    in_ppm = {"nh3_mg_m3": "", "nh3_ppm": 15}
    found = measured([day(temperature_c=25, **in_ppm), day("2025-02-10", **in_ppm)])
    assert remarks(found) == "2025-02-10 no temperature; ppm is converted at 20 °C"


def test_a_sensor_is_corrected_by_the_reference_days():
    levels = {"2025-01-10": 6, "2025-01-11": 11, "2025-01-12": 21, "2025-01-13": 26}
    table("reference.csv", [day(date, nh3_mg_m3=level) for date, level in list(levels.items())[:3]])
    table("log.csv", [row for date, level in levels.items() for row in log(date, nh3_mg_m3=(level - 1) / 2)])
    house = as_json("measure", "reference.csv", "log.csv", *ROOM, "--report", "report.html")["houses"][0]
    line = house["continuous"]["calibration"]["nh3"]
    assert (line["intercept"], line["slope"]) == approx((1, 2))
    assert (house["nh3_kg"], house["continuous"]["nh3_kg"]) == approx((USUAL * 35 / 30, USUAL * 1.5))
    assert house["continuous"]["difference_pct"] == approx(100 * (45 / 35 - 1))


def test_logs_without_a_house_are_joined_only_under_one_name():
    lines = [row | {"house": ""} for row in log("2025-01-10")]
    halves = table("a.csv", lines[:144]), table("b.csv", lines[144:])
    apart = as_json("measure", *halves, *ROOM, "--min-coverage", 50)
    assert [each["house"] for each in apart["houses"]] == ["a", "b"]
    assert [each["days"] for each in as_json("measure", *halves, *ROOM, "--house", "A")["houses"]] == [1]


def test_an_incomplete_day_is_left_out():
    rows = log("2025-01-10") + log("2025-01-11", 200, nh3_mg_m3=99)
    found = measured(rows)
    assert (found["houses"][0]["days"], found["houses"][0]["nh3_kg"]) == (1, approx(USUAL))
    assert "2025-01-11 NH₃ covers less than 80%" in remarks(found)
    assert measured(rows, "--min-coverage", 50)["houses"][0]["days"] == 2


def test_clock_changes_and_repeated_timestamps():
    spring, autumn, plain = log("2025-03-30"), log("2025-10-26"), log("2025-11-01")
    rows = (
        spring[:24]
        + spring[36:]
        + autumn[:36]
        + autumn[24:]
        + plain
        + plain[:5]
        + log("2025-11-01", 1, nh3_mg_m3=587)
    )
    found = measured(rows, "--min-coverage", 100)
    assert [each["nh3_kg"] / USUAL for each in found["houses"][0]["daily"]] == approx([1, 1, 1.1])
    for words in ("23 hours", "25 hours", "count once", "are averaged"):
        assert words in remarks(found)


def test_a_toa5_file_with_a_column_mapping():
    head = [
        '"TOA5","Barn","CR1000","1","Std","CPU:a.CR1","1","Table"',
        '"TIMESTAMP","RECORD","Flow_Avg","NH3(1)","NH3(2)"',
    ]
    head += ['"TS","RN","m3/h","mg/m3","mg/m3"', '"","","Avg","Avg","Avg"']
    lines = [
        f'"{row["date"]}",{number},1000,{11 if number else chr(34) + "NAN" + chr(34)},1'
        for number, row in enumerate(log("2025-01-10"))
    ]
    path = text("barn.dat", "\r\n".join(head + lines))
    mapping = (
        "--map",
        "ventilation_m3_h=Flow_Avg",
        "--map",
        "nh3_mg_m3=NH3(1)",
        "--map",
        "nh3_inlet_mg_m3=NH3(2)",
    )
    found = as_json("measure", path, *ROOM, *mapping)
    assert found["houses"][0]["nh3_kg"] == approx(USUAL)
    assert "missing-value code" in remarks(found)
    assert "--map" in refusal("measure", path, *ROOM)


def test_case_and_control_give_a_reduction():
    levels = {("A", "case"): 5, ("A", "control"): 11, ("B", "case"): 11, ("B", "control"): 21}
    system = measured(
        [day(house=house, treatment=room, nh3_mg_m3=level) for (house, room), level in levels.items()]
    )["systems"][0]
    assert system["reduction_pct"] == approx(55)
    assert system["reduction_interval"] == approx([55 - 12.706 * 5, 55 + 12.706 * 5], rel=1e-3)


def test_the_protocol_says_what_is_missing():
    assert as_json("measure", EXAMPLES / "campaign.toml")["protocol"] == {"met": True, "reasons": []}
    reasons = " ".join(
        as_json("measure", EXAMPLES / "campaign.toml", "--exclude", "2025-03-01:2025-04-30:North")[
            "protocol"
        ]["reasons"]
    )
    assert "none in months 3–4" in reasons
    assert "South" not in reasons


def test_nothing_is_assumed_about_an_unknown_room():
    assert "--places" in refusal("measure", table("days.csv", [day()]), "--category", "vleesvarkens")
    assert "--vacancy" in refusal("measure", "days.csv", "--category", "goats", "--places", 100)
