"""What a kilogram of feed delivers (Aarnink et al. 2018, eq. 3)."""

from dataclasses import dataclass

import numpy as np

from stalfactor.pig.batch import Batch
from stalfactor.schemas.parameters import Coefficients
from stalfactor.units import G_PER_KG, PERCENT, Array


@dataclass(frozen=True)
class Feed:
    """Contents in kg per kg of feed, by day."""

    moisture: Array
    protein: Array
    ash: Array
    digestible_protein: Array
    digestible_fat: Array
    digestible_carbohydrates: Array
    undigested_organic: Array
    undigested_ash: Array
    energy_mj_kg: Array


def digest(batch: Batch, p: Coefficients) -> Feed:
    """Split the feed into what is digested and what is not."""
    put = batch.trace.put

    def content(symbol: str, name: str) -> Array:
        return batch.feed(symbol, f"{name}_g_kg", G_PER_KG)

    def digested(symbol: str, name: str) -> Array:
        return batch.feed(symbol, f"digestibility_pct.{name}", PERCENT)

    moisture, ash = content("moisture", "moisture"), content("ash", "ash")
    protein, fat, fibre = (
        content("cp", "crude_protein"),
        content("fat", "crude_fat"),
        content("fibre", "crude_fibre"),
    )
    starch, sugar = content("starch", "starch"), content("sugar", "sugar")
    other = put("other", np.maximum(0, 1 - moisture - protein - fat - fibre - ash - starch - sugar))
    dcp = put("dcp", protein * digested("dc_cp", "protein"))
    dfat = put("dfat", fat * digested("dc_fat", "fat"))
    rest = put(
        "rest", fibre * digested("dc_fibre", "fibre") + other * digested("dc_other", "other_carbohydrates")
    )
    energy = (
        p.de_protein * dcp + p.de_fat * dfat + p.de_starch * starch + p.de_sugar * sugar + p.de_rest * rest
    )
    return Feed(
        moisture=moisture,
        protein=protein,
        ash=ash,
        digestible_protein=dcp,
        digestible_fat=dfat,
        digestible_carbohydrates=rest + starch + sugar,
        undigested_organic=put("uOM", protein - dcp + fat - dfat + fibre + other - rest),
        undigested_ash=put("uash", ash * (1 - digested("dc_ash", "ash"))),
        energy_mj_kg=put("DE", energy),
    )
