"""The commands for a reviewer: explain and verify."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import click

from stalfactor.cli.newer_choice import lead_with_newest_factor, name_newer_choice
from stalfactor.cli.options import FILE, calculation, writing
from stalfactor.cli.output import Output
from stalfactor.errors import located
from stalfactor.messages import msg
from stalfactor.reports.formats import terminal

if TYPE_CHECKING:
    from stalfactor.jobs.job_setup import Options


@click.command()
@click.argument("target", metavar="SCENARIO-OR-ROW")
@click.option(
    "--edition",
    help="The edition, build or PDF that holds the row.  [default: the first built-in one that has it]",
)
@click.option(
    "--day", type=int, metavar="N", help="Show every value of this day, in the order of the calculation."
)
@click.option("--depth", type=click.IntRange(0), metavar="N", help="Show only this many levels of the tree.")
@calculation("parameters", "lists", "trials")
@writing()
def explain(
    target: str, edition: str | None, day: int | None, depth: int | None, options: "Options", output: Output
) -> None:
    """Trace a factor to its equations, inputs and sources.

    Name a scenario, derivation, slurry or campaign file, a built-in one, the PDF of one factor, or the id of
    an edition's row. A name in braces is a parameter.
    """
    from stalfactor.audit.explain import Explanation
    from stalfactor.jobs.explain_job import factor_named
    from stalfactor.jobs.results import json_of
    from stalfactor.reports.explanation import derivation

    factor = factor_named(target, edition, options)
    with located(target, "--day"):
        found = Explanation.of(factor, day)

    def summary() -> None:
        if factor.setup:
            lead_with_newest_factor(factor, factor.setup, options, partial(factor_named, target, edition))
        derivation(found, depth)

    output.show(json_of(found), summary)
    if factor.setup:
        name_newer_choice(factor.setup)


@click.command()
@click.argument("path", metavar="DIR-OR-PDF", type=FILE)
@writing()
def verify(path: Path, output: Output) -> None:
    """Recompute a build or a PDF from what it carries.

    It says apart whether the figures hold and whether the pages are as written. Exits with 1 if either
    fails; a signature alone passes. Hashes show consistency, not authorship.
    """
    from stalfactor.audit.verify import verify as recompute
    from stalfactor.jobs.results import json_of
    from stalfactor.reports.verification import summary

    with terminal.progress(msg("Recomputing"), None):
        found = recompute(path)
    output.show(json_of(found), lambda: summary(found, str(path)))
    if not found.ok:
        raise SystemExit(1)
