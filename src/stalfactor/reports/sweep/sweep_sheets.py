"""A sweep for CSV and XLSX."""

from typing import Any

from stalfactor import paths
from stalfactor.factors.sweep import WEIGHED
from stalfactor.messages import msg
from stalfactor.reports.formats.sheets import Field, Sheet
from stalfactor.reports.parts.sheet_columns import (
    ANCHORED,
    BASIS,
    FACTOR,
    ID,
    INTERVALS,
    REDUCTION,
    WARNINGS,
    factor_field,
    percent_field,
    picked,
)
from stalfactor.reports.parts.vocabulary import OUTCOMES


def sweep(rows: list[dict[str, Any]]) -> Sheet:
    """The results of many scenarios, after the inputs that were varied."""
    keys = list(dict.fromkeys(key for row in rows for key in row.get("inputs", {})))
    drawn = INTERVALS if any("interval" in row for row in rows) else {}
    fields = [
        ID,
        *(Field(key, key, width=26) for key in keys),
        FACTOR,
        ANCHORED,
        REDUCTION,
        *drawn.values(),
        BASIS,
        WARNINGS,
        *(
            (percent_field if key.endswith("_pct") else factor_field)(key, OUTCOMES[key])
            for key in WEIGHED
            if key in rows[0]
        ),
    ]
    flat = (
        row
        | row.get("inputs", {})
        | {each.key: paths.find(row, paths.parse(path)) for path, each in drawn.items()}
        for row in rows
    )
    return picked(msg("Scenarios"), fields, flat)
