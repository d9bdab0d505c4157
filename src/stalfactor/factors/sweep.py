"""A scenario over ranges of its inputs, and the input that reaches a target."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from stalfactor import limits, paths
from stalfactor.answers import Json, Told
from stalfactor.errors import InputError, located
from stalfactor.factors.calculator import Calculator
from stalfactor.factors.factor import Factor
from stalfactor.factors.methods import computed, prepare
from stalfactor.factors.plausibility import unlikely
from stalfactor.messages import Notice, msg, notice
from stalfactor.schemas.checking import checked
from stalfactor.schemas.job import Row
from stalfactor.schemas.measures import KINDS
from stalfactor.schemas.scenario import Scenario, design_in
from stalfactor.schemas.setup import Setup

_CHUNK = 100


@dataclass(frozen=True)
class Point:
    """The main results of one scenario of a sweep, without its traces."""

    id: str
    inputs: Mapping[str, float]
    figures: dict[str, float | None]  # the model factor, the anchored factor and the reduction
    weighed: dict[str, float]  # what a weighed factor adds to those
    recommended: str | None
    basis: str
    interval: dict[str, tuple[float, float]]
    warnings: list[Notice]

    @classmethod
    def of(cls, factor: Factor, inputs: Mapping[str, float]) -> "Point":
        """What is kept of a factor."""
        figures = {
            "factor": factor.factor,
            "anchored_factor": factor.anchored,
            "reduction_pct": factor.reduction_pct,
        }
        weighed = {}
        if own := factor.weighed:
            weighed = {
                "weighed_factor": own.factor,
                "weighed_low": own.interval[0],
                "weighed_high": own.interval[1],
                "weighed_reduction_pct": own.weighed_reduction_pct,
            }
        return cls(
            factor.row.id,
            inputs,
            figures,
            weighed,
            factor.recommended,
            factor.basis,
            factor.interval,
            factor.all_warnings,
        )

    def outcome(self, name: str) -> float:
        """A figure by its name in the JSON, which is how a user chooses it."""
        value = {**self.figures, **self.weighed}[name]
        assert value is not None  # the pig-house model gives them all
        return value

    def interval_of(self, name: str) -> tuple[float, float] | None:
        """The 95% interval of such a figure, if it has one."""
        if name == "weighed_factor":
            return self.weighed["weighed_low"], self.weighed["weighed_high"]
        return self.interval.get(name)

    def results(self) -> Json:
        """The JSON without the inputs."""
        return {
            "id": self.id,
            **self.figures,
            "recommended": self.recommended,
            "basis": self.basis,
            **({"interval": self.interval} if self.interval else {}),
            "warnings": [str(each) for each in self.warnings],
            **self.weighed,
        }

    def plain(self) -> Json:
        """The JSON."""
        return {"inputs": dict(self.inputs), **self.results()}


@dataclass(frozen=True)
class Sweep:
    """The scenarios of a sweep, and the one whose `outcome` meets a target."""

    rows: list[Point]
    outcome: str
    parameter_set: str
    varied: Sequence[str] = ()  # none where a table gives the scenarios
    target: float | None = None
    solution: Point | None = None

    @property
    def misses_target(self) -> bool:
        """Whether there is a target that the range does not reach."""
        return self.target is not None and not self.solution

    def _warnings(self) -> list[Told]:
        """Those of the solution, or else of all scenarios, each after the name of its scenario."""
        warned = [(None, self.solution)] if self.solution else list(enumerate(self.rows))
        return [Told("warning", each.at(row.id), index) for index, row in warned for each in row.warnings]

    def messages(self) -> list[Told]:
        """The warnings of the sweep. Beside those of a solution, each scenario still has its own."""
        others = enumerate(self.rows if self.solution else ())
        return [
            *self._warnings(),
            *(Told("warning", each, index) for index, row in others for each in row.warnings),
        ]

    def plain(self) -> Json:
        """The JSON."""
        rows, outcome = {"rows": [row.plain() for row in self.rows]}, {"outcome": self.outcome}
        solved = {"target": self.target, "solution": self.solution and self.solution.plain()}
        return {
            **({**outcome, **rows} if self.varied else {**rows, **outcome}),
            **({} if self.target is None else solved),
            "parameter_set": self.parameter_set,
            "warnings": [str(each.notice) for each in self._warnings()],
        }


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
        notice("unknown_sweep_input", "the scenario has no such input"),
        msg("Write a key such as round.water_kg, diet[2].ash_g_kg or low_protein.reduction_g_kg."),
    )


def _stating_water(assumed: Sequence[str], given: Mapping[str, object]) -> list[str]:
    """The marks of a scenario, narrowed so that they leave out the drinking water."""
    others = [f"round.{key}" for key in given if key != "water_kg"] if "round" in assumed else []
    return [*(mark for mark in assumed if mark not in ("round", "round.water_kg")), *others]


def with_inputs(scenario: Scenario, values: Mapping[str, float]) -> Scenario:
    """A scenario with some inputs set. A key that starts with a measure's kind adds it if needed."""
    data: dict[str, Any] = scenario.plain() | {"parameters": scenario.parameters}
    measured = design_in(data) if scenario.own_trial else None
    for name, value in values.items():
        path = paths.parse(name)
        if path and path[0] in KINDS:
            if path[0] not in (kinds := [measure["kind"] for measure in data["measure"]]):
                data["measure"] = [*data["measure"], {"kind": path[0]}]
            path = ("measure", [*kinds, path[0]].index(path[0]), *path[1:])
        with located("", name):
            data = _set(data, path, value)
        if measured and design_in(data) != measured:
            raise InputError(
                notice("sweep_leaves_own_trial", "this changes the design that the own trial measured"),
                msg("Sweep a scenario without [[own_trial]], or vary the scrubber or the circumstances."),
                place=name,
            )
        if path == ("round", "water_kg"):  # a swept value is given, so it must not be solved for
            data["assumed"] = _stating_water(data["assumed"], data["round"])
    return checked(Scenario, data)


def points(rows: Sequence[Row], inputs: Sequence[Mapping[str, float]], setup: Setup) -> list[Point]:
    """The main results of many scenarios, each with its inputs. Only a chunk of traces is held at a time."""
    limits.enforce(len(rows), limits.SWEEP_POINTS, msg("scenarios in a sweep"), msg("Take fewer steps."))
    found: list[Point] = []
    for start in range(0, len(rows), _CHUNK):
        chunk, calculator = rows[start : start + _CHUNK], Calculator(setup)
        prepare(chunk, calculator)
        for row in chunk:
            with located("", row.id):
                factor = computed(row, calculator)
            factor.warnings += unlikely(factor, setup)
            found.append(Point.of(factor, inputs[len(found)]))
    return found


def _row(scenario: Scenario, values: Mapping[str, float]) -> Row:
    name = ", ".join(f"{key} = {value:g}" for key, value in values.items())
    with located("", name):
        return Row(id=name[:300], scenario=with_inputs(scenario, values))


def grid(scenario: Scenario, ranges: Mapping[str, Sequence[float]], setup: Setup) -> list[Point]:
    """The results at every combination of the values."""
    count = 1
    for values in ranges.values():
        count *= len(values)
    limits.enforce(count, limits.SWEEP_POINTS, msg("scenarios in a sweep"), msg("Take fewer steps."))
    inputs = [dict(zip(ranges, values, strict=True)) for values in itertools.product(*ranges.values())]
    return points([_row(scenario, each) for each in inputs], inputs, setup)


def solve(
    scenario: Scenario, name: str, swept: Sequence[Point], key: str, target: float, setup: Setup
) -> Point | None:
    """The first value of one input at which a result meets a target, if the sweep crosses it."""
    from scipy.optimize import brentq

    def at(value: float) -> Point:
        return points([_row(scenario, {name: value})], [{name: value}], setup.changed(draws=0))[0]

    def off(point: Point) -> float:
        return point.outcome(key) - target

    for first, second in itertools.pairwise(swept):
        if off(first) * off(second) > 0:
            continue
        low, high = first.inputs[name], second.inputs[name]
        if counts_days(name):  # the first day that is past the target
            step = 1 if high > low else -1
            days = (at(day) for day in range(int(low), int(high) + step, step))
            return next(each for each in days if off(each) * off(first) <= 0)
        if off(first) == 0 or off(second) == 0:
            return first if off(first) == 0 else second
        return at(float(brentq(lambda value: off(at(value)), low, high, xtol=1e-6 * abs(high - low))))
    return None
