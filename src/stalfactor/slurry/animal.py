"""What the animals keep and evaporate (Dourmad et al. 2003, eq. 2.1–2.12, 3.1–3.7 and table 4)."""

import math
from dataclasses import dataclass

from stalfactor.errors import InputError
from stalfactor.messages import msg, notice
from stalfactor.modelling.trace import Trace
from stalfactor.schemas.parameters import Coefficients
from stalfactor.schemas.scenario import SlurryCase
from stalfactor.slurry.mean_diet import Ration, content, is_sow
from stalfactor.units import G_PER_KG, HOURS_PER_DAY, SECONDS_PER_DAY

MINERALS = {
    "P": ("phosphorus", "g"),
    "Ca": ("calcium", "g"),
    "K": ("potassium", "g"),
    "Cu": ("copper", "mg"),
    "Zn": ("zinc", "mg"),
}
_KILO = 1000


@dataclass(frozen=True)
class Excreta:
    """What reaches the slurry in a round, in kg, and the animal's mean weight."""

    water_kg: float
    n_kg: float
    urine_n_kg: float
    weight_kg: float


def body_protein_kg(empty_weight_kg: float, lean_pct: float, p: Coefficients) -> float:
    """The protein in the body (eq. 3.3)."""
    return math.exp(p.protein_0 + p.protein_lean * lean_pct) * empty_weight_kg ** (
        p.protein_power_0 + p.protein_power_lean * lean_pct
    )


def read(case: SlurryCase, trace: Trace, symbol: str, place: str) -> float:
    """Record an input. One that does not apply to the category is zero."""
    table, key = place.split(".")
    return trace.given(symbol, getattr(getattr(case, table), key) or 0.0, place)


def excrete(case: SlurryCase, trace: Trace, ration: Ration) -> Excreta:
    """Close the animal's nitrogen, water and mineral balances."""
    p, put = trace.coefficients, trace.put
    start, end = (
        read(case, trace, "W_start", "round.start_weight_kg"),
        read(case, trace, "W_end", "round.end_weight_kg"),
    )
    born = read(case, trace, "litter_birth", "round.litter_birth_weight_kg")
    suckled = read(case, trace, "litter_gain", "round.litter_gain_kg")
    lean = (
        read(case, trace, "lean", "round.lean_meat_pct")
        if case.round.lean_meat_pct
        else put("lean", p.lean_meat)
    )
    uterus = put("uterus", p.uterus_base + p.uterus_per_litter * born) if born else put("uterus", 0.0, "none")
    if uterus >= end:
        raise InputError(
            notice("litter_outweighs_sow", "the litter weighs more than the sow"),
            msg("Check both."),
            place="round.litter_birth_weight_kg",
        )
    empty = put("EBW_start", p.empty_body_share * start), put("EBW_end", p.empty_body_share * (end - uterus))
    before, after = (
        put("protein_start", body_protein_kg(empty[0], lean, p)),
        put("protein_end", body_protein_kg(empty[1], lean, p)),
    )
    young = put("N_young", (p.foetal_n * born + p.litter_n * suckled) / G_PER_KG)
    n_kg = put("N_excreted", ration.n_kg - put("N_retained", (after - before) / p.protein_per_n + young))
    urine_n_kg = put("N_urine", n_kg - ration.faecal_n_kg)
    if urine_n_kg <= 0:
        raise InputError(
            notice(
                "nitrogen_retention_exceeds_digestion", "the animal retains more nitrogen than it digests"
            ),
            msg("Give more feed or protein, or less growth."),
            place="round.feed_kg",
        )

    for symbol, (name, unit) in MINERALS.items():
        if (in_feed := content(case, trace, f"feed_{symbol}", f"{name}_{unit}_kg")) is not None:
            retained = getattr(p, f"body_{name}") * (
                empty[1] - empty[0] + p.empty_body_share * (born + suckled)
            )
            if symbol == "K":
                retained += p.body_potassium_2 * (empty[1] ** 2 - empty[0] ** 2)
            put(f"slurry_{symbol}", case.round.feed_kg * in_feed - put(f"retained_{symbol}", retained))

    weight = put("BW", (start + end) / 2)
    in_body = p.body_water * (after**p.body_water_power - before**p.body_water_power)
    retained_water = put("water_retained", in_body + p.uterus_water * uterus + p.litter_water * suckled)
    return Excreta(_water_kg(case, trace, ration, weight, retained_water), n_kg, urine_n_kg, weight)


def _water_kg(case: SlurryCase, trace: Trace, ration: Ration, weight_kg: float, retained_kg: float) -> float:
    p, put, days = trace.coefficients, trace.put, case.round.days
    gain = case.round.litter_gain_kg
    young_w = (
        put("heat_young", p.heat_litter_base + p.heat_litter_gain * gain / days)
        if gain
        else put("heat_young", 0.0, "none")
    )
    form = "sow" if is_sow(case) else "grow"
    daily_kj = (
        getattr(p, f"heat_{form}") * weight_kg ** getattr(p, f"heat_{form}_power")
        + ration.heat_mj * _KILO / days
    )
    heat_w = put(
        "heat",
        daily_kj * _KILO / SECONDS_PER_DAY + young_w + read(case, trace, "cold", "house.extra_heat_w"),
        form,
    )
    hours = HOURS_PER_DAY * days
    metabolic = put("water_metabolic", p.co2_per_heat * heat_w / p.molar_volume * p.water_per_mol * hours)
    share = (
        p.latent_share_base + p.latent_share_slope * (case.house.temperature_c + p.latent_share_shift) ** 4
    )
    evaporated = put("water_evaporated", put("heat_latent", heat_w * share) / p.heat_per_water * hours)
    excreted = (
        read(case, trace, "drinking", "round.water_kg")
        + ration.water_kg
        + metabolic
        - retained_kg
        - evaporated
    )
    if excreted <= 0:
        raise InputError(
            notice("too_little_water", "there is too little water for any urine"),
            msg("Give more drinking water, or a lower temperature."),
            place="round.water_kg",
        )
    return put("water_slurry", excreted + read(case, trace, "cleaning", "round.cleaning_water_kg"))
