"""A sweep for CSV and XLSX."""

from stalfactor.factors.sweep import Point
from stalfactor.messages import msg
from stalfactor.reports.formats.sheets import Field, Sheet
from stalfactor.reports.parts.sheet_columns import (
    ANCHORED,
    BASIS,
    FACTOR,
    FACTOR_HIGH,
    FACTOR_LOW,
    ID,
    REDUCTION,
    REDUCTION_HIGH,
    REDUCTION_LOW,
    WARNINGS,
    factor_field,
    high,
    low,
    percent_field,
    picked,
)
from stalfactor.reports.parts.vocabulary import OUTCOMES


def _cells(row: Point) -> dict[str, object]:
    factor, reduction = row.interval_of("factor"), row.interval_of("reduction_pct")
    return {
        ID.key: row.id,
        BASIS.key: row.basis,
        WARNINGS.key: row.warnings,
        FACTOR_LOW.key: low(factor),
        FACTOR_HIGH.key: high(factor),
        REDUCTION_LOW.key: low(reduction),
        REDUCTION_HIGH.key: high(reduction),
        **row.figures,
        **row.weighed,
        **row.inputs,
    }


def sweep(rows: list[Point]) -> Sheet:
    """The results of many scenarios, after the inputs that were varied."""
    is_drawn = any(row.interval for row in rows)
    fields = [
        ID,
        *(Field(key, key, width=26) for key in dict.fromkeys(key for row in rows for key in row.inputs)),
        FACTOR,
        ANCHORED,
        REDUCTION,
        *((FACTOR_LOW, FACTOR_HIGH, REDUCTION_LOW, REDUCTION_HIGH) if is_drawn else ()),
        BASIS,
        WARNINGS,
        *(
            (percent_field if key.endswith("_pct") else factor_field)(key, OUTCOMES[key])
            for key in rows[0].weighed
        ),
    ]
    return picked(msg("Scenarios"), fields, map(_cells, rows))
