"""The packages of measures that bring a scenario to a target, and what a reader must know of them."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass

from stalfactor.answers import Json, Told, told
from stalfactor.factors import design_doubts
from stalfactor.factors.calculator import Calculator
from stalfactor.factors.factor import Factor
from stalfactor.messages import Message, Notice, joined, notice
from stalfactor.schemas.measures import scrubber_among
from stalfactor.schemas.measures.measure import FEED, HouseMeasure
from stalfactor.schemas.scenario import Scenario
from stalfactor.schemas.setup import Setup
from stalfactor.targets.offers import ListedScrubber, Offers, borrowed, offers_for
from stalfactor.targets.package_search import Search, Solution, meets


@dataclass(frozen=True)
class Target:
    """In kg NH3 per animal place per year. A maximum value has its column."""

    kg: float
    column: str | None = None


@dataclass(frozen=True)
class Package:
    """Measures on top of a scenario, with the weighed factor of the whole. `scenario` holds them all."""

    measures: Sequence[HouseMeasure]
    solved: str | None  # the kind whose dose is the least that reaches the target
    factor: float
    interval: tuple[float, float]
    recommended: str
    upper_meets: bool
    codes: Sequence[str]  # under which its scrubber is listed
    doubts: Sequence[Notice]
    scenario: Scenario

    def describe(self) -> Message:
        """Its measures in words."""
        return joined(" + ", *(each.describe() for each in self.measures))

    def plain(self) -> Json:
        """The JSON."""
        return {
            "measures": [each.model_dump(mode="json", exclude_defaults=True) for each in self.measures],
            "factor": self.factor,
            "interval": list(self.interval),
            "upper_meets": self.upper_meets,
            "recommended": self.recommended,
            "solved": self.solved,
            "scrubber_codes": list(self.codes),
            "doubts": [str(each) for each in self.doubts],
        }


@dataclass(frozen=True)
class Packages:
    """The answer of a search. `start` is the scenario by itself, and `lowest` is there if nothing reaches."""

    target: Target
    setup: Setup
    start: Package
    packages: Sequence[Package]
    lowest: Package | None
    offers: Offers
    warnings: Sequence[Notice]
    notes: Sequence[Notice]

    @property
    def already_met(self) -> bool:
        """Whether the scenario needs no measure."""
        return meets(self.start.factor, self.target.kg)

    @property
    def outcome(self) -> Notice | None:
        """Why there are no packages."""
        if self.already_met:
            return notice(
                "target_already_met", "The scenario already meets the target, and needs no measure."
            )
        if self.lowest:
            return notice(
                "target_out_of_reach",
                "No package reaches the target. The lowest factor that can be reached is {factor:.3g}.",
                factor=self.lowest.factor,
            )
        return None

    @property
    def remarks(self) -> list[Notice]:
        """Its outcome, and then the notes."""
        return [*filter(None, [self.outcome]), *self.notes]

    def messages(self) -> Iterable[Told]:
        """The warnings, the remarks, and the doubts about each package."""
        return [
            *told("warning", self.warnings),
            *told("remark", self.remarks),
            *told("doubt", [*self.start.doubts, *(self.lowest.doubts if self.lowest else ())]),
            *(each for row, own in enumerate(self.packages) for each in told("doubt", own.doubts, row)),
        ]

    def plain(self) -> Json:
        """The JSON."""
        return {
            "target": self.target.kg,
            "column": self.target.column,
            "start": self.start.plain(),
            "already_met": self.already_met,
            "packages": [each.plain() for each in self.packages],
            "lowest": self.lowest and self.lowest.plain(),
            "offered": [
                offer.doses[-1].model_dump(mode="json", exclude_defaults=True)
                for offer in self.offers.measures
            ],
            "scrubbers": [
                each.measure.model_dump(include={"type", "removal_pct"}) | {"codes": list(each.codes)}
                for each in self.offers.scrubbers
            ],
            "warnings": [str(each) for each in self.warnings],
            "remarks": [str(each) for each in self.remarks],
            "parameter_set": self.setup.parameters.name,
            "parameter_hash": self.setup.parameters.digest(),
        }


def without_feed(scenario: Scenario, reference: Scenario) -> Scenario:
    """A scenario with the feed of the reference housing, and no measure in it."""
    drops = {key: getattr(reference.measured, key) for key in ("urine_ph_drop", "slurry_ph_drop")}
    return scenario.changed(
        diet=[phase for phase in reference.diet if phase.from_day <= scenario.round.days],
        measured=scenario.measured.changed(**drops),
        measure=[each for each in scenario.measure if each.evidence not in FEED],
    )


def _package(solution: Solution, search: Search, target: Target) -> Package:
    weighed, calculator, reference = search.weighed(solution.added), search.calculator, search.reference
    assert weighed
    scenario = search.scenario.changed(measure=[*search.scenario.measure, *solution.added])
    doubts: list[Notice] = []
    # A feed of the scenario's own may flatter a measure in it, as less protein in a wetter feed does.
    if scenario.diet != reference.diet and any(each.evidence in FEED for each in solution.added):
        house = calculator.built(scenario)
        doubts += design_doubts.of_design(house, reference, calculator.trace(house), weighed.steps)
        doubts += design_doubts.of_digestibility(house, reference, weighed.steps)
    scrubber = scrubber_among(solution.added)
    return Package(
        solution.added,
        solution.solved,
        weighed.factor,
        weighed.interval,
        calculator.setup.rounding.apply(weighed.factor),
        meets(weighed.interval[1], target.kg),
        next((each.codes for each in search.offers.scrubbers if each.measure == scrubber), ()),
        doubts,
        scenario,
    )


def _notes(start: Package, shown: Sequence[Package], offers: Offers, target: Target) -> Iterator[Notice]:
    if target.column and meets(float(start.recommended), target.kg):
        yield notice(
            "target_met_when_rounded",
            "Rounded to {rounded:g}, the scenario's factor meets the maximum value as it is. The packages "
            "bring the unrounded factor there too.",
            rounded=float(start.recommended),
        )
    if any(meets(each.factor, target.kg) and not meets(float(each.recommended), target.kg) for each in shown):
        yield notice(
            "rounded_above_target",
            "Some factors meet the target only before they are rounded. Give a target with no more digits "
            "than a recommended factor has.",
        )
    if any(each.codes for each in shown):
        yield notice(
            "scrubber_removal_as_listed",
            "A scrubber counts at its listed removal, which the interval takes as certain. In the field "
            "a scrubber can remove much less.",
        )
    yield from offers.left_out.values()


def search_packages(
    own: Factor,
    target: Target,
    without: Collection[str],
    scrubbers: Sequence[ListedScrubber],
    calculator: Calculator,
    notes: Sequence[Notice] = (),
) -> Packages:
    """The packages for a scenario whose own factor is known. `without` has the kinds that are ruled out."""
    scenario, setup = own.row.scenario, calculator.setup
    assert scenario
    offers = offers_for(scenario, without, scrubbers, calculator)
    search = Search(scenario, offers, calculator)
    start = _package(Solution(()), search, target)
    if meets(start.factor, target.kg):
        return Packages(target, setup, start, [], None, offers, own.warnings, notes)
    found = [_package(each, search, target) for each in search.solutions(target.kg)]
    lowest = None if found else _package(Solution(search.lowest()), search, target)
    shown = [lowest] if lowest else found
    warnings = [
        *own.warnings,
        *borrowed(offers, {each.kind for package in shown for each in package.measures}),
    ]
    return Packages(
        target, setup, start, found, lowest, offers, warnings, [*notes, *_notes(start, shown, offers, target)]
    )
