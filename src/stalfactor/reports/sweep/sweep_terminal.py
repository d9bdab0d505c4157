"""A sweep on the terminal."""

from typing import Any

from stalfactor.reports.formats.terminal import _, fixed, number, span, spoken, table
from stalfactor.reports.parts.vocabulary import OUTCOMES

Data = dict[str, Any]


def sweep(rows: list[Data]) -> None:
    """The results of many scenarios."""
    weighed = "weighed_factor" in rows[0]
    keys = (
        ("weighed_factor", "factor", "weighed_reduction_pct")
        if weighed
        else ("factor", "anchored_factor", "reduction_pct")
    )
    if weighed:
        reach = _("95% interval of the weighed factor")
    else:
        reach = _("95% interval of the model factor") * ("interval" in rows[0])
    table(
        [_("Scenario"), *(f">{spoken(OUTCOMES[key])}{', %' * key.endswith('_pct')}" for key in keys), reach],
        (
            (
                row["id"],
                *((fixed if key.endswith("_pct") else number)(row[key]) for key in keys),
                span(
                    (row["weighed_low"], row["weighed_high"])
                    if weighed
                    else row.get("interval", {}).get("factor")
                ),
            )
            for row in rows
        ),
    )
