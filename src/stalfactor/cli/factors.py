"""The commands that compute one system: run, derive, slurry and sweep."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from stalfactor import limits
from stalfactor.cli.options import CHART, FILE, TABLE, calculation, numbers, reading, writing
from stalfactor.cli.output import Output
from stalfactor.errors import located
from stalfactor.reports import terminal

if TYPE_CHECKING:
    from stalfactor.inputs.grids import TableOptions
    from stalfactor.jobs.results import Result
    from stalfactor.jobs.setup import Options
    from stalfactor.schemas.jobs import Job

_OUTCOMES = ("anchored_factor", "factor", "reduction_pct")
_STEPS = 11


def _computed(job: "Job", path: Path, output: Output) -> "Result":
    from stalfactor.jobs.results import compute
    from stalfactor.reports import factor_summaries as summaries

    with located(path), terminal.progress("Computing", None):
        result = compute(job)
    data = result.plain()
    output.show(data, lambda: summaries.herd(data) if job.kind == "herd" else summaries.factor(result.value))
    return result


@click.command()
@click.argument("scenario")
@click.option("--daily", type=TABLE, help="Write every daily value: .csv or .xlsx.")
@calculation()
@writing("report", "lang", "dutch_csv")
def run(scenario: str, daily: Path | None, options: "Options", output: Output) -> None:
    """Compute the factor of a pig house.

    SCENARIO is a file or a built-in name, such as fattening_pigs. The default is 1,000 draws.
    """
    from stalfactor.inputs.resources import locate
    from stalfactor.jobs.factors import scenario_job

    path = locate(scenario, "scenarios")
    result = _computed(scenario_job(path, options), path, output)
    if daily:
        from stalfactor.reports import tables

        output.table(lambda: [tables.daily(result.value), tables.about(result)], daily)
    output.document(result)


@click.command()
@click.argument("file")
@click.option("--excretion", metavar="TABLE", help="An excretion table in place of the file's own.")
@click.option("--year", type=int, help="The year to read the excretion table for.")
@calculation("draws", "seed", "parameters")
@writing("report", "lang")
def derive(file: str, excretion: str | None, year: int | None, options: "Options", output: Output) -> None:
    """Derive a factor from another category's.

    FILE is a derivation file or a built-in name, such as white_veal.
    """
    from stalfactor.inputs.resources import locate
    from stalfactor.jobs.factors import derivation_job

    path = locate(file, "derivations")
    output.document(_computed(derivation_job(path, options, excretion, year), path, output))


@click.command()
@click.argument("file")
@calculation()
@writing("report", "lang")
def slurry(file: str, options: "Options", output: Output) -> None:
    """Compute slurry and ammonia by the model of Dourmad et al.

    FILE is a slurry file, a herd file, an ordinary scenario or a built-in name.
    """
    from stalfactor.inputs.resources import locate
    from stalfactor.jobs.factors import slurry_job

    path = locate(file, "slurry", "scenarios")
    output.document(_computed(slurry_job(path, options), path, output))


def _values(text: str) -> tuple[str, list[float]]:
    key, _, given = text.partition("=")
    if ":" not in given:
        return key.strip(), numbers(given, ",", "--vary")
    low, high, *rest = numbers(given, ":", "--vary")
    steps = rest[0] if rest else _STEPS
    if rest[1:] or steps != int(steps) or not 2 <= steps <= limits.SWEEP_POINTS:
        raise click.BadParameter(
            f"write KEY=LOW:HIGH:STEPS, with 2 to {limits.SWEEP_POINTS} steps.", param_hint="--vary"
        )
    values = [float(f"{low + (high - low) * step / (steps - 1):.12g}") for step in range(int(steps))]
    return key.strip(), list(dict.fromkeys(map(round, values))) if key.endswith(
        ("days", "from_day")
    ) else values


def _answer(data: dict[str, Any]) -> None:
    from stalfactor.reports import factor_summaries

    factor_summaries.sweep(data["rows"])
    if "target" in data:
        goal = f"{data['outcome']} = {data['target']:g}"
        found = data["solution"]
        terminal.say(
            f"{goal} is reached at {found['id']}." if found else f"{goal} is not reached in this range."
        )


@click.command()
@click.argument("scenario", required=False)
@click.option(
    "--vary",
    multiple=True,
    metavar="KEY=LOW:HIGH[:STEPS]",
    help="An input and its range, or KEY=A,B,C. At most two.",
)
@click.option(
    "--table", "scenarios", type=FILE, help="A table with a line for each scenario, in place of --vary."
)
@click.option(
    "--outcome",
    type=click.Choice(_OUTCOMES),
    default=_OUTCOMES[0],
    show_default=True,
    help="What --target and --chart are about.",
)
@click.option("--target", type=float, help="Find the value of the one varied input that gives this outcome.")
@click.option("--chart", type=CHART, help="Write a chart: .png or .svg.")
@calculation()
@reading
@writing("out", "lang", "dutch_csv")
def sweep(
    scenario: str | None,
    vary: tuple[str, ...],
    scenarios: Path | None,
    outcome: str,
    target: float | None,
    chart: Path | None,
    options: "Options",
    table: "TableOptions",
    output: Output,
) -> None:
    """Vary inputs, or find the one that reaches a target.

    Exits with 1 if the target is not reached. There are no draws unless --draws is given.

    \b
    stalfactor sweep fattening_pigs --vary low_protein.reduction_g_kg=0:50 --target 1.6
    """
    from dataclasses import replace

    from stalfactor.factors.sweep import grid, solve
    from stalfactor.inputs.resources import locate
    from stalfactor.jobs import factors, sweeps
    from stalfactor.reports import tables
    from stalfactor.reports.files import sweep_chart
    from stalfactor.schemas.jobs import FORMAT

    ranges, options = dict(map(_values, vary)), replace(options, draws=options.draws or 0)
    if bool(vary) == bool(scenarios) or len(vary) > min(2, len(ranges)) or (vary and not scenario):
        raise click.UsageError("Give a SCENARIO with --vary for one or two inputs, or give --table.")
    if target is not None and (len(ranges) != 1 or not abs(target) < 1e9):
        raise click.UsageError("--target needs a number and exactly one --vary.")
    path = locate(scenario, "scenarios") if scenario else None
    data: dict[str, Any] = {"format": FORMAT, "outcome": outcome}
    if scenarios:
        data["rows"] = sweeps.from_table(scenarios, path, options, table)
    elif path and (job := factors.scenario_job(path, options)).row.scenario:
        with located(path):
            data["rows"] = grid(job.row.scenario, ranges, job.setup)
            if target is not None:
                data |= {
                    "target": target,
                    "solution": solve(
                        job.row.scenario, next(iter(ranges)), data["rows"], outcome, target, job.setup
                    ),
                }
    warned = [data["solution"]] if data.get("solution") else data["rows"]
    data["warnings"] = [f"{row['id']}: {warning}" for row in warned for warning in row["warnings"]]
    output.show(data, lambda: _answer(data))
    output.table(lambda: [tables.sweep(data["rows"])], output.out)
    output.file(lambda kind: sweep_chart(data, list(ranges), output.lang, kind), chart)
    if target is not None and not data["solution"]:
        raise SystemExit(1)
