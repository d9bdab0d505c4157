"""An edition on the terminal."""

from typing import Any

from stalfactor.factors.factor import BASES
from stalfactor.messages import msg
from stalfactor.reports.formats.terminal import _, digits, fixed, say, span, table
from stalfactor.reports.parts.terminal_figures import unit_head

Data = dict[str, Any]


def edition(data: Data) -> None:
    """The rows of an edition. Where it is weighed by trials, those that the law is far from are marked."""
    weighed = any("weighed" in row for row in data["rows"])
    rows = (
        (
            row["id"],
            digits(row["recommended"] or "-"),
            *([span(row["recommended_interval"])] * weighed),
            digits(row["listed_text"] or "-") + (" !" if row["listed_outside"] else "  ") * weighed,
            digits(row["rounded"]),
            fixed(row.get("weighed", row)["reduction_pct"], 0),
            BASES[row["basis"]],
        )
        for row in data["rows"]
    )
    numbers = (_("Listed"), _("Model"), _("Reduction") + ", %")
    table(
        [
            unit_head(),
            ">" + _("Recommended"),
            *([_("95% interval")] * weighed),
            *(f">{head}" for head in numbers),
            _("Basis"),
        ],
        rows,
    )
    if weighed:
        sides = [row["listed_outside"] for row in data["rows"]]
        say(
            msg(
                "! The listed factor lies outside the interval in {outside} rows: below it in {below}, above "
                "it in {above}.",
                outside=len(list(filter(None, sides))),
                below=sides.count("below"),
                above=sides.count("above"),
            )
        )
