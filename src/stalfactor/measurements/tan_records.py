"""Farm records for the TAN excretion. A line that repeats an id adds a feed to that record."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from stalfactor.errors import InputError, located
from stalfactor.measurements.measured_columns import ANIMALS, CATEGORY, DAY_IN_ROUND, HOUSE
from stalfactor.messages import msg, notice
from stalfactor.plausible.range_checks import judge
from stalfactor.schemas.categories import normalise
from stalfactor.schemas.reading import Reading
from stalfactor.schemas.tan_record import QUANTITIES, TanFeed, TanRecord
from stalfactor.tables.columns import Column
from stalfactor.tables.grids import TableOptions
from stalfactor.tables.table_reader import read_table

COLUMNS = (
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
    Column("days_since_feed_change", "number", "dagen_sinds_voerwissel dagen_sinds_rantsoenwijziging"),
    Column("farrowed_pct", "number", "geworpen_pct"),
)


def _refuse_impossible(line: dict[str, Any], category: str, headers: dict[str, str]) -> None:
    for key, quantity in QUANTITIES.items():
        unused = key == "milk_protein_g_kg" and not line.get(key) and not line.get("milk_kg_d")
        if key in line and not unused and (found := judge(quantity, [line[key]], normalise(category))):
            found.refuse_impossible(headers[key])


def read_records(path: Path, options: TableOptions | None = None) -> tuple[list[TanRecord], Reading]:
    """The records in the order of their first lines, and how the file was understood."""
    table = read_table(path, COLUMNS, options)
    records: dict[str, tuple[int, dict[str, Any]]] = {}
    for index, line in enumerate(table.records()):
        _, record = records.setdefault(line.setdefault("id", str(table.place(index))), (index, {"feeds": []}))
        with located(path, table.place(index)):
            _refuse_impossible(line, (record | line).get("category", ""), table.headers)
        feed = table.check(
            TanFeed, index, {key: line.pop(key) for key in TanFeed.model_fields if key in line}
        )
        record["feeds"].append(feed)
        for key, value in line.items():
            if record.setdefault(key, value) != value:
                remedy = msg(
                    "Give another record its own id; on the line of a further feed, leave this cell empty."
                )
                table.fail(
                    index,
                    InputError(
                        notice(
                            "record_lines_disagree",
                            "the value differs from the first line of '{id}'",
                            id=line["id"],
                        ),
                        remedy,
                    ),
                    key,
                )
    return [table.check(TanRecord, index, record) for index, record in records.values()], table.reading()
