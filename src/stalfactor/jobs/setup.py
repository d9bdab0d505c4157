"""The parts that all jobs share: parameters, reference housing, listed factors and draws."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from stalfactor.errors import InputError, located, suggest
from stalfactor.inputs.lists import read_lists
from stalfactor.inputs.parameters import DEFAULT_SET, read_parameters
from stalfactor.inputs.resources import built_in, locate
from stalfactor.inputs.scenarios import read_scenario
from stalfactor.law.lookup import Law
from stalfactor.schemas.base import TWO_DIGITS
from stalfactor.schemas.checking import checked
from stalfactor.schemas.jobs import DEFAULT_DRAWS, DEFAULT_SEED, Row
from stalfactor.schemas.setup import Setup

PIG_CATEGORIES = ("fattening_pigs", "weaned_piglets", "gestating_sows")


@dataclass(frozen=True)
class Options:
    """What a user can set for any calculation. None leaves the choice to the edition, or to the default."""

    parameters: str | Path | None = None
    draws: int | None = None
    seed: int | None = None
    lists: Sequence[str | Path] = ()


def make_setup(
    rows: Iterable[Row],
    options: Options,
    law: Law | None = None,
    stated: Mapping[str, Any] | None = None,
    beside: Path | None = None,
) -> Setup:
    """The setup that some rows need. `stated` holds an edition's choices, which options overrule."""
    rows, stated = list(rows), stated or {}
    with located("" if options.parameters else beside or "", "parameters"):
        own = options.parameters or stated.get("parameters")
        path = (
            locate(own, "parameters", beside=None if options.parameters else beside)
            if own
            else built_in("parameters")[DEFAULT_SET]
        )
        parameters = read_parameters(path)
    with located(beside or "", "reference_housing"):
        named = stated.get("reference_housing", {})
        for category in named if isinstance(named, dict) else [str(named)]:
            if category not in PIG_CATEGORIES or not isinstance(named, dict):
                raise InputError(
                    f"'{category}' is not a category with its scenario", suggest(category, PIG_CATEGORIES)
                )
        housing = {
            category: read_scenario(
                locate(named[category], "scenarios", beside=beside)
                if category in named
                else built_in("scenarios")[category]
            )
            for category in sorted({row.scenario.category for row in rows if row.scenario})
        }
    anchored = sorted({subject.category for row in rows if (subject := row.scenario or row.slurry)})
    law = law or Law(read_lists(options.lists, ["omgevingsregeling"]) if anchored else [])
    data = {
        "parameters": parameters,
        "reference_housing": housing,
        "listed": {category: law.listed_reference(category) for category in anchored},
        "rounding": stated.get("rounding", TWO_DIGITS),
        "draws": stated.get("draws", DEFAULT_DRAWS) if options.draws is None else options.draws,
        "seed": stated.get("seed", DEFAULT_SEED) if options.seed is None else options.seed,
    }
    with located(beside or ""):
        return checked(Setup, data)
