"""The balances of one round, per animal, added up from a run's trace."""

import numpy as np

from stalfactor.modelling.trace import Trace
from stalfactor.pig.excretion import MINERALS
from stalfactor.units import G_PER_KG, Array


def channels(trace: Trace) -> list[Trace]:
    """A view of each channel."""
    count = sum(entry.symbol == "N_surface" for entry in trace.entries.values())
    return [trace.numbered(number + 1) for number in range(count)]


def over_channels(trace: Trace, symbol: str) -> Array:
    """A daily value, summed over the channels."""
    return np.sum([channel.series(symbol) for channel in channels(trace)], axis=0)


def daily_n_kg(trace: Trace) -> dict[str, Array]:
    """The nitrogen that each source emits, by day."""
    return {
        "floor": trace.series("N_floor"),
        "pit": over_channels(trace, "N_surface"),
        "walls": over_channels(trace, "N_wall"),
    }


def daily_nh3_g(trace: Trace) -> dict[str, Array]:
    """The ammonia that each source emits, by day and per animal present."""
    p = trace.coefficients
    return {
        name: n_kg * G_PER_KG * p.nh3_molar_mass / p.n_molar_mass for name, n_kg in daily_n_kg(trace).items()
    }


def nitrogen(trace: Trace) -> dict[str, float]:
    """Intake = retained + urine + faeces, and urine + faeces = emitted + slurry."""
    return {
        "intake_kg": trace.number("R_intake"),
        "retained_kg": trace.number("R_retained"),
        "urine_kg": float(trace.series("U_N").sum()),
        "faeces_kg": float(trace.series("F_N").sum()),
        "emitted_kg": sum(trace.number(symbol) for symbol in ("R_floor", "R_pit", "R_walls")),
        "slurry_kg": trace.number("R_slurry"),
    }


def others(trace: Trace) -> dict[str, dict[str, float]]:
    """Energy, protein, water and dry matter, and the minerals that the diet gives."""
    p = trace.coefficients

    def summed(symbol: str, times: Array | float = 1) -> float:
        return float((trace.series(symbol) * times).sum())

    intake = trace.series("FI")
    evaporated = summed("evap_floor") + float(over_channels(trace, "evap").sum())
    biogas = float(over_channels(trace, "biogas").sum())
    result = {
        "energy": {
            "metabolisable_mj": summed("ME"),
            "protein_mj": summed("Bp", p.protein_energy),
            "fat_mj": summed("BL", p.fat_energy),
            "heat_mj": summed("Q"),
        },
        "protein": {
            "intake_kg": summed("cp", intake),
            "digested_kg": summed("P_dig"),
            "retained_kg": summed("Bp"),
        },
        "water": {
            "intake_kg": summed("WI"),
            "metabolic_kg": summed("B_MW"),
            "retained_kg": summed("B_W"),
            "exhaled_kg": summed("B_evap"),
            "evaporated_kg": evaporated,
            "slurry_kg": summed("S_W") - evaporated,
        },
        "dry_matter": {
            "excreted_kg": summed("S_DM"),
            "urea_co2_kg": summed("S_DM") - summed("S_DM_split"),
            "biogas_kg": biogas,
            "slurry_kg": summed("S_DM_split") - biogas,
        },
    }
    for symbol, name in MINERALS.items():
        if f"S_{symbol}" in trace:
            result[name] = {
                "intake_kg": summed(f"feed_{symbol}", intake),
                "retained_kg": summed(f"B_{symbol}"),
                "excreted_kg": summed(f"S_{symbol}"),
            }
    return result
