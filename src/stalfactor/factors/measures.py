"""What each measure changes in a house. A scrubber changes nothing in it, and is applied to the emission."""

from collections.abc import Iterator, Sequence
from typing import TypeVar

from stalfactor.errors import InputError
from stalfactor.messages import Message, msg
from stalfactor.schemas.base import Model
from stalfactor.schemas.checking import checked
from stalfactor.schemas.measures import (
    AcidifyingFeed,
    AirScrubber,
    DeclaredReduction,
    LowProtein,
    MetalSlats,
    SlopedPitWalls,
)
from stalfactor.schemas.parameters import Coefficients
from stalfactor.schemas.scenario import Channel, Phase, Scenario

AnyPhase = TypeVar("AnyPhase", bound=Phase)


def describe(measure: Model) -> Message:
    """A measure in a few words."""
    match measure:
        case LowProtein():
            return msg("{amount:g} g/kg less protein", amount=measure.reduction_g_kg)
        case AcidifyingFeed():
            return msg("acidifying feed, {amount:g} g/kg benzoic acid", amount=measure.benzoic_acid_g_kg)
        case MetalSlats():
            return msg("metal slats")
        case SlopedPitWalls():
            return (
                msg("sloped pit walls with a water channel")
                if measure.water_channel
                else msg("sloped pit walls")
            )
        case AirScrubber():
            return msg("air scrubber, {removal:g}%", removal=measure.removal_pct)
        case DeclaredReduction(reduction_pct=float() as reduction):
            return msg("declared reduction, {reduction:g}%", reduction=reduction)
    return msg("earlier ratio to the reference")


def less_protein(diet: Sequence[AnyPhase], measure: LowProtein) -> list[AnyPhase]:
    """Take protein out of every phase. Where the feed lists starch, that takes its place."""
    amount = measure.reduction_g_kg
    if amount >= (least := min(phase.crude_protein_g_kg for phase in diet)):
        raise InputError(
            f"a feed phase holds only {least:g} g/kg of protein",
            "Take out less.",
            place="measure.reduction_g_kg",
        )
    return [
        phase.changed(
            crude_protein_g_kg=phase.crude_protein_g_kg - amount,
            **{key: value + amount for key, value in phase if key == "starch_g_kg"},
        )
        for phase in diet
    ]


def _acidified(house: Scenario, measure: AcidifyingFeed) -> Scenario:
    diet = [
        phase.changed(benzoic_acid_g_kg=phase.benzoic_acid_g_kg + measure.benzoic_acid_g_kg)
        for phase in house.diet
    ]
    drops = {
        key: (getattr(house.measured, key) or 0) + drop
        for key in ("urine_ph_drop", "slurry_ph_drop")
        if (drop := getattr(measure, key)) is not None
    }
    return house.changed(diet=diet, measured=house.measured.changed(**drops))


def _sloped(house: Scenario, measure: SlopedPitWalls, p: Coefficients) -> Scenario:
    length = p.sloped_surface * p.sloped_length_per_surface
    shared = {"length_m": length, "residual_kg": p.sloped_residual * length}
    water = [channel for channel in house.channel if channel.kind == "water"]
    if measure.water_channel and not water:
        own = {
            "width_m": p.water_channel_width,
            "depth_m": p.water_channel_depth,
            "drain_every_days": int(p.water_channel_interval),
            "refill_water_kg": p.water_channel_refill * length,
        }
        water = [checked(Channel, shared | own | {"kind": "water", "excreta_pct": p.water_channel_share})]
    sloped = {
        "kind": "manure",
        "excreta_pct": max(0.0, 100 - sum(channel.excreta_pct for channel in water)),
        "width_m": p.sloped_width,
        "depth_m": p.sloped_depth,
        "wall_angles_deg": [p.sloped_front_angle, p.sloped_back_angle],
        "wetted_wall_pct": [p.sloped_front_wetted, p.sloped_back_wetted],
        "drain_at_surface_m2": measure.max_surface_m2 or p.sloped_surface,
    }
    try:
        return house.changed(
            channel=[checked(Channel, shared | sloped), *water], assumed=[*house.assumed, "channel"]
        )
    except InputError as error:
        raise InputError(error.problem, "Give a larger surface.", place="measure.max_surface_m2") from None


def apply(scenario: Scenario, measures: Sequence[Model], p: Coefficients) -> Scenario:
    """The house of a scenario with some measures built in, and none left to apply."""
    house = scenario.changed(measure=[])
    for measure in measures:
        match measure:
            case LowProtein():
                house = house.changed(diet=less_protein(house.diet, measure))
            case AcidifyingFeed():
                house = _acidified(house, measure)
            case MetalSlats():
                house = house.changed(
                    floor=[
                        floor.changed(material="metal") if floor.kind == "slatted" else floor
                        for floor in house.floor
                    ]
                )
            case SlopedPitWalls():
                house = _sloped(house, measure, p)
    return house


def is_acidified(house: Scenario) -> bool:
    """Whether a house has acid in its feed, or a measured drop in pH."""
    return any(phase.benzoic_acid_g_kg for phase in house.diet) or bool(
        house.measured.urine_ph_drop or house.measured.slurry_ph_drop
    )


def is_lower_bound(house: Scenario) -> bool:
    """Whether the feed acidifies, and its effect on the slurry's pH was not measured."""
    return is_acidified(house) and house.measured.slurry_ph_drop is None


def warnings(scenario: Scenario, house: Scenario, reference: Scenario, p: Coefficients) -> Iterator[Message]:
    """What a reader must know about the measures of a scenario."""
    protein = sum(measure.reduction_g_kg for measure in scenario.measure if isinstance(measure, LowProtein))
    if protein > p.valid_protein_reduction:
        yield msg(
            "Growth is held with {amount:g} g/kg less protein. Above {most:g} g/kg that is doubtful, even "
            "with added amino acids.",
            amount=protein,
            most=p.valid_protein_reduction,
        )
    if is_lower_bound(house):
        yield msg(
            "The reduction is a lower bound: the model has no effect of acidifying feed on the slurry's "
            "pH. Measure that against a control (slurry_ph_drop)."
        )
        if house.category == "weaned_piglets":
            yield msg("In piglets the trial of Aarnink et al. (2018) found no effect of 5 g/kg benzoic acid.")
    if any(isinstance(measure, AcidifyingFeed) and measure.calcium_formate for measure in scenario.measure):
        yield msg(
            "Calcium formate in place of chalk earns nothing unless the pH is measured: the trial found "
            "almost no effect."
        )
    least_chalk = min(phase.calcium_carbonate_g_kg for phase in house.diet)
    if house.measured.slurry_ph is None and least_chalk < min(
        phase.calcium_carbonate_g_kg for phase in reference.diet
    ):
        yield msg(
            "The feed holds less chalk than the reference. Eq. 46 rewards that, but the trial found almost "
            "no effect; measure the slurry's pH."
        )
