"""The pit: what reaches it, and how its channels are set up from the scenario."""

from dataclasses import replace
from operator import attrgetter

import numpy as np

from stalfactor.modelling import organic_decay
from stalfactor.pig.air import Air
from stalfactor.pig.batch import Batch
from stalfactor.pig.channel import Setting, Stock
from stalfactor.pig.channel_shape import Reader, trapezoid
from stalfactor.pig.excretion import Excreta
from stalfactor.pig.floor import Puddles
from stalfactor.pig.storage import Draining, Outcome, settle
from stalfactor.schemas.parameters import Coefficients
from stalfactor.schemas.scenario import Scenario
from stalfactor.units import G_PER_KG, PERCENT, Array

_SAMPLE = 1e-12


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


def _acidity(batch: Batch, p: Coefficients) -> tuple[Array | float, Array | None, str]:
    """A manure channel's drop in pH, any pH that replaces eq. 46, and the name of that variant."""
    if batch.first.slurry.acidified_ph is not None:
        return 0.0, batch.daily("pH_held", "slurry.acidified_ph"), "acidified"
    drop, given = batch.measured("dpH_slurry", "slurry_ph_drop"), batch.measured("pH_given", "slurry_ph")
    if drop is not None:
        return drop, given, "drop" if given is None else "measureddrop"
    if given is not None:
        return 0.0, given, "measured"
    if batch.model.benzoic_acid_in_slurry:
        dose = replace(batch, trace=replace(batch.trace, scope="")).feed("benzoic", "benzoic_acid_g_kg", 1)
        return p.slurry_ph_benzoic * dose, None, "benzoic"
    return 0.0, None, ""


def drained_dry_matter(batch: Batch, outcomes: list[Outcome]) -> Array:
    """The dry matter of what the manure channels let out in a round, in g/kg.

    Channels that let out nothing, being too large to fill, count with what they hold.
    """
    numbered = list(enumerate(outcomes, start=1))
    manure = [pair for pair, each in zip(numbered, batch.first.channel, strict=True) if each.kind == "manure"]
    dry = sum(each.drained_dry_kg + _SAMPLE * each.carried.dry for _, each in manure or numbered)
    mass = sum(
        each.drained_kg + _SAMPLE * (each.carried.dry + each.carried.water) for _, each in manure or numbered
    )
    dry_terms, mass_terms = (
        " + ".join(term.replace("#", str(number)) for number, _ in manure or numbered)
        for term in (
            "total((dry_# + share_# / 100 * S_DM_split - biogas_#) * (1 - kept_#))",
            "total(M_end_# * (1 - kept_#))",
        )
    )
    formula = f"1000 * ({dry_terms}) / ({mass_terms})"
    return batch.trace.put("DM_drained", G_PER_KG * np.atleast_1d(dry / mass), formula=formula)


def store(
    batch: Batch, p: Coefficients, excreta: Excreta, puddles: Puddles, air: Air, members: int
) -> list[Outcome]:
    """Run each channel to its settled round."""
    put = batch.trace.put
    load = _load(batch, p, excreta, puddles)
    thin, thick = organic_decay.rates_at(air.bulk_temperature_c, p)
    put("k_thin", thin)
    put("k_thick", thick)
    chalk = put("C_chalk", batch.feed("chalk", "calcium_carbonate_g_kg", 1) / p.chalk_molar_mass)
    ph_base = p.slurry_ph_base + p.slurry_ph_chalk * chalk
    acetic = put(
        "C_acid",
        batch.number("acetic", "slurry.acetic_acid_mol_kg") * p.acetic_acid_scale,
        "field" * batch.model.acid_follows_dry_matter,
    )
    thickening = batch.model.acid_follows_dry_matter
    shared_forms = {"C_acetic": "field"} if thickening else {}
    if air.pit is not air.wall:
        shared_forms |= dict.fromkeys(("evap", "f", "N_surface"), "cooled")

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
        lowered, given_ph, ph_form = _acidity(own, p) if manure else (0.0, None, "")
        given_tan = own.measured("C_given", "slurry_tan_g_kg", G_PER_KG) if manure else None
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
            acid_dry_share=p.standard_dry_matter / G_PER_KG if thickening else None,
            top_layer=own.trace.put("top", top_layer, channel.kind),
            measured_ph=None if given_ph is None else given_ph - lowered,
            measured_tan=given_tan,
            follows_level=own.trace.recording or has_wet_walls or bool(shape.spread.any()),
            has_wet_walls=has_wet_walls,
            has_refill=bool(draining.refill_kg.any()),
        )
        forms = shared_forms | {"pH_bulk": ph_form, "C_bulk": "" if given_tan is None else "measured"}
        outcomes.append(settle(setting, draining, p, members, own.trace, forms))
    return outcomes
