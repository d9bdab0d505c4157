"""The factor of a scenario, by the pig-house model."""

import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, replace

from stalfactor.answers import Json
from stalfactor.errors import InputError
from stalfactor.factors import (
    built_in_measures,
    design_doubts,
    design_steps,
    field_warnings,
    final_steps,
    house_interval,
    idle_measures,
    own_findings,
    weighed,
)
from stalfactor.factors.calculator import Calculator
from stalfactor.factors.factor import Factor
from stalfactor.factors.final_steps import Anchor
from stalfactor.factors.own_trials import Combined
from stalfactor.factors.second_estimate import second_estimate
from stalfactor.messages import Notice, msg, notice
from stalfactor.modelling.trace import Trace
from stalfactor.pig import balances, validity
from stalfactor.schemas.base import Model
from stalfactor.schemas.job import Row
from stalfactor.schemas.measures import scrubber_among
from stalfactor.schemas.measures.measure import HouseMeasure, Reducing, StepKind
from stalfactor.schemas.scenario import Scenario
from stalfactor.units import PERCENT


@dataclass(frozen=True)
class Contribution:
    """What a measure takes off the model factor: alone, and on top of the measures before it."""

    kind: str
    alone_pct: float
    factor_after: float
    effect_kg: float


@dataclass(frozen=True)
class Water:
    """The drinking water of a round, and the dry matter that it gives the drained slurry."""

    kg: float
    is_solved: bool
    dry_matter_g_kg: float


@dataclass
class PigFactor(Factor):
    """A factor by the pig-house model."""

    measures: list[Contribution] = field(default_factory=list)
    water: Water | None = None  # under a model that can solve for it

    @property
    def occupancy(self) -> float:
        """The share of the year in which a place is taken."""
        return self.model.coefficients.occupancy

    def method_plain(self) -> Json:
        """The balances, the measures and the water."""
        data: Json = {
            "occupancy": self.occupancy,
            "nitrogen": balances.nitrogen(self.model),
            "balances": balances.others(self.model),
            "measures": [asdict(each) for each in self.measures],
        }
        if self.water:
            data |= {
                "water_kg": self.water.kg,
                "water_solved": self.water.is_solved,
                "dry_matter_g_kg": self.water.dry_matter_g_kg,
                "house_interval": list(self.house_interval or ()),
            }
        return data


def _reference(row: Row, scenario: Scenario, calculator: Calculator) -> Scenario:
    reference = row.anchor_scenario or calculator.setup.reference_housing[scenario.category]
    if reference.others:
        raise InputError(
            notice(
                "reference_with_other", "the reference housing has a measure that the model does not know"
            ),
            msg("Name another scenario for it."),
        )
    if reference.category != scenario.category or scrubber_among(reference.measure):
        raise InputError(
            notice("reference_housing_unfit", "the reference housing has a scrubber or another category"),
            msg("Name another scenario for it."),
        )
    return reference


def compared(row: Row, scenario: Scenario, calculator: Calculator) -> dict[str, Scenario]:
    """The three houses of a factor: with its measures, without them, and the reference housing."""
    return {
        "E_with": calculator.built(scenario),
        "E_without": calculator.built(scenario, []),
        "E_reference": calculator.built(_reference(row, scenario, calculator)),
    }


def circumstances(
    row: Row, scenario: Scenario, houses: dict[str, Scenario], calculator: Calculator
) -> list[design_steps.SetAside]:
    """What is set aside of a scenario, given its compared houses."""
    given = _reference(row, scenario, calculator)
    return design_steps.set_aside(scenario, houses["E_with"], houses["E_reference"], given)


def houses_needed(row: Row, scenario: Scenario, calculator: Calculator) -> list[Scenario]:
    """Every house that the factor asks the calculator for."""
    houses, taken = compared(row, scenario, calculator), scenario.measure
    partial = [part for index in range(len(taken)) for part in (taken[index : index + 1], taken[: index + 1])]
    designs = [houses["E_with"]] if calculator.model.weighs else []
    if calculator.model.guards:
        designs += [house for _, house in idle_measures.without_each(scenario, calculator)]
    return [
        *houses.values(),
        *(calculator.built(scenario, part) for part in partial),
        *(
            each
            for own in designs
            for each in weighed.stages(own, houses["E_reference"], calculator).values()
        ),
    ]


def _contributions(
    scenario: Scenario, calculator: Calculator, warnings: list[Notice], earning: list[StepKind]
) -> list[Contribution]:
    """Each measure alone, and on top of those before it. `earning` has the weighed steps."""

    def factor(taken: Sequence[HouseMeasure]) -> float:
        scrubber = scrubber_among(taken)
        house = calculator.built(scenario, taken)
        return calculator.emission(house) * (1 - scrubber.removal_pct / PERCENT if scrubber else 1)

    def hidden(measure: Reducing) -> bool:
        kinds = [each.evidence for each in scenario.measure]
        return measure.evidence in earning and kinds.count(measure.evidence) == 1

    found, bare = [], factor([])
    before = bare
    for index, measure in enumerate(scenario.measure):
        alone, after = factor([measure]), factor(scenario.measure[: index + 1])
        # A circumstance, such as a measured pH, may hide a measure that does earn in the reference housing.
        if math.isclose(after, before, rel_tol=1e-9) and not (hidden(measure) or measure in scenario.others):
            warnings.append(
                notice(
                    "measure_without_effect",
                    "This measure changes nothing here: {measure}.",
                    measure=measure.describe(),
                )
            )
        alone_pct = PERCENT * (1 - alone / bare) if bare else 0.0
        found.append(Contribution(measure.kind, alone_pct, after, after - before))
        before = after
    return found


def _runs(houses: dict[str, Scenario], calculator: Calculator) -> dict[str, Trace]:
    """The run of each house with its assumed inputs marked. Houses that are the same share one."""
    runs: dict[str, Trace] = {}
    for symbol, house in houses.items():
        run = calculator.trace(house)
        twin = next((name for name in runs if calculator.trace(houses[name]) is run), None)
        runs[symbol] = runs[twin] if twin else run.member(0, house.assumed)
        if calculator.model.solves_water and not house.states_water and not twin:
            runs[symbol].solved("DWI_total")
    if not runs["E_reference"].number("E_house"):
        raise InputError(
            notice("reference_emits_nothing", "the reference housing emits nothing"),
            msg("Name another scenario for it."),
        )
    return runs


def _weigh(
    result: PigFactor,
    steps: list[weighed.Step],
    combined: Combined | None,
    runs: dict[str, Trace],
    calculator: Calculator,
) -> None:
    """Add what only the field model gives."""
    scenario, houses, setup = result.row.scenario, result.houses, calculator.setup
    assert scenario
    given, scrubber = _reference(result.row, scenario, calculator), scrubber_among(scenario.measure)
    aside = circumstances(result.row, scenario, houses, calculator)
    house, reference = houses["E_with"], houses["E_reference"]
    doubted = design_doubts.of_design(house, reference, result.model, steps)
    if calculator.model.guards:
        aside += design_steps.draining_aside(house, reference)
        doubted += design_doubts.of_digestibility(house, reference, steps)
    if combined and combined.stands_alone:  # those doubts are about what the model makes of the design
        doubted = []
    if calculator.model.guards:
        doubted += design_doubts.of_scrubber(scrubber, setup.listed[scenario.category])
    found = weighed.Weighed(
        result.trace, steps, aside, scrubber, weighed.scrubber_figures(scrubber, setup), doubted
    )
    found = replace(found, combined=combined, others=scenario.others)
    # An own trial measured the measures together, so it says nothing of a design without one of them.
    is_separable = calculator.model.guards and not combined
    idle = idle_measures.of_measures(scenario, reference, found, calculator) if is_separable else ()
    result.weighed = replace(
        found, idle=list(dict.fromkeys(idle)), doubts=[*doubted, *own_findings.doubts(found)]
    )
    result.warnings += field_warnings.of_weighing(result.weighed)
    result.notes[:0] = own_findings.notes(result.weighed)
    if found.lacks_own_trial:
        result.recommends, result.basis = False, "indicative"
        del result.trace.entries["EF_recommended"]
    elif found.is_provisional and result.basis != "indicative":
        result.basis = "provisional"
    if calculator.model.solves_water:
        result.warnings += [
            *field_warnings.of_water(scenario, runs["E_without"], given),
            *field_warnings.of_house(houses["E_with"], result.model),
        ]
        number = result.model.number
        result.water = Water(number("DWI_total"), not scenario.states_water, number("DM_drained"))
        house_interval.record(result.trace, calculator)


def modelled(
    row: Row,
    scenario: Scenario,
    calculator: Calculator,
    measured: Factor | None = None,
    with_draws: bool = True,
) -> PigFactor:
    """The model factor, its reduction, and the factor on the level of the listed or a measured reference."""
    setup, category, weighs = calculator.setup, scenario.category, calculator.model.weighs
    warnings = []
    if measured and not measured.gives_level:
        warnings.append(
            notice(
                "anchor_gives_no_level",
                "The measurements of '{row}' give no level, so this row rests on the listed reference "
                "instead.",
                row=measured.row.id,
            )
        )
        row, measured = row.changed(anchor=None, anchor_scenario=None), None
    own = own_findings.findings(scenario, calculator, on_measured=measured is not None)
    houses = compared(row, scenario, calculator)
    house, p = houses["E_with"], calculator.coefficients(category)
    runs = _runs(houses, calculator)
    run, anchor = runs["E_with"], Anchor(setup.listed[category], measured)
    taken: list[Model] = list(scenario.measure)
    steps = list(weighed.steps_of(house, houses["E_reference"], calculator)) if weighs else None
    combined = weighed.combined_with(own, steps or (), scenario.others)
    result = PigFactor(
        row,
        "pig_model",
        category,
        final_steps.basis(
            "own_trial" if own else "modelled",
            taken,
            row.indicative,
            not weighs and built_in_measures.is_lower_bound(house),
        ),
        final_steps.conclude(runs, taken, setup.rounding, anchor, steps, combined),
        run,
        sources={name: run.number(f"E_{name}") for name in ("floor", "pit", "walls")},
        warnings=[
            *warnings,
            *(() if weighs else built_in_measures.anchored_warnings(scenario, house, p)),
            *built_in_measures.warnings(scenario, p),
            *built_in_measures.chalk_warnings(house, houses["E_reference"]),
            *validity.warnings(house, run),
        ],
        houses=houses,
        notes=list(validity.notes(house, run)),
    )
    # Under the guards, a measure without effect has the warning that also says why.
    without_effect = [] if calculator.model.guards else result.warnings
    result.measures = _contributions(
        scenario, calculator, without_effect, [step.kind for step in steps or ()]
    )
    if steps is not None:
        _weigh(result, steps, combined, runs, calculator)
    result.second = second_estimate(result, houses, runs)
    if setup.draws and with_draws:
        drawn = {symbol: calculator.drawn(each) for symbol, each in houses.items()}
        final_steps.add_uncertainty(result, drawn, calculator.inputs(category), taken, setup, anchor)
    return result
