"""TAN records on the terminal."""

from typing import Any

from stalfactor.reports.documents.campaign.terminal import columns
from stalfactor.reports.formats.terminal import _, fixed, number, table
from stalfactor.schemas.categories import label

Data = dict[str, Any]


def tan(data: Data) -> None:
    """Records, categories and herds."""
    columns(data["files"])
    rows = (
        (
            row["id"],
            label(row["category"]),
            number(row["tan_g_d"]),
            number(row["tan_kg_year"]),
            number(row["herd_tan_kg_d"]),
            fixed(row["nh3_n_pct_of_tan"]),
        )
        for row in data["rows"]
    )
    heads = ("TAN, g/d", _("kg/year"), _("All animals") + ", kg/d", _("NH₃-N, % of TAN"))
    table([_("Record"), _("Category"), *(f">{head}" for head in heads)], rows)
    if herds := [herd for herd in data["herds"] if herd["tan_kg_d"] is not None]:
        table(
            [_("House"), _("Date"), ">" + _("TAN of the herd") + ", kg/d"],
            ((herd["house"], herd["date"], number(herd["tan_kg_d"])) for herd in herds),
        )
