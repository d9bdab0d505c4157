"""An edition on the terminal."""

from typing import Any

from stalfactor.factors.result import BASES
from stalfactor.reports.formats.terminal import fixed, table
from stalfactor.reports.parts import vocabulary as words

Data = dict[str, Any]


def edition(data: Data) -> None:
    """The rows of an edition."""
    rows = (
        (
            row["id"],
            row["recommended"],
            row["listed_text"] or "-",
            row["rounded"],
            fixed(row["reduction_pct"], 0),
            BASES[row["basis"]],
        )
        for row in data["rows"]
    )
    table([words.FACTOR_UNIT, ">Recommended", ">Listed", ">Model", ">Reduction, %", "Basis"], rows)
