"""The commands on a farm's own data: measure and tan."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from stalfactor.cli.options import FILE, TABLE, calculation, reading, writing
from stalfactor.cli.output import Output
from stalfactor.cli.trial_options import Saving, saving
from stalfactor.errors import located
from stalfactor.messages import msg, notice
from stalfactor.reports.formats import terminal

if TYPE_CHECKING:
    from stalfactor.jobs.job_setup import Options
    from stalfactor.tables.grids import TableOptions


def _exclusion(text: str) -> dict[str, object]:
    from stalfactor.tables.cells import as_moment

    first, _, rest = text.partition(":")
    last, _, house = rest.partition(":")
    with located("", "--exclude"):
        return {
            "first": as_moment(first).date(),
            "last": as_moment(last or first).date(),
            "house": house or None,
            "reason": "--exclude",
        }


def _points(context: click.Context, option: click.Parameter, pairs: tuple[str, ...]) -> dict[str, str]:
    points = dict(pair.split("=", 1) for pair in pairs if "=" in pair)
    if len(points) < len(pairs):
        problem = notice("point_option_unclear", "write LABEL=ROOM once for each point, such as 1=North.")
        raise click.BadParameter(str(problem))
    return points


@click.command()
@click.argument("files", metavar="FILE...", nargs=-1, required=True)
@click.option("--house", help="The house, for tables without that column.")
@click.option("--category", help="Likewise the animal category.")
@click.option("--places", type=float, help="Likewise the animal places of the room.")
@click.option(
    "--point",
    "points",
    multiple=True,
    metavar="LABEL=ROOM",
    callback=_points,
    help="The room of a sampling point, as 1=North, 2=North:control:96, 3=inlet or 4= to leave it out; "
    "repeat for each point.",
)
@click.option("--inlet-point", metavar="LABEL", help="The sampling point of an analyser that is the inlet.")
@click.option(
    "--exclude",
    multiple=True,
    metavar="FIRST:LAST[:HOUSE]",
    help="Days that do not count; repeat for several periods.",
)
@click.option(
    "--vacancy",
    "vacancy_pct",
    type=float,
    metavar="PCT",
    help="The vacancy, in place of the category's standard.",
)
@click.option(
    "--min-coverage",
    "min_coverage_pct",
    type=float,
    metavar="PCT",
    help="How complete a day of continuous data must be.",
)
@click.option("--round-days", type=int, metavar="N", help="The length of a round, for the protocol.")
@calculation("parameters", "lists")
@reading
@writing("advice", "out", "dutch_csv")
@saving
def measure(
    files: tuple[str, ...],
    exclude: tuple[str, ...],
    options: "Options",
    table: "TableOptions",
    output: Output,
    trial: Saving,
    **values: object,
) -> None:
    """Compute emissions from measured concentrations.

    FILE is a campaign file, or one or more tables of reference days or continuous data (CSV, XLSX, TOA5).
    Gas and fans may come in separate files.
    """
    from dataclasses import replace

    from stalfactor.factors.by_measurement import analysis_of
    from stalfactor.jobs.measurement_jobs import options_job
    from stalfactor.jobs.results import measured
    from stalfactor.reports.campaign import campaign_sheets
    from stalfactor.reports.campaign.campaign_terminal import campaign

    said = values | table.model_dump(exclude_defaults=True) | {"exclude": list(map(_exclusion, exclude))}
    with located(", ".join(files)), terminal.progress(msg("Reading"), None):
        result = measured(options_job(files, replace(options, draws=0), said))
    output.show(result.plain(), lambda: campaign(result))
    output.table(lambda: campaign_sheets.measured(result), output.out)
    output.document(result)
    trial.save(analysis_of(result.value))


@click.command()
@click.argument("file", type=FILE)
@click.option(
    "--measurements",
    multiple=True,
    metavar="FILE",
    help="Measuring days, to give NH3-N as a share of the TAN.",
)
@click.option("--excretion", type=TABLE, help="Write the yearly TAN by category, as a table for derive.")
@click.option("--year", type=int, help="The year of that table.")
@calculation("parameters")
@reading
@writing("out", "dutch_csv")
def tan(
    file: Path,
    measurements: tuple[str, ...],
    excretion: Path | None,
    year: int | None,
    options: "Options",
    table: "TableOptions",
    output: Output,
) -> None:
    """Compute TAN excretion from a farm's feed and production."""
    from stalfactor.jobs.measurement_jobs import tan_excretion
    from stalfactor.jobs.results import json_of
    from stalfactor.reports.tan import tan_sheets
    from stalfactor.reports.tan.tan_terminal import tan as summary

    if (excretion is None) != (year is None):
        raise click.UsageError(terminal.spoken(msg("--excretion and --year go together.")))
    farm = tan_excretion(file, measurements, options, table)
    output.show(json_of(farm), lambda: summary(farm))
    output.table(lambda: tan_sheets.tan(farm), output.out)
    output.table(
        lambda: [tan_sheets.excretion(farm, year or 0, f"{file.name}, by Van Dooren & Hol 2013")], excretion
    )
