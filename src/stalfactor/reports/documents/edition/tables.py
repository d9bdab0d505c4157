"""The factor table for CSV and XLSX."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from stalfactor import paths
from stalfactor.factors.result import METHODS, Factor
from stalfactor.jobs.results import Result
from stalfactor.messages import msg
from stalfactor.reports.formats.sheets import Field, Sheet
from stalfactor.reports.parts.columns import (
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
EDITION_SOURCES = {column.key: path or "" for column, path in _EDITION}


def _edition_row(factor: Factor) -> Iterator[Any]:
    data, listed = factor.plain(), factor.row.listed
    data |= {key: data[key] and Decimal(data[key]) for key in ("rounded", "recommended", "listed_text")}
    data |= {"warnings": factor.warnings, "list": listed and listed.origin.described}
    return (paths.find(data, paths.parse(path or column.key)) for column, path in _EDITION)


def edition(result: Result) -> list[Sheet]:
    """The factor table."""
    rows = [list(_edition_row(factor)) for factor in result.value.rows]
    return [
        Sheet(msg("Factors"), [column for column, _ in _EDITION], rows),
        about(result, (msg("Edition"), result.value.edition.name)),
    ]
