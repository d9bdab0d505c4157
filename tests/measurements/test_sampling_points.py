"""Several rooms on one analyser. Room 1 has 3000 m³/h with 10 mg/m³, and room 2 emits a third of that."""

import datetime as dt
import math
import random
import re
import shlex
from pathlib import Path

import pytest
from logs import RIGHT, ROOM, START, log
from pytest import approx
from support import as_json, cli, refusal, table, toml

import stalfactor

HEAD = "timestamp,valve,ventilation_m3_h,nh3_mg_m3"
LINES = {"1": "3000,10.5", "2": "2000,5.5", "inlet": ",0.5"}
APART = ("--point", "1=A", "--point", "2=B")
BOTH = approx([RIGHT, RIGHT / 3])
FILE = {"path": "log.csv", "category": "fattening_pigs", "places": 100}


def analyser(order=("1", "2", "inlet"), minutes=20, visit=1, lines=LINES, head=HEAD):
    def line(time):
        point = order[(time - START) // dt.timedelta(minutes=minutes * visit) % len(order)]
        return f"{time},{point},{lines[point]}"

    return log(head, line, minutes)


def emissions(found):
    return [each["nh3_kg"] for each in found["houses"]]


def rooms(*arguments):
    return emissions(as_json("measure", *arguments, *ROOM))


def codes(found):
    return {each["code"] for each in found["messages"]}


def campaign(*files):
    return as_json("measure", toml("campaign.toml", vacancy_pct=0, file=list(files)))


@pytest.mark.parametrize(
    ("order", "minutes", "visit"),
    [
        (("1", "2", "inlet"), 20, 1),
        (("1", "2", "inlet"), 2, 15),
        (("1", "2", "inlet"), 10, 2),
        (("1", "inlet", "2", "inlet"), 60, 1),
        (("1", "2", "1", "inlet", "inlet", "zero"), 5, 3),
    ],
)
def test_any_round_of_the_analyser_covers_the_day(order, minutes, visit):
    found = as_json("measure", analyser(order, minutes, visit, LINES | {"zero": ",0"}), *APART, *ROOM)
    assert emissions(found) == BOTH
    assert [each["days"] for each in found["houses"]] == [2, 2]


def test_a_room_that_the_analyser_left_for_half_the_day_has_no_whole_day():
    path = analyser(("1", "inlet") * 12 + ("2", "inlet") * 12, 10, 3)
    assert "covers less than 80%" in refusal("measure", path, *APART, *ROOM)


def test_points_side_by_side_and_on_reference_days():
    side_by_side = log(HEAD, "\n".join(f"{{0}},{point},{line}" for point, line in LINES.items()))
    days = [
        {"date": f"2025-0{month}-01", "meetpunt": point, "ventilation_m3_h": flow, "nh3_mg_m3": gas}
        for month in (1, 3, 5)
        for point, flow, gas in (("1", 3000, 10.5), ("2", 2000, 5.5), ("buiten", "", 0.5))
    ]
    for path in (side_by_side, table("days.csv", days)):
        assert rooms(path) == rooms(path, *APART) == BOTH


@pytest.mark.parametrize("header", ["valve", "Kamer", "MPVPosition"])
def test_points_with_their_own_flows_are_asked_and_give_no_factor(header):
    path = analyser(head=HEAD.replace("valve", header))
    found = as_json("measure", path, *ROOM)
    assert emissions(found) == BOTH
    assert (found["systems"], found.get("recommended"), found["protocol"]["met"]) == ([], None, False)
    assert "sampling_points_unassigned" in codes(found)


def test_an_open_question_is_in_the_report_and_stops_an_edition():
    shown = cli("measure", analyser(), *ROOM, "--report", "a.html", "--out", "a.xlsx", "--lang", "en").stdout
    assert "No factor" in shown
    assert "--point 1=A:case --point 2=A:control" in Path("a.html").read_text("utf-8")
    assert (
        "--point 1=A1"
        in refusal(
            "measure", "log.csv", *ROOM, "--save-trial", "t.toml", "--case", "sloped_walls"
        ).rpartition("Error")[2]
    )
    toml("campaign.toml", file=[FILE])
    edition = toml("edition.toml", title="Mine", row=[{"id": "mine", "campaign": "campaign.toml"}])
    assert "--point 1=A1" in refusal("build", edition, "--out", "built")


def test_every_option_that_the_question_names_settles_it():
    path = analyser(
        lines={"hok 1": "3000,10.5", "2": "2000,5.5", "inlet": ",0.5"}, order=("hok 1", "2", "inlet")
    )
    [question] = as_json("measure", path, *ROOM)["questions"]
    ways = [shlex.split(each) for each in re.findall(r"--point .*?(?=[;.] )", question)]
    found = [as_json("measure", path, *way, *ROOM) for way in ways]
    assert all(each["recommended"] and not each["questions"] for each in found)
    fans, one = RIGHT * 5000 / 3000 * 0.75, RIGHT * 2500 / 3000 * 0.75
    assert list(map(emissions, found)) == [BOTH, BOTH, approx([fans], rel=0.01), approx([one], rel=0.01)]
    assert "flows_of_points_averaged" in codes(found[3]) - codes(found[2])


def test_case_and_control_by_option_by_file_and_by_their_labels():
    by_option = as_json("measure", analyser(), "--point", "1=controle", "--point", "2=case", *ROOM)
    by_file = campaign(FILE | {"points": {"1": {"house": "A", "treatment": "control"}, "2": "A"}})
    lines = dict(zip(("control", "case", "inlet"), LINES.values(), strict=True))
    by_label = as_json("measure", analyser(tuple(lines), lines=lines), *ROOM)
    assert [each["reduction_pct"] for each in (by_option, by_file, by_label)] == approx([200 / 3] * 3)


def test_points_in_python():
    points = {1: "A:control", 2: {"house": "A"}}
    frame = stalfactor.measure(
        analyser(), category="fattening_pigs", places=100, vacancy_pct=0, points=points
    )
    assert (list(frame["nh3_kg"]), list(frame["treatment"])) == (BOTH, ["control", "case"])


def test_a_room_has_its_own_places_or_is_left_out():
    assert rooms(analyser(), "--point", "1=A:50", "--point", "2=B") == approx([2 * RIGHT, RIGHT / 3])
    assert rooms(analyser(visit=3, minutes=5), "--point", "1=", "--point", "2=B") == approx([RIGHT / 3])


@pytest.mark.parametrize(
    "options",
    [
        (*APART, "--point", "3=inlet"),
        (*APART, "--inlet-point", "3.0"),
        ("--point", "3=buiten"),
        ("--map", "house=valve", "--inlet-point", 3),
        ("--map", "point=valve", "--inlet-point", 3),
    ],
)
def test_an_inlet_that_has_only_a_number(options):
    path = analyser(("1", "2", "3"), lines=LINES | {"3": "0,0.5"})
    assert "If it is the inlet, add --point 3=inlet" in refusal("measure", path, *ROOM)
    assert rooms(path, *options) == BOTH


def test_the_column_of_houses_may_name_the_inlet():
    assert rooms(analyser(), "--map", "house=valve") == BOTH


def test_flows_in_a_file_of_their_own():
    gas = analyser(
        lines={"1": 10.5, "2": 5.5, "inlet": 0.5}, head="timestamp,valve,nh3_mg_m3", minutes=5, visit=4
    )
    fans = log("timestamp,afdeling,ventilation_m3_h", "{0},1,3000\n{0},2,2000", name="fans.csv")
    assert rooms(gas, fans, *APART) == BOTH
    assert "--point 1=A1 --point 2=A2" in refusal("measure", gas, fans, *ROOM)
    one = log("timestamp,ventilation_m3_h", "{},3000", name="one.csv")
    assert "For one room, add --point 1=A --point 2=A." in cli("measure", gas, one, *ROOM).stderr
    assert rooms(gas, one, "--point", "1=A", "--point", "2=A") == approx([0.75 * RIGHT])


def test_flows_in_a_column_for_each_room():
    lines = {point: f"3000,2000,{gas}" for point, gas in (("1", 10.5), ("2", 5.5), ("inlet", 0.5))}
    analyser(lines=lines, head="timestamp,valve,Flow 1 (m3/h),Flow 2 (m3/h),nh3_mg_m3")
    files = [
        FILE | {"points": {own: own, other: ""}, "columns": {"ventilation_m3_h": f"Flow {own} (m3/h)"}}
        for own, other in ("12", "21")
    ]
    assert emissions(campaign(*files)) == BOTH


def test_each_house_keeps_its_own_inlet():
    def line(time):
        inlet = time.minute == 30
        return f"{time},A,{'inlet' if inlet else 1},3000,{0.5 + 10 * (not inlet)}\n" + (
            f"{time},B,{'inlet' if inlet else 1},3000,{2 + 10 * (not inlet)}"
        )

    found = as_json("measure", log(HEAD.replace("valve", "house,valve"), line, 30), *ROOM)
    assert emissions(found) == approx([RIGHT, RIGHT])
    assert "houses_share_location" not in codes(found)


@pytest.mark.parametrize(("noise", "at_inlet"), [(0, True), (0.03, False), (0.3, True)])
def test_points_whose_flows_are_alike_are_asked_too(noise, at_inlet):
    def line(time):
        point = ("1", "2", "inlet")[time.minute // 20]
        flow = 3000 + 900 * math.sin((time.hour + time.minute / 60) / 24 * math.tau)
        flow *= 1 + random.Random(str(time)).uniform(-noise, noise)
        shown = round(flow) if at_inlet or point != "inlet" else ""
        return f"{time},{point},{shown},{LINES[point].split(',')[1]}"

    found = as_json("measure", path := log(HEAD, line, 20), *ROOM)
    assert emissions(found) == approx([RIGHT, RIGHT / 2], rel=0.05)
    assert found["questions"] and not found.get("recommended")
    one = as_json("measure", path, "--point", "1=A", "--point", "2=A", *ROOM)
    assert emissions(one) == approx([0.75 * RIGHT], rel=0.03)
    assert "flows_of_points_averaged" not in codes(one)


@pytest.mark.parametrize(("swing", "count"), [(100, 1), (0, 2)])
def test_only_one_changing_reading_for_all_points_makes_them_one_room(swing, count):
    def line(time):
        flow = 3000 + swing * (-1) ** time.hour
        return "\n".join(f"{time},{point},{flow},{own.split(',')[1]}" for point, own in LINES.items())

    found = as_json("measure", log(HEAD, line), *ROOM)
    assert len(found["houses"]) == count
    assert ("sampling_points_averaged" in codes(found)) == bool(found.get("recommended")) == (count == 1)


def test_four_rooms_on_one_analyser_are_not_four_houses():
    lines = {str(at): f"{3000 + 100 * at},10.5" for at in range(4)} | {"inlet": ",0.5"}
    points = [f"--point={at}=room {at}" for at in range(4)]
    found = as_json("measure", analyser(tuple(lines), 12, lines=lines), *points, *ROOM)
    assert (len(found["houses"]), found["gives_level"]) == (4, False)
    assert "has 1, of which 0" in found["protocol"]["reasons"][0]
    assert "houses_share_location" in codes(found)


@pytest.mark.parametrize(
    ("points", "words"),
    [
        (["1=A"], "the room of point 2 is not said"),
        (["1=A", "2=B", "7=C"], "no sampling point '7'. Use one of: 1, 2, inlet"),
        (["1=A:contrl", "2=A"], "'A:contrl' is not understood"),
        (["1=A", "1=B"], "once for each point"),
        (["1"], "LABEL=ROOM"),
        (["1=", "2="], "no line is of a room"),
        (["1=A:case", "2=B:control"], "the control room has no case room"),
    ],
)
def test_what_is_said_amiss_is_refused(points, words):
    assert words in refusal("measure", analyser(), *(f"--point={each}" for each in points), *ROOM)


def test_points_without_their_column_are_refused():
    path = log("timestamp,ventilation_m3_h,nh3_mg_m3,nh3_inlet_mg_m3", "{},3000,10,0")
    assert "--map point=HEADER" in refusal("measure", path, *APART, *ROOM)
