"""The printed formulas are the ones that are computed: each is evaluated from the recorded values."""

import re
from functools import reduce

import numpy as np
import pytest
from support import (
    ACID,
    ACIDIFIED,
    BY_STUDIES,
    COOLING,
    EXAMPLES,
    FIELD,
    METAL,
    OTHER,
    PIGS,
    PIT_WATER,
    PROTEIN,
    SCRUBBER,
    SLOPED,
    TABLES,
    TRIED,
    case,
    factor_of,
    field,
    four_houses,
    toml,
)

from stalfactor.audit.explain import listing
from stalfactor.evidence.leave_one_out import weights
from stalfactor.factors.calculator import Calculator
from stalfactor.factors.house_interval import house_spread
from stalfactor.inputs.parameter_files import read_catalogue
from stalfactor.jobs.edition_job import edition_job
from stalfactor.jobs.factor_jobs import any_factor_job
from stalfactor.jobs.job_setup import Options
from stalfactor.jobs.results import compute
from stalfactor.rounding import to_decimals, to_significant


def since(events):
    days, count = [], 0
    for event in events:
        days.append(count := count + 1)
        count *= not event
    return np.array(days)


FUNCTIONS = {
    "min": lambda *values: reduce(np.minimum, values),
    "max": lambda *values: reduce(np.maximum, values),
    "any": lambda *values: reduce(np.logical_or, values) * 1.0,
    "exp": np.exp,
    "ln": np.log,
    "sqrt": np.sqrt,
    "sin": lambda degrees: np.sin(np.radians(degrees)),
    "tan": lambda degrees: np.tan(np.radians(degrees)),
    "total": np.sum,
    "mean": np.mean,
    "yesterday": lambda values: np.roll(values, 1),
    "since": since,
    "between": lambda at, *points: np.interp(at, points[::2], points[1::2]),
    "digits": lambda value, count: float(to_significant(value.item(), count)),
    "decimals": lambda value, count: float(to_decimals(value.item(), count)),
}


def check(trace):
    """Evaluate every formula of a trace, and give how many there were."""
    values = {name: np.ravel(entry.value).astype(float) for name, entry in trace.entries.items()}
    steps = [step for step in listing(trace) if step.numbers]
    for step in steps:
        found = eval(step.numbers.replace("^", "**"), FUNCTIONS | values)
        # The first morning's stock is last round's, which equals this round's only within the tolerance.
        first = int("yesterday" in step.numbers)
        found, recorded = (np.ravel(each)[first:] for each in np.broadcast_arrays(found, values[step.symbol]))
        np.testing.assert_allclose(found, recorded, rtol=1e-7, atol=1e-12, err_msg=step.symbol)
    return len(steps)


MINERALS = {f"diet[1].{name}_g_kg": 7 for name in ("phosphorus", "calcium", "potassium")}
SCHEDULE = {"round.feed_schedule": [{"from_day": 1, "kg_d": 2.5}, {"from_day": 80, "kg_d": 3.3}]}
MEASURED = {
    "urine_ph": 7.5,
    "slurry_ph": [7, 7.5],
    "puddle_tan_g_kg": 2,
    "slurry_tan_g_kg": 4,
    "pit_air_speed_m_s": 0.1,
}
DROPS = ACID | {"urine_ph_drop": 1, "slurry_ph_drop": 0.3}
TRACE_ELEMENTS = {"diet[1].copper_mg_kg": 20, "diet[1].zinc_mg_kg": 100, "house.drain_every_days": 10}


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        *((name, {"measure": [PROTEIN, ACID, METAL, SLOPED, SCRUBBER]}) for name in PIGS),
        ("weaned_piglets", MINERALS),
        ("gestating_sows", SCHEDULE | {"round.water_kg": 1100}),
        ("gestating_sows", SCHEDULE | {"round.feed_kg": None}),
        ("fattening_pigs", {"measured": MEASURED}),
        ("fattening_pigs", {"measured": MEASURED, "measure": [DROPS]}),
        ("sloped_walls", {"measure": [DROPS]}),
        ("slurry_fattening", MINERALS | TRACE_ELEMENTS),
        ("veal_white", {"measure": [SCRUBBER, {"kind": "declared_reduction", "reduction_pct": 10}]}),
        ("veal_white", {"method": "tan_ratio"}),
    ],
)
def test_formulas_of_a_case(name, changes):
    factor = factor_of(case(name, changes))
    assert check(factor.model) > 1 < check(factor.trace)


@pytest.mark.parametrize(
    "path", [*sorted(TABLES.glob("slurry/*.toml")), EXAMPLES / "campaign.toml"], ids=lambda path: path.stem
)
def test_formulas_of_other_methods(path):
    factor = factor_of(path)
    assert check(factor.model) > 1 < check(factor.trace)


RANGED = SCRUBBER | {"removal_range_pct": [65, 75]}
WATER = PIT_WATER | {"water_kg": 20}


@pytest.mark.parametrize(
    ("name", "changes", "measures"),
    [
        *((name, {}, [PROTEIN, ACID, METAL, SLOPED, WATER, COOLING, RANGED]) for name in PIGS),
        ("fattening_pigs", {}, []),
        ("fattening_pigs", {"slurry.dry_matter_g_kg": 80}, [ACID, PIT_WATER]),
        ("fattening_pigs", {"round.water_kg": 700}, [SLOPED, ACID, ACIDIFIED]),
        ("fattening_pigs", {}, [DROPS, COOLING]),
        ("fattening_pigs", {}, [DROPS, ACIDIFIED]),
        ("fattening_pigs", {f"measured.{key}": value for key, value in MEASURED.items()}, [ACID, ACIDIFIED]),
        ("fattening_pigs", {"measured.slurry_temperature_c": 18}, [COOLING]),
    ],
)
def test_formulas_of_the_field_model(name, changes, measures):
    factor = factor_of(field(name, changes, measure=measures))
    assert check(factor.model) > 1
    assert {"EF_weighed", "EF_low", "EF_high", "EF_house_low", "EF_house_high"} <= evaluated(factor.trace)
    for step in factor.weighed.steps:
        assert check(step.run) > 1
        assert {"V", "w"} <= evaluated(step.weight.trace)


@pytest.mark.parametrize(
    ("measures", "symbols"),
    [
        ([PROTEIN, METAL], {"Y", "S"}),
        ([COOLING], {"B", "X", "EF_indicative"}),
        ([ACIDIFIED | {"ph": 4}, PROTEIN], {"B", "Y_least", "S_least"}),
        ([PROTEIN, ACID, METAL, SLOPED, WATER, COOLING, ACIDIFIED, RANGED], {"B", "X", "EF_indicative"}),
    ],
)
def test_formulas_with_studies_and_guards(measures, symbols):
    factor = factor_of(field(parameters=BY_STUDIES, measure=measures))
    assert symbols | {"EF_weighed", "EF_low", "EF_high"} <= evaluated(factor.trace)
    for weight in (step.weight for step in factor.weighed.steps):
        assert check(weight.trace) == 3 * len(weight.trials) + 3 * len(weight.studies) + 2


@pytest.mark.parametrize("measures", [[OTHER, RANGED], [METAL], [ACIDIFIED | {"ph": 4}]])
def test_formulas_with_own_trials(measures):
    typed = [TRIED, TRIED | {"design": "no_control"}, TRIED | {"reduction_pct": 50, "se_points": 9}]
    trials = [*typed, {"campaign": "VV1"}, {"campaign": str(EXAMPLES / "campaign.toml")}]
    factor = factor_of(field(parameters=BY_STUDIES, measure=measures, own_trial=trials))
    assert {"r_own_4", "Y_own", "Y_system", "S_system", "EF_low"} <= evaluated(factor.trace)


def evaluated(trace):
    check(trace)
    return {step.symbol for step in listing(trace) if step.numbers}


def test_formulas_of_every_weight_and_of_the_spread_over_houses():
    calculator = Calculator(any_factor_job(field(), Options(draws=0)).setup)
    for weight in weights(calculator):
        assert check(weight.trace) == 4 * len(weight.trials) + 2
    assert check(house_spread(calculator)) == len(calculator.setup.evidence.houses) + 1


@pytest.mark.parametrize(("parameters", "more"), [(FIELD, []), (BY_STUDIES, [COOLING, ACIDIFIED])])
def test_formulas_of_a_weighed_factor_on_a_measured_level(parameters, more):
    rows = [
        {"id": "measured", "campaign": four_houses()},
        {
            "id": "row",
            "scenario": "fattening_pigs",
            "measure": [PROTEIN, RANGED, *more],
            "anchor": "measured",
        },
    ]
    job = edition_job(toml("edition.toml", parameters=parameters, row=rows), Options(draws=0))
    trace = compute(job).value.rows[1].trace
    assert "EF_measured_low" in trace
    assert {"EF_design", "EF_design_low", "EF_design_high"} <= evaluated(trace)


@pytest.mark.parametrize("model", ["pig", "slurry", "derivation", "factor", "weight", "level"])
def test_formulas_hold_no_coefficient_outside_the_parameter_set(model):
    conversions = {"0.5", "86.4", "273.15"}
    for name, symbol in read_catalogue(model).symbols.items():
        for equation in (symbol, *symbol.forms.values()):
            assert set(re.findall(r"\d+\.\d+", equation.formula)) <= conversions, name
