"""Urine, faeces and minerals (Aarnink et al. 2018, eq. 14, 15, 21–29 and 52)."""

from dataclasses import dataclass

import numpy as np

from stalfactor.errors import InputError
from stalfactor.messages import Message, Notice, msg, notice
from stalfactor.pig.batch import Batch
from stalfactor.pig.body import Body
from stalfactor.pig.feed import Feed
from stalfactor.pig.growth import Growth
from stalfactor.schemas.parameters import Coefficients
from stalfactor.units import G_PER_KG, Array

MINERALS = {"P": "phosphorus", "Ca": "calcium", "K": "potassium"}


@dataclass(frozen=True)
class Excreta:
    """The day's excreta, in kg. The dry matter is what is left once the urea has been split."""

    water_kg: Array
    dry_matter_kg: Array
    faecal_organic_kg: Array
    urine_kg: Array
    urine_n_kg: Array
    potential_tan_kg: Array
    faecal_n_kg: Array
    intake_n_kg: Array
    retained_n_kg: Array


def potential_tan_kg(urine_n_kg: Array, p: Coefficients) -> Array:
    """Urea and ammonium nitrogen in the urine, kg/d (eq. 25; piglets eq. 52)."""
    return np.clip(p.potential_tan_base + p.potential_tan_slope * urine_n_kg, 0, urine_n_kg)


def excrete(batch: Batch, p: Coefficients, growth: Growth, feed: Feed, body: Body) -> Excreta:
    """Close the animal's water, dry-matter and nitrogen balances."""
    put, category, intake = batch.trace.put, batch.first.category, growth.feed_kg
    taken = put("WI", growth.drinking_kg + feed.moisture * intake)
    water = put("S_W", taken + body.metabolic_water_kg - body.water_kg - body.evaporated_kg)
    urea = put("U_OM", p.urea_mass / p.urea_n_mass * body.urine_n_kg)
    organic = put("F_OM", feed.undigested_organic * intake)
    dry_matter = put("S_DM", organic + urea + feed.ash * intake - body.ash_kg)
    faecal_dry_share = put("F_DM", p.faecal_dry_base + p.faecal_dry_slope * growth.weight_kg, category)
    faeces = put("faeces", (organic + feed.undigested_ash * intake) / faecal_dry_share)
    urine = put("urine", water + dry_matter - faeces)
    settled = put("S_DM_split", dry_matter - urea * (1 - p.urea_ammonia_mass / p.urea_mass))
    _require(
        (urine > 0) & (water > 0),
        notice("too_little_water", "there is too little water for any urine"),
        msg("Give more drinking water, or a lower room temperature."),
        "round.water_kg",
    )
    _require(
        settled >= organic,
        notice("ash_retention_exceeds_feed", "the animal lays down more ash than it eats"),
        msg("Raise it."),
        "diet.ash_g_kg",
    )
    _minerals(batch, p, growth)
    return Excreta(
        water_kg=water,
        dry_matter_kg=settled,
        faecal_organic_kg=organic,
        urine_kg=urine,
        urine_n_kg=body.urine_n_kg,
        potential_tan_kg=put("U_pot", potential_tan_kg(body.urine_n_kg, p), category),
        faecal_n_kg=put("F_N", (feed.protein - feed.digestible_protein) * intake / p.protein_per_n),
        intake_n_kg=put("N_intake", feed.protein * intake / p.protein_per_n),
        retained_n_kg=put("N_retained", body.protein_kg / p.protein_per_n),
    )


def _require(holds: "np.typing.NDArray[np.bool_]", problem: Notice, remedy: Message, place: str) -> None:
    if not holds.all():
        raise InputError(
            problem.worded(
                msg("on day {day} {problem}", day=int(np.argmin(holds.all(axis=1))) + 1, problem=problem)
            ),
            remedy,
            place=place,
        )


def _minerals(batch: Batch, p: Coefficients, growth: Growth) -> None:
    weight = growth.weight_kg
    per_kg_gain = {
        "P": p.phosphorus_retention * weight**p.phosphorus_power,
        "Ca": p.calcium_retention * weight**p.calcium_power,
        "K": (p.potassium_0 + p.potassium_1 * weight + p.potassium_2 * weight**2) / G_PER_KG,
    }
    for symbol, name in MINERALS.items():
        if all(getattr(phase, f"{name}_g_kg") is not None for phase in batch.first.diet):
            eaten = batch.feed(f"feed_{symbol}", f"{name}_g_kg", G_PER_KG) * growth.feed_kg
            retained = batch.trace.put(f"B_{symbol}", per_kg_gain[symbol] * growth.gain_kg)
            batch.trace.put(f"S_{symbol}", eaten - retained)
