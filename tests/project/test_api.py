"""The public API. Its names, arguments and columns are kept in every later release."""

import inspect

import pytest
from pytest import approx
from support import CASES, EXAMPLES, as_json, cli

import stalfactor

SIGNATURES = {
    "check": "file draws seed",
    "daily": "scenario parameters",
    "derive": "file draws seed parameters",
    "factor_table": "edition draws seed parameters",
    "measure": "files",
    "packages": "scenario target without parameters",
    "run": "scenario draws seed parameters",
    "slurry_balance": "file parameters",
    "sweep": "scenario values parameters",
    "tan": "file",
    "trials": "files parameters",
}


def test_names_and_arguments():
    assert set(stalfactor.__all__) == {"InputError", "__version__", *SIGNATURES}
    for name, arguments in SIGNATURES.items():
        taken = inspect.signature(getattr(stalfactor, name)).parameters
        first, *keywords = arguments.split()
        assert next(iter(taken)) == first
        assert [key for key in taken if key in keywords] == keywords


def test_frames_hold_what_the_commands_print():
    frame, printed = (
        stalfactor.run(CASES / "measures.toml", draws=20),
        as_json("run", CASES / "measures.toml", "--draws", 20),
    )
    assert (frame.factor[0], frame["sources.pit"][0]) == (printed["factor"], printed["sources"]["pit"])
    assert list(frame["interval.factor"][0]) == printed["interval"]["factor"]
    assert stalfactor.daily("weaned_piglets").nh3_g.mean() * 0.365 * 0.91 == approx(0.879, rel=0.001)
    assert stalfactor.sweep("fattening_pigs", {"round.water_kg": [575, 690]}).factor.tolist() == approx(
        [2.653, 1.971], rel=0.001
    )
    assert stalfactor.derive("white_veal").rounded[0] == "3.1"
    assert len(stalfactor.slurry_balance(EXAMPLES / "herd.toml")) == 4
    assert stalfactor.measure("BG1", "DZ1").days.tolist() == [12, 10]
    assert stalfactor.tan(CASES / "tan_records.csv").tan_g_d[0] == approx(24)
    assert stalfactor.check(CASES / "claims.csv").attrs["total_kg"] == 1935


def test_bad_input_raises_an_input_error():
    with pytest.raises(stalfactor.InputError, match="fattening_pigs"):
        stalfactor.run("fatening_pigs")


def test_version_and_completion():
    assert stalfactor.__version__ in cli("--version").stdout
    assert "_STALFACTOR_COMPLETE" in cli("completion", "zsh").stdout
