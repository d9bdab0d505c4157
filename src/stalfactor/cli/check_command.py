"""The command for the permit officer: check."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING

import click

from stalfactor.cli.options import FILE, calculation, reading, writing
from stalfactor.cli.output import Output
from stalfactor.messages import msg
from stalfactor.reports.formats import terminal

if TYPE_CHECKING:
    from stalfactor.jobs.job_setup import Options
    from stalfactor.tables.grids import TableOptions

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
@click.option(
    "--situation",
    "situations",
    multiple=True,
    metavar="NAME=ROLE",
    help="What a situation of the files, by name or number, counts as: permitted, requested or apart.",
)
@click.option(
    "--answer",
    "given",
    multiple=True,
    metavar="ID=ANSWER",
    help="The answer to a question, as the question shows it; repeat for several.",
)
@click.option("--assume-harmless", is_flag=True, help="Take all text that is not used to change nothing.")
@click.option("--reading", "saved", type=FILE, help="Take the answers from a saved reading.")
@click.option("--save-reading", type=FILE, help="Save how the files were read, with the answers, as JSON.")
@click.option("--case", metavar="TEXT", help="The applicant or case number, for the report and the workbook.")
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
@click.option("--organic", metavar="yes|no", help="Whether its animals are kept organically.")
@click.option("--bedded-pack", metavar="yes|no", help="Whether its cows have a soft floor and no cubicles.")
@click.option("--indoor-area", "indoor_m2", metavar="M2", help="Its indoor area per animal.")
@click.option("--paved-run", "run_m2", metavar="M2", help="Its paved run per pig.")
@click.option("--building-permit", metavar="DATE", help="When its building permit became irrevocable.")
@click.option("--applied", metavar="DATE", help="When the complete application for that permit was in.")
@click.option("--added-places", metavar="N", help="By how many places its old dairy house was extended.")
@click.option("--extended", metavar="DATE", help="When those places were added.")
@click.option(
    "--special-factor", metavar="KG", help="A factor that a decision sets in place of the listed one."
)
@click.option("--special-decision", metavar="TEXT", help="That decision.")
@click.option("--scenario", metavar="FILE", help="For an unlisted system: its scenario.")
@calculation("draws", "seed", "parameters", "lists", "trials")
@reading
@writing("report", "out", "dutch_csv")
def check(
    files: tuple[Path, ...],
    earlier: tuple[Path, ...],
    situations: tuple[str, ...],
    given: tuple[str, ...],
    assume_harmless: bool,
    saved: Path | None,
    save_reading: Path | None,
    case: str | None,
    options: "Options",
    table: "TableOptions",
    output: Output,
    **single: str | tuple[str, ...] | None,
) -> None:
    """Give a verdict on each claimed factor.

    FILE is a workbook, CSV, Word file or PDF with a table of claims, - for cells on standard input, or the
    GML, ZIP or PDF that AERIUS exports. Exits with 1 if any claim is not supported or undecided, or if a
    question or a doubt is open. The maximum value does not change the exit status.
    """
    from stalfactor.applications import saved_readings
    from stalfactor.applications.claim_values import typed_claim
    from stalfactor.jobs.check_job import read_and_check
    from stalfactor.jobs.results import compute
    from stalfactor.language import Language
    from stalfactor.reports.assessment import assessment_sheets, assessment_terminal

    typed = {
        key: value if isinstance(value, str) else " + ".join(value) for key, value in single.items() if value
    }
    if bool(files) == bool(typed):
        raise click.UsageError(str(msg("Give either a FILE, or a single claim with --code and --places.")))
    if not all("=" in choice for choice in situations):
        raise click.BadParameter(str(msg("write NAME=ROLE, such as 2=requested.")), param_hint="--situation")
    choices = dict(choice.rsplit("=", 1) for choice in situations)
    claim = typed_claim(typed, table) if typed else None
    direct = saved_readings.typed_answers(given)
    answers = [*(saved_readings.read_answers(saved) if saved else ()), *direct]
    job, ledgers = read_and_check(
        files,
        options,
        table,
        earlier,
        claim,
        situations=choices,
        reading=answers,
        assume_harmless=assume_harmless,
        case=case,
    )
    saved_readings.refuse_unknown(direct, ledgers)
    output.reading(lambda: saved_readings.dumped(ledgers, Language(output.lang)), save_reading, saved)
    for sheet in (each for ledger in ledgers for each in ledger.sheets):
        sheet.rows.clear()  # every cell of the files, whose memory the verdicts can use
    result = compute(job)
    assessment = result.value

    def summary() -> None:
        assessment_terminal.summary(assessment, not output.out or len(assessment.lines) <= _MOST_LINES_SHOWN)

    output.show(result.plain() if output.as_json else {}, summary)
    output.table(lambda: assessment_sheets.assessed(result, output.lang), output.out)
    output.document(result)
    # A CSV has no room for how the files were read, so a script that keeps only that file is told here.
    if output.out and output.out.suffix.casefold() == ".csv" and not sys.stdout.isatty():
        assessment_terminal.reading(assessment, terminal.note)
    if not assessment.passed:
        raise SystemExit(1)
