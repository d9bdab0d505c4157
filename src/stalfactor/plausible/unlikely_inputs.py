"""Unlikely values in a scenario, a slurry file or a derivation.

These only warn. What is impossible in such a file is refused by its schema.
"""

from collections.abc import Iterator
from functools import cache
from typing import Any

from stalfactor import paths
from stalfactor.messages import Message, Notice, notice
from stalfactor.plausible.range_checks import judge
from stalfactor.plausible.ranges import quantities
from stalfactor.schemas.base import Model
from stalfactor.schemas.parameters import ParameterSet
from stalfactor.schemas.setup import Setup
from stalfactor.units import PERCENT

Check = tuple[Message | str, str, list[float], str | None]  # a place, a quantity, its values, the category


@cache
def _by_input() -> dict[str, str]:
    return {key: name for name, quantity in quantities().items() for key in quantity.inputs}


def _given(data: dict[str, Any]) -> Iterator[Check]:
    """The inputs that the table names. A measure goes by its kind, and numbers in a path are left out."""
    for path, value in paths.leaves(data):
        words = [part for part in path if isinstance(part, str)]
        if path[0] == "measure" and len(path) > 1:
            words.insert(1, paths.get(data, path[:2])["kind"])
        if value is not None and (name := _by_input().get(".".join(words))):
            per = quantities()[name].per
            divisor = paths.get(data, paths.parse(per)) if per else 1
            values = [each / divisor for each in (value if isinstance(value, list) else [value])]
            yield paths.spell(path), name, values, None if path[0] == "reference" else data["category"]


def _combined(data: dict[str, Any], parameters: ParameterSet, conversion: bool) -> Iterator[Check]:
    """What follows from several inputs."""
    category = data["category"]
    if given := data.get("round"):
        gain = given["end_weight_kg"] - given["start_weight_kg"]
        yield "round", "growth", [gain / given["days"]], category
        if conversion and given["feed_kg"] and gain > 0:
            yield "round", "feed_conversion", [given["feed_kg"] / gain], category
    for index, channel in enumerate(data.get("channel", ())):
        yield (
            paths.spell(("channel", index)),
            "pit_area",
            [channel["length_m"] * channel["width_m"]],
            category,
        )
    if reference := data.get("reference"):
        p = parameters.coefficients()
        emitted = reference["factor_kg"] * p.n_molar_mass / p.nh3_molar_mass
        yield "reference", "emitted_share", [PERCENT * emitted / reference["tan_kg"]], None


def warnings_on(checks: list[Check]) -> list[Notice]:
    """A warning for each check that finds a value out of its usual range."""
    return [
        found.warning(place)
        for place, name, values, category in checks
        if (found := judge(name, values, category))
    ]


def unlikely_inputs(subject: Model, setup: Setup, conversion: bool = True) -> list[Notice]:
    """The warnings on a scenario, a slurry file or a derivation. `conversion` includes feed over growth."""
    data = subject.model_dump(exclude={"title", "notes", "assumed", "own_trial"})
    return warnings_on([*_given(data), *_combined(data, setup.parameters, conversion)])


def unlikely_places(places: float) -> list[Notice]:
    """The warning on a herd's places that TOML has read as a fraction."""
    if float(places).is_integer():
        return []
    return [
        notice(
            "herd_places_not_whole",
            "{places:g} places is no whole number. A point is a decimal mark here: write 1100, not 1.100.",
            places=places,
        )
    ]
