"""Seeded, paired draws."""

import numpy as np
import pytest
from pytest import approx
from support import CASES, PROTEIN, SCRUBBER, as_json, case, reference

from stalfactor.factors import calculator, draws
from stalfactor.jobs.factor_jobs import scenario_job
from stalfactor.jobs.job_setup import Options


def drawn(name, count):
    job = scenario_job(CASES / f"{name}.toml", Options(draws=count))
    return calculator.Calculator(job.setup).drawn(job.row.scenario)


def test_paired_draws_make_the_reduction_surer_than_the_level():
    found = as_json("run", case(measure=[PROTEIN]), "--draws", 300)
    (low, high), (least, most) = found["interval"]["factor"], found["interval"]["reduction_pct"]
    assert low < found["factor"] < high
    assert least < found["reduction_pct"] < most
    assert (100 - least) / (100 - most) < 1.1 < 1.4 < high / low
    assert list(found["influence"]["factor"])[:2] == ["wet_floor_scale", "acetic_acid_scale"]


def test_the_seed_decides_the_interval_and_not_the_factor():
    first, again, other = (
        as_json("run", "weaned_piglets", "--draws", 50, "--seed", seed) for seed in (1, 1, 2)
    )
    assert first == again
    assert first["interval"] != other["interval"]
    assert first["factor"] == other["factor"]
    assert "interval" not in as_json("run", "weaned_piglets", "--draws", 0)


@pytest.mark.parametrize("name", ["weaned_piglets", "sloped_walls"])
def test_results_do_not_depend_on_the_chunk_size_or_on_later_draws(name, monkeypatch):
    whole = drawn(name, 40)
    monkeypatch.setattr(calculator, "DRAW_CHUNK", 560)
    assert np.array_equal(drawn(name, 14), whole[:14])


def test_a_scrubber_range_is_drawn_evenly():
    found = as_json(
        "derive", case("veal_white", measure=[SCRUBBER | {"removal_range_pct": [60, 80]}]), "--draws", 20_000
    )
    assert found["interval"]["reduction_pct"] == approx([60.5, 79.5], abs=0.1)


def test_normal_draws_have_the_published_error_and_keep_their_bounds():
    parameters = reference().model.coefficients.parameters
    values = draws.of_parameter("a", parameters["puddle_tan_ratio"], 20_000, 1)
    assert (values.mean(), values.std()) == approx((0.346, 0.053), rel=0.02)
    assert draws.of_parameter("a", parameters["top_layer_share"], 20_000, 1).max() <= 1
