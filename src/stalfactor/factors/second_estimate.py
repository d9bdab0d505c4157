"""The slurry model's estimate for a scenario of the pig-house model."""

import numpy as np

from stalfactor.errors import InputError
from stalfactor.factors.built_in_measures import is_acidified
from stalfactor.factors.factor import Factor, SecondEstimate
from stalfactor.messages import Message, Notice, msg, notice
from stalfactor.modelling.trace import Trace
from stalfactor.schemas.checking import checked
from stalfactor.schemas.pig_house import Phase
from stalfactor.schemas.pit_channel import pit_water_kg
from stalfactor.schemas.scenario import Scenario, SlurryCase
from stalfactor.slurry.effluent import simulate
from stalfactor.units import G_PER_KG, PERCENT

_ASSUMED = [
    "round.cleaning_water_kg",
    "round.litter_birth_weight_kg",
    "diet.metabolisable_energy_mj_kg",
    "diet.net_energy_mj_kg",
    "house.floor",
    "house.drain_every_days",
]


def _floor(house: Scenario) -> str:
    if any(floor.kind == "solid" for floor in house.floor):
        return "partly_slatted"
    return (
        "concrete_slatted" if any(floor.material == "concrete" for floor in house.floor) else "metal_slatted"
    )


def _lacks(what: Message) -> Notice:
    return notice("not_in_slurry_model", "The slurry model cannot represent {what}.", what=what)


def unrepresented(house: Scenario, diluted: bool = False) -> list[Notice]:
    """What the slurry model has no term for, so that it would show no effect."""
    slats = {floor.material for floor in house.floor if floor.kind == "slatted"}
    missing = [
        (msg("sloped pit walls"), any(min(channel.wall_angles_deg) < 90 for channel in house.channel)),
        (msg("slurry cooling"), house.slurry.cooling_c),
        (msg("slurry acidification"), house.slurry.acidified_ph),
        (msg("water in the pit"), diluted),
        (msg("acidifying feed"), is_acidified(house)),
        (
            msg("metal slats in a partly slatted floor"),
            _floor(house) == "partly_slatted" and slats - {"concrete"},
        ),
        (
            msg("measured values in place of regressions"),
            any(value is not None for key, value in house.measured if not key.endswith("_drop")),
        ),
    ]
    return [_lacks(what) for what, present in missing if present]


def is_diluted(houses: dict[str, Scenario], weighs: bool) -> bool:
    """Whether water in the pit is part of the system: as a measure, or where the design is weighed."""
    return pit_water_kg(houses["E_with"].channel) > (
        0 if weighs else pit_water_kg(houses["E_without"].channel)
    )


def assumptions(house: Scenario, run: Trace) -> list[Notice]:
    """What the conversion of a scenario takes for granted."""
    p = run.coefficients
    found = [
        notice(
            "slurry_model_energy_assumed",
            "For the slurry model, metabolisable energy is taken as {me:g} of digestible energy (eq. 3) "
            "and net energy as {ne:g} of that, with {lean:g}% lean meat and no cleaning water.",
            me=p.me_per_de,
            ne=p.ne_per_me,
            lean=p.lean_meat,
        ),
        notice(
            "slurry_model_simplifies_house",
            "The slurry model takes the mean climate of the round, counts plastic slats as metal, and "
            "ignores wet areas and the size of the pit.",
        ),
    ]
    if house.category == "gestating_sows":
        found.append(
            notice(
                "litter_weight_assumed",
                "For the slurry model, the litter is taken to weigh {weight:g} kg at birth.",
                weight=p.litter_birth_weight,
            )
        )
    if any(channel.kind == "water" for channel in house.channel):
        found.append(
            notice("water_channel_left_out", "The slurry model has no water channel, so that is left out.")
        )
    return found


def convert(house: Scenario, run: Trace) -> SlurryCase:
    """The slurry model's inputs for a house. Its run supplies the intake by phase and the feed's energy."""
    p, days = run.coefficients, house.round.days
    intake = run.series("FI")
    diet: list[dict[str, object]] = []
    for phase, end in zip(house.diet, [*(each.from_day - 1 for each in house.diet[1:]), days], strict=True):
        first = phase.from_day - 1
        energy, organic, ash = (float(run.series(symbol)[first]) for symbol in ("DE", "uOM", "uash"))
        dry = 1 - phase.moisture_g_kg / G_PER_KG
        own = {
            "feed_kg": float(intake[first:end].sum()),
            "digestible_energy_mj_kg": energy,
            "metabolisable_energy_mj_kg": energy * p.me_per_de,
            "net_energy_mj_kg": energy * p.me_per_de * p.ne_per_me,
            "digestibility_pct": {
                "dry_matter": PERCENT * (1 - (organic + ash) / dry),
                "organic_matter": PERCENT * (1 - organic / max(dry - phase.ash_g_kg / G_PER_KG, 1e-9)),
                "protein": phase.digestibility_pct.protein,
            },
        }
        diet.append(phase.model_dump(include=set(Phase.model_fields) - {"ndf_g_kg"}) | own)
    given = house.round.model_dump(include={"days", "start_weight_kg", "end_weight_kg"})
    totals = {
        "feed_kg": float(intake.sum()),
        "water_kg": float(run.series("DWI").sum()),
        "cleaning_water_kg": 0,
    }
    litter = {"litter_birth_weight_kg": p.litter_birth_weight} if house.category == "gestating_sows" else {}
    main = max(house.channel, key=lambda channel: channel.excreta_pct)
    room = {
        "temperature_c": float(np.mean(run.series("T"))),
        "ventilation_m3_h_kg": float(np.mean(run.series("vent")) / np.mean(run.series("W"))),
        "floor": _floor(house),
        "drain_every_days": min(days, main.drain_every_days or days),
    }
    shared = {"title": house.title, "category": house.category, "assumed": [*_ASSUMED, *house.assumed]}
    return checked(SlurryCase, shared | {"round": given | totals | litter, "diet": diet, "house": room})


def second_estimate(main: Factor, houses: dict[str, Scenario], runs: dict[str, Trace]) -> SecondEstimate:
    """The slurry model's factor and reduction, and whether they are far from the main model's."""
    house, p = houses["E_with"], main.model.coefficients
    missing = unrepresented(house, is_diluted(houses, main.weighed is not None))
    missing += [_lacks(each.describe()) for each in (main.weighed.others if main.weighed else ())]
    if missing:
        return SecondEstimate(missing)
    try:
        emitted, without = (
            simulate(convert(houses[key], runs[key]), p).number("E_house") for key in ("E_with", "E_without")
        )
    except InputError:
        return SecondEstimate(
            [
                notice(
                    "inputs_outside_slurry_model", "The inputs lie outside what the slurry model can compute."
                )
            ]
        )
    factor = emitted * (1 - main.trace.number("removal") / PERCENT if "removal" in main.trace else 1)
    reduction = PERCENT * (1 - factor / without)
    notes = []
    if max(factor, main.factor) > p.disagreement_factor * min(factor, main.factor):
        notes.append(
            notice(
                "models_disagree_on_level",
                "The two models disagree on the level: {main:.3g} against {second:.3g}.",
                main=main.factor,
                second=factor,
            )
        )
    if abs(reduction - main.trace.number("reduction")) > p.disagreement_points:
        notes.append(
            notice(
                "models_disagree_on_reduction",
                "The two models disagree on the reduction: {main:.0f}% against {second:.0f}%.",
                main=main.trace.number("reduction"),
                second=reduction,
            )
        )
    return SecondEstimate(notes, factor, reduction, assumptions(house, main.model))
