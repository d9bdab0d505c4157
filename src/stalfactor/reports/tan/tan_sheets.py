"""TAN records for CSV and XLSX."""

from stalfactor.campaigns.farm_tan import FarmTan
from stalfactor.messages import msg
from stalfactor.reports.formats.sheets import Field, Sheet
from stalfactor.reports.parts import columns_read
from stalfactor.reports.parts.sheet_columns import CATEGORY, DATE, HOUSE, ID, WARNINGS, percent_field
from stalfactor.schemas.tan_record import TanRecord


def _names(record: TanRecord) -> tuple[object, ...]:
    return record.id, record.category, record.house, record.date and record.date.isoformat(), record.animals


def tan(farm: FarmTan) -> list[Sheet]:
    """The TAN of each record, the warnings, and how the file was read."""
    figures = [
        Field("digested_n_g_d", msg("Digested"), "g N/d"),
        Field("growth_n_g_d", msg("In growth"), "g N/d"),
        Field("product_n_g_d", msg("In milk or eggs"), "g N/d"),
        Field("tan_g_d", "TAN", "g N/d"),
        Field("tan_kg_year", "TAN", "kg N/year"),
        Field("herd_tan_kg_d", msg("TAN of the herd"), "kg N/d"),
        percent_field("nh3_n_pct_of_tan", msg("NH₃-N of the TAN")),
    ]
    rows = [(*_names(row.record), *(row.figures[each.key] for each in figures)) for row in farm.rows]
    return [
        Sheet(msg("Records"), [ID, CATEGORY, HOUSE, DATE, Field("animals", msg("Animals")), *figures], rows),
        Sheet(msg("Warnings"), [WARNINGS], [(warning,) for warning in farm.warnings]),
        columns_read.sheet([farm.reading]),
    ]


def excretion(farm: FarmTan, year: int, source: str) -> Sheet:
    """Yearly TAN figures as an excretion table, under the headers that `derive` reads."""
    rows = [(year, each.category, each.tan_kg_year, source) for each in farm.categories]
    return Sheet(msg("Records"), [Field(key, key) for key in ("year", "category", "tan_kg", "source")], rows)
