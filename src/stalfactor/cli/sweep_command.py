"""The command that computes many scenarios: sweep."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from stalfactor import limits
from stalfactor.cli.newer_choice import lead_with_newest, name_newer_choice
from stalfactor.cli.options import CHART, FILE, calculation, numbers, reading, writing
from stalfactor.cli.output import Output
from stalfactor.messages import msg
from stalfactor.reports.formats import terminal

if TYPE_CHECKING:
    from stalfactor.factors.sweep import Sweep
    from stalfactor.jobs.job_setup import Options
    from stalfactor.schemas.setup import Setup
    from stalfactor.tables.grids import TableOptions

_OUTCOMES = (
    "weighed_factor",
    "weighed_high",
    "weighed_reduction_pct",
    "anchored_factor",
    "factor",
    "reduction_pct",
)
_STEPS = 11
_MOST_SHOWN_TWICE = 50  # a longer table by the newest set would scroll out of sight


def _values(text: str) -> tuple[str, list[float]]:
    from stalfactor.factors.sweep import counts_days

    key, _, given = text.partition("=")
    if ":" not in given:
        return key.strip(), numbers(given, ",", "--vary")
    low, high, *rest = numbers(given, ":", "--vary")
    steps = rest[0] if rest else _STEPS
    if rest[1:] or steps != int(steps) or not 2 <= steps <= limits.SWEEP_POINTS:
        raise click.BadParameter(
            terminal.spoken(
                msg(
                    "write KEY=LOW:HIGH:STEPS, with 2 to {sweep_points} steps.",
                    sweep_points=limits.SWEEP_POINTS,
                )
            ),
            param_hint="--vary",
        )
    values = [float(f"{low + (high - low) * step / (steps - 1):.12g}") for step in range(int(steps))]
    if counts_days(key):
        values = list(dict.fromkeys(map(round, values)))
    return key.strip(), values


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
    help="What --target and --chart are about.  [default: the factor that is recommended]",
)
@click.option("--target", type=float, help="Find the value of the one varied input that gives this outcome.")
@click.option("--chart", type=CHART, help="Write a chart: .png or .svg.")
@calculation("draws", "seed", "parameters", "lists", "trials")
@reading
@writing("out", "dutch_csv")
def sweep(
    scenario: str | None,
    vary: tuple[str, ...],
    scenarios: Path | None,
    outcome: str | None,
    target: float | None,
    chart: Path | None,
    options: "Options",
    table: "TableOptions",
    output: Output,
) -> None:
    """Vary inputs, or find the one that reaches a target.

    Exits with 1 if the target is not reached. There are no draws unless --draws is given.

    \b
    stalfactor sweep design.toml --vary low_protein.reduction_g_kg=0:30 --target 2.4
    """
    from dataclasses import replace

    from stalfactor.built_in_files import locate
    from stalfactor.jobs import sweep_job
    from stalfactor.jobs.results import json_of
    from stalfactor.reports.result_files import sweep_chart
    from stalfactor.reports.sweep import sweep_sheets, sweep_terminal

    ranges, options = dict(map(_values, vary)), replace(options, draws=options.draws or 0)
    if bool(vary) == bool(scenarios) or len(vary) > min(2, len(ranges)) or (vary and not scenario):
        raise click.UsageError(
            terminal.spoken(msg("Give a SCENARIO with --vary for one or two inputs, or give --table."))
        )
    if target is not None and (len(ranges) != 1 or not abs(target) < 1e9):
        raise click.UsageError(terminal.spoken(msg("--target needs a number and exactly one --vary.")))
    path = locate(scenario, "scenarios") if scenario else None

    def swept(chosen: "Options") -> "tuple[Sweep, Setup]":
        if scenarios:
            return sweep_job.from_table(scenarios, path, chosen, table, outcome)
        assert path
        return sweep_job.from_ranges(path, ranges, chosen, outcome, target)

    def newest(both: "tuple[Sweep, Setup]") -> None:
        sweep_terminal.sweep(both[0])
        if target is not None:
            terminal.say()

    def summary() -> None:
        if len(found.rows) <= _MOST_SHOWN_TWICE:
            lead_with_newest(setup, replace(options, draws=0), swept, newest)
        sweep_terminal.sweep(found)

    found, setup = swept(options)
    name_newer_choice(setup)
    output.show(json_of(found), summary)
    output.table(lambda: [sweep_sheets.sweep(found.rows)], output.out)
    output.file(lambda kind: sweep_chart(found, output.lang, kind), chart)
    if found.misses_target:
        raise SystemExit(1)
