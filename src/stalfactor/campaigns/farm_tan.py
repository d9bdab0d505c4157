"""The TAN excretion of a farm's animals (Van Dooren & Hol 2013)."""

import statistics
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from stalfactor.campaigns import tan_doubts
from stalfactor.campaigns.rooms import Room
from stalfactor.errors import InputError, finite
from stalfactor.messages import Message, msg
from stalfactor.schemas.parameters import Coefficients, ParameterSet
from stalfactor.schemas.tan_record import TanRecord
from stalfactor.units import DAYS_PER_YEAR, G_PER_KG, PERCENT


def nitrogen_g_d(record: TanRecord, p: Coefficients) -> dict[str, float]:
    """TAN is the digested nitrogen less what goes into growth and products. Weight loss frees nitrogen."""
    digested = sum(feed.feed_kg_d * feed.digestible_g_kg for feed in record.feeds) / p.protein_per_n
    growth = record.growth_kg_d * (p.growth_n if record.growth_n_g_kg is None else record.growth_n_g_kg)
    if record.chick_weight_kg and record.round_days:  # a day-old chick is richer in nitrogen than a broiler
        growth -= record.chick_weight_kg * (p.chick_n - p.growth_n) / record.round_days
    litter = (record.litter_growth_kg_d or 0) * (
        p.foetal_n if record.category == "gestating_sows" else p.litter_n
    )
    products = (record.eggs_kg_d or 0) * p.egg_n + (record.milk_kg_d or 0) * (
        record.milk_protein_g_kg or 0
    ) / p.milk_protein_per_n
    tan = digested - growth - litter - products
    if tan < 0:
        raise InputError(
            msg("more nitrogen is retained than digested"),
            tan_doubts.likely_cause(record),
            place=record.id,
        )
    return {
        "digested_n_g_d": digested,
        "growth_n_g_d": growth + litter,
        "product_n_g_d": products,
        "tan_g_d": tan,
    }


def _emitted_pct(record: TanRecord, tan_g_d: float, rooms: Sequence[Room], p: Coefficients) -> float | None:
    """The NH3-N of a measuring day as a percentage of the TAN that the animals present excrete."""
    for room in rooms:
        if (
            room.first.treatment == "case"
            and record.house in (None, room.first.house)
            and room.first.category == record.category
        ):
            for each in room.counted():
                animals = record.animals or each.day.animals or each.day.places
                if each.day.date == record.date and tan_g_d:
                    nh3_g_d = each.value / room.occupancy * each.day.places * G_PER_KG / DAYS_PER_YEAR
                    return PERCENT * nh3_g_d * p.n_molar_mass / p.nh3_molar_mass / (tan_g_d * animals)
    return None


@finite()
def excretion(
    records: Sequence[TanRecord], parameters: ParameterSet, rooms: Sequence[Room] = ()
) -> dict[str, Any]:
    """The TAN of each record, each category and each herd. A herd is a house on a date."""
    rows = []
    warnings: list[Message] = []
    by_category, by_herd = defaultdict(list), defaultdict(list)
    for record in records:
        p = parameters.coefficients(record.category)
        flows = nitrogen_g_d(record, p)
        tan = flows["tan_g_d"]
        if (
            rooms
            and record.house is None
            and sum(room.first.category == record.category for room in rooms) > 1
        ):
            raise InputError(
                msg("the record could belong to several houses"), msg("Give its house."), place=record.id
            )
        row = record.model_dump(mode="json", include={"id", "category", "house", "date", "animals"}) | flows
        row["tan_kg_year"] = tan * DAYS_PER_YEAR / G_PER_KG
        row["herd_tan_kg_d"] = None if record.animals is None else tan * record.animals / G_PER_KG
        row["nh3_n_pct_of_tan"] = _emitted_pct(record, tan, rooms, p)
        warnings += tan_doubts.of_record(record, row, p)
        if rooms and row["nh3_n_pct_of_tan"] is None:
            warnings.append(msg("{id}: no measuring day has this house, category and date.", id=record.id))
        rows.append(row)
        by_category[record.category].append((record, row["tan_kg_year"]))
        by_herd[row["house"], row["date"]].append(row["herd_tan_kg_d"])
    warnings += tan_doubts.repeated(records)
    warnings += tan_doubts.unweighted(records)
    return {
        "rows": rows,
        "categories": [
            {"category": name, "records": len(own), "tan_kg_year": _weighted(own)}
            for name, own in by_category.items()
        ],
        "herds": [
            {"house": house, "date": date, "tan_kg_d": None if None in parts else sum(parts)}
            for (house, date), parts in by_herd.items()
        ],
        "warnings": [str(warning) for warning in warnings],
    }


def _weighted(own: list[tuple[TanRecord, float]]) -> float:
    """The mean by animals and by days, each as far as every record gives them."""
    weights = [1.0] * len(own)
    for given in ([record.animals for record, _ in own], [record.round_days for record, _ in own]):
        if all(given):
            weights = [weight * (each or 0) for weight, each in zip(weights, given, strict=True)]
    return statistics.fmean([tan for _, tan in own], weights)
