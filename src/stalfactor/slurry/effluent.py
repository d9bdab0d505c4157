"""The slurry and the air (Dourmad et al. 2003, eq. 1.7–1.9, 2.13–2.15 and 3.8–3.20)."""

import numpy as np

from stalfactor.errors import InputError, finite
from stalfactor.messages import msg, notice
from stalfactor.modelling import organic_decay
from stalfactor.modelling.trace import Trace
from stalfactor.schemas.parameters import Coefficients
from stalfactor.schemas.scenario import SlurryCase
from stalfactor.slurry.animal import Excreta, excrete, read
from stalfactor.slurry.mean_diet import digest
from stalfactor.units import DAYS_PER_YEAR, G_PER_KG, HOURS_PER_DAY, MG_PER_KG

EFFECTS = ("dilution", "temperature", "renewal", "floor", "removal")


def removal_effect(interval_d: float, p: Coefficients) -> float:
    """The effect of the removal interval (eq. 3.16), in straight lines between the printed intervals."""
    return float(
        np.interp(
            interval_d,
            (1, 7, 14, 28),
            (p.removal_1_day, p.removal_7_days, p.removal_14_days, p.removal_28_days),
        )
    )


def _volatilised(case: SlurryCase, trace: Trace, ammonium_mol_kg: float, slurry_c: float) -> float:
    p, put, house = trace.coefficients, trace.put, case.house
    renewal = read(case, trace, "renewal", "house.ventilation_m3_h_kg")
    effects = [
        put("e_dilution", 1 + p.dilution_slope * (ammonium_mol_kg - p.dilution_reference)),
        put("e_temperature", 1 + p.warmth_slope * (slurry_c - p.warmth_reference)),
        put("e_renewal", 1 + p.renewal_slope * (renewal - p.renewal_reference)),
        put("e_floor", getattr(p, f"{house.floor}_effect"), formula=f"{{{house.floor}_effect}}"),
        put("e_removal", removal_effect(house.drain_every_days, p)),
    ]
    if min(effects) <= 0:
        raise InputError(
            notice("room_too_cold", "the volatilisation is negative in so cold a room"),
            msg("Give the temperature indoors."),
            place="house.temperature_c",
        )
    return put("volatilised", p.volatilised_share * float(np.prod(effects)))


def _store(case: SlurryCase, trace: Trace, excreta: Excreta, room_c: float) -> float:
    """Fill the pit, and give the nitrogen that goes to the air."""
    p, put = trace.coefficients, trace.put
    as_nh3 = p.nh3_mass / p.n_mass
    faecal_dry, faecal_organic = trace.number("DM_faeces"), trace.number("OM_faeces")
    slurry_c = put(
        "T_slurry",
        p.slurry_temperature_2 * room_c**2 + p.slurry_temperature_1 * room_c + p.slurry_temperature_0,
    )
    fresh = put("DM_fresh", faecal_dry + excreta.urine_n_kg * as_nh3)
    thin, thick = organic_decay.rates_at(np.array(slurry_c), p)
    rate = organic_decay.rate(
        np.array(fresh / (fresh + excreta.water_kg)), put("k_thin", thin), put("k_thick", thick), p
    )
    decayed = put(
        "decayed",
        min(1.0, put("k_decay", float(rate)) * read(case, trace, "interval", "house.drain_every_days") / 2),
    )
    biogas = put("biogas", faecal_organic * decayed)
    if biogas > faecal_dry:
        raise InputError(
            notice("organic_exceeds_dry_matter", "the faeces hold more organic matter than dry matter"),
            msg("Check both."),
            place="diet.digestibility_pct",
        )
    ammonium = put("N_am", excreta.urine_n_kg * G_PER_KG / p.n_mass / (excreta.water_kg + fresh - biogas))
    air = put("N_air", min(excreta.urine_n_kg, excreta.n_kg * _volatilised(case, trace, ammonium, slurry_c)))

    left = excreta.urine_n_kg - air
    put("N_slurry", excreta.n_kg - air)
    put("N_ammonium", left + trace.number("N_faeces") * decayed / p.mineralisation_halving)
    dry = put("DM_slurry", faecal_dry - biogas + left * as_nh3)
    put("OM_slurry", faecal_organic - biogas + left * as_nh3)
    mass = put("mass", excreta.water_kg + dry)
    put("volume", G_PER_KG * mass / put("density", p.density_base + p.density_slope * G_PER_KG * dry / mass))
    return air


@finite()
def simulate(case: SlurryCase, p: Coefficients) -> Trace:
    """The balances of one round. Measures must have been applied."""
    trace = Trace("slurry", p)
    days, room_c = read(case, trace, "D", "round.days"), read(case, trace, "T", "house.temperature_c")
    excreta = excrete(case, trace, digest(case, trace, read(case, trace, "feed", "round.feed_kg")))
    nh3 = trace.put("NH3_air", _store(case, trace, excreta, room_c) * p.nh3_mass / p.n_mass)
    daily_m3 = case.house.ventilation_m3_h_kg * excreta.weight_kg * HOURS_PER_DAY
    trace.put("ppm", p.ppm_per_mg_m3 * nh3 * MG_PER_KG / days / daily_m3)
    trace.put("E_house", nh3 * trace.put("rounds", DAYS_PER_YEAR / days * p.occupancy))
    return trace.member(0, case.assumed)
