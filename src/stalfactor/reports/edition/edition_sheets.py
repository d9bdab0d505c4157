"""The factor table for CSV and XLSX. A column is one entry of `COLUMNS`."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal

from stalfactor.editions.factor_table import Table
from stalfactor.factors.factor import METHODS, Factor
from stalfactor.jobs.results import Result
from stalfactor.messages import msg
from stalfactor.reports.edition import annex_sheets
from stalfactor.reports.formats.sheets import Field, Sheet
from stalfactor.reports.parts import vocabulary as words
from stalfactor.reports.parts.sheet_columns import (
    ANCHORED,
    BASIS,
    CATEGORY,
    FACTOR,
    FACTOR_HIGH,
    FACTOR_LOW,
    ID,
    REDUCTION,
    REDUCTION_HIGH,
    REDUCTION_LOW,
    TITLE,
    WARNINGS,
    about,
    factor_field,
    high,
    low,
    lower_end_field,
    percent_field,
    printed_field,
)
from stalfactor.schemas.job import EditionJob


@dataclass(frozen=True)
class Column:
    """A column of the table, and how a row fills it.

    `in_json` is the path of the same value in the JSON of the row, against which `verify` checks the cell.
    It is empty for words that follow the language.
    """

    field: Field
    value: Callable[[Factor], object]
    in_json: str = ""
    weighed_only: bool = False  # only in an edition that is weighed by trials


def _printed(text: str | None) -> Decimal | None:
    """A rounded figure as a number that keeps its trailing zeros."""
    return Decimal(text) if text else None


COLUMNS = [
    Column(ID, lambda each: each.row.id, "id"),
    Column(Field("code", msg("Code")), lambda each: each.code, "code"),
    Column(CATEGORY, lambda each: each.category),
    Column(TITLE, lambda each: each.title),
    Column(Field("method", msg("Method"), words=METHODS, width=24), lambda each: each.method),
    Column(BASIS, lambda each: each.basis),
    Column(FACTOR, lambda each: each.factor, "factor"),
    Column(
        printed_field("rounded", msg("Model factor, rounded")), lambda each: _printed(each.rounded), "rounded"
    ),
    Column(ANCHORED, lambda each: each.anchored, "anchored_factor"),
    Column(
        printed_field("recommended", msg("Recommended factor")),
        lambda each: _printed(each.recommended),
        "recommended",
    ),
    Column(
        lower_end_field("recommended_low", msg("Recommended factor, lower end")),
        lambda each: low(each.uncut_interval),
        "recommended_interval[1]",
        weighed_only=True,
    ),
    Column(
        factor_field("recommended_high", msg("Recommended factor, upper end")),
        lambda each: high(each.recommended_interval),
        "recommended_interval[2]",
        weighed_only=True,
    ),
    Column(
        printed_field("listed_factor", msg("Listed factor")),
        lambda each: _printed(each.listed_text),
        "listed_text",
    ),
    Column(
        Field("listed_outside", msg("Listed factor outside the interval"), words=words.OUTSIDE, width=20),
        lambda each: each.listed_outside,
        weighed_only=True,
    ),
    Column(REDUCTION, lambda each: each.reduction_pct, "reduction_pct"),
    Column(FACTOR_LOW, lambda each: low(each.interval.get("factor")), "interval.factor[1]"),
    Column(FACTOR_HIGH, lambda each: high(each.interval.get("factor")), "interval.factor[2]"),
    Column(REDUCTION_LOW, lambda each: low(each.interval.get("reduction_pct")), "interval.reduction_pct[1]"),
    Column(
        REDUCTION_HIGH, lambda each: high(each.interval.get("reduction_pct")), "interval.reduction_pct[2]"
    ),
    Column(
        factor_field("floor", msg("From the floor, before any scrubber")),
        lambda each: each.sources.get("floor"),
        "sources.floor",
    ),
    Column(
        factor_field("pit", msg("From the pit, before any scrubber")),
        lambda each: each.sources.get("pit"),
        "sources.pit",
    ),
    Column(
        factor_field("walls", msg("From the walls, before any scrubber")),
        lambda each: each.sources.get("walls"),
        "sources.walls",
    ),
    Column(
        factor_field("slurry_model_factor", msg("Slurry model")),
        lambda each: each.second and each.second.factor,
        "slurry_model.factor",
    ),
    Column(
        percent_field("slurry_model_reduction_pct", msg("Reduction by the slurry model")),
        lambda each: each.second and each.second.reduction_pct,
        "slurry_model.reduction_pct",
    ),
    Column(Field("rav_code", msg("Rav code"), width=26), lambda each: each.row.rav, "rav_code"),
    Column(
        Field("omgevingsregeling_code", msg("Omgevingsregeling code"), width=22),
        lambda each: each.row.omgevingsregeling,
        "omgevingsregeling_code",
    ),
    Column(
        Field("list", msg("List"), width=44),
        lambda each: each.row.listed and each.row.listed.origin.described,
    ),
    Column(WARNINGS, lambda each: each.all_warnings),
    Column(
        factor_field("weighed_factor", words.OUTCOMES["weighed_factor"]),
        lambda each: each.weighed and each.weighed.factor,
        "weighed.factor",
        weighed_only=True,
    ),
    Column(
        percent_field("weighed_reduction_pct", msg("Weighed reduction, against the reference housing")),
        lambda each: each.weighed and each.weighed.weighed_reduction_pct,
        "weighed.reduction_pct",
        weighed_only=True,
    ),
    Column(
        factor_field("house_low", msg("One real house, lower end")),
        lambda each: low(each.house_interval),
        "house_interval[1]",
        weighed_only=True,
    ),
    Column(
        factor_field("house_high", msg("One real house, upper end")),
        lambda each: high(each.house_interval),
        "house_interval[2]",
        weighed_only=True,
    ),
    Column(
        percent_field("weighed_reduction_low_pct", msg("Weighed reduction, lower end")),
        lambda each: each.weighed and low(each.weighed.interval_pct),
        "weighed.interval.reduction_pct[1]",
        weighed_only=True,
    ),
    Column(
        percent_field("weighed_reduction_high_pct", msg("Weighed reduction, upper end")),
        lambda each: each.weighed and high(each.weighed.interval_pct),
        "weighed.interval.reduction_pct[2]",
        weighed_only=True,
    ),
]
EDITION_SOURCES = {column.field.key: column.in_json for column in COLUMNS}


def factors(result: Result[EditionJob, Table]) -> Sheet:
    """The table of an edition's rows, which is also its CSV."""
    is_weighed = result.job.setup.parameters.model != "wlr"
    columns = [column for column in COLUMNS if is_weighed or not column.weighed_only]
    rows = [[column.value(factor) for column in columns] for factor in result.value.rows]
    return Sheet(msg("Factors"), [column.field for column in columns], rows)


def workbook(result: Result[EditionJob, Table]) -> list[Sheet]:
    """The sheets of an edition. Any annex comes first."""
    name, annex = (msg("Edition"), result.job.name), result.value.annex
    if not annex:
        return [factors(result), about(result, name)]
    return [
        annex_sheets.systems(annex),
        *([annex_sheets.techniques(annex)] if annex.techniques else []),
        factors(result),
        about(result, name, *annex_sheets.legend(annex)),
    ]
