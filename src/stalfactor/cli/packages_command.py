"""The command that finds the measures that reach a target: packages."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from stalfactor.cli.options import calculation, writing
from stalfactor.cli.output import Output
from stalfactor.messages import msg
from stalfactor.reports.formats import terminal

if TYPE_CHECKING:
    from stalfactor.jobs.job_setup import Options
    from stalfactor.targets.package_list import Packages


def _write(found: "Packages", folder: Path, options: "Options") -> None:
    from stalfactor.jobs.packages_job import name_of_set
    from stalfactor.reports.formats.publish import write_new
    from stalfactor.reports.packages.package_scenarios import scenario_files

    write_new(folder, scenario_files(found, name_of_set(found, options)))
    terminal.note(msg("Wrote a scenario for each package in {path}", path=str(folder)))
    if options.trials or options.lists:
        terminal.note(msg("They give the same factors only with the same --trials and --lists."))


@click.command()
@click.argument("scenario")
@click.option(
    "--target",
    required=True,
    metavar="KG|A|B|C",
    help="The factor to reach, or the column of a maximum value.",
)
@click.option(
    "--without", multiple=True, metavar="KIND", help="A kind of measure to rule out; repeat for several."
)
@click.option("--all", "in_full", is_flag=True, help="Show every package, not only the first ten.")
@click.option(
    "--out",
    "folder",
    type=click.Path(file_okay=False, path_type=Path),
    metavar="DIR",
    help="Write each package as a scenario in this folder. Nothing is overwritten.",
)
@calculation("parameters", "lists", "trials")
@writing()
def packages(
    scenario: str,
    target: str,
    without: tuple[str, ...],
    in_full: bool,
    folder: Path | None,
    options: "Options",
    output: Output,
) -> None:
    """Find the measures that bring a pig house to a target.

    SCENARIO is a file or a built-in name. A target of A, B or C leaves feed out. Exits with 1 if nothing
    reaches the target.

    \b
    stalfactor packages fattening_pigs --target 2.4 --without air_scrubber
    """
    from stalfactor.built_in_files import locate
    from stalfactor.jobs.packages_job import packages_job
    from stalfactor.jobs.results import json_of
    from stalfactor.reports.packages import packages_terminal

    with terminal.progress(msg("Computing"), None):
        found = packages_job(locate(scenario, "scenarios"), target, options, without)
    output.show(json_of(found), lambda: packages_terminal.packages(found, in_full))
    if folder and found.packages:
        _write(found, folder, options)
    if found.lowest:
        raise SystemExit(1)
