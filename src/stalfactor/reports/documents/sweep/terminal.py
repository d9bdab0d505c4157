"""A sweep on the terminal."""

from typing import Any

from stalfactor.reports.formats.terminal import fixed, number, span, table

Data = dict[str, Any]


def sweep(rows: list[Data]) -> None:
    """The results of many scenarios."""
    heads = [
        "Scenario",
        ">Model factor",
        ">Anchored factor",
        ">Reduction, %",
        "95% interval of the model factor" * ("interval" in rows[0]),
    ]
    table(
        heads,
        (
            (
                row["id"],
                number(row["factor"]),
                number(row["anchored_factor"]),
                fixed(row["reduction_pct"]),
                span(row.get("interval", {}).get("factor")),
            )
            for row in rows
        ),
    )
