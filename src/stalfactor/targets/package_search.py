"""The search over sets of measures, and over the dose of one measure in each."""

import contextlib
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import TypeAlias

import numpy as np

from stalfactor.errors import InputError
from stalfactor.factors import design_steps, final_steps
from stalfactor.factors.calculator import Calculator
from stalfactor.factors.weighed import Step, Weighed, steps_of
from stalfactor.rounding import as_decimal
from stalfactor.schemas.measures import KINDS
from stalfactor.schemas.measures.air_scrubber import AirScrubber
from stalfactor.schemas.measures.measure import HouseMeasure
from stalfactor.schemas.scenario import MOST_MEASURES, Scenario
from stalfactor.targets.offers import Offer, Offers

Added: TypeAlias = tuple[HouseMeasure, ...]  # in the order of their steps, with any scrubber last
_KNOTS = 6  # the parts in which the effect of a measure alone is taken as straight


def meets(factor: float, target: float) -> bool:
    """Whether a factor is at most the target, but for the last digits of a float."""
    return as_decimal(factor) <= as_decimal(target)


def _subsets(added: Added) -> Iterator[Added]:
    return (part for size in range(len(added) + 1) for part in combinations(added, size))


@dataclass(frozen=True)
class Solution:
    """Some measures, and the kind of the one whose dose is the least that reaches the target."""

    added: Added
    solved: str | None = None


class Search:
    """The weighed factors of a scenario with measures on top. Each is worked out once, as `run` does."""

    def __init__(self, scenario: Scenario, offers: Offers, calculator: Calculator) -> None:
        self.scenario, self.offers, self.calculator = scenario, offers, calculator
        self.reference = calculator.built(calculator.setup.reference_housing[scenario.category])
        by_removal = {each.measure.removal_pct: each.measure for each in reversed(offers.scrubbers)}
        self.scrubbers = [by_removal[removal] for removal in sorted(by_removal)]
        self._as_tried = self._used_as_tried(calculator.applied(scenario))
        self._steps: dict[Added, list[Step] | None] = {}
        self._weighed: dict[Added, Weighed | None] = {}

    def _used_as_tried(self, house: Scenario) -> set[str]:
        house = design_steps.drained_as_reference(house, self.reference)
        return {kind for kind, measure in KINDS.items() if measure.is_as_tried(house)}

    def _steps_with(self, added: Added) -> list[Step] | None:
        """None where the measures do not fit the house, or take it outside the trials."""
        with contextlib.suppress(InputError):
            house = self.calculator.applied(self.scenario, [*self.scenario.measure, *added])
            if self._used_as_tried(house) >= self._as_tried | {each.kind for each in added}:
                return list(steps_of(house, self.reference, self.calculator))
        return None

    def _weigh(self, added: Added) -> Weighed | None:
        in_house = tuple(each for each in added if not isinstance(each, AirScrubber))
        if in_house not in self._steps:
            self._steps[in_house] = self._steps_with(in_house)
        taken, setup = [*self.scenario.measure, *added], self.calculator.setup
        if (steps := self._steps[in_house]) is None or len(taken) > MOST_MEASURES:
            return None
        # The weighed factor follows from the steps alone, so the scenario's own house need not be run.
        runs = dict.fromkeys(("E_with", "E_without", "E_reference"), self.calculator.trace(self.reference))
        anchor = final_steps.Anchor(setup.listed[self.scenario.category])
        return Weighed(final_steps.conclude(runs, taken, setup.rounding, anchor, steps), steps)

    def weighed(self, added: Added) -> Weighed | None:
        """The weighed factor with some measures, if they can be taken."""
        if added not in self._weighed:
            self._weighed[added] = self._weigh(added)
        return self._weighed[added]

    def factor(self, added: Added) -> float:
        """The same as a number, which is infinite if they cannot."""
        return found.factor if (found := self.weighed(added)) else math.inf

    def _least(self, added: Added, index: int, offer: Offer, target: float) -> Added | None:
        """The measures with one of them at the dose that reaches the target, where one step less does not."""

        def at(count: int) -> Added:
            return (*added[:index], *offer.doses[count - 1 : count], *added[index + 1 :])

        low, high = 0, len(offer.doses)
        if not (self.weighed(at(high)) or self.weighed(at(1))):
            return None
        while not self.weighed(at(high)):  # more than the channel holds
            high -= 1
        if not meets(self.factor(at(high)), target):
            return None
        if low < (usual := offer.doses.index(offer.usual) + 1) < high:  # it is already known
            low, high = (low, usual) if meets(self.factor(at(usual)), target) else (usual, high)
        while high - low > 1:
            count = self._guess(offer, {end: self.weighed(at(end)) for end in (low, high)}, target)
            low, high = (low, count) if meets(self.factor(at(count)), target) else (count, high)
        return at(high)

    def _guess(self, offer: Offer, ends: dict[int, Weighed | None], target: float) -> int:
        """The number of steps to try between two others. A poor guess costs time, and changes no result.

        Among other measures, the effect of a dose runs much as it does alone.
        """
        (low, above), (high, below) = ends.items()
        knots = sorted({round(len(offer.doses) * part / _KNOTS) for part in range(_KNOTS + 1)})
        alone = [self.weighed(tuple(offer.doses[count - 1 : count])) for count in knots]
        effects = [math.log(each.before_scrubber) for each in alone if each]
        if not (above and below and above.before_scrubber > below.before_scrubber and all(alone)):
            return (low + high) // 2
        share = math.log(above.factor / target) / math.log(above.before_scrubber / below.before_scrubber)
        curve = np.interp(range(high + 1), knots, effects)
        wanted = curve[low] + share * (curve[high] - curve[low])
        return next((count for count in range(low + 1, high) if curve[count] <= wanted), high - 1)

    def _needs_each(self, added: Added, target: float) -> bool:
        return not any(meets(self.factor(part), target) for part in combinations(added, len(added) - 1))

    def _solution(self, offers: Sequence[Offer], added: Added, target: float) -> Solution | None:
        """The first dose that can be solved for, so that each measure is needed."""
        dosed = [index for index, offer in enumerate(offers) if offer.usual.dose]
        for index in dosed:
            others = (*added[:index], *added[index + 1 :])
            if not any(meets(self.factor(part), target) for part in _subsets(others)):
                found = self._least(added, index, offers[index], target)
                if found and self._needs_each(found, target):
                    return Solution(found, found[index].kind)
        if not dosed and meets(self.factor(added), target) and self._needs_each(added, target):
            return Solution(added, next((each.kind for each in added if isinstance(each, AirScrubber)), None))
        return None

    def _sets(self) -> Iterator[tuple[tuple[Offer, ...], list[Added]]]:
        """Each set of offers, smallest first, with the scrubbers to try on it in turn, or with none."""
        measures = self.offers.measures
        bare: list[Added] = [()]
        scrubbed: list[Added] = [(each,) for each in self.scrubbers]
        for size in range(1, len(measures) + 2):
            yield from ((offers, bare) for offers in combinations(measures, size))
            yield from ((offers, scrubbed) for offers in combinations(measures, size - 1))

    def _solutions(self, target: float, at_highest: bool) -> Iterator[Solution]:
        for offers, ends in self._sets():
            added = tuple(offer.doses[-1] if at_highest else offer.usual for offer in offers)
            if found := next(
                filter(None, (self._solution(offers, added + end, target) for end in ends)), None
            ):
                yield found

    def solutions(self, target: float) -> list[Solution]:
        """One for each set that reaches a target. If none does at the usual doses, the highest are taken."""
        return list(self._solutions(target, False)) or list(self._solutions(target, True))

    def lowest(self) -> Added:
        """The fewest measures that give the lowest factor, at their highest doses."""
        fitting = (
            next((dose for dose in reversed(offer.doses) if self.weighed((dose,))), offer.doses[-1])
            for offer in self.offers.measures
        )
        highest = (*fitting, *self.scrubbers[-1:])
        return min(_subsets(highest), key=lambda added: as_decimal(self.factor(added)))
