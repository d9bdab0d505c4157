"""The recommended factor: a design in the reference's circumstances, weighed by trials.

The weights and reductions come from a separate implementation of the same method.
"""

import math

import pytest
from hypothesis import given, reject, settings
from hypothesis import strategies as st
from pytest import approx
from support import (
    ACID,
    ACIDIFIED,
    COOLING,
    FIELD,
    METAL,
    PIGS,
    PIT_WATER,
    PROTEIN,
    SCRUBBER,
    SLOPED,
    as_json,
    built_in,
    cli,
    field,
    field_result,
    refusal,
    toml,
)

import stalfactor

NARROW = SLOPED | {"max_surface_m2": 0.18}
LISTED = {"fattening_pigs": 3.0, "weaned_piglets": 0.69, "gestating_sows": 4.2}


def figures(found):
    return [found["weighed"]["factor"], *found["weighed"]["interval"]["factor"]]


def test_the_weights():
    found = {each["kind"]: each for each in stalfactor.trials().attrs["weights"]}
    expected = {
        "protein": (0.774, 0.146),
        "acidifying_feed": (1.051, 0.329),
        "floor": (1.099, 0.320),
        "emitting_surface": (0.620, 0.154),
        "dilution": (1.179, 0.258),
        "cooling": (1, 0.35),
        "acidification": (1.386, 0.133),
    }
    assert list(found) == list(expected)
    for kind, pair in expected.items():
        assert (found[kind]["weight"], found[kind]["weight_sd"]) == approx(pair, abs=0.002), kind


@pytest.mark.parametrize(
    ("measures", "expected"),
    [
        ([PROTEIN | {"reduction_g_kg": 10}], (14.9, 11.7, 4.5, 18.4)),
        ([PROTEIN], (28.9, 23.2, 9.4, 34.9)),
        ([ACID], (15.9, 16.6, 5.0, 26.9)),
        ([METAL], (11.2, 12.2, 4.2, 19.6)),
        ([NARROW], (28.3, 18.6, 4.1, 31.0)),
        ([NARROW, METAL], (42.9, 33.3, 15.5, 47.3)),
        ([COOLING], (30.9, 30.9, 7.5, 48.4)),
        ([ACIDIFIED], (47.7, 59.3, 44.7, 70.0)),
        ([PIT_WATER], (15.8, 18.4, 8.9, 26.9)),
    ],
)
def test_reductions_for_fattening_pigs_by_the_model_and_weighed(measures, expected):
    found = field_result(measure=measures)
    weighed = found["weighed"]
    reductions = (found["reduction_pct"], weighed["reduction_pct"], *weighed["interval"]["reduction_pct"])
    assert reductions == approx(expected, abs=0.2)
    assert found["recommended"] == f"{3.0 * (1 - expected[1] / 100):.1f}"
    assert found["recommended_interval"] == weighed["interval"]["factor"]


@pytest.mark.parametrize("name", PIGS)
def test_the_reference_housing_gets_the_listed_factor(name):
    found = field_result(name)
    assert figures(found) == approx([LISTED[name]] * 3)
    assert found["weighed"]["steps"] == found["weighed"]["set_aside"] == []


def test_draws_do_not_move_the_interval():
    path = field(measure=[PROTEIN, METAL])
    drawn, plain = as_json("run", path, "--draws", 20, "--seed", 7), as_json("run", path, "--draws", 0)
    assert drawn["weighed"] == plain["weighed"]
    assert drawn["recommended_interval"] == plain["recommended_interval"]


def test_a_scrubber_comes_after_with_the_legal_floor_and_its_own_range():
    scrubber = SCRUBBER | {"removal_range_pct": [60, 80]}
    factor, low, high = figures(field_result(measure=[PROTEIN]))
    assert figures(field_result(measure=[scrubber, PROTEIN])) == approx([0.3 * factor, 0.2 * low, 0.4 * high])
    clean = [PROTEIN, METAL, ACIDIFIED, COOLING]
    assert figures(field_result(measure=clean))[0] < 0.3 * 3.0
    assert figures(field_result(measure=[*clean, scrubber]))[0] == approx(0.3 * 3.0 * 0.3)


def between(low, high):
    return st.floats(low, high).map(lambda value: round(value, 3))


def measure(base, **keys):
    return st.fixed_dictionaries(keys).map(lambda own: base | own)


DESIGNS = st.lists(
    st.one_of(
        measure(PROTEIN, reduction_g_kg=between(1, 25)),
        measure(ACID, benzoic_acid_g_kg=between(1, 10)),
        st.just(METAL),
        measure(SLOPED, water_channel=st.booleans()),
        measure(PIT_WATER, water_kg=between(1, 10)),
        measure(COOLING, drop_c=between(0.5, 8)),
        measure(ACIDIFIED, ph=between(5, 6.5)),
        measure(SCRUBBER, removal_pct=between(30, 95)),
    ),
    min_size=2,
    max_size=6,
    unique_by=lambda each: each["kind"],
)


@st.composite
def circumstances(draw, name):
    """Some tables of a scenario, changed in nothing but circumstances."""
    data = built_in(name)
    own, feed_kg = data["round"], data["round"].get("feed_kg", 330)
    choices = {
        "round.days": st.integers(own["days"] - 4, own["days"] + 15),
        "round.end_weight_kg": between(0.97 * own["end_weight_kg"], 1.03 * own["end_weight_kg"]),
        "round.feed_kg": between(feed_kg, 1.1 * feed_kg),
        "round.water_kg": between(3 * feed_kg, 5 * feed_kg),
        "climate.temperature_c": between(17, 26),
        "climate.relative_humidity_pct": between(50, 80),
        "climate.ventilation_m3_h": between(8, 50),
        "room.area_m2": between(1.05 * data["room"]["area_m2"], 1.5 * data["room"]["area_m2"]),
        "slurry.acetic_acid_mol_kg": between(0.06, 0.1),
        "slurry.dry_matter_g_kg": between(60, 75),
        "measured.urine_ph": between(6, 8),
        "measured.slurry_ph": between(5.5, 8),
        "measured.puddle_tan_g_kg": between(1, 4),
        "measured.slurry_tan_g_kg": between(1, 5),
        "measured.floor_temperature_c": between(12, 25),
        "measured.slurry_temperature_c": between(12, 25),
        "measured.floor_air_speed_m_s": between(0.05, 0.3),
        "measured.pit_air_speed_m_s": between(0.01, 0.1),
    }
    places = draw(st.lists(st.sampled_from(sorted(choices)), min_size=1, max_size=6, unique=True))
    contents = draw(
        st.dictionaries(
            st.sampled_from(["calcium_carbonate_g_kg", "sugar_g_kg", "ash_g_kg"]), between(20, 40)
        )
    )
    drier = draw(st.sampled_from([1, 0.9, 0.2]))
    return {
        "changes": {place: draw(choices[place]) for place in places},
        "diet": [phase | contents for phase in data["diet"]],
        "floor": [floor | {"wetted_m2": floor["wetted_m2"] * drier} for floor in data["floor"]],
    }


@pytest.mark.parametrize("name", PIGS)
@settings(max_examples=12)
@given(design=DESIGNS, data=st.data())
def test_the_order_of_measures_changes_nothing(name, design, data):
    first = field_result(name, measure=design)
    for order in (design[::-1], data.draw(st.permutations(design))):
        second = field_result(name, measure=order)
        assert second["weighed"] == first["weighed"]
        assert (second["recommended"], second["factor"]) == (first["recommended"], first["factor"])


@pytest.mark.parametrize("name", PIGS)
@settings(max_examples=15)
@given(design=DESIGNS | st.just([]), data=st.data())
def test_no_circumstance_changes_the_recommended_factor(name, design, data):
    usual = field_result(name, measure=design)
    try:
        found = field_result(name, measure=design, **data.draw(circumstances(name)))
    except stalfactor.InputError:  # such as a feed with less ash than the animal lays down
        reject()
    assert figures(found) == approx(figures(usual), rel=1e-9)
    assert found["recommended"] == usual["recommended"]
    assert found["factor"] == usual["factor"] or found["weighed"]["set_aside"]


def test_more_drinking_water_lowers_the_model_factor_earns_nothing_and_is_named():
    found = field_result(changes={"round.water_kg": 900, "climate.temperature_c": 18})
    assert found["factor"] < 0.6 * field_result()["factor"]
    assert (found["recommended"], found["weighed"]["reduction_pct"]) == ("3.0", 0)
    assert found["weighed"]["set_aside"] == ["round.water_kg", "climate.temperature_c"]
    assert "the drinking water (round.water_kg), the climate" in " ".join(found["warnings"])


def _each(table, change):
    return {table: [each | change(each) for each in built_in()[table]]}


@pytest.mark.parametrize(
    ("as_measure", "as_inputs"),
    [
        (PROTEIN, _each("diet", lambda phase: {"crude_protein_g_kg": phase["crude_protein_g_kg"] - 20})),
        (ACID, _each("diet", lambda _: {"benzoic_acid_g_kg": 10})),
        (METAL, _each("floor", lambda floor: {"material": "metal"} if floor["kind"] == "slatted" else {})),
        (PIT_WATER, _each("channel", lambda _: {"refill_water_kg": 85})),
        (COOLING, {"slurry": {"cooling_c": 4}}),
        (ACIDIFIED, {"slurry": {"acidified_ph": 5.5}}),
    ],
    ids=lambda each: each.get("kind", ""),
)
@pytest.mark.parametrize("others", [[], [SLOPED]], ids=["alone", "with sloped walls"])
def test_a_design_earns_the_same_as_a_measure_and_as_inputs(as_measure, as_inputs, others):
    expected = figures(field_result(measure=[as_measure, *others]))
    assert figures(field_result(measure=others, **as_inputs)) == approx(expected, rel=1e-9)


def with_last_phase(days, from_day, **contents):
    """A round of another length, in which the reference's feed is followed by one more phase."""
    diet = built_in()["diet"]
    return {
        "round": {"days": days, "end_weight_kg": 25 + 0.8 * days, "feed_kg": 2.1 * days},
        "diet": [*diet, diet[-1] | {"from_day": from_day} | contents],
    }


def _dosed(keys):
    return keys | {"diet": [{"benzoic_acid_g_kg": 10} | phase for phase in keys["diet"]]}


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        (with_last_phase(60, 60, crude_protein_g_kg=110), "ends on day 60, but counts until day 112"),
        (with_last_phase(91, 91, crude_protein_g_kg=110), "ends on day 91"),
        (with_last_phase(91, 91, benzoic_acid_g_kg=10), "ends on day 91"),
        (with_last_phase(91, 91, benzoic_acid_g_kg=10, crude_protein_g_kg=110), "ends on day 91"),
        (_dosed(with_last_phase(140, 113, benzoic_acid_g_kg=0)), "less benzoic acid after day 112"),
        (with_last_phase(140, 113, crude_protein_g_kg=190) | {"measure": [PROTEIN]}, "more protein after"),
        (_each("diet", lambda _: {"moisture_g_kg": 170}) | {"measure": [PROTEIN]}, "only water"),
    ],
)
def test_a_feed_that_the_references_round_flatters_is_doubted(keys, words):
    found = field_result(**keys)
    (doubt,) = found["weighed"]["doubts"]
    assert words in doubt
    assert doubt in found["warnings"]


@pytest.mark.parametrize(
    "keys",
    [
        with_last_phase(60, 50) | {"measure": [PROTEIN, ACID]},
        with_last_phase(140, 120) | {"measure": [PROTEIN, ACID]},
        with_last_phase(112, 70, crude_protein_g_kg=135, benzoic_acid_g_kg=10),
        with_last_phase(108, 70, crude_protein_g_kg=145),
    ],
)
def test_a_feed_that_earns_the_same_in_its_own_round_is_not(keys):
    found = field_result(**keys)["weighed"]
    assert (found["doubts"], found["factor"] < 3.0) == ([], True)


def test_a_feed_that_is_thinned_with_fibre_is_doubted():
    def thinned(phase):
        kept = {key: phase[key] / 1.2 for key in ("crude_protein_g_kg", "crude_fat_g_kg", "starch_g_kg")}
        return kept | {"crude_fibre_g_kg": 160}

    (doubt,) = field_result(**_each("diet", thinned))["weighed"]["doubts"]
    assert "less energy" in doubt
    slightly = _each("diet", lambda phase: {"crude_fat_g_kg": phase["crude_fat_g_kg"] - 5})
    assert field_result(measure=[PROTEIN], **slightly)["weighed"]["doubts"] == []


def test_sloped_walls_that_stay_dry_are_doubted():
    channels = built_in("sloped_walls")["channel"]
    assert field_result(channel=channels)["weighed"]["doubts"] == []
    dry = [{key: value for key, value in each.items() if key != "wetted_wall_pct"} for each in channels]
    (doubt,) = field_result(channel=dry)["weighed"]["doubts"]
    assert "wetted_wall_pct = [17, 33]" in doubt


def test_a_large_channel_with_hardly_any_excreta_is_doubted_and_an_empty_one_refused():
    def channels(share):
        shape = {"kind": "manure", "width_m": 2.4, "depth_m": 1.5, "residual_kg": 5}
        return [
            shape | {"excreta_pct": 100 - share, "length_m": 0.02},
            shape | {"excreta_pct": share, "length_m": 0.18},
        ]

    (doubt,) = field_result(channel=channels(1))["weighed"]["doubts"]
    assert "Channel 2 lies under 90% of the slats but gets only 1%" in doubt
    assert "channel[2].excreta_pct: nothing ever enters" in refusal("run", field(channel=channels(0)))


def test_circumstances_earn_nothing_by_the_slurry_model_either():
    row = {"scenario": str(field(changes={"climate.temperature_c": 16})), "method": "slurry_model"}
    edition = toml("edition.toml", row=[row | {"id": "a"}, row | {"id": "b", "measure": [PROTEIN]}])
    bare, fed = stalfactor.factor_table(edition, draws=0).to_dict("records")
    assert (bare["recommended"], bare["weighed.set_aside"]) == ("3.0", ["climate.temperature_c"])
    assert not isinstance(fed["recommended"], str)
    assert "would also credit these circumstances: the climate" in " ".join(fed["warnings"])


def test_a_wetter_floor_costs():
    wetter = field_result(**_each("floor", lambda floor: {"wetted_m2": 2 * floor["wetted_m2"]}))["weighed"]
    assert [step["kind"] for step in wetter["steps"]] == ["floor"]
    assert wetter["interval"]["factor"][0] > 3.0


def test_a_measure_given_twice_with_other_values_is_refused_since_order_would_decide():
    assert "given twice" in refusal("run", field(measure=[ACIDIFIED, ACIDIFIED | {"ph": 6}]))


def test_the_steps_add_up_to_the_factor_and_its_interval():
    weighed = field_result(measure=[ACIDIFIED, COOLING, PIT_WATER, SLOPED, METAL, ACID, PROTEIN])["weighed"]
    steps = weighed["steps"]
    assert [each["kind"] for each in steps] == [each["kind"] for each in stalfactor.trials().attrs["weights"]]
    assert [each["before_kg"] for each in steps[1:]] == [each["after_kg"] for each in steps[:-1]]
    effects = [math.log(each["after_kg"] / each["before_kg"]) for each in steps]
    effect = sum(x * each["weight"] for x, each in zip(effects, steps, strict=True))
    variance = sum(x**2 * (each["weight_sd"] ** 2 + 0.2**2) for x, each in zip(effects, steps, strict=True))
    ends = [3.0 * math.exp(effect + sign * 1.96 * variance**0.5) for sign in (0, -1, 1)]
    assert [weighed["factor"], *weighed["interval"]["factor"]] == approx(ends)


def nodes(node):
    yield node
    for child in node["children"]:
        yield from nodes(child)


def test_explain_runs_from_the_recommended_factor_to_the_trials():
    found = field_result(measure=[PROTEIN, METAL])
    tree = as_json("explain", "field.toml")["tree"]
    assert tree["value"] == found["recommended"]
    assert next(each for each in nodes(tree) if each["symbol"] == "EF_weighed")["value"] == figures(found)[0]
    sources = " ".join(each["source"] or "" for each in nodes(tree))
    assert all(trial in sources for step in found["weighed"]["steps"] for trial in step["trials"])
    leaves = [each for each in nodes(tree) if each["kind"] in ("input", "parameter")]
    assert [each["symbol"] for each in leaves if not (each["source"] or each["assumed"])] == []


def test_explain_derives_the_interval_too():
    found = as_json("explain", field(measure=[PROTEIN]))
    assert [end["value"] for end in found["interval_trees"]] == found["recommended_interval"]
    assert {"S", "design_spread"} <= {each["symbol"] for each in nodes(found["interval_trees"][0])}
    assert "EF_high = 2.71" in cli("explain", "field.toml", "--depth", 1).stdout


@pytest.mark.parametrize(
    ("options", "index"), [([], 0), (["--outcome", "weighed_high"], 2)], ids=["recommended", "upper end"]
)
def test_a_sweep_aims_at_the_recommended_factor(options, index):
    swept = ("sweep", field(), "--vary", "low_protein.reduction_g_kg=0:30:3", "--target", 2.7, *options)
    amount = as_json(*swept)["solution"]["inputs"]["low_protein.reduction_g_kg"]
    found = field_result(measure=[PROTEIN | {"reduction_g_kg": amount}])
    assert figures(found)[index] == approx(2.7, rel=1e-5)


def test_no_amount_of_drinking_water_reaches_a_target():
    found = as_json("sweep", field(), "--vary", "round.water_kg=550:1200:3", "--target", 2, status=1)
    assert [row["weighed_factor"] for row in found["rows"]] == [3.0] * 3
    assert found["rows"][-1]["factor"] < 2 < found["rows"][0]["factor"]


def test_the_api_gives_the_weighed_factor():
    found = field_result(measure=[COOLING])
    row = stalfactor.run("field.toml", draws=0).iloc[0]
    assert [row["weighed.factor"], *row["weighed.interval.factor"]] == figures(found)
    assert (row.recommended, row.water_kg) == (found["recommended"], found["water_kg"])
    swept = stalfactor.sweep("fattening_pigs", {"slurry_cooling.drop_c": [0, 4]}, parameters=FIELD)
    assert swept.weighed_factor.tolist() == approx([3.0, figures(found)[0]])
    days = stalfactor.daily("field.toml")
    assert days.nh3_g.mean() * 0.365 * found["occupancy"] == approx(found["factor"])


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ({"measure": [PROTEIN]}, (26, 5, 43)),
        ({"measure": [ACID]}, (17, 2, 29)),
        ({"measure": [METAL]}, (12, 2, 21)),
        ({"measure": [NARROW]}, (19, -4, 38)),
        ({"channel": [built_in()["channel"][0] | {"width_m": 4, "residual_kg": 250}]}, (-31, -79, 5)),
    ],
)
def test_the_reductions_that_the_manual_gives_for_the_newest_set(keys, expected):
    weighed = field_result(parameters="field-2026-3", **keys)["weighed"]
    assert (weighed["reduction_pct"], *weighed["interval"]["reduction_pct"]) == approx(expected, abs=0.5)
