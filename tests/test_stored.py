"""What was released stays as it is, and what users stored keeps opening."""

import pytest
from support import ROOT, TABLES, as_json

from stalfactor.inputs.lists import read_list
from stalfactor.inputs.parameters import read_parameters
from stalfactor.jobs.factors import edition_job
from stalfactor.jobs.setup import Options

STORED = ROOT / "tests" / "stored"
READERS = {
    "parameters": read_parameters,
    "lists": read_list,
    "editions": lambda path: edition_job(path, Options()),
}
RELEASED = {
    "parameters/wlr-2018.toml": "9bf218ade0679281",
    "editions/2026.toml": "26f39b7233a1cd16",
    "editions/2014-veal.toml": "d6a3a8cdff1e383e",
    "lists/maximum-values-2015-08": "71ca0dd46553400b",
    "lists/omgevingsregeling-2025-07": "2d985a376d022745",
    "lists/rav-2015-08": "0027ac5b39366e00",
}


@pytest.mark.parametrize("name", RELEASED)
def test_released_data_is_unchanged(name):
    assert READERS[name.split("/")[0]](TABLES / name).digest()[:16] == RELEASED[name], (
        "Give the change a new name"
    )


@pytest.mark.parametrize(
    "path", sorted([*STORED.glob("*/*.pdf"), *STORED.glob("*/build")]), ids=lambda path: path.name
)
def test_stored_results_verify(path):
    assert as_json("verify", path)["mismatches"] == []


def test_a_stored_build_is_explained_and_compared():
    build = STORED / "format-1" / "build"
    assert as_json("explain", "less-protein", "--edition", build)["recommended"] == "1.6"
    assert as_json("diff", build, build / "report.pdf")["unchanged"] == 4
