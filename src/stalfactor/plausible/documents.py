"""Unlikely values in a scenario, a slurry file or a derivation, and in what is computed from it.

These only warn. What is impossible in such a file is refused by its schema.
"""

from collections.abc import Iterator
from functools import cache
from typing import TYPE_CHECKING, Any

from stalfactor import paths
from stalfactor.messages import Message, msg
from stalfactor.plausible.findings import judge
from stalfactor.plausible.table import quantities
from stalfactor.schemas.base import Model
from stalfactor.schemas.parameters import ParameterSet
from stalfactor.schemas.setup import FIRST_RULES, Setup
from stalfactor.units import PERCENT

if TYPE_CHECKING:
    from stalfactor.factors.result import Factor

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


def _warnings(checks: list[Check]) -> list[Message]:
    return [
        found.warning(place)
        for place, name, values, category in checks
        if (found := judge(name, values, category))
    ]


def unlikely_inputs(subject: Model, setup: Setup, conversion: bool = True) -> list[Message]:
    """The warnings on a scenario, a slurry file or a derivation. `conversion` includes feed over growth."""
    if setup.rules == FIRST_RULES:
        return []
    data = subject.model_dump(exclude={"title", "notes", "assumed"})
    return _warnings([*_given(data), *_combined(data, setup.parameters, conversion)])


def unlikely_places(places: float, setup: Setup) -> list[Message]:
    """The warning on a herd's places that TOML has read as a fraction."""
    if setup.rules == FIRST_RULES or float(places).is_integer():
        return []
    return [
        msg(
            "{places:g} places is no whole number. A point is a decimal mark here: write 1100, not 1.100.",
            places=places,
        )
    ]


def unlikely(factor: "Factor", setup: Setup) -> list[Message]:
    """The warnings on the inputs and the result of a computed factor. A campaign has its own."""
    if setup.rules == FIRST_RULES or factor.row.campaign:
        return []
    # A model that follows the dry matter of the pit warns about that, and about the feed conversion, itself.
    watched = factor.method == "pig_model" and "dry_matter_g_kg" in factor.details
    result = msg("Result")
    checks: list[Check] = [(result, "emission", [factor.model.number("E_house")], factor.category)]
    if composition := factor.details.get("composition"):
        checks.append((result, "slurry_dry_matter", [composition["dry_matter_g_kg"]], factor.category))
    return unlikely_inputs(factor.row.subject, setup, not watched) + _warnings(checks)
