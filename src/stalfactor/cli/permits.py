"""The command for the permit officer: check."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from stalfactor.cli.options import FILE, calculation, reading, writing
from stalfactor.cli.output import Output

if TYPE_CHECKING:
    from stalfactor.inputs.grids import TableOptions
    from stalfactor.jobs.setup import Options

_MOST_LINES_SHOWN = 200


@click.command()
@click.argument("files", metavar="[FILE]...", nargs=-1, type=FILE)
@click.option(
    "--permitted",
    "earlier",
    multiple=True,
    type=FILE,
    help="A file with the permitted situation, to compare with.",
)
@click.option("--code", "housing_code", metavar="CODE", help="A single claim: its housing code.")
@click.option(
    "--technique", "techniques", multiple=True, metavar="CODE", help="Its technique; repeat for several."
)
@click.option(
    "--feed-measure", "feed_measures", multiple=True, metavar="CODE", help="Its feed measure; repeat for two."
)
@click.option("--places", metavar="N", help="Its animal places.")
@click.option("--claimed", "claimed_factor", metavar="KG", help="Its claimed factor.")
@click.option("--claimed-reduction", "claimed_reduction_pct", metavar="PCT", help="Its claimed reduction.")
@click.option("--built", metavar="DATE", help="Its building date or year.")
@click.option("--permit-date", "permitted", metavar="DATE", help="Its permit date or year.")
@click.option("--ippc", metavar="yes|no", help="Whether it is part of an IPPC installation.")
@click.option("--variant", metavar="WORD", help="Such as grazing, where the maximum value depends on it.")
@click.option("--scenario", metavar="FILE", help="For an unlisted system: its scenario.")
@calculation()
@reading
@writing("report", "out", "dutch_csv")
def check(
    files: tuple[Path, ...],
    earlier: tuple[Path, ...],
    options: "Options",
    table: "TableOptions",
    output: Output,
    **single: str | tuple[str, ...] | None,
) -> None:
    """Give a verdict on each claimed factor.

    FILE is a CSV or XLSX of claims, or the GML or ZIP that AERIUS exports. Exits with 1 if any claim is not
    supported or undecided.
    """
    from stalfactor.inputs.claims import typed_claim
    from stalfactor.jobs.checks import check_job
    from stalfactor.jobs.results import compute
    from stalfactor.reports.documents.assessment import tables as claim_tables
    from stalfactor.reports.documents.assessment import terminal as claim_summaries

    typed = {
        key: value if isinstance(value, str) else " + ".join(value) for key, value in single.items() if value
    }
    if bool(files) == bool(typed):
        raise click.UsageError("Give either a FILE, or a single claim with --code and --places.")
    result = compute(check_job(files, options, table, earlier, typed_claim(typed, table) if typed else None))
    assessment = result.value

    def summary() -> None:
        if not output.out or len(assessment.lines) <= _MOST_LINES_SHOWN:
            claim_summaries.lines(assessment)
        claim_summaries.totals(assessment)

    output.show(result.plain() if output.as_json else {}, summary)
    output.table(lambda: claim_tables.assessed(result, output.lang), output.out)
    output.document(result)
    if any(line.verdict != "supported" for line in assessment.lines):
        raise SystemExit(1)
