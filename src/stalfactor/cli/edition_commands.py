"""The commands for the table keeper: build and diff."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from stalfactor.cli.newer_choice import name_newer_choice
from stalfactor.cli.options import calculation, writing
from stalfactor.cli.output import Output
from stalfactor.errors import located
from stalfactor.messages import msg
from stalfactor.reports.formats import terminal

if TYPE_CHECKING:
    from stalfactor.jobs.job_setup import Options


@click.command()
@click.argument("edition", required=False)
@click.option(
    "--out",
    "folder",
    type=click.Path(file_okay=False, path_type=Path),
    help="The folder to write.  [default: output/EDITION]",
)
@click.option("--no-pdf", is_flag=True, help="Write everything but the PDF.")
@calculation("draws", "seed", "parameters", "lists", "trials")
@writing("dutch_csv")
def build(edition: str | None, folder: Path | None, no_pdf: bool, options: "Options", output: Output) -> None:
    """Write an edition's factor table and report.

    EDITION is a file, a folder from `stalfactor init`, or a built-in name. The newest is 2026-3, or
    `latest`; without a name it builds 2026, as release 1.0.0 did.
    """
    from stalfactor.jobs.edition_job import DEFAULT_EDITION, LATEST_EDITION, edition_job
    from stalfactor.jobs.edition_sources import locate_edition
    from stalfactor.jobs.results import compute
    from stalfactor.reports import result_files
    from stalfactor.reports.edition.edition_terminal import edition as summary
    from stalfactor.reports.formats import publish

    path = locate_edition(edition or DEFAULT_EDITION)
    job = edition_job(path, options)
    folder = folder or Path("output") / job.name
    publish.own_files(folder, result_files.build_names(job, not no_pdf))
    with located(path), terminal.progress(msg("Computing rows"), len(job.row)) as advance:
        result = compute(job, advance)
    with terminal.progress(msg("Writing"), None):
        written = result_files.write_edition(folder, result, output.lang, not no_pdf, output.dutch_csv)
    if edition is None and not output.as_json:
        terminal.say(
            msg(
                "What is recommended today is in edition {new}: stalfactor build latest. Below is the "
                "earlier edition {old}.",
                old=DEFAULT_EDITION,
                new=LATEST_EDITION,
            )
        )
    output.show(result.plain(), lambda: summary(result.value))
    if warned := sum(bool(row.all_warnings) for row in result.value.rows):
        terminal.note(msg("{warned} rows have warnings; the tables and the report give them.", warned=warned))
    terminal.note(msg("Wrote {names} in {folder}", names=", ".join(written.names), folder=folder))
    for old, new in written.renamed.items():
        terminal.note(
            msg("The earlier {old} had been edited, and is kept as {new}.", old=old, new=new)
            if old in written.names
            else msg("The earlier {old} is not part of this build, and is now {new}.", old=old, new=new)
        )
    if edition is None:
        terminal.note(
            msg(
                "No edition is named, so this is {old}. The newer {new} weighs by trials: stalfactor build "
                "latest",
                old=DEFAULT_EDITION,
                new=LATEST_EDITION,
            )
        )
    name_newer_choice(job.setup)
    if written.missing:
        raise written.missing


@click.command()
@click.argument("old")
@click.argument("new")
@writing("report", "out", "dutch_csv")
def diff(old: str, new: str, output: Output) -> None:
    """Show why two editions or builds differ.

    OLD and NEW are each an edition, a build folder or the PDF of a build.
    """
    from stalfactor.jobs.edition_sources import diff_job
    from stalfactor.jobs.results import compute
    from stalfactor.reports.change_note import change_note_sheets
    from stalfactor.reports.change_note.change_note_terminal import differences

    job = diff_job(old, new)
    with located(f"{old}, {new}"), terminal.progress(msg("Comparing"), None):
        result = compute(job)
    output.show(result.plain(), lambda: differences(result))
    output.table(lambda: change_note_sheets.differences(result), output.out)
    output.document(result)
