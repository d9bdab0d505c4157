"""The derivation tree."""

import pytest
from support import CASES, ROOT, as_json, cli, reference, refusal


def steps(node):
    yield node
    for child in node["children"]:
        yield from steps(child)


def test_the_tree_runs_from_the_rounded_factor_to_sourced_leaves():
    found = as_json("explain", CASES / "measures.toml")
    everything = list(steps(found["tree"]))
    assert found["tree"]["value"] == found["recommended"]
    assert all(
        step["source"] or step["assumed"] for step in everything if step["kind"] in ("input", "parameter")
    )
    by_symbol = {step["symbol"]: step for step in everything}
    assert by_symbol["k_floor"]["source"] == "Aarnink et al. 2018, eq. 41"
    assert by_symbol["body_temperature"]["assumed"]
    assert by_symbol["DWI_total"]["source"] == "round.water_kg"


def test_a_day_gives_the_values_that_the_run_used():
    values = {
        step["symbol"]: step["value"] for step in as_json("explain", "fattening_pigs", "--day", 56)["values"]
    }
    assert values.keys() == reference().model.entries.keys()
    assert values["N_surface_1"] == reference().model.series("N_surface_1")[55]
    assert "from 1 to 112" in refusal("explain", "fattening_pigs", "--day", 113)


@pytest.mark.parametrize(
    ("target", "words"),
    [
        (["fattening-scrubber-70"], "endnote 3"),
        (["farrowing-reference"], "Dourmad et al. 2003, eq. 3.8"),
        (["rose-A4.7", "--edition", "2014-veal"], "EF_recommended = 2.7"),
        (["VV1"], "Mosquera et al. 2022"),
        (["less-protein", "--edition", ROOT / "tests/stored/format-1/build"], "EF_measured = 2.21"),
        (["fattening-protein-20", "--edition", "latest"], "Hayes et al. 2004"),
        (["fattening-cooling-4"], "EF_recommended = 2.1"),
    ],
)
def test_every_method_is_explained(target, words):
    assert words in cli("explain", *target).stdout


def test_an_unknown_row_gets_the_nearest():
    assert "fattening-reference" in refusal("explain", "fattening-referense")
