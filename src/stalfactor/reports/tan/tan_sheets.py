"""TAN records for CSV and XLSX."""

from typing import Any

from stalfactor.messages import msg
from stalfactor.reports.formats.sheets import Field, Sheet
from stalfactor.reports.parts import columns_read
from stalfactor.reports.parts.sheet_columns import CATEGORY, DATE, HOUSE, ID, WARNINGS, percent_field, picked


def tan(data: dict[str, Any]) -> list[Sheet]:
    """The TAN of each record, the warnings, and how the file was read."""
    fields = [
        *(ID, CATEGORY, HOUSE, DATE, Field("animals", msg("Animals"))),
        Field("digested_n_g_d", msg("Digested"), "g N/d"),
        Field("growth_n_g_d", msg("In growth"), "g N/d"),
        Field("product_n_g_d", msg("In milk or eggs"), "g N/d"),
        Field("tan_g_d", "TAN", "g N/d"),
        Field("tan_kg_year", "TAN", "kg N/year"),
        Field("herd_tan_kg_d", msg("TAN of the herd"), "kg N/d"),
        percent_field("nh3_n_pct_of_tan", msg("NH₃-N of the TAN")),
    ]
    return [
        picked(msg("Records"), fields, data["rows"]),
        Sheet(msg("Warnings"), [WARNINGS], [(warning,) for warning in data["warnings"]]),
        columns_read.sheet(data["files"]),
    ]


def excretion(data: dict[str, Any], year: int, source: str) -> Sheet:
    """Yearly TAN figures as an excretion table, under the headers that `derive` reads."""
    rows = [(year, each["category"], each["tan_kg_year"], source) for each in data["categories"]]
    return Sheet(msg("Records"), [Field(key, key) for key in ("year", "category", "tan_kg", "source")], rows)
