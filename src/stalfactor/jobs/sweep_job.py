"""Sweeps over ranges of inputs, or over a table of scenarios."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from stalfactor import limits
from stalfactor.built_in_files import locate
from stalfactor.errors import InputError, located
from stalfactor.factors.sweep import Sweep, grid, points, solve, with_inputs
from stalfactor.jobs.factor_jobs import scenario_job
from stalfactor.jobs.job_setup import Options, make_setup
from stalfactor.measurements.tried_scenarios import read_system
from stalfactor.messages import msg, notice
from stalfactor.schemas.checking import checked
from stalfactor.schemas.job import Row
from stalfactor.schemas.scenario import Scenario
from stalfactor.schemas.setup import Setup
from stalfactor.tables.cells import as_text
from stalfactor.tables.columns import Column
from stalfactor.tables.grids import TableOptions
from stalfactor.tables.table_reader import read_table

_COLUMNS = (Column("id", "text", "name naam", required=True), Column("scenario"))


def _outcome(chosen: str | None, setup: Setup) -> str:
    """The figure that a target and a chart are about: by default, the one that is recommended."""
    if chosen and chosen.startswith("weighed") and not setup.evidence:
        raise InputError(
            notice(
                "set_without_trials",
                "parameter set {name} does not weigh by trials",
                name=setup.parameters.name,
            ),
            msg("Add --parameters field-2026-3, or choose another outcome."),
            place="--outcome",
        )
    return chosen or ("weighed_factor" if setup.evidence else "anchored_factor")


def from_ranges(
    path: Path,
    ranges: Mapping[str, Sequence[float]],
    options: Options,
    outcome: str | None,
    target: float | None,
) -> tuple[Sweep, Setup]:
    """A result for each combination of the values, and their setup. A target takes one input."""
    job = scenario_job(path, options)
    scenario, setup, outcome = job.row.scenario, job.setup, _outcome(outcome, job.setup)
    assert scenario
    with located(path):
        rows = grid(scenario, ranges, setup)
        found = None if target is None else solve(scenario, next(iter(ranges)), rows, outcome, target, setup)
    return Sweep(rows, outcome, setup.parameters.name, list(ranges), target, found), setup


def from_table(
    path: Path, base: Path | None, options: Options, reading: TableOptions, outcome: str | None
) -> tuple[Sweep, Setup]:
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
                    notice("line_without_scenario", "the line has no scenario"),
                    msg("Give it in a column 'scenario', or on the command line."),
                )
            scenario = scenarios.get(file) or scenarios.setdefault(file, read_system(file))
            inputs.append({key.casefold(): value for key, value in record.items()})
            rows.append(checked(Row, {"id": name, "scenario": with_inputs(scenario, inputs[-1])}))
    with located(path):
        results = points(rows, inputs, setup := make_setup(rows, options))
    return Sweep(results, _outcome(outcome, setup), setup.parameters.name), setup
