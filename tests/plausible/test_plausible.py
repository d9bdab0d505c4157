"""One table of plausible ranges, in every command that takes numbers."""

import tomllib

import pytest
from support import EXAMPLES, TABLES, as_json, refusal, table, toml

from stalfactor.plausible.range_checks import judge
from stalfactor.plausible.ranges import quantities
from stalfactor.plausible.slips import SLIPS
from stalfactor.schemas.categories import LABELS

SETS = ("wlr-2018", "field-2026")
DAY = {"date": "2025-01-10", "category": "fattening_pigs", "places": 100, "animals": 100, "temperature_c": 22}
DAY |= {"ventilation_m3_h": 3000, "nh3_ppm": 14, "nh3_inlet_ppm": 0.2}
PIGS = {
    "id": "a",
    "category": "fattening_pigs",
    "feed_kg_d": 2.2,
    "digestible_protein_g_kg": 125,
    "growth_kg_d": 0.8,
}
COWS = PIGS | {"category": "dairy_cows", "feed_kg_d": 21, "digestible_protein_g_kg": 110, "growth_kg_d": 0}
COWS |= {"milk_kg_d": 28, "milk_protein_g_kg": 35}
SOWS = PIGS | {"category": "lactating_sows", "feed_kg_d": 6, "growth_kg_d": -0.5, "litter_growth_kg_d": 2.5}


def unlikely(found):
    return [each for each in found["warnings"] if "is usual" in each]


def built_in(folder):
    return sorted((TABLES / folder).glob("*.toml"))


@pytest.mark.parametrize("name", quantities())
def test_a_range_is_sound_and_has_its_grounds(name):
    quantity = quantities()[name]
    assert quantity.grounds
    assert {*quantity.low, *quantity.high} <= SLIPS.keys()
    assert {*quantity.likely, *quantity.possible} <= {"any", *LABELS}
    for category in {*quantity.likely, *quantity.possible}:
        (low, high), (least, most) = (quantity.bounds(kind, category) for kind in ("likely", "possible"))
        assert least <= low < high <= most


def test_only_the_slip_that_fits_is_named():
    assert "ppb for ppm" in str(judge("nh3_room", [14_000]).slip)
    assert "ppb" not in str(judge("nh3_room", [14_000_000]).slip)
    assert judge("ventilation", [900], "dairy_cows") is None
    assert "whole room" in str(judge("ventilation", [900], "fattening_pigs").slip)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"nh3_ppm": 140, "ventilation_m3_h": 500}, "ammonia in the room is 140 ppm"),
        ({"ventilation_m3_h": 90}, "for one animal instead of the whole room"),
        ({"nh3_inlet_ppm": 8}, "the room and the inlet swapped"),
        ({"animals": 30}, "those of the same room"),
        ({"temperature_c": 2}, "the temperature outside"),
        ({"nh3_ppm": 40, "ventilation_m3_h": 6000}, "the ammonia emission is 14"),  # each input is likely
    ],
)
def test_measure_warns(changes, words):
    assert words in " ".join(unlikely(as_json("measure", table("days.csv", [DAY | changes]))))


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"ventilation_m3_h": 0.83}, "m³/s for m³/h"),
        ({"ventilation_m3_h": "", "ventilation_m3_h_animal": 3000}, "the whole room instead of one animal"),
        ({"temperature_c": 295}, "kelvin"),
        ({"nh3_ppm": 0.2, "nh3_inlet_ppm": 2}, "the ammonia emission cannot be -"),
        ({"nh3_ppm": 90, "ventilation_m3_h": 14000}, "the ammonia emission cannot be 75"),
    ],
)
def test_measure_refuses(changes, words):
    assert words in refusal("measure", table("days.csv", [DAY | changes]))


@pytest.mark.parametrize(
    ("record", "words"),
    [
        (PIGS | {"feed_kg_d": 9}, "the feed of one animal is 9 kg/d"),
        (PIGS | {"feed_kg_d": 4.4, "digestible_protein_g_kg": 200}, "the TAN excretion is 44"),
        (COWS | {"days_since_feed_change": 0}, "no change of the ration"),
        (COWS | {"days_since_feed_change": 2, "round_days": 3}, "no change of the ration"),
        (SOWS | {"farrowed_pct": 80}, "all sows have farrowed (§3.3.1), and 80% have"),
        (SOWS | {"day_in_round": 4}, "day 4 of the round is early"),
        (SOWS | {"litter_growth_kg_d": 0}, "no growth of a litter"),
    ],
)
def test_tan_warns(record, words):
    assert words in " ".join(as_json("tan", table("farm.csv", [record]))["warnings"])


def test_tan_is_quiet_on_settled_days():
    records = [
        COWS | {"days_since_feed_change": 10},
        SOWS | {"id": "b", "day_in_round": 4, "farrowed_pct": 100},
    ]
    assert as_json("tan", table("farm.csv", records))["warnings"] == []


def changed(folder, name, section, **values):
    data = tomllib.loads((TABLES / folder / f"{name}.toml").read_text("utf-8"))
    (data[section][0] if section == "diet" else data[section]).update(values)
    return toml("own.toml", **data)


@pytest.mark.parametrize("parameters", SETS)
@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"room": {"area_m2": 96}}, "room.area_m2: the area for one place is 96 m²"),
        ({"measure": [{"kind": "air_scrubber", "removal_pct": 0.7}]}, "a fraction for a percentage"),
        ({"measure": [{"kind": "low_protein", "reduction_g_kg": 2}]}, "a percentage for g/kg"),
    ],
)
def test_run_warns_and_still_runs(keys, words, parameters):
    path = toml("own.toml", title="Own", extends="fattening_pigs", **keys)
    found = as_json("run", path, "--draws", 0, "--parameters", parameters)
    assert found["factor"] > 0
    assert words in " ".join(unlikely(found))


@pytest.mark.parametrize(
    ("section", "values", "words"),
    [
        ("round", {"cleaning_water_kg": 2500}, "round.cleaning_water_kg"),
        ("round", {"water_kg": 5800}, "the drinking water of one animal"),
        ("diet", {"moisture_g_kg": 12}, "a percentage for g/kg"),
    ],
)
def test_slurry_warns(section, values, words):
    path = changed("slurry", "slurry_fattening", section, **values)
    assert words in " ".join(unlikely(as_json("slurry", path)))


def test_derive_warns_of_inputs_and_result():
    path = toml("own.toml", title="Own", extends="white_veal", target={"pit_m2": 90})
    given, result = unlikely(as_json("derive", path, "--draws", 0))
    assert "the whole room instead of one animal" in given
    assert result.startswith("Result: the ammonia emission cannot be")


QUIET = [
    *(
        ("run", path, "--draws", 0, "--parameters", name)
        for path in built_in("scenarios") + built_in("houses/described")
        for name in SETS
    ),
    *(("run", EXAMPLES / f"{name}.toml", "--draws", 0) for name in ("measures", "new_design", "acidified")),
    *(("slurry", path) for path in [*built_in("slurry"), EXAMPLES / "herd.toml"]),
    *(("derive", path, "--draws", 0) for path in [*built_in("derivations"), EXAMPLES / "veal.toml"]),
    ("measure", EXAMPLES / "campaign.toml"),
    ("tan", EXAMPLES / "tan_records.csv"),
]


@pytest.mark.parametrize(
    "command", QUIET, ids=lambda command: f"{command[0]} {command[1].stem} {command[-1]}"[:50]
)
def test_built_in_files_stay_quiet(command):
    assert unlikely(as_json(*command)) == []


def test_the_five_houses_are_quiet_but_for_one_overfull_day():
    """Mosquera et al. (2022) give 160 piglets for 120 places."""
    warnings = as_json("measure", "BG1", "BG2", "DZ1", "VV1", "VV2")["warnings"]
    others = [each for each in warnings if "no animal count" not in each and "are left out" not in each]
    assert [each.partition(":")[0] for each in others] == ["BG1, column 'animals', 2020-01-13"]
