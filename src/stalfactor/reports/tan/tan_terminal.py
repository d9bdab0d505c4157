"""TAN records on the terminal."""

from stalfactor.campaigns.farm_tan import FarmTan
from stalfactor.measurements.tan_records import COLUMNS
from stalfactor.reports.formats.terminal import _, number, say, table
from stalfactor.reports.parts import columns_read
from stalfactor.schemas.categories import label


def tan(farm: FarmTan) -> None:
    """Records, categories and herds."""
    columns_read.show([farm.reading], {column.key: column.name for column in COLUMNS})
    say(
        _("TAN is the digested nitrogen less that in growth, milk and eggs, in g N for one animal a day.")
        + "\n"
    )
    heads = {
        "digested_n_g_d": _("Digested"),
        "growth_n_g_d": _("In growth"),
        "product_n_g_d": _("In milk or eggs"),
        "tan_g_d": "TAN",
        "tan_kg_year": _("kg/year"),
        "herd_tan_kg_d": _("All animals") + ", kg/d",
        "nh3_n_pct_of_tan": _("NH₃-N, % of TAN"),
    }
    keys = [key for key in heads if key == "tan_g_d" or any(row.figures[key] for row in farm.rows)]
    table(
        [_("Record"), _("Category"), *(f">{heads[key]}" for key in keys)],
        (
            (row.record.id, label(row.record.category), *(number(row.figures[key]) for key in keys))
            for row in farm.rows
        ),
    )
    herds = [herd for herd in farm.herds if herd.tan_kg_d is not None]
    if len(herds) == 1 and not herds[0].house and not herds[0].date:
        say(_("TAN of the herd") + f": {number(herds[0].tan_kg_d)} kg/d")
    elif herds:
        table(
            [_("House"), _("Date"), ">" + _("TAN of the herd") + ", kg/d"],
            ((herd.house or "-", herd.date or "-", number(herd.tan_kg_d)) for herd in herds),
        )
