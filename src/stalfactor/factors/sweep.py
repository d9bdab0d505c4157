"""A scenario over ranges of its inputs, and the input that reaches a target."""

import itertools
from collections.abc import Mapping, Sequence
from typing import Any

from stalfactor import limits, paths
from stalfactor.errors import InputError, located
from stalfactor.factors.calculator import Calculator
from stalfactor.factors.methods import computed, prepare
from stalfactor.factors.plausibility import unlikely
from stalfactor.messages import msg
from stalfactor.schemas.checking import checked
from stalfactor.schemas.job import Row
from stalfactor.schemas.measures import KINDS
from stalfactor.schemas.scenario import Scenario
from stalfactor.schemas.setup import Setup

_KEPT = ("id", "factor", "anchored_factor", "reduction_pct", "recommended", "basis", "interval", "warnings")
# What a weighed factor adds, each with its place in the JSON of a run.
WEIGHED: dict[str, paths.Path] = {
    "weighed_factor": ("factor",),
    "weighed_low": ("interval", "factor", 0),
    "weighed_high": ("interval", "factor", 1),
    "weighed_reduction_pct": ("reduction_pct",),
}
_CHUNK = 100


def counts_days(name: str) -> bool:
    """Whether an input takes whole days only."""
    return name.endswith(("days", "from_day"))


def _set(data: Any, path: paths.Path, value: float) -> Any:
    """A key under a list without a number is set in every item."""
    if not path:
        return int(value) if float(value).is_integer() else value
    if isinstance(data, list) and isinstance(path[0], str) and data:
        return [_set(item, path, value) for item in data]
    if isinstance(data, dict) and isinstance(path[0], str):
        return data | {path[0]: _set(data.get(path[0]), path[1:], value)}
    if isinstance(data, list) and isinstance(path[0], int) and 0 <= path[0] < len(data):
        return paths.replaced(data, path[:1], _set(data[path[0]], path[1:], value))
    raise InputError(
        msg("the scenario has no such input"),
        msg("Write a key such as round.water_kg, diet[2].ash_g_kg or low_protein.reduction_g_kg."),
    )


def _stating_water(assumed: Sequence[str], given: Mapping[str, Any]) -> list[str]:
    """The marks of a scenario, narrowed so that they leave out the drinking water."""
    others = [f"round.{key}" for key in given if key != "water_kg"] if "round" in assumed else []
    return [*(mark for mark in assumed if mark not in ("round", "round.water_kg")), *others]


def with_inputs(scenario: Scenario, values: Mapping[str, float]) -> Scenario:
    """A scenario with some inputs set. A key that starts with a measure's kind adds it if needed."""
    data: dict[str, Any] = scenario.plain() | {"parameters": scenario.parameters}
    for name, value in values.items():
        path = paths.parse(name)
        if path and path[0] in KINDS:
            if path[0] not in (kinds := [measure["kind"] for measure in data["measure"]]):
                data["measure"] = [*data["measure"], {"kind": path[0]}]
            path = ("measure", [*kinds, path[0]].index(path[0]), *path[1:])
        with located("", name):
            data = _set(data, path, value)
        if path == ("round", "water_kg"):  # a swept value is given, so it must not be solved for
            data["assumed"] = _stating_water(data["assumed"], data["round"])
    return checked(Scenario, data)


def outcomes(rows: Sequence[Row], setup: Setup) -> list[dict[str, Any]]:
    """The main results of many scenarios. Only a chunk of their traces is held at a time."""
    limits.enforce(len(rows), limits.SWEEP_POINTS, msg("scenarios in a sweep"), msg("Take fewer steps."))
    found = []
    for start in range(0, len(rows), _CHUNK):
        chunk, calculator = rows[start : start + _CHUNK], Calculator(setup)
        prepare(chunk, calculator)
        for row in chunk:
            with located("", row.id):
                factor = computed(row, calculator)
            factor.warnings += unlikely(factor, setup)
            result = factor.plain()
            kept = {key: result[key] for key in _KEPT if key in result}
            if weighed := result.get("weighed"):
                kept |= {key: paths.get(weighed, path) for key, path in WEIGHED.items()}
            found.append(kept)
    return found


def _row(scenario: Scenario, values: Mapping[str, float]) -> Row:
    name = ", ".join(f"{key} = {value:g}" for key, value in values.items())
    with located("", name):
        return Row(id=name[:300], scenario=with_inputs(scenario, values))


def grid(scenario: Scenario, ranges: Mapping[str, Sequence[float]], setup: Setup) -> list[dict[str, Any]]:
    """The results at every combination of the values."""
    count = 1
    for values in ranges.values():
        count *= len(values)
    limits.enforce(count, limits.SWEEP_POINTS, msg("scenarios in a sweep"), msg("Take fewer steps."))
    points = [dict(zip(ranges, values, strict=True)) for values in itertools.product(*ranges.values())]
    results = outcomes([_row(scenario, point) for point in points], setup)
    return [{"inputs": point} | result for point, result in zip(points, results, strict=True)]


def solve(
    scenario: Scenario, name: str, swept: Sequence[dict[str, Any]], key: str, target: float, setup: Setup
) -> dict[str, Any] | None:
    """The first value of one input at which a result meets a target, if the sweep crosses it."""
    from scipy.optimize import brentq

    def at(value: float) -> dict[str, Any]:
        return {"inputs": {name: value}} | outcomes([_row(scenario, {name: value})], setup.changed(draws=0))[
            0
        ]

    for first, second in itertools.pairwise(swept):
        if (first[key] - target) * (second[key] - target) > 0:
            continue
        low, high = first["inputs"][name], second["inputs"][name]
        if counts_days(name):  # the first day that is past the target
            step = 1 if high > low else -1
            days = (at(day) for day in range(int(low), int(high) + step, step))
            return next(each for each in days if (each[key] - target) * (first[key] - target) <= 0)
        if first[key] == target or second[key] == target:
            return first if first[key] == target else second
        return at(
            float(brentq(lambda value: at(value)[key] - target, low, high, xtol=1e-6 * abs(high - low)))
        )
    return None
