"""Sweeps, and the inverse question."""

from pathlib import Path

import pytest
from pytest import approx
from support import EXAMPLES, PROTEIN, as_json, cli, reference, refusal, result, rows_of

LESS_PROTEIN = ("sweep", "fattening_pigs", "--vary", "low_protein.reduction_g_kg=0:50:3")


@pytest.mark.parametrize("outcome", ["anchored_factor", "factor"])
def test_the_answer_to_the_inverse_question_gives_the_target(outcome):
    answer = as_json(*LESS_PROTEIN, "--target", 1.6, "--outcome", outcome)["solution"]
    amount = answer["inputs"]["low_protein.reduction_g_kg"]
    assert result(measure=[PROTEIN | {"reduction_g_kg": amount}])[outcome] == approx(1.6, rel=1e-4)


def test_a_target_out_of_reach_is_a_finding():
    assert as_json(*LESS_PROTEIN, "--target", 0.1, status=1)["solution"] is None


def test_two_inputs_give_a_table_and_a_chart():
    cli(*LESS_PROTEIN, "--vary", "round.water_kg=575,690", "--out", "grid.csv", "--chart", "grid.png")
    rows = rows_of("grid.csv")
    assert len(rows) == 6
    assert float(rows[1]["factor"]) == approx(result(changes={"round.water_kg": 690})["factor"])
    assert Path("grid.png").read_bytes().startswith(b"\x89PNG")


def test_a_table_of_scenarios():
    rows = as_json("sweep", "--table", EXAMPLES / "scenarios.csv", "--chart", "bars.svg")["rows"]
    assert rows[0]["factor"] == approx(reference().factor)
    assert rows[2]["factor"] == approx(result(changes={"climate.temperature_c": 20})["factor"])
    assert "cooler" in Path("bars.svg").read_text("utf-8")


def test_an_unknown_input_gets_the_nearest():
    assert "water_kg" in refusal("sweep", "fattening_pigs", "--vary", "round.water=500:600")
