"""A slip of a factor 1000, or a missing-value code, never gives another factor without a warning."""

import datetime as dt
import math
import random
from functools import cache
from pathlib import Path

from hypothesis import example, given, settings
from hypothesis import strategies as st
from pytest import approx
from support import table

from stalfactor.errors import InputError
from stalfactor.jobs.job_setup import Options
from stalfactor.jobs.measurement_jobs import campaign_job, tan_excretion
from stalfactor.jobs.results import compute
from stalfactor.plausible.ranges import codes

# The ventilation of one animal, and the ammonia in ppm.
USUAL = {
    "fattening_pigs": (30, 14),
    "weaned_piglets": (9, 7),
    "gestating_sows": (50, 12),
    "dairy_cows": (900, 2),
}
CODES = [*codes("missing"), "NAN", "INF", "-INF", "#N/A"]
ROOMS = st.tuples(
    st.sampled_from(list(USUAL)),
    st.sampled_from(["days", "log"]),
    st.sampled_from(["ventilation_m3_h", "ventilation_m3_h_animal"]),
    st.sampled_from(["ppm", "mg_m3"]),
    st.integers(0, 3),
)
NUMBERS = ("places", "animals", "temperature_c", "ventilation", "nh3", "nh3_inlet")


def lines_of(room):
    """Six reference days, or two days of hourly lines, and the header of each column of numbers."""
    category, kind, flow_key, unit, seed = room
    draw, (flow, ammonia) = random.Random(seed), USUAL[category]
    places = draw.choice([12, 96, 400, 2000])
    flow *= places if flow_key == "ventilation_m3_h" else 1
    step, count = (dt.timedelta(days=61), 6) if kind == "days" else (dt.timedelta(hours=1), 48)
    headers = ("places", "animals", "temperature_c", flow_key, f"nh3_{unit}", f"nh3_inlet_{unit}")
    lines = []
    for number in range(count):
        noisy = (round(usual * draw.uniform(0.9, 1.1), 3) for usual in (21, flow, ammonia, 0.2))
        values = dict(zip(headers, (places, places - 1, *noisy), strict=True))
        lines.append({"timestamp": dt.datetime(2025, 1, 10) + number * step, "category": category} | values)
    return lines, dict(zip(NUMBERS, headers, strict=True))


def outcome(lines):
    """The emission and the warnings, or nothing for a refusal."""
    try:
        job = campaign_job([str(table("room.csv", lines))], Options(draws=0), settings={"vacancy_pct": 3})
        found = compute(job).plain()
    except InputError:
        return None
    return found["systems"][0]["nh3_kg"], set(found["warnings"])


@cache
def clean(room):
    emission, warnings = outcome(lines_of(room)[0])
    assert not any("usual" in each or "code" in each for each in warnings)
    return emission, warnings


def assert_not_silent(before, after):
    if after and not after[1] - before[1]:
        assert after[0] == approx(before[0], rel=1e-9)


def plain(value):
    """A number in a form that no reader can take for thousands."""
    return f"{value:.7f}"


@settings(max_examples=200)
@given(ROOMS, st.sampled_from(NUMBERS), st.sampled_from([1000, 0.001]))
@example(("dairy_cows", "log", "ventilation_m3_h", "ppm", 0), "temperature_c", 0.001)
def test_a_column_scaled_by_a_thousand(room, quantity, scale):
    lines, headers = lines_of(room)
    key = headers[quantity]
    assert_not_silent(clean(room), outcome([line | {key: plain(line[key] * scale)} for line in lines]))


@settings(max_examples=200)
@given(
    ROOMS,
    st.sampled_from(NUMBERS),
    st.sampled_from(CODES),
    st.sets(st.integers(0, 47), min_size=1, max_size=4),
)
def test_a_planted_missing_value_code(room, quantity, code, where):
    lines, headers = lines_of(room)
    for index in where:
        lines[index % len(lines)][headers[quantity]] = code
    assert_not_silent(clean(room), after := outcome(lines))
    if after and not (quantity in ("places", "animals") and isinstance(code, int | float) and code > 0):
        assert math.isclose(after[0], clean(room)[0], rel_tol=0.25)  # the code was not taken as a value


RECORDS = {
    "fattening_pigs": {"feed_kg_d": 2.2, "digestible_protein_g_kg": 125, "growth_kg_d": 0.8},
    "weaned_piglets": {
        "feed_kg_d": 0.6,
        "crude_protein_g_kg": 170,
        "protein_digestibility_pct": 82,
        "growth_kg_d": 0.35,
    },
    "lactating_sows": {
        "feed_kg_d": 6,
        "digestible_protein_g_kg": 125,
        "growth_kg_d": -0.5,
        "litter_growth_kg_d": 2.5,
    },
    "laying_hens": {
        "feed_kg_d": 0.12,
        "digestible_protein_g_kg": 135,
        "growth_kg_d": 0.001,
        "eggs_kg_d": 0.055,
    },
    "dairy_cows": {
        "feed_kg_d": 21,
        "digestible_protein_g_kg": 110,
        "growth_kg_d": 0,
        "milk_kg_d": 28,
        "milk_protein_g_kg": 35,
    },
}


def excreted(category, record):
    try:
        found = tan_excretion(
            Path(table("farm.csv", [{"category": category} | record])), [], Options(draws=0)
        )
    except InputError:
        return None
    return found.rows[0].nitrogen.tan_g_d, set(map(str, found.warnings))


def test_every_column_of_a_tan_record_scaled_or_coded():
    for category, record in RECORDS.items():
        before = excreted(category, record)
        assert before[1] == set()
        for key, value in record.items():
            for wrong in (plain(value * 1000), -9999, 9999, -7999, -99, 999):
                assert_not_silent(before, excreted(category, record | {key: wrong}))
