"""A campaign for CSV and XLSX."""

from dataclasses import replace

from stalfactor.campaigns.analysis import Analysis
from stalfactor.campaigns.house_means import LINE_BY_LINE, Day, House
from stalfactor.factors.by_measurement import MeasuredFactor, analysis_of
from stalfactor.jobs.results import Result
from stalfactor.messages import msg
from stalfactor.notation import BELOW_ZERO
from stalfactor.reports.formats.sheets import Field, Sheet
from stalfactor.reports.parts import columns_read
from stalfactor.reports.parts import vocabulary as words
from stalfactor.reports.parts.sheet_columns import (
    CATEGORY,
    DATE,
    HOUSE,
    WARNINGS,
    about,
    factor_field,
)
from stalfactor.schemas.job import FactorJob


def _day(house: House, source: str, day: Day) -> tuple[object, ...]:
    first = house.room.first
    return (
        first.house,
        first.treatment,
        source,
        day.date.isoformat(),
        day.day_in_round,
        *day.gases,
        day.line_by_line,
    )


def _house(house: House) -> tuple[object, ...]:
    first, own = house.room.first, house.counted
    return first.house, first.treatment, first.category, house.source, own.days, *own.gases, own.line_by_line


def measured(result: Result[FactorJob, MeasuredFactor | Analysis]) -> list[Sheet]:
    """The emission by day and by house, and the remarks on the data. Only logs fill the last column."""
    houses = analysis_of(result.value).houses
    gases = [
        factor_field("nh3_kg", msg("Ammonia")),
        Field("ch4_kg", msg("Methane"), "kg/place/year"),
        Field("n2o_g", msg("Nitrous oxide"), "g/place/year"),
    ]
    if any(house.continuous for house in houses):
        gases.append(factor_field(LINE_BY_LINE, msg("Ammonia, line by line")))
    gases = [replace(each, shown=f'{each.shown};"{BELOW_ZERO}"') for each in gases]
    names = [HOUSE, Field("treatment", msg("Room"), words=words.TREATMENTS)]
    kind = Field(
        "from", msg("Data"), words={"reference": msg("reference days"), "continuous": msg("continuous")}
    )
    day_fields = [*names, kind, DATE, Field("day_in_round", msg("Day of the round")), *gases]
    house_fields = [*names, CATEGORY, kind, Field("days", msg("Days")), *gases]
    days = [
        _day(each, "reference", day)
        for each in houses
        if each.source == "reference"
        for day in each.counted.daily
    ]
    days += [
        _day(each, "continuous", day) for each in houses if each.continuous for day in each.continuous.daily
    ]
    return [
        Sheet(msg("Days"), day_fields, [row[: len(day_fields)] for row in days]),
        Sheet(msg("Houses"), house_fields, [_house(each)[: len(house_fields)] for each in houses]),
        Sheet(
            msg("Remarks"),
            [
                HOUSE,
                DATE,
                Field("left_out", msg("Left out")),
                Field("what", msg("Remarks"), width=80),
                names[1],
            ],
            [
                (each.house, each.date.isoformat(), each.left_out, each.what, each.treatment)
                for each in analysis_of(result.value).remarks
            ],
        ),
        Sheet(msg("Warnings"), [WARNINGS], [(warning,) for warning in result.value.warnings]),
        columns_read.sheet(analysis_of(result.value).readings),
        about(result),
    ]
