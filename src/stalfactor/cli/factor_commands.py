"""The commands that compute one system: run, derive and slurry."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import click

from stalfactor.cli.gml_options import Gml, to_aerius
from stalfactor.cli.newer_choice import lead_with_newest_factor, name_newer_choice
from stalfactor.cli.options import TABLE, calculation, writing
from stalfactor.cli.output import Output
from stalfactor.errors import located
from stalfactor.messages import msg
from stalfactor.reports.formats import terminal

if TYPE_CHECKING:
    from stalfactor.factors.by_slurry_model import Herd
    from stalfactor.factors.factor import Factor
    from stalfactor.jobs.job_setup import Options
    from stalfactor.jobs.results import Result
    from stalfactor.schemas.job import FactorJob, HerdJob


def _computed(
    job_of: "Callable[[Path, Options], FactorJob | HerdJob]",
    path: Path,
    options: "Options",
    output: Output,
    gml: Gml | None = None,
) -> "Result[FactorJob | HerdJob, Factor | Herd]":
    from stalfactor.factors.by_slurry_model import Herd
    from stalfactor.jobs.results import compute, computed_factor
    from stalfactor.reports.herd.herd_terminal import herd
    from stalfactor.reports.proposal.proposal_terminal import factor

    def by_other_set(chosen: "Options") -> "Factor":
        other = job_of(path, chosen)
        assert other.kind == "factor"  # the file decides that, not the set
        return computed_factor(other).value

    def summary() -> None:
        if isinstance(found := result.value, Herd):
            herd(found)
        else:
            factor(found, lead_with_newest_factor(found, job.setup, options, by_other_set))

    job = job_of(path, options)
    with located(path), terminal.progress(msg("Computing"), None):
        result = compute(job) if job.kind == "herd" else computed_factor(job)
        source = gml and not isinstance(result.value, Herd) and gml.source(result.value, job.setup, options)
    output.show(result.plain(), summary)
    if job.kind == "factor" and (
        job.row.scenario or job.row.slurry or (job.row.derivation and job.row.derivation.indicative)
    ):
        name_newer_choice(job.setup)
    if gml and source:
        gml.write(source, output)
    return result


@click.command()
@click.argument("scenario")
@click.option("--daily", type=TABLE, help="Write every daily value: .csv or .xlsx.")
@calculation("draws", "seed", "parameters", "lists", "trials")
@writing("advice", "dutch_csv")
@to_aerius
def run(scenario: str, daily: Path | None, gml: Gml | None, options: "Options", output: Output) -> None:
    """Compute the factor of a pig house.

    SCENARIO is a file or a built-in name, such as fattening_pigs. The default is 1,000 draws.
    """
    from stalfactor.built_in_files import locate
    from stalfactor.jobs.factor_jobs import scenario_job

    path = locate(scenario, "scenarios")
    result = _computed(scenario_job, path, options, output, gml)
    if daily:
        from stalfactor.factors.factor import Factor
        from stalfactor.reports.parts.sheet_columns import about
        from stalfactor.reports.proposal import proposal_sheets

        factor = result.value
        assert isinstance(factor, Factor)  # a scenario is no herd
        output.table(lambda: [proposal_sheets.daily(factor), about(result)], daily)
    output.document(result)


@click.command()
@click.argument("file")
@click.option("--excretion", metavar="TABLE", help="An excretion table in place of the file's own.")
@click.option("--year", type=int, help="The year to read the excretion table for.")
@calculation("draws", "seed", "parameters")
@writing("advice")
@to_aerius
def derive(
    file: str, excretion: str | None, year: int | None, gml: Gml | None, options: "Options", output: Output
) -> None:
    """Derive a factor from another category's.

    FILE is a derivation file or a built-in name, such as white_veal_from_dairy.
    """
    from stalfactor.built_in_files import locate
    from stalfactor.jobs.factor_jobs import derivation_job

    path = locate(file, "derivations")
    job_of = partial(derivation_job, excretion=excretion, year=year)
    output.document(_computed(job_of, path, options, output, gml))


@click.command()
@click.argument("file")
@calculation()
@writing("advice")
def slurry(file: str, options: "Options", output: Output) -> None:
    """Compute slurry and ammonia by the model of Dourmad et al.

    FILE is a slurry file, a herd file, an ordinary scenario or a built-in name.
    """
    from stalfactor.built_in_files import locate
    from stalfactor.jobs.factor_jobs import slurry_job

    path = locate(file, "slurry", "scenarios")
    output.document(_computed(slurry_job, path, options, output))
