"""Sweeps from a table of scenarios."""

from pathlib import Path
from typing import Any

from stalfactor import limits
from stalfactor.built_in_files import locate
from stalfactor.errors import InputError, located
from stalfactor.factors.sweep import outcomes, with_inputs
from stalfactor.inputs.scenario_files import read_scenario
from stalfactor.jobs.job_setup import Options, make_setup
from stalfactor.messages import msg
from stalfactor.schemas.checking import checked
from stalfactor.schemas.job import Row
from stalfactor.schemas.scenario import Scenario
from stalfactor.schemas.setup import Setup
from stalfactor.tables.cells import as_text
from stalfactor.tables.columns import Column
from stalfactor.tables.grids import TableOptions
from stalfactor.tables.table_reader import read_table

_COLUMNS = (Column("id", "text", "name naam", required=True), Column("scenario"))


def from_table(
    path: Path, base: Path | None, options: Options, reading: TableOptions
) -> tuple[list[dict[str, Any]], Setup]:
    """A result for each line, and their setup. Other columns are inputs; an empty cell changes nothing."""
    table = read_table(path, _COLUMNS, reading, max_rows=limits.SWEEP_POINTS)
    for header, store in list(table.others.items()):
        if "." in header or any(as_text(cell)[:1].isdigit() for cell in store):  # the rest are remarks
            table.adopt(header, "number")
    scenarios: dict[Path, Scenario] = {}
    rows, inputs = [], []
    for index, record in enumerate(table.records()):
        with located(path, table.place(index)):
            name, own = record.pop("id", table.place(index)), record.pop("scenario", None)
            file = locate(own, "scenarios", beside=path) if own else base
            if file is None:
                raise InputError(
                    msg("the line has no scenario"),
                    msg("Give it in a column 'scenario', or on the command line."),
                )
            scenario = scenarios.get(file) or scenarios.setdefault(file, read_scenario(file))
            inputs.append({key.casefold(): value for key, value in record.items()})
            rows.append(checked(Row, {"id": name, "scenario": with_inputs(scenario, inputs[-1])}))
    with located(path):
        results = outcomes(rows, setup := make_setup(rows, options))
    return [{"inputs": values} | result for values, result in zip(inputs, results, strict=True)], setup
