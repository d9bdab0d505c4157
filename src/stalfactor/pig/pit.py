"""The pit: what reaches it, and how its channels are set up from the scenario."""

from dataclasses import replace
from operator import attrgetter

import numpy as np

from stalfactor import degradation
from stalfactor.pig.air import Air
from stalfactor.pig.batch import Batch
from stalfactor.pig.channel import Setting, Stock
from stalfactor.pig.excretion import Excreta
from stalfactor.pig.floor import Puddles
from stalfactor.pig.geometry import Reader, trapezoid
from stalfactor.pig.storage import Draining, Outcome, settle
from stalfactor.schemas.parameters import Coefficients
from stalfactor.schemas.scenario import Scenario
from stalfactor.units import G_PER_KG, PERCENT, Array


def _load(batch: Batch, p: Coefficients, excreta: Excreta, puddles: Puddles) -> Stock:
    """The day's excreta less what the floor lost."""
    put = batch.trace.put
    faecal_tan = p.faecal_tan_share * excreta.faecal_n_kg
    return Stock(
        water=put("in_water", excreta.water_kg - puddles.evaporated_kg),
        dry=excreta.dry_matter_kg,
        faecal=excreta.faecal_organic_kg,
        organic_n=put(
            "in_N_org", excreta.urine_n_kg - excreta.potential_tan_kg + excreta.faecal_n_kg - faecal_tan
        ),
        tan=put("in_TAN", excreta.potential_tan_kg - puddles.emitted_n_kg + faecal_tan),
        refill=np.zeros_like(batch.day),
    )


def _reader(batch: Batch, index: int) -> Reader:
    """Reads and records the inputs of one channel. A draining rule that is not given is infinite."""

    def read(symbol: str, key: str, side: int | None = None) -> Array:
        def value(house: Scenario) -> float:
            found = attrgetter(key)(house.channel[index])
            return np.inf if found is None else found if side is None else found[side]

        return batch.trace.given(symbol, batch.gather(value), f"channel[{index + 1}].{key}")

    return read


def store(
    batch: Batch, p: Coefficients, excreta: Excreta, puddles: Puddles, air: Air, members: int
) -> list[Outcome]:
    """Run each channel to its settled round."""
    put = batch.trace.put
    load = _load(batch, p, excreta, puddles)
    thin, thick = degradation.rates_at(air.bulk_temperature_c, p)
    put("k_thin", thin)
    put("k_thick", thick)
    chalk = put("C_chalk", batch.feed("chalk", "calcium_carbonate_g_kg", 1) / p.chalk_molar_mass)
    ph_base = p.slurry_ph_base + p.slurry_ph_chalk * chalk
    acetic = put("C_acid", batch.number("acetic", "slurry.acetic_acid_mol_kg") * p.acetic_acid_scale)

    outcomes = []
    for index, channel in enumerate(batch.first.channel):
        own = replace(batch, trace=batch.trace.numbered(index + 1))
        read, manure = _reader(own, index), channel.kind == "manure"
        share = read("share", "excreta_pct") / PERCENT
        shape = trapezoid(read, p, own.trace)
        draining = Draining(
            read("D_drain", "drain_every_days"),
            read("A_drain", "drain_at_surface_m2"),
            read("M_residual", "residual_kg"),
            read("M_refill", "refill_water_kg"),
        )
        drop = own.measured("dpH_slurry", "slurry_ph_drop") if manure else None
        measured_ph = own.measured("pH_given", "slurry_ph") if manure else None
        lowered = 0.0 if drop is None else drop
        top_layer = p.top_layer_share * p.top_layer_hydrolysis if manure else np.ones(1)
        has_wet_walls = bool(shape.wet_wall_m.any())
        setting = Setting(
            shape=shape,
            load=load if (share == 1).all() else Stock(*(part * share for part in load)),
            air=air.pit,
            wall_n_kg_m2=puddles.wall_n_kg_m2,
            decay_thin=thin,
            decay_thick=thick,
            ph_base=ph_base - lowered,
            acetic_mol_kg=acetic,
            top_layer=own.trace.put("top", top_layer, channel.kind),
            measured_ph=None if measured_ph is None else measured_ph - lowered,
            measured_tan=own.measured("C_given", "slurry_tan_g_kg", G_PER_KG) if manure else None,
            follows_level=own.trace.recording or has_wet_walls or bool(shape.spread.any()),
            has_wet_walls=has_wet_walls,
            has_refill=bool(draining.refill_kg.any()),
        )
        outcomes.append(settle(setting, draining, p, members, own.trace))
    return outcomes
