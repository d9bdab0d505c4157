"""A house with its measures built in, and the warnings on its feed."""

from collections.abc import Iterator, Sequence

from stalfactor.errors import InputError
from stalfactor.messages import Message, Notice, msg, notice
from stalfactor.schemas.measures import KINDS
from stalfactor.schemas.measures.low_protein import LowProtein
from stalfactor.schemas.measures.measure import HouseMeasure, Reducing
from stalfactor.schemas.measures.pit_water import PitWater
from stalfactor.schemas.parameters import Coefficients
from stalfactor.schemas.pit_channel import pit_water_kg, without_pit_water
from stalfactor.schemas.scenario import Scenario


def describe(measure: Reducing) -> Message:
    """A measure in a few words."""
    return measure.describe()


def apply(scenario: Scenario, measures: Sequence[HouseMeasure], p: Coefficients) -> Scenario:
    """The house of a scenario with some measures built in, and none left to apply.

    They go in by their steps, so water in the pit comes after new channels however they are listed.
    """
    house, order = scenario.changed(measure=[], own_trial=[]), list(KINDS)
    for measure in sorted(measures, key=lambda measure: order.index(measure.kind)):
        house = measure.built_into(house, p)
    return house


def apply_in_any_order(scenario: Scenario, measures: Sequence[HouseMeasure], p: Coefficients) -> Scenario:
    """The same, where nothing may depend on how a design is written down."""
    for kind, measure_type in KINDS.items():
        if not measure_type.adds_up and len({each.digest() for each in measures if each.kind == kind}) > 1:
            raise InputError(
                notice("measure_given_twice", "{kind} is given twice, with different values", kind=kind),
                msg("Keep one; measures add up with those of a file that is extended."),
                place="measure",
            )
    water_kg = pit_water_kg(scenario.channel)
    if water_kg and any(measure.evidence == "emitting_surface" for measure in measures):
        scenario = scenario.changed(channel=without_pit_water(scenario.channel))
        measures = [*measures, PitWater(kind="pit_water", water_kg=water_kg)]
    return apply(scenario, measures, p)


def is_acidified(house: Scenario) -> bool:
    """Whether a house has acid in its feed, or a measured drop in pH."""
    return any(phase.benzoic_acid_g_kg for phase in house.diet) or bool(
        house.measured.urine_ph_drop or house.measured.slurry_ph_drop
    )


def is_lower_bound(house: Scenario) -> bool:
    """Whether the feed acidifies, and its effect on the slurry's pH was not measured."""
    return is_acidified(house) and house.measured.slurry_ph_drop is None


def warnings(scenario: Scenario, p: Coefficients) -> list[Notice]:
    """What the measures of a scenario have to say themselves."""
    return list(dict.fromkeys(each for measure in scenario.measure for each in measure.warnings(scenario, p)))


def protein_warnings(less_g_kg: float, p: Coefficients) -> Iterator[Notice]:
    """Growth cannot be held with ever less protein."""
    if less_g_kg > p.valid_protein_reduction:
        yield notice(
            "protein_too_low",
            "Growth is held with {amount:g} g/kg less protein. Above {most:g} g/kg that is doubtful, even "
            "with added amino acids.",
            amount=less_g_kg,
            most=p.valid_protein_reduction,
        )


def anchored_warnings(scenario: Scenario, house: Scenario, p: Coefficients) -> Iterator[Notice]:
    """The limits of feed measures where no trials weigh them."""
    yield from protein_warnings(
        sum(measure.reduction_g_kg for measure in scenario.measure if isinstance(measure, LowProtein)), p
    )
    if is_lower_bound(house):
        yield notice(
            "reduction_is_lower_bound",
            "The reduction is a lower bound: the model has no effect of acidifying feed on the slurry's "
            "pH. Measure that against a control (slurry_ph_drop).",
        )
        if house.category == "weaned_piglets":
            yield notice(
                "benzoic_acid_in_piglets",
                "In piglets the trial of Aarnink et al. (2018) found no effect of 5 g/kg benzoic acid.",
            )


def chalk_warnings(house: Scenario, reference: Scenario) -> Iterator[Notice]:
    """The model overrates less chalk."""
    least_chalk = min(phase.calcium_carbonate_g_kg for phase in house.diet)
    if house.measured.slurry_ph is None and least_chalk < min(
        phase.calcium_carbonate_g_kg for phase in reference.diet
    ):
        yield notice(
            "less_chalk_overrated",
            "The feed holds less chalk than the reference. Eq. 46 rewards that, but the trial found almost "
            "no effect; measure the slurry's pH.",
        )
