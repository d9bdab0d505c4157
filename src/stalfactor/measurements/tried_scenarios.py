"""The scenario of a system, with the campaigns of its own trials read into it."""

from pathlib import Path

from stalfactor.inputs.scenario_files import read_pig_file, read_scenario
from stalfactor.measurements.campaign_files import read_campaign
from stalfactor.schemas.scenario import Scenario, SlurryCase


def read_system(path: Path) -> Scenario:
    """A scenario of the pig-house model."""
    return read_scenario(path, read_campaign)


def read_either_model(path: Path) -> Scenario | SlurryCase:
    """A scenario of either model."""
    return read_pig_file(path, read_campaign)
