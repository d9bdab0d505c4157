"""Finding the factor that `explain` is asked about."""

from dataclasses import replace
from pathlib import Path

from stalfactor.built_in_files import locate
from stalfactor.editions.factor_table import evaluate_in
from stalfactor.errors import InputError, located
from stalfactor.factors.calculator import Calculator
from stalfactor.factors.factor import Factor
from stalfactor.factors.methods import evaluate
from stalfactor.inputs.stored_results import is_stored
from stalfactor.jobs.edition_job import DEFAULT_EDITION, LATEST_EDITION
from stalfactor.jobs.edition_sources import any_edition, read_intact
from stalfactor.jobs.factor_jobs import any_factor_job
from stalfactor.jobs.job_setup import Options
from stalfactor.messages import msg, notice
from stalfactor.rules import rules_of
from stalfactor.schemas.job import FactorJob, Job

_LATER_EDITIONS = ("2026-2", LATEST_EDITION)  # the first that has a row answers, so that it keeps its numbers


def _job(target: str, options: Options) -> Job | None:
    if is_stored(Path(target)):
        return read_intact(Path(target)).job()
    try:
        path = locate(target, "scenarios", "derivations", "slurry", "campaigns")
    except InputError:
        if Path(target).suffix.casefold() in (".toml", ".csv", ".xlsx", ".pdf"):
            raise
        return None
    return any_factor_job(path, options)


def factor_named(target: str, edition: str | None, options: Options) -> Factor:
    """The factor of a file, a built-in name, the PDF of one factor, or the id of an edition's row."""
    job = None if edition else _job(target, options)
    if isinstance(job, FactorJob):
        with located(target):
            found = evaluate(job.row, Calculator(job.setup.changed(draws=0)), rules_of(job.setup))
        return replace(found, setup=job.setup)
    if job:
        raise InputError(
            notice("several_factors", "this holds more than one factor"),
            msg("For a row of an edition: explain ROW --edition {target}", target=target),
            file=target,
        )
    table, _ = any_edition(edition or DEFAULT_EDITION, options)
    for later in () if edition else _LATER_EDITIONS:
        if all(row.id != target for row in table.row):
            table, _ = any_edition(later, options)
    with located(edition or table.name):
        found = evaluate_in(
            table, table.find(target), Calculator(table.setup.changed(draws=0)), rules_of(table.setup)
        )
    by_default = not (edition or options.parameters or table.name == LATEST_EDITION)
    return replace(found, setup=table.setup.changed(by_default=by_default))
