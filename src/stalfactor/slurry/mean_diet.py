"""The mean diet of a round and its digestibility (Dourmad et al. 2003, eq. 1.2–1.6, 3.5 and 3.6).

The balances are linear in the contents, so a feed-weighted mean diet gives what the phases give apart.
"""

from collections.abc import Callable
from dataclasses import dataclass
from operator import attrgetter

from stalfactor.errors import InputError
from stalfactor.messages import msg, notice
from stalfactor.modelling.trace import Trace
from stalfactor.schemas.scenario import SlurryCase
from stalfactor.schemas.slurry_inputs import SlurryDiet
from stalfactor.units import G_PER_KG, PERCENT


@dataclass(frozen=True)
class Ration:
    """The feed of the whole round, in kg, and the heat that digesting it gives off."""

    water_kg: float
    n_kg: float
    faecal_dry_kg: float
    faecal_organic_kg: float
    faecal_n_kg: float
    heat_mj: float


def is_sow(case: SlurryCase) -> bool:
    """Sows have equations of their own."""
    return case.category.endswith("_sows")


def mean(case: SlurryCase, read: Callable[[SlurryDiet], float]) -> float:
    """A property of the feed, weighted by what is eaten of each phase."""
    ends = [*(phase.from_day for phase in case.diet[1:]), case.round.days + 1]
    weights = [phase.feed_kg or end - phase.from_day for phase, end in zip(case.diet, ends, strict=True)]
    return sum(read(phase) * weight for phase, weight in zip(case.diet, weights, strict=True)) / sum(weights)


def content(case: SlurryCase, trace: Trace, symbol: str, key: str) -> float | None:
    """A content of the mean diet, if every phase gives it."""
    if any(getattr(phase, key) is None for phase in case.diet):
        return None
    return trace.given(symbol, mean(case, attrgetter(key)), f"diet.{key}")


def digest(case: SlurryCase, trace: Trace, feed_kg: float) -> Ration:
    """Split the feed into what is digested and what is not."""
    p, form = trace.coefficients, "sow" if is_sow(case) else "grow"

    def given(symbol: str, key: str) -> float:
        return content(case, trace, symbol, key) or 0.0

    moisture, protein, ash = (
        given("moisture", "moisture_g_kg"),
        given("CP", "crude_protein_g_kg"),
        given("MM", "ash_g_kg"),
    )
    fibre, energy = given("NDF", "ndf_g_kg"), given("DE", "digestible_energy_mj_kg")
    lost_mj_kg = given("ME", "metabolisable_energy_mj_kg") - given("NE", "net_energy_mj_kg")
    dry = trace.put("DM", G_PER_KG - moisture)
    organic = trace.put("OM", dry - ash)

    def regression(name: str) -> float:
        base, by_energy, by_fibre, by_ash = (
            getattr(p, f"{name}_{form}_{term}") for term in ("0", "de", "ndf", "ash")
        )
        return base + (by_energy * energy - by_fibre * fibre - by_ash * ash) / dry

    def digestibility(symbol: str, key: str, part: Callable[[SlurryDiet], float], estimate: float) -> float:
        place = f"diet.digestibility_pct.{key}"
        if getattr(case.diet[0].digestibility_pct, key) is not None:
            digested = mean(case, lambda phase: part(phase) * getattr(phase.digestibility_pct, key))
            return trace.given(symbol, digested / mean(case, part) / PERCENT, place)
        if not 0 <= estimate <= 1:
            raise InputError(
                notice(
                    "digestibility_estimate_impossible",
                    "the estimate from the diet is {estimate:.0%}",
                    estimate=estimate,
                ),
                msg("Check the diet, or give the value."),
                place=place,
            )
        return trace.put(symbol, estimate, form)

    base, by_energy, by_protein = (getattr(p, f"n_{form}_{term}") for term in ("0", "de", "cp"))
    of_dry = digestibility(
        "dC_DM", "dry_matter", lambda phase: G_PER_KG - phase.moisture_g_kg, regression("dm")
    )
    of_organic = digestibility(
        "dC_OM",
        "organic_matter",
        lambda phase: G_PER_KG - phase.moisture_g_kg - phase.ash_g_kg,
        regression("om") / (organic / dry),
    )
    of_n = digestibility(
        "dC_N",
        "protein",
        attrgetter("crude_protein_g_kg"),
        (base + (by_energy * energy + by_protein * protein) / dry) / (protein / dry),
    )
    n_kg = trace.put("N_intake", feed_kg * protein / G_PER_KG / p.protein_per_n)
    return Ration(
        water_kg=trace.put("water_feed", feed_kg * moisture / G_PER_KG),
        n_kg=n_kg,
        faecal_dry_kg=trace.put("DM_faeces", feed_kg * dry / G_PER_KG * (1 - of_dry)),
        faecal_organic_kg=trace.put("OM_faeces", feed_kg * organic / G_PER_KG * (1 - of_organic)),
        faecal_n_kg=trace.put("N_faeces", n_kg * (1 - of_n)),
        heat_mj=lost_mj_kg * feed_kg,
    )
