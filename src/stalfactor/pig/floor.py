"""Urine on the floor and on sloped walls (Aarnink et al. 2018, eq. 33, 40, 44 and 48)."""

from dataclasses import dataclass

import numpy as np

from stalfactor.pig import volatilisation as physics
from stalfactor.pig.air import Air
from stalfactor.pig.batch import Batch
from stalfactor.pig.excretion import Excreta
from stalfactor.pig.feed import Feed
from stalfactor.schemas.parameters import Coefficients
from stalfactor.units import G_PER_KG, Array

_MEQ_PER_MOL = 1000


@dataclass(frozen=True)
class Puddles:
    """What the floor loses each day, and what a square metre of wet wall would."""

    emitted_n_kg: Array
    evaporated_kg: Array
    wall_n_kg_m2: Array


def _urine_ph(batch: Batch, p: Coefficients, feed: Feed) -> Array:
    put = batch.trace.put
    drop = batch.measured("dpH_urine", "urine_ph_drop")
    measured = batch.measured("pH_measured", "urine_ph")
    if measured is not None:
        return (
            put("pH_urine", measured, "measured")
            if drop is None
            else put("pH_urine", measured - drop, "both")
        )
    if drop is not None:
        return put("pH_urine", p.urine_ph_base - drop, "drop")
    dose = batch.feed("benzoic", "benzoic_acid_g_kg", 1) / p.benzoic_acid_molar_mass * _MEQ_PER_MOL
    return put(
        "pH_urine", p.urine_ph_base - p.urine_ph_benzoic * put("F_benzoic", dose / (1 - feed.moisture))
    )


def _areas(batch: Batch, p: Coefficients) -> tuple[Array, Array]:
    """The wet floor, and the concrete floor that would emit as much."""
    wet: Array = np.zeros(1)
    emitting: Array = np.zeros(1)
    names, terms = [], []
    for index, floor in enumerate(batch.first.floor):
        area = batch.gather(lambda house, index=index: house.floor[index].wetted_m2)  # type: ignore[misc]
        batch.trace.numbered(index + 1).given("A_wetted", area, f"floor[{index + 1}].wetted_m2")
        wet = wet + area
        emitting = emitting + area * getattr(p, f"{floor.material}_emission")
        names.append(f"A_wetted_{index + 1}")
        terms.append(f"{{{floor.material}_emission}} * {names[-1]}")
    return (
        batch.trace.put(
            "A_wet", p.wet_floor_scale * wet, formula=f"{{wet_floor_scale}} * ({' + '.join(names)})"
        ),
        batch.trace.put(
            "A_floor", p.wet_floor_scale * emitting, formula=f"{{wet_floor_scale}} * ({' + '.join(terms)})"
        ),
    )


def wet(batch: Batch, p: Coefficients, feed: Feed, excreta: Excreta, air: Air) -> Puddles:
    """The floor loses at most the day's potential ammonium and the day's urine."""
    put = batch.trace.put
    content = batch.measured("C_puddle", "puddle_tan_g_kg", G_PER_KG)
    if content is None:
        content = put("C_puddle", p.puddle_tan_ratio * (excreta.potential_tan_kg / excreta.urine_kg))
    ph = put("pH_puddle", physics.surface_ph(_urine_ph(batch, p, feed), p))
    on_floor = put("f_floor", physics.free_ammonia_share(ph, air.floor.ionisation))
    on_wall = put("f_wall", physics.free_ammonia_share(ph, air.wall.ionisation))
    wet_m2, emitting_m2 = _areas(batch, p)
    emitted = air.floor.exchange_kg_m2_d * on_floor * content * emitting_m2
    available = np.minimum(excreta.urine_kg, excreta.water_kg)
    return Puddles(
        emitted_n_kg=put("N_floor", np.minimum(excreta.potential_tan_kg, emitted)),
        evaporated_kg=put("evap_floor", np.minimum(available, air.floor.evaporation_kg_m2_d * wet_m2)),
        wall_n_kg_m2=put("j_wall", air.wall.exchange_kg_m2_d * on_wall * content),
    )
