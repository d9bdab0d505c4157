"""An edition on the terminal."""

from stalfactor.editions.factor_table import Table
from stalfactor.factors.factor import BASES
from stalfactor.messages import msg
from stalfactor.reports.formats.terminal import _, digits, fixed, say, span, table
from stalfactor.reports.parts.terminal_figures import unit_head


def edition(found: Table) -> None:
    """The rows of an edition. Where it is weighed by trials, those that the law is far from are marked."""
    weighed = any(row.weighed for row in found.rows)
    rows = (
        (
            row.row.id,
            digits(row.recommended or "-"),
            *([span(row.recommended_interval)] * weighed),
            digits(row.listed_text or "-") + (" !" if row.listed_outside else "  ") * weighed,
            digits(row.rounded),
            fixed(row.weighed.weighed_reduction_pct if row.weighed else row.reduction_pct, 0),
            BASES[row.basis],
        )
        for row in found.rows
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
        say(
            msg(
                "! The listed factor lies outside the interval in {outside} rows: below it in {below}, above "
                "it in {above}.",
                outside=found.summary.listed_outside,
                below=found.summary.listed_below,
                above=found.summary.listed_above,
            )
        )
