"""The commands that hold the model against measurements: validate and calibrate."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from stalfactor.cli.options import CHART, Target, calculation, numbers, writing
from stalfactor.cli.output import Output
from stalfactor.errors import located
from stalfactor.messages import msg
from stalfactor.reports.formats import terminal

if TYPE_CHECKING:
    from stalfactor.jobs.job_setup import Options


@click.command()
@click.argument("houses", metavar="[HOUSE]...", nargs=-1)
@click.option("--only-own", is_flag=True, help="Leave out the built-in houses and the published figures.")
@click.option("--chart", type=CHART, help="Write the chart: .png or .svg.")
@calculation("parameters", "lists", "trials")
@writing("report", "out", "dutch_csv")
def validate(
    houses: tuple[str, ...], only_own: bool, chart: Path | None, options: "Options", output: Output
) -> None:
    """Hold the model against measured houses, trials and published figures.

    Each HOUSE file of your own is added to the five built-in houses. Both parameter sets are shown.
    """
    from stalfactor.built_in_files import locate
    from stalfactor.jobs.results import compute
    from stalfactor.jobs.validation_job import validation_job
    from stalfactor.reports import result_files
    from stalfactor.reports.validation import validation_sheets
    from stalfactor.reports.validation.validation_terminal import validation

    if only_own and not houses:
        raise click.UsageError(terminal.spoken(msg("--only-own needs at least one HOUSE.")))
    job = validation_job([locate(name, "houses") for name in houses], options, with_built_in=not only_own)
    with located(", ".join(houses)):
        result = compute(job)
    output.show(result.plain(), lambda: validation(result.value, job.labels))
    output.table(lambda: validation_sheets.validation(result), output.out)
    output.file(lambda kind: result_files.validation_chart(result, output.lang, kind), chart)
    output.document(result)


def _free(text: str) -> tuple[str, tuple[float, float] | None]:
    name, _, given = text.partition("=")
    bounds = numbers(given, ":", "--fit") if given else []
    if len(bounds) not in (0, 2):
        raise click.BadParameter(terminal.spoken(msg("write NAME or NAME=LOW:HIGH.")), param_hint="--fit")
    return name, (bounds[0], bounds[1]) if bounds else None


@click.command()
@click.argument("houses", metavar="HOUSE...", nargs=-1, required=True)
@click.option(
    "--fit",
    "free",
    multiple=True,
    required=True,
    metavar="NAME[=LOW:HIGH]",
    help="A parameter to fit; repeat for several.",
)
@click.option("--name", required=True, help="The name of the new parameter set.")
@click.option(
    "--out", "target", type=Target(".toml"), help="Its file, which must not exist.  [default: NAME.toml]"
)
@calculation("parameters")
@writing()
def calibrate(
    houses: tuple[str, ...],
    free: tuple[str, ...],
    name: str,
    target: Path | None,
    options: "Options",
    output: Output,
) -> None:
    """Fit parameters to measured houses, as a new parameter set.

    HOUSE is a house file or a built-in name.
    """
    import tomli_w

    from stalfactor.jobs.calibration_job import fit
    from stalfactor.jobs.results import json_of
    from stalfactor.reports.formats import publish
    from stalfactor.reports.validation.validation_terminal import calibration

    target = target or Path(f"{name}.toml")
    publish.refuse_existing(target)
    with terminal.progress(msg("Fitting"), None):
        outcome, fitted = fit(houses, dict(map(_free, free)), name, options, target)
    publish.write_new(target.parent, {target.name: tomli_w.dumps(fitted).encode()})
    output.show(json_of(outcome), lambda: calibration(outcome))
    terminal.note(msg("Wrote {target}; use it with --parameters.", target=target))
