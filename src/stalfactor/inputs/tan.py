"""Farm records for the TAN excretion. A line that repeats an id adds a feed to that record."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from stalfactor.errors import InputError
from stalfactor.inputs.columns import Column
from stalfactor.inputs.grids import TableOptions
from stalfactor.inputs.measurements import ANIMALS, CATEGORY, DAY_IN_ROUND, HOUSE
from stalfactor.inputs.tables import read_table
from stalfactor.schemas.tan import TanFeed, TanRecord

_COLUMNS = (
    Column("id", "name", "nr nummer groep"),
    replace(CATEGORY, required=True),
    HOUSE,
    Column("date", "date", "datum"),
    ANIMALS,
    DAY_IN_ROUND,
    Column("feed_kg_d", "number", "voer_kg_d voeropname_kg_d voeropname", required=True),
    Column("crude_protein_g_kg", "number", "ruw_eiwit_g_kg re_g_kg"),
    Column("digestible_protein_g_kg", "number", "verteerbaar_eiwit_g_kg verteerbaar_ruw_eiwit_g_kg vre_g_kg"),
    Column("protein_digestibility_pct", "number", "vc_re_pct verteerbaarheid_pct"),
    Column("growth_kg_d", "number", "groei_kg_d"),
    Column("growth_n_g_kg", "number", "n_groei_g_kg"),
    Column("litter_growth_kg_d", "number", "toomgroei_kg_d"),
    Column("eggs_kg_d", "number", "eieren_kg_d"),
    Column("milk_kg_d", "number", "melk_kg_d"),
    Column("milk_protein_g_kg", "number", "melkeiwit_g_kg"),
    Column("chick_weight_kg", "number", "kuikengewicht_kg"),
    Column("round_days", "number", "rondelengte"),
    Column("days_to_delivery", "number", "dagen_tot_afleveren"),
    Column("days_since_feed_change", "number", "dagen_sinds_voerwissel"),
)


def read_records(path: Path, options: TableOptions | None = None) -> list[TanRecord]:
    """The records in the order of their first lines."""
    table = read_table(path, _COLUMNS, options)
    records: dict[str, tuple[int, dict[str, Any]]] = {}
    for index, line in enumerate(table.records()):
        feed = table.check(
            TanFeed, index, {key: line.pop(key) for key in TanFeed.model_fields if key in line}
        )
        _, record = records.setdefault(line.setdefault("id", table.place(index)), (index, {"feeds": []}))
        record["feeds"].append(feed)
        for key, value in line.items():
            if record.setdefault(key, value) != value:
                remedy = (
                    "Give another record its own id; on the line of a further feed, leave this cell empty."
                )
                table.fail(
                    index, InputError(f"the value differs from the first line of '{line['id']}'", remedy), key
                )
    return [table.check(TanRecord, index, record) for index, record in records.values()]
