"""The TAN excretion of a farm's animals (Van Dooren & Hol 2013)."""

import statistics
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import NamedTuple

from stalfactor.answers import Json, Told, told
from stalfactor.campaigns import tan_doubts
from stalfactor.campaigns.analysis import Analysis
from stalfactor.campaigns.files_read import as_read, notes, remarks_on
from stalfactor.campaigns.rooms import Room
from stalfactor.errors import InputError, finite
from stalfactor.messages import Notice, msg, notice
from stalfactor.schemas.parameters import Coefficients, ParameterSet
from stalfactor.schemas.reading import Reading
from stalfactor.schemas.tan_record import TanRecord
from stalfactor.units import DAYS_PER_YEAR, G_PER_KG, PERCENT


class Nitrogen(NamedTuple):
    """Where the digested nitrogen of one animal goes."""

    digested_n_g_d: float
    growth_n_g_d: float
    product_n_g_d: float
    tan_g_d: float

    @property
    def tan_kg_year(self) -> float:
        """The TAN of a whole year."""
        return self.tan_g_d * DAYS_PER_YEAR / G_PER_KG


@dataclass(frozen=True)
class RecordTan:
    """The TAN of one record."""

    record: TanRecord
    nitrogen: Nitrogen
    nh3_n_pct_of_tan: float | None
    warnings: list[Notice]

    @property
    def herd_tan_kg_d(self) -> float | None:
        """The TAN of all its animals, if they are counted."""
        return None if self.record.animals is None else self.nitrogen.tan_g_d * self.record.animals / G_PER_KG

    @property
    def figures(self) -> dict[str, float | None]:
        """Its results by the key of their column."""
        return {
            **self.nitrogen._asdict(),
            "tan_kg_year": self.nitrogen.tan_kg_year,
            "herd_tan_kg_d": self.herd_tan_kg_d,
            "nh3_n_pct_of_tan": self.nh3_n_pct_of_tan,
        }

    def plain(self) -> Json:
        """The JSON."""
        names = self.record.model_dump(mode="json", include={"id", "category", "house", "date", "animals"})
        return names | self.figures


@dataclass(frozen=True)
class CategoryTan:
    """The mean TAN of one animal of a category."""

    category: str
    records: int
    tan_kg_year: float


@dataclass(frozen=True)
class HerdTan:
    """The TAN of a house on a date, if all its animals are counted."""

    house: str | None
    date: str | None
    tan_kg_d: float | None


@dataclass(frozen=True)
class FarmTan:
    """The TAN of each record, each category and each herd."""

    rows: list[RecordTan]
    categories: list[CategoryTan]
    herds: list[HerdTan]
    reading: Reading
    general_warnings: list[Notice]  # those that are not on one record

    @property
    def warnings(self) -> list[Notice]:
        """All warnings."""
        return [warning for row in self.rows for warning in row.warnings] + self.general_warnings

    def plain(self) -> Json:
        """The JSON."""
        return {
            **as_read([self.reading]),
            "rows": [row.plain() for row in self.rows],
            "categories": [asdict(each) for each in self.categories],
            "herds": [asdict(each) for each in self.herds],
            "warnings": [str(warning) for warning in self.warnings],
        }

    def messages(self) -> list[Told]:
        """The warnings, and the notes on the file."""
        return [
            *(each for index, row in enumerate(self.rows) for each in told("warning", row.warnings, index)),
            *told("warning", self.general_warnings),
            *told("remark", notes([self.reading])),
        ]


def nitrogen_g_d(record: TanRecord, p: Coefficients) -> Nitrogen:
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
            notice("retention_exceeds_digestion", "more nitrogen is retained than digested"),
            tan_doubts.likely_cause(record),
            place=record.id,
        )
    return Nitrogen(digested, growth + litter, products, tan)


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


def _of_record(record: TanRecord, rooms: Sequence[Room], p: Coefficients) -> RecordTan:
    nitrogen = nitrogen_g_d(record, p)
    if record.house is None and sum(room.first.category == record.category for room in rooms) > 1:
        problem = notice("record_house_ambiguous", "the record could belong to several houses")
        raise InputError(problem, msg("Give its house."), place=record.id)
    emitted_pct = _emitted_pct(record, nitrogen.tan_g_d, rooms, p)
    warnings = list(tan_doubts.of_record(record, nitrogen.tan_kg_year, emitted_pct, p))
    if rooms and emitted_pct is None:
        warnings.append(
            notice(
                "record_without_measuring_day",
                "{id}: no measuring day has this house, category and date.",
                id=record.id,
            )
        )
    return RecordTan(record, nitrogen, emitted_pct, warnings)


def _weighted(own: list[RecordTan]) -> float:
    """The mean by animals and by days, each as far as every record gives them."""
    weights = [1.0] * len(own)
    for given in ([row.record.animals for row in own], [row.record.round_days for row in own]):
        if all(given):
            weights = [weight * (each or 0) for weight, each in zip(weights, given, strict=True)]
    return statistics.fmean([row.nitrogen.tan_kg_year for row in own], weights)


def _total(parts: list[float | None]) -> float | None:
    return None if None in parts else sum(part or 0.0 for part in parts)


@finite()
def excretion(
    records: Sequence[TanRecord], reading: Reading, parameters: ParameterSet, measured: Analysis | None = None
) -> FarmTan:
    """The TAN of some records, and the share of it that was emitted on any measuring days."""
    rooms, measuring = (measured.rooms, measured.warnings) if measured else ([], [])
    rows = [_of_record(record, rooms, parameters.coefficients(record.category)) for record in records]
    by_category, by_herd = defaultdict(list), defaultdict(list)
    for record, row in zip(records, rows, strict=True):
        by_category[record.category].append(row)
        by_herd[record.house, record.date.isoformat() if record.date else None].append(row.herd_tan_kg_d)
    return FarmTan(
        rows,
        [CategoryTan(name, len(own), _weighted(own)) for name, own in by_category.items()],
        [HerdTan(house, date, _total(parts)) for (house, date), parts in by_herd.items()],
        reading,
        [
            *tan_doubts.repeated(records),
            *tan_doubts.unweighted(records),
            *remarks_on(reading, "doubt"),
            *measuring,
        ],
    )
