"""Runs the pig-house model for a job: each distinct house once, and houses of one layout together."""

import contextlib
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from stalfactor.errors import InputError
from stalfactor.factors import built_in_measures, draws
from stalfactor.messages import msg, notice
from stalfactor.modelling.trace import Trace
from stalfactor.pig import water
from stalfactor.pig.batch import layout
from stalfactor.pig.house_model import simulate
from stalfactor.pig.models import MODELS, HouseModel
from stalfactor.schemas.measures.measure import HouseMeasure
from stalfactor.schemas.parameters import Coefficients
from stalfactor.schemas.scenario import Scenario
from stalfactor.schemas.setup import Setup
from stalfactor.units import Array

# Member-days in one batch. Larger batches leave the processor's cache; smaller ones pay numpy's overhead.
DRAW_CHUNK = 500_000
TRACE_CHUNK = 30_000
_LEAST_BATCH = 6  # fewer houses are done sooner one by one
# Solved water and the emissions of trials are the same for every job under a set, so a process keeps them.
_REMEMBERED: dict[tuple[str, HouseModel, str, str], float] = {}
_MOST_REMEMBERED = 2_000
Kept = TypeVar("Kept")


def _key(house: Scenario) -> str:
    return house.model_dump_json(exclude={"title", "author", "notes", "assumed", "measure", "own_trial"})


def _refuse_unsolved(scenario: Scenario, name: str) -> None:
    """A model that does not solve for the water needs it given, and has no use for the dry matter."""
    if scenario.round.water_kg is None and scenario.category != "gestating_sows":
        remedy = msg('Give the total of the round, or let parameters = "field-2026-3" solve for it.')
        raise InputError(
            notice("water_intake_missing", "the water intake is missing"), remedy, place="round.water_kg"
        )
    if scenario.slurry.dry_matter_g_kg is not None:
        raise InputError(
            notice("dry_matter_unusable", "parameter set {name} cannot use the dry matter", name=name),
            msg('Write parameters = "field-2026-3" at the top of the scenario, or remove this key.'),
            place="slurry.dry_matter_g_kg",
        )


class Calculator:
    """The runs under one setup.

    `model` and `weights` take the place of the setup's own, to show what each contributes to a difference.
    """

    def __init__(
        self,
        setup: Setup,
        model: HouseModel | None = None,
        weights: dict[str, float] | None = None,
    ) -> None:
        self.setup = setup
        self.model = model or MODELS[setup.parameters.model]
        self.fixed_weights = weights or {}
        self._kept: dict[object, Any] = {}
        self._traces: dict[str, Trace] = {}
        self._drawn: dict[str, Array] = {}
        self._inputs: dict[str, dict[str, Array]] = {}
        self._coefficients: dict[str, Coefficients] = {}

    def coefficients(self, category: str) -> Coefficients:
        """What holds for a category."""
        if category not in self._coefficients:
            self._coefficients[category] = self.setup.parameters.coefficients(category)
        return self._coefficients[category]

    def once(self, key: object, work: Callable[[], Kept]) -> Kept:
        """What follows from the setup alone, such as a weight. It is worked out when first asked for."""
        if key not in self._kept:
            self._kept[key] = work()
        return self._kept[key]

    @cached_property
    def _digest(self) -> str:
        return self.setup.parameters.digest()

    def _remembered(self, house: Scenario, what: str, work: Callable[[], float]) -> float:
        key = (self._digest, self.model, what, _key(house))
        if (found := _REMEMBERED.get(key)) is None:
            if len(_REMEMBERED) >= _MOST_REMEMBERED:
                _REMEMBERED.clear()
            found = _REMEMBERED[key] = work()
        return found

    def watered(self, scenario: Scenario) -> Scenario:
        """A scenario with its drinking water, which is solved without the measures and then held."""
        if not self.model.solves_water:
            _refuse_unsolved(scenario, self.setup.parameters.name)
            return scenario
        if scenario.states_water:
            return scenario
        p = self.coefficients(scenario.category)
        solved = self._remembered(scenario, "water", lambda: water.solve(scenario, p, self.model))
        return water.with_water(scenario, solved).changed(assumed=[*scenario.assumed, "round.water_kg"])

    def built(self, scenario: Scenario, taken: Sequence[HouseMeasure] | None = None) -> Scenario:
        """The house of a scenario with its water, and with its own measures or some others built in."""
        return self.applied(self.watered(scenario), taken)

    def applied(self, scenario: Scenario, taken: Sequence[HouseMeasure] | None = None) -> Scenario:
        """The same, with the water left as it is."""
        apply = built_in_measures.apply_in_any_order if self.model.weighs else built_in_measures.apply
        return apply(
            scenario, scenario.measure if taken is None else taken, self.coefficients(scenario.category)
        )

    def prepare(self, houses: Iterable[Scenario]) -> None:
        """Run many houses ahead, in batches. A house that fails does so again when it is asked for."""
        batches = defaultdict(list)
        for key, house in {_key(house): house for house in houses}.items():
            if key not in self._traces:
                batches[layout(house)].append(house)
        for members in batches.values():
            size = max(1, TRACE_CHUNK // members[0].round.days)
            for start in range(0, len(members) if len(members) >= _LEAST_BATCH else 0, size):
                with contextlib.suppress(InputError):
                    self._run(members[start : start + size])

    def _run(self, houses: list[Scenario]) -> None:
        trace = simulate(houses, self.coefficients(houses[0].category), model=self.model).trace
        self._traces.update({_key(house): trace.member(index) for index, house in enumerate(houses)})

    def trace(self, house: Scenario) -> Trace:
        """Every value of a house's run."""
        if (key := _key(house)) not in self._traces:
            self._run([house])
        return self._traces[key]

    def emission(self, house: Scenario) -> float:
        """A house's emission before any scrubber, in kg NH3 per place per year."""
        return self.trace(house).number("E_house")

    def standing_emission(self, house: Scenario) -> float:
        """The same without its trace, for a house of the evidence."""
        p = self.coefficients(house.category)
        return self._remembered(
            house, "emission", lambda: float(simulate([house], p, False, self.model).nh3_kg.item())
        )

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
            emissions[part] = simulate([house], p, False, self.model).nh3_kg
        return emissions
