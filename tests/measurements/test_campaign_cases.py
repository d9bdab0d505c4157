"""The files of tests/cases/campaigns, each a kind of fault, with their right results."""

import re
from pathlib import Path

import pytest
from pytest import approx
from support import CASES, as_json, cli, refusal, text

FILES = CASES / "campaigns"
ROOM = ("--category", "fattening_pigs", "--places", 100, "--vacancy", 0)
RIGHT = 3000 * 10 * 24 * 365 / 1e6 / 100  # 3000 m³/h with 10 mg/m³, for 100 places: 2.628 kg
MAPPED = ("--map", "ventilation_m3_h=Flow", "--map", "nh3_inlet_mg_m3=NH3_out")


def measured(name, *options):
    return as_json("measure", FILES / name, *options)


def level(found):
    return found["systems"][0]["nh3_kg"]


def left_out(found):
    return [(each["date"], each["what"]) for each in found["remarks"] if each["left_out"]]


def test_every_file_has_its_test():
    source = Path(__file__).read_text("utf-8")
    assert [path.name for path in FILES.iterdir() if f'"{path.name}"' not in source] == []


@pytest.mark.parametrize("name", ["clean.csv", "per-animal-in-brackets.csv", "minus-9999.csv"])
def test_copies_of_one_campaign(name):
    found = measured(name)
    assert (level(found), found["reduction_pct"]) == (approx(1.183, abs=5e-4), approx(55.8, abs=0.05))
    assert any("missing-value code" in each for each in found["warnings"]) == (name == "minus-9999.csv")


@pytest.mark.parametrize(
    ("name", "column", "slip"),
    [("ppb-as-ppm.csv", "'nh3_ppm'", "ppb for ppm"), ("too-many-animals.csv", "'animals'", "same room")],
)
def test_what_is_impossible_is_refused_with_its_column_and_slip(name, column, slip):
    message = refusal("measure", FILES / name)
    assert all(part in message for part in (name, column, slip))


def test_a_treatment_written_once_holds_for_its_group():
    found = measured("first-row-treatment.csv")
    assert level(found) == approx(1.27, abs=0.005)
    assert [each["days"] for each in found["houses"]] == [6] * 4
    assert "takes the label above it" in found["files"][0]["notes"][0]


@pytest.mark.parametrize(
    "name",
    [
        "log-minus-7999.dat",
        "log-units-line.dat",
        "log-date-and-time.csv",
        "log-spaces.dat",
        "log-missing-time.csv",
        "log-two-hourly.csv",
    ],
)
def test_logs_as_instruments_write_them(name):
    found = measured(name, *ROOM)
    assert (level(found), found["line_by_line_nh3_kg"]) == approx((RIGHT, RIGHT), rel=1e-5)
    assert found["houses"][0]["days"] == 2


def test_a_mapping_takes_the_line_of_units_and_may_not_contradict_it():
    command = ("measure", FILES / "log-units-line.dat", *ROOM, *MAPPED, "--map")
    found = as_json(*command, "nh3_mg_m3=NH3")
    assert level(found) == approx(RIGHT, rel=1e-5)
    assert (found["columns"]["used"]["ventilation_m3_h"], found["columns"]["ignored"]) == ("Flow", ["RECORD"])
    assert "Map it to nh3_mg_m3" in refusal(*command, "nh3_ppm=NH3")


def test_two_rooms_on_one_analyser():
    for points in ((), ("--point", "1=A", "--point", "2=B")):
        found = measured("log-two-rooms.csv", *points, *ROOM)
        assert [each["nh3_kg"] for each in found["houses"]] == approx([3.05, 1.72], abs=0.005)
        assert ("recommended" in found) == bool(points)
    message = refusal("measure", FILES / "log-two-rooms.csv", *ROOM[:2])
    assert all(part in message for part in ("--places", "3,083, nh3_mg_m3 11.5", "--point 1=A1 --point 2=A2"))


def test_daily_means_of_a_logger_meet_their_reference_days():
    logged = measured("log-daily.dat", FILES / "log-daily-reference.csv", "--house", "N", *ROOM)
    own = logged["houses"][0]["continuous"]
    assert [each["date"] for each in own["daily"]] == [f"2025-05-0{day}" for day in range(1, 9)]
    assert [own["calibration"]["nh3"][key] for key in ("intercept", "slope", "r2")] == approx(
        [0, 1, 1], abs=1e-9
    )


def test_maxima_and_totals_are_refused():
    assert "'NH3' (Max), 'Flow' (Tot)" in refusal("measure", FILES / "log-maxima.dat", *ROOM)


def test_reference_days_under_a_row_of_dashes():
    head, rest = (FILES / "clean.csv").read_text("utf-8").split("\n", 1)
    path = text("dashes.csv", "\n".join([head, re.sub("[^,]+", "-", head), rest]))
    assert level(as_json("measure", path)) == level(measured("clean.csv"))


def test_gas_and_fans_are_joined_by_time():
    found = measured("log-gas.csv", FILES / "log-fans.csv", "--house", "A", *ROOM)
    assert [(each["house"], each["days"], each["nh3_kg"]) for each in found["houses"]] == [
        ("A", 2, approx(RIGHT))
    ]
    assert "ventilation is missing" in refusal("measure", FILES / "log-gas.csv", *ROOM)


@pytest.mark.parametrize(
    ("name", "date", "why"),
    [("log-no-flow.csv", "2025-05-01", "no ventilation"), ("empty-room.csv", "2025-03-10", "no animals")],
)
def test_a_day_without_flow_or_animals_is_left_out(name, date, why):
    found = measured(name, *ROOM)
    assert level(found) == approx(RIGHT)
    assert [(day, what[: len(why)]) for day, what in left_out(found)] == [(date, why)]


def test_the_daily_means_stay_the_result_beside_the_lines():
    found = measured("log-day-night.csv", *ROOM)
    assert (level(found), found["line_by_line_nh3_kg"]) == (approx(2.96, abs=0.005), approx(RIGHT))
    assert any("line by line it gives 2.628" in each for each in found["warnings"])


def test_of_two_columns_that_disagree_the_one_used_is_named():
    found = measured("conflicting-columns.csv", *ROOM)
    assert level(found) == approx(RIGHT)
    assert found["columns"]["ignored"] == ["ventilation_m3_h_animal", "nh3_ppm"]
    used = re.findall(r"disagree; '(\w+)' is used", " ".join(found["warnings"]))
    assert used == ["ventilation_m3_h", "nh3_mg_m3"]


def test_two_houses_with_controls_give_a_reduction_and_no_level():
    found = measured("case-control.csv")
    assert found["reduction_pct"] == approx(29, abs=0.05)
    assert (found["recommended"], found["gives_level"]) == ("3.0", False)
    assert found["applied_to"] == {"code": "HD3.100", "factor": 4.2}


@pytest.mark.parametrize(
    ("name", "column", "slip"),
    [
        ("tan-feed-in-grams.csv", "feed_kg_d", "grams for kilograms"),
        ("tan-milk-percent.csv", "milk_protein_g_kg", "a percentage for g/kg"),
    ],
)
def test_impossible_tan_records(name, column, slip):
    message = refusal("tan", FILES / name)
    assert all(part in message for part in (name, "line 2", column, slip))


@pytest.mark.parametrize(
    ("command", "name", "slip"),
    [
        (["tan"], "tan-repeated.csv", "Is it a repeated line?"),
        (
            ["run", "--draws", 0],
            "area-of-the-room.toml",
            "Is it for the whole room",
        ),
        (["run", "--draws", 0], "scrubber-fraction.toml", "Is it a fraction for a percentage?"),
    ],
)
def test_what_is_unlikely_is_warned_of(command, name, slip):
    assert slip in cli(*command, FILES / name).stderr


@pytest.mark.parametrize(
    ("name", "options", "words"),
    [
        ("minus-9999.csv", (), "a missing-value code counts as missing"),
        ("first-row-treatment.csv", (), "takes the label above it"),
        ("empty-room.csv", ROOM, "the vacancy covers an empty room"),
        ("conflicting-columns.csv", ROOM, "disagree"),
        ("per-animal-in-brackets.csv", (), "Ventilatie m3/h (per dier)"),
    ],
)
def test_the_terminal_the_json_and_the_report_all_say_so(name, options, words):
    assert words in cli("measure", FILES / name, *options, "--report", "report.html", "--lang", "en").stdout
    assert words in str(measured(name, *options))
    assert words in Path("report.html").read_text("utf-8")
