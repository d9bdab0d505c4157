"""What the animal lays down, burns and evaporates (Aarnink et al. 2018, eq. 4–20, 50, 51 and 55)."""

from dataclasses import dataclass

import numpy as np

from stalfactor.pig.batch import Batch
from stalfactor.pig.feed import Feed
from stalfactor.pig.growth import Growth
from stalfactor.schemas.parameters import Coefficients
from stalfactor.units import Array


@dataclass(frozen=True)
class Body:
    """The day's deposition and water flows, in kg."""

    protein_kg: Array
    ash_kg: Array
    water_kg: Array
    urine_n_kg: Array
    metabolic_water_kg: Array
    evaporated_kg: Array


def maintenance_mj(weight_kg: Array, p: Coefficients) -> Array:
    """Energy for maintenance, MJ/d (eq. 6; sows eq. 55)."""
    return p.maintenance * weight_kg**p.maintenance_power


def latent_share(temperature_c: Array, p: Coefficients) -> Array:
    """The share of the animal's heat that leaves by evaporation (eq. 19; piglets eq. 51)."""
    return p.latent_base + p.latent_slope * (temperature_c - p.latent_shift) ** 4


def _water_to_protein(batch: Batch, p: Coefficients, growth: Growth) -> Array:
    ratio = p.water_protein_correction * p.water_protein * growth.weight_kg**p.water_protein_power
    if batch.first.category == "weaned_piglets":
        ratio = ratio + np.maximum(0, p.young_water * (1 - growth.midday / p.young_water_days))
    return batch.trace.put("r", ratio, batch.first.category)


def metabolise(batch: Batch, p: Coefficients, growth: Growth, feed: Feed, temperature_c: Array) -> Body:
    """Solve the energy balance and the mass balance together. Both are linear in protein and fat."""
    put = batch.trace.put
    weight, intake = growth.weight_kg, growth.feed_kg
    digested = put("P_dig", feed.digestible_protein * intake)
    maintenance = put("ME_m", maintenance_mj(weight, p), batch.first.category)
    basal_urine = put("E_basal", p.urine_energy * weight**p.urine_energy_power)
    gross = feed.energy_mj_kg * intake - basal_urine
    spare = put("ME_0", gross - p.urine_energy_n * digested / p.protein_per_n - maintenance)
    protein_cost = put("c_P", p.protein_energy / p.protein_efficiency - p.urine_energy_n / p.protein_per_n)
    fat_cost = put("c_L", p.fat_energy / p.fat_efficiency)
    tissue = put("G_body", growth.gain_kg * (1 - p.gut_fill * weight**p.gut_fill_power))
    ratio = _water_to_protein(batch, p, growth)
    solved = put(
        "Bp_free", (tissue - spare / fat_cost) / (1 + p.ash_per_protein + ratio - protein_cost / fat_cost)
    )
    protein = put("Bp", np.maximum(0, np.minimum(solved, np.minimum(p.max_protein_gain, digested))))
    fat = put("BL", (spare - protein_cost * protein) / fat_cost)

    urine_n = put("U_N", (digested - protein) / p.protein_per_n)
    metabolisable = put("ME", gross - p.urine_energy_n * urine_n)
    heat = put("Q", metabolisable - p.protein_energy * protein - p.fat_energy * fat)
    latent = put("f_Ql", latent_share(temperature_c, p), batch.first.category)
    vaporisation = put("c_l", p.vaporisation_heat - p.vaporisation_slope * p.body_temperature)
    oxidised = (
        p.water_from_carbohydrate * feed.digestible_carbohydrates * intake
        + p.water_from_fat * (feed.digestible_fat * intake - fat)
        + p.water_from_protein * (digested - protein)
    )
    return Body(
        protein_kg=protein,
        ash_kg=put("B_ash", p.ash_per_protein * protein),
        water_kg=put("B_W", ratio * protein),
        urine_n_kg=urine_n,
        metabolic_water_kg=put("B_MW", oxidised),
        evaporated_kg=put("B_evap", heat * latent / vaporisation),
    )
