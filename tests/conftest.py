import os

import pytest
from hypothesis import HealthCheck, Phase, settings
from serving import started

# As the command does: idle threads of numpy would spin on the cores that the other tests need.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

settings.register_profile(
    "quick",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=50,
    phases=[Phase.explicit, Phase.generate],  # shrinking a failed run of the model takes many minutes
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("quick")


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    """Every test works in a folder of its own."""
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    """One `stalfactor serve` for all tests of the web page, in a folder of its own."""
    with started(tmp_path_factory.mktemp("server")) as running:
        yield running


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """A module's tests share a process, and so its fixtures. So do all tests that need the server."""
    for item in items:
        item.add_marker(pytest.mark.xdist_group("site" if "site" in item.fixturenames else item.path.stem))
