"""Runs the pig-house model for a job: each distinct house once, and houses of one layout together."""

import contextlib
from collections import defaultdict
from collections.abc import Callable, Iterable

import numpy as np

from stalfactor.errors import InputError
from stalfactor.factors import draws
from stalfactor.pig.batch import layout
from stalfactor.pig.house import simulate
from stalfactor.schemas.parameters import Coefficients
from stalfactor.schemas.scenario import Scenario
from stalfactor.schemas.setup import Setup
from stalfactor.trace import Trace
from stalfactor.units import Array

# Member-days in one batch. Larger batches leave the processor's cache; smaller ones pay numpy's overhead.
DRAW_CHUNK = 500_000
TRACE_CHUNK = 30_000


def _key(house: Scenario) -> str:
    return house.model_dump_json(exclude={"title", "author", "notes", "assumed", "measure"})


class Calculator:
    """The runs under one setup. `advance` is told how many draws have just been finished."""

    def __init__(self, setup: Setup, advance: Callable[[int], None] | None = None) -> None:
        self.setup = setup
        self._advance = advance
        self._traces: dict[str, Trace] = {}
        self._drawn: dict[str, Array] = {}
        self._inputs: dict[str, dict[str, Array]] = {}
        self._coefficients: dict[str, Coefficients] = {}

    def coefficients(self, category: str) -> Coefficients:
        """What holds for a category."""
        if category not in self._coefficients:
            self._coefficients[category] = self.setup.parameters.coefficients(category)
        return self._coefficients[category]

    def prepare(self, houses: Iterable[Scenario]) -> None:
        """Run houses ahead, in batches. A house that fails does so again when it is asked for."""
        batches = defaultdict(list)
        for key, house in {_key(house): house for house in houses}.items():
            if key not in self._traces:
                batches[layout(house)].append(house)
        for members in batches.values():
            size = max(1, TRACE_CHUNK // members[0].round.days)
            for start in range(0, len(members), size):
                with contextlib.suppress(InputError):
                    self._run(members[start : start + size])

    def _run(self, houses: list[Scenario]) -> None:
        trace = simulate(houses, self.coefficients(houses[0].category)).trace
        self._traces.update({_key(house): trace.member(index) for index, house in enumerate(houses)})

    def trace(self, house: Scenario) -> Trace:
        """Every value of a house's run."""
        if (key := _key(house)) not in self._traces:
            self._run([house])
        return self._traces[key]

    def emission(self, house: Scenario) -> float:
        """A house's emission before any scrubber, in kg NH3 per place per year."""
        return self.trace(house).number("E_house")

    def inputs(self, category: str) -> dict[str, Array]:
        """The draws of each uncertain parameter."""
        if category not in self._inputs:
            parameters = self.coefficients(category).parameters.items()
            self._inputs[category] = {
                name: draws.of_parameter(name, each, self.setup.draws, self.setup.seed)
                for name, each in parameters
                if each.draw
            }
        return self._inputs[category]

    def drawn(self, house: Scenario) -> Array:
        """A house's emission under each draw."""
        if (key := _key(house)) not in self._drawn:
            self._drawn[key] = self._draw(house)
        return self._drawn[key]

    def _draw(self, house: Scenario) -> Array:
        inputs, count = self.inputs(house.category), self.setup.draws
        low, high = house.slurry.acetic_acid_range_mol_kg or (0, 0)
        if high:  # the scenario's own range takes the place of the set's, on the same stream
            house = house.changed(slurry=house.slurry.changed(acetic_acid_mol_kg=high))
            inputs = inputs | {
                "acetic_acid_scale": draws.uniform("acetic_acid_scale", low / high, 1, count, self.setup.seed)
            }
        emissions, size = np.empty(count), max(1, DRAW_CHUNK // house.round.days)
        for start in range(0, count, size):
            part = slice(start, min(count, start + size))
            p = self.coefficients(house.category).with_values(
                {name: values[part] for name, values in inputs.items()}
            )
            emissions[part] = simulate([house], p, recording=False).nh3_kg
            if self._advance:
                self._advance(part.stop - part.start)
        return emissions
