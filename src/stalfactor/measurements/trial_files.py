"""Files of trials. A control or a case is a scenario, or what differs from the reference housing."""

from functools import cache
from pathlib import Path

from stalfactor.built_in_files import built_in, locate
from stalfactor.errors import InputError, located, suggest
from stalfactor.inputs.scenario_files import read_scenario, reference_housing
from stalfactor.inputs.toml_files import Data, extend, read_toml
from stalfactor.measurements.campaign_files import read_house
from stalfactor.messages import msg, notice
from stalfactor.schemas.categories import PIG_CATEGORIES, normalise
from stalfactor.schemas.checking import checked
from stalfactor.schemas.scenario import Scenario
from stalfactor.schemas.trials import Evidence, Level, Trial


def _side(given: object, category: str, path: Path) -> Scenario:
    if given == "reference":
        return reference_housing(category)
    if not isinstance(given, dict):
        found = read_scenario(locate(given, "scenarios", beside=path))
    else:
        own = dict(given)
        base = _side(own.pop("extends", "reference"), category, path)
        found = checked(Scenario, {"title": ""} | extend(base.plain(), own))
    if found.category != category:
        raise InputError(
            notice(
                "trial_category_differs",
                "this is a house for {found}, not for {category}",
                found=found.category,
                category=category,
            ),
            msg("Correct the trial's category, or name another scenario."),
        )
    return found


def _trial(entry: object, path: Path, own: bool) -> Trial:
    if not isinstance(entry, dict):
        raise InputError(
            notice("not_a_table", "this is not a table"),
            msg("Write each trial under the heading [[trial]]."),
        )
    data = {"control": "reference"} | entry
    category = normalise(str(data.pop("category", "")))
    if category not in PIG_CATEGORIES:
        raise InputError(
            notice("trial_category_unknown", "the category is missing, or not one of the pig-house model"),
            suggest(category, PIG_CATEGORIES),
            place="category",
        )
    for key in data.keys() & {"control", "case"}:
        with located("", key):
            data[key] = _side(data[key], category, path)
    return checked(Trial, data | {"own": own})


def _trials(data: Data, path: Path, own: bool) -> list[Trial]:
    entries = data.pop("trial", None)
    if not isinstance(entries, list) or not entries:
        remedy = msg("Add one under [[trial]]; stalfactor init trials gives an example.")
        raise InputError(
            notice("file_without_trials", "the file holds no trial"), remedy, place="trial", file=path
        )
    found = []
    for number, entry in enumerate(entries, start=1):
        with located(path, f"trial[{number}]"):
            found.append(_trial(entry, path, own))
    return found


def read_trials(path: Path) -> list[Trial]:
    """The trials of a user's file."""
    data = read_toml(path)
    found = _trials(data, path, own=True)
    for key in data.keys() - {"title"}:
        raise InputError(
            notice("unknown_key", "this key is unknown"),
            msg("Put it under a [[trial]]."),
            place=key,
            file=path,
        )
    return found


@cache
def built_in_evidence(name: str) -> Evidence:
    """A built-in file of trials, with the houses and the field figures that go with it."""
    path = built_in("trials")[name]
    data = read_toml(path)
    houses = [read_house(built_in("houses")[house], with_days=False) for house in data["houses"]]
    levels = [
        checked(Level, {"name": each.name, "scenario": each.scenario, "measured_kg": each.measured_kg})
        for each in houses
    ]
    trials = _trials(data, path, own=False)
    return checked(Evidence, {"trials": trials, "houses": levels, "figures": data["figure"]})
