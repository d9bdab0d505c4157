"""The factor table for CSV and XLSX."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from stalfactor import paths
from stalfactor.factors.factor import METHODS, Factor
from stalfactor.jobs.results import Result
from stalfactor.messages import msg
from stalfactor.reports.formats.sheets import Field, Sheet
from stalfactor.reports.parts import vocabulary as words
from stalfactor.reports.parts.sheet_columns import (
    ANCHORED,
    BASIS,
    CATEGORY,
    FACTOR,
    ID,
    INTERVALS,
    REDUCTION,
    TITLE,
    WARNINGS,
    about,
    factor_field,
    percent_field,
)

# Each column with the path of its value in the JSON of a row; None for words that follow the language.
_EDITION: list[tuple[Field, str | None]] = [
    (ID, "id"),
    (Field("code", msg("Code")), "code"),
    (CATEGORY, None),
    (TITLE, None),
    (Field("method", msg("Method"), words=METHODS, width=24), None),
    (BASIS, None),
    (FACTOR, "factor"),
    (factor_field("rounded", msg("Model factor, rounded")), "rounded"),
    (ANCHORED, "anchored_factor"),
    (factor_field("recommended", msg("Recommended factor")), "recommended"),
    (factor_field("listed_factor", msg("Listed factor")), "listed_text"),
    (REDUCTION, "reduction_pct"),
    *((column, path) for path, column in INTERVALS.items()),
    (factor_field("floor", msg("From the floor")), "sources.floor"),
    (factor_field("pit", msg("From the pit")), "sources.pit"),
    (factor_field("walls", msg("From the walls")), "sources.walls"),
    (factor_field("slurry_model_factor", msg("Slurry model")), "slurry_model.factor"),
    (
        percent_field("slurry_model_reduction_pct", msg("Reduction by the slurry model")),
        "slurry_model.reduction_pct",
    ),
    (Field("rav_code", msg("Rav code"), width=26), "rav_code"),
    (Field("omgevingsregeling_code", msg("Omgevingsregeling code"), width=22), "omgevingsregeling_code"),
    (Field("list", msg("List"), width=44), None),
    (WARNINGS, None),
]
# What an edition that is weighed by trials has as well.
_WEIGHED: list[tuple[Field, str | None]] = [
    (factor_field("recommended_low", msg("Recommended factor, lower end")), "recommended_interval[1]"),
    (factor_field("recommended_high", msg("Recommended factor, upper end")), "recommended_interval[2]"),
    (Field("listed_outside", msg("Listed factor outside the interval"), words=words.OUTSIDE, width=20), None),
    (factor_field("weighed_factor", words.OUTCOMES["weighed_factor"]), "weighed.factor"),
    (
        percent_field("weighed_reduction_pct", words.OUTCOMES["weighed_reduction_pct"]),
        "weighed.reduction_pct",
    ),
    (factor_field("house_low", msg("One real house, lower end")), "house_interval[1]"),
    (factor_field("house_high", msg("One real house, upper end")), "house_interval[2]"),
]
EDITION_SOURCES = {column.key: path or "" for column, path in (*_EDITION, *_WEIGHED)}


def _columns(weighed: bool) -> list[tuple[Field, str | None]]:
    """The interval stands beside the recommended factor."""
    if not weighed:
        return _EDITION
    after = 1 + next(index for index, (column, _) in enumerate(_EDITION) if column.key == "recommended")
    return [
        *_EDITION[:after],
        *_WEIGHED[:2],
        _EDITION[after],
        _WEIGHED[2],
        *_EDITION[after + 1 :],
        *_WEIGHED[3:],
    ]


def _edition_row(factor: Factor, columns: list[tuple[Field, str | None]]) -> Iterator[Any]:
    data, listed = factor.plain(), factor.row.listed
    data |= {key: data[key] and Decimal(data[key]) for key in ("rounded", "recommended", "listed_text")}
    data |= {"warnings": data["warnings"], "list": listed and listed.origin.described}
    return (paths.find(data, paths.parse(path or column.key)) for column, path in columns)


def edition(result: Result[Any, Any]) -> list[Sheet]:
    """The factor table."""
    columns = _columns(result.job.setup.parameters.model != "wlr")
    rows = [list(_edition_row(factor, columns)) for factor in result.value.rows]
    return [
        Sheet(msg("Factors"), [column for column, _ in columns], rows),
        about(result, (msg("Edition"), result.value.edition.name)),
    ]
