"""The pig-house model against a separate implementation's values, and against what must hold."""

from types import SimpleNamespace

import baseline
import numpy as np
import pytest
from pytest import approx
from support import (
    CASES,
    PIGS,
    TABLES,
    as_json,
    case,
    cli,
    factor_of,
    reference,
    result,
    rows_of,
    table,
    toml,
)

from stalfactor.errors import BalanceError
from stalfactor.inputs.scenario_files import read_scenario
from stalfactor.pig import pit, volatilisation
from stalfactor.pig.house_model import simulate


@pytest.mark.parametrize(
    ("name", "floor", "surface", "walls", "factor", "occupancy"),
    [
        ("fattening_pigs", 0.848, 1.804, 0, 2.653, 0.97),
        ("weaned_piglets", 0.0679, 0.811, 0, 0.879, 0.91),
        ("gestating_sows", 1.021, 2.581, 0, 3.602, 0.97),
        ("sloped_walls", 0.411, 0.626, 0.474, 1.511, 0.97),
    ],
)
def test_expected_factors(name, floor, surface, walls, factor, occupancy):
    found = as_json("run", CASES / f"{name}.toml", "--draws", 0)
    assert found["sources"] == approx({"floor": floor, "pit": surface, "walls": walls}, rel=0.002)
    assert (found["factor"], found["occupancy"]) == approx((factor, occupancy), rel=0.001)
    assert as_json("run", name, "--draws", 0)["factor"] == found["factor"]


@pytest.mark.parametrize(
    ("day", "expected"),
    [
        (1, (25.36, 1.263, 115.4, 133.8, 9.364, 2.088, 1.451, 5.378, 7.311, 4.071)),
        (56, (73.76, 2.355, 143.7, 297.1, 23.74, 3.623, 1.930, 4.715, 7.179, 3.855)),
        (112, (119.7, 2.494, 88.05, 296.3, 35.39, 4.026, 2.315, 5.398, 7.315, 5.514)),
    ],
)
def test_expected_days(day, expected):
    scales = {"W": 1, "FI": 1, "Bp": 1000, "BL": 1000, "U_N": 1000, "urine": 1, "N_floor": 1000}
    scales |= {"C_bulk_1": 1000, "pH_bulk_1": 1, "N_surface_1": 1000}
    found = [reference().model.series(symbol)[day - 1] * scale for symbol, scale in scales.items()]
    assert found == approx(expected, rel=0.001)


def test_one_surface_by_equations_40_to_43():
    p = reference().model.coefficients
    transfer, henry = volatilisation.mass_transfer_m_s(0.2, 20, p), volatilisation.henry(20, p)
    share = volatilisation.free_ammonia_share(
        volatilisation.surface_ph(7.2, p), volatilisation.ionisation(20, p)
    )
    assert volatilisation.exchange_kg_m2_d(transfer, henry, p) * share * 3 == approx(8.457, rel=0.001)


def test_vapour_pressure_matches_the_steam_table():
    found = volatilisation.saturation_kpa(np.array([10, 20, 30]), reference().model.coefficients)
    assert found == approx([1.228, 2.339, 4.246], rel=0.001)


SCHEDULE = [{"from_day": 1, "kg_d": 2.5}, {"from_day": 80, "kg_d": 3.3}]


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        *((name, {}) for name in (*PIGS, "sloped_walls")),
        ("fattening_pigs", {"channel[1].drain_every_days": 14, "diet[2].benzoic_acid_g_kg": 10}),
        ("fattening_pigs", {"channel[1].depth_m": 0.5}),
        ("gestating_sows", {"round.feed_schedule": SCHEDULE, "round.water_kg": 1100, "round.days": 112}),
        ("gestating_sows", {"round.feed_schedule": SCHEDULE, "round.feed_kg": None}),
    ],
)
def test_agrees_with_the_plain_baseline(name, changes):
    found = factor_of(case(name, changes))
    p = SimpleNamespace(**{key: each.value for key, each in found.model.coefficients.parameters.items()})
    assert list(found.sources.values()) == approx(baseline.sources(found.row.scenario.plain(), p), rel=5e-5)


@pytest.mark.parametrize(
    ("changes", "percent"),
    [({"channel[1].width_m": 4.0}, 47.6), ({"round.water_kg": 690}, -25.7)],
)
def test_expected_size_of_effects(changes, percent):
    assert 100 * (result(changes=changes)["factor"] / reference().factor - 1) == approx(percent, abs=0.1)


@pytest.mark.parametrize(
    ("changes", "direction"),
    [
        ({"climate.temperature_c": [26, 24]}, 1),
        ({"climate.ventilation_m3_h": [20, 60]}, 1),
        ({"climate.relative_humidity_pct": 40}, 1),
        ({"room.area_m2": 1.3}, -1),
        ({"floor[1].wetted_m2": 0.2}, 1),
        ({"floor[1].material": "plastic"}, -1),
        ({"diet[2].crude_protein_g_kg": 170}, 1),
        ({"diet[2].digestibility_pct.protein": 70}, -1),
        ({"diet[2].calcium_carbonate_g_kg": 15}, 1),
        ({"round.end_weight_kg": 125}, -1),
        ({"round.feed_kg": 260}, 1),
        ({"slurry.acetic_acid_mol_kg": 0.08}, -1),
        ({"channel[1].refill_water_kg": 100}, -1),
        ({"measured": {"urine_ph": 7.0}}, -1),
        ({"measured": {"slurry_ph": 8.0}}, 1),
        ({"measured": {"puddle_tan_g_kg": 0.5}}, -1),
        ({"measured": {"slurry_tan_g_kg": 7}}, 1),
        ({"measured": {"slurry_temperature_c": 12}}, -1),
        ({"measured": {"floor_temperature_c": 15}}, -1),
        ({"measured": {"pit_air_speed_m_s": 0.05}}, -1),
        ({"measured": {"floor_air_speed_m_s": 0.5}}, 1),
    ],
    ids=str,
)
def test_direction_of_effects(changes, direction):
    assert direction * (result(changes=changes)["factor"] - reference().factor) > 0.005


@pytest.mark.parametrize("name", [*PIGS, "sloped_walls"])
def test_balances_close(name):
    found, given = reference(name).plain(), reference(name).row.scenario.round
    n, energy, water = found["nitrogen"], found["balances"]["energy"], found["balances"]["water"]
    assert n["intake_kg"] == approx(n["retained_kg"] + n["urine_kg"] + n["faeces_kg"], rel=1e-9)
    assert n["urine_kg"] + n["faeces_kg"] == approx(n["emitted_kg"] + n["slurry_kg"], rel=1e-9)
    assert found["factor"] == approx(
        n["emitted_kg"] * 17.031 / 14.007 * 365 / given.days * found["occupancy"]
    )
    assert energy["metabolisable_mj"] == approx(energy["protein_mj"] + energy["fat_mj"] + energy["heat_mj"])
    lost = sum(water[key] for key in ("retained_kg", "exhaled_kg", "evaporated_kg", "slurry_kg"))
    assert water["intake_kg"] + water["metabolic_kg"] == approx(lost)
    assert reference(name).model.series("FI").sum() == approx(given.feed_kg)
    assert reference(name).model.series("G").sum() == approx(given.end_weight_kg - given.start_weight_kg)


def test_the_drained_water_and_dry_matter_are_what_the_balances_report():
    run, found = reference().model, reference().plain()["balances"]
    drained = (run.series("M_end_1") * (1 - run.series("kept_1"))).sum()
    assert drained == approx(found["water"]["slurry_kg"] + found["dry_matter"]["slurry_kg"], rel=1e-3)


def test_a_leak_in_the_nitrogen_balance_withholds_the_result(monkeypatch):
    whole = pit._load
    monkeypatch.setattr(pit, "_load", lambda *parts: (load := whole(*parts))._replace(tan=load.tan * 0.999))
    with pytest.raises(BalanceError):
        result()


def test_minerals_are_reported_when_the_diet_gives_them():
    minerals = {"diet[1].phosphorus_g_kg": 5, "diet[1].calcium_g_kg": 7, "diet[1].potassium_g_kg": 8}
    piglets, sows = (result(name, minerals)["balances"] for name in PIGS[1:])
    assert piglets["phosphorus"]["intake_kg"] == approx(28 * 0.005)
    assert piglets["phosphorus"]["retained_kg"] == approx(17.5 * 0.005467 * 15**-0.025, rel=0.005)
    assert sows["calcium"]["retained_kg"] == 0 < sows["potassium"]["retained_kg"]
    assert "phosphorus" not in reference().plain()["balances"]


def test_a_daily_table_gives_what_the_pair_gives():
    table(
        "days.csv", [{"day": day, "temperature_c": 24 - 2 * (day - 0.5) / 112} for day in range(112, 0, -1)]
    )
    path = toml("daily.toml", extends="fattening_pigs", climate={"table": "days.csv"})
    assert factor_of(path).factor == approx(reference().factor, rel=1e-9)


def test_a_batch_gives_each_member_its_own_result():
    changes = (
        {},
        {"round.water_kg": 700},
        {"channel[1].drain_every_days": 7},
        {"channel[1].residual_kg": 500},
    )
    houses, p = [read_scenario(case(changes=each)) for each in changes], reference().model.coefficients
    assert simulate(houses, p).nh3_kg == approx(
        [simulate([house], p).nh3_kg[0] for house in houses], rel=1e-12
    )


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"measured": {"slurry_ph": 5.5}}, "acidified slurry is underrated"),
        ({"climate.ventilation_m3_h": 100}, "overshoots"),
        ({"climate.temperature_c": 10}, "extrapolated"),
        ({"channel[1].depth_m": 0.5}, "runs full"),
    ],
)
def test_warns_out_of_range(changes, words):
    assert words in " ".join(result(changes=changes)["warnings"])
    assert reference().warnings == []


def test_the_daily_series_adds_up_to_the_factor():
    cli("run", TABLES / "scenarios" / "sloped_walls.toml", "--draws", 0, "--daily", "days.csv")
    days = rows_of("days.csv")
    assert [int(day["day"]) for day in days] == list(range(1, 113))
    assert np.mean([float(day["nh3_g"]) for day in days]) * 0.365 * 0.97 == approx(1.511, rel=0.001)
