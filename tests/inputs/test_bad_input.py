"""Bad scenarios and parameter sets get exit status 2, with the file, the place and a remedy."""

from pathlib import Path

import pytest
from pytest import approx
from support import CASES, PROTEIN, SCRUBBER, as_json, case, cli, reference, refusal, text, toml

from stalfactor.schemas.scenario import design_in


@pytest.mark.parametrize(
    ("changes", "place", "remedy"),
    [
        ({"round.watr_kg": 500}, "round.watr_kg", "Did you mean 'water_kg'"),
        ({"diet[2].starch_g_kg": 900}, "diet[2]", "Lower them"),
        ({"round.end_weight_kg": 20}, "round.end_weight_kg", "Give an end weight above"),
        ({"round.water_kg": 100}, "round.water_kg", "Give more drinking water"),
        ({"round.water_kg": None}, "round.water_kg", "Give the total"),
        ({"round.water_kg": "575"}, "round.water_kg", "without quotes"),
        ({"round.feed_kg": float("nan")}, "round.feed_kg", "finite"),
        ({"round.days": 100_000}, "round.days", "at most 1,000"),
        ({"channel[1].wall_angles_deg": [30, 30]}, "channel[1].wall_angles_deg", "steeper walls"),
        ({"channel[1].residual_kg": 900}, "channel[1].residual_kg", "enlarge the channel"),
        ({"channel[1].excreta_pct": 90}, "channel.excreta_pct", "add up to 100"),
        ({"diet[1].from_day": 2}, "diet[1].from_day", "day 1"),
        ({"climate.temperature_c": [20, 21, 22]}, "climate.temperature_c", "one value for each day"),
        ({"category": "fatening_pigs"}, "category", "fattening_pigs"),
        ({"measure": [{"kind": "scrubber"}]}, "measure[1].kind", "air_scrubber"),
        ({"measure": [SCRUBBER | {"removal_pct": 120}]}, "measure[1].removal_pct", "at most 100"),
        ({"measure": [SCRUBBER, SCRUBBER]}, "measure", "Keep one"),
        ({"measure": [PROTEIN | {"reduction_g_kg": 160}]}, "measure.reduction_g_kg", "Take out less"),
        ({"extends": "nowhere.toml"}, "extends", "Check the path"),
        ({"format": 2}, "format", "Upgrade"),
    ],
    ids=str,
)
def test_a_bad_scenario(changes, place, remedy):
    message = refusal("run", case(changes=changes))
    assert f"case.toml: {place}: " in message
    assert remedy in message


def test_a_cycle_of_extends():
    toml("b.toml", extends="a.toml")
    assert "a.toml → b.toml → a.toml" in refusal("run", toml("a.toml", extends="b.toml"))


def test_an_error_names_the_file_that_holds_the_value():
    case(changes={"room.area_m2": -1})
    assert "case.toml: room.area_m2" in refusal("run", toml("child.toml", extends="case.toml"))


def test_a_decimal_comma_in_toml():
    message = refusal(
        "run", text("a.toml", 'format = 1\nextends = "fattening_pigs"\n[room]\narea_m2 = 0,95\n')
    )
    assert "a.toml: line 4" in message
    assert "0.95, not 0,95" in message


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_toml_as_notepad_saves_it(encoding):
    content = (CASES / "fattening_pigs.toml").read_text("utf-8").replace("Fattening", "Rosé")
    Path("a.toml").write_bytes(content.replace("\n", "\r\n").encode(encoding))
    found = as_json("run", "a.toml", "--draws", 0)
    assert (found["title"]["en"][:4], found["factor"]) == ("Rosé", reference().factor)


def parameter_set(name="own", **entry):
    return toml("set.toml", name=name, extends="wlr-2018", values={"fattening_pigs": entry})


def test_an_own_parameter_set_is_used_and_named():
    path = parameter_set(occupancy={"value": 0.485, "assumed": True})
    found = as_json("run", "fattening_pigs", "--draws", 0, "--parameters", path)
    assert (found["parameter_set"], found["factor"]) == ("own", approx(reference().factor / 2))


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"occupancy": {"value": 0.9}}, "no source"),
        ({"henry": {"value": 0, "unit": "-", "assumed": True}}, "no finite result"),
        ({"ocupancy": {"value": 0.9, "unit": "-", "assumed": True}}, "Did you mean 'occupancy'"),
        ({"name": "wlr-2018", "occupancy": {"value": 0.9, "assumed": True}}, "released set"),
    ],
)
def test_a_bad_parameter_set(keys, words):
    assert words in refusal("run", "fattening_pigs", "--parameters", parameter_set(**keys))


LONG = "x" * 100_000


@pytest.mark.parametrize(
    ("own", "place", "remedy"),
    [
        ({"title": LONG}, "title", "characters"),
        ({"title": {"nl": LONG}}, "title.nl", "characters"),
        ({"notes": LONG}, "notes", "characters"),
        ({"title": 5}, "title", "Put the text between quotes"),
        ({"notes": ["a", "b"]}, "notes", "Put the text between quotes"),
        ({"round": 5}, "round", "Give a table"),
        ({"round": {"start_weight_kg": 200}}, "round.end_weight_kg", "comes from 'fattening_pigs'"),
        ({"round": {"days": 20}}, "diet[2].from_day", "comes from 'fattening_pigs'"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_built_in_file_is_never_blamed(own, place, remedy):
    message = refusal("run", toml("own.toml", extends="fattening_pigs", **own))
    assert (f"own.toml: {place}: " in message, remedy in message) == (True, True)


@pytest.mark.parametrize("faulty", ["parent", "child"])
def test_a_measure_is_blamed_on_its_own_file_by_its_number_there(faulty):
    wrong = {faulty: {"removal_pct": 120} if faulty == "child" else {"reduction_g_kg": -1}}
    toml("parent.toml", extends="fattening_pigs", measure=[PROTEIN | wrong.get("parent", {})])
    toml("child.toml", extends="parent.toml", measure=[SCRUBBER | wrong.get("child", {})])
    assert f"{faulty}.toml: measure[1]." in refusal("run", "child.toml")


def test_a_choice_may_be_written_in_any_case():
    def factor(scrubber, material, category):
        measure = [SCRUBBER | dict(zip(("kind", "type"), scrubber, strict=True))]
        changes = {"floor[1].material": material, "category": category, "measure": measure}
        return as_json("run", case(changes=changes), "--draws", 0)["factor"]

    usual = factor(("air_scrubber", "biological"), "metal", "fattening_pigs")
    assert factor(("Air scrubber", "BIOLOGICAL"), "Metal", "FATTENING_PIGS") == usual
    assert "'BIO' is not known" in refusal("run", case(changes={"measure": [SCRUBBER | {"type": "BIO"}]}))


def test_the_case_of_a_choice_is_no_change_of_design():
    assert design_in({"measure": [{"kind": "Air_Scrubber"}], "floor": [{"kind": "SOLID"}]}) == design_in(
        {"floor": [{"kind": "solid"}]}
    )


def test_a_choice_on_the_command_line_may_be_in_any_case():
    claim = ("check", "--code", "HD5.100", "--places", 10, "--claimed", "3,0")
    assert "onderbouwd" in cli(*claim, "--lang", "NL", "--decimal", "Comma").stdout


def test_a_fault_of_an_extended_edition_or_parameter_set_is_blamed_on_it():
    toml("base.toml", extends="2014-veal", name="base", draws=-1)
    assert "base.toml: draws: " in refusal("build", toml("top.toml", extends="base.toml", name="top"))
    unknown = {"pigz": {"acetic": {"value": 1.0, "unit": "-", "assumed": True}}}
    toml("set.toml", extends="wlr-2018", name="set", title="Set", values=unknown)
    derived = toml("own.toml", extends="set.toml", name="own", title="Own")
    assert "set.toml: values.pigz" in refusal("run", "fattening_pigs", "--parameters", derived)
