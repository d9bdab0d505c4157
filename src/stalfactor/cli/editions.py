"""The commands for the table keeper: build and diff."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from stalfactor.cli.options import calculation, writing
from stalfactor.cli.output import Output
from stalfactor.errors import located
from stalfactor.reports.formats import terminal

if TYPE_CHECKING:
    from stalfactor.jobs.setup import Options


@click.command()
@click.argument("edition", required=False)
@click.option(
    "--out",
    "folder",
    type=click.Path(file_okay=False, path_type=Path),
    help="The folder to write.  [default: output/EDITION]",
)
@click.option("--no-pdf", is_flag=True, help="Write everything but the PDF.")
@calculation()
@writing("dutch_csv")
def build(edition: str | None, folder: Path | None, no_pdf: bool, options: "Options", output: Output) -> None:
    """Write an edition's factor table and report.

    EDITION is a file, a folder from `stalfactor init`, or a built-in name. The default is 2026.
    """
    from stalfactor.jobs.editions import locate_edition
    from stalfactor.jobs.factors import DEFAULT_EDITION, edition_job
    from stalfactor.jobs.results import compute
    from stalfactor.reports import files
    from stalfactor.reports.documents.edition.terminal import edition as summary
    from stalfactor.reports.formats import publish

    path = locate_edition(edition or DEFAULT_EDITION)
    job = edition_job(path, options)
    folder = folder or Path("output") / job.name
    publish.own_files(folder, files.BUILD_FILES + [files.BUILD_PDF] * (not no_pdf))
    with located(path), terminal.progress("Computing rows", len(job.row)) as advance:
        result = compute(job, advance)
    with terminal.progress("Writing", None):
        written = files.write_edition(folder, result, output.lang, not no_pdf, output.dutch_csv)
    data = result.plain()
    output.show(data, lambda: summary(data))
    if warned := sum(bool(row["warnings"]) for row in data["rows"]):
        terminal.note(f"{warned} rows have warnings; the tables and the report give them.")
    terminal.note(f"Wrote {', '.join(written.names)} in {folder}")
    for old, new in written.renamed.items():
        terminal.note(f"The earlier {old} is not part of this build, and is now {new}.")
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
    from stalfactor.jobs.editions import diff_job
    from stalfactor.jobs.results import compute
    from stalfactor.reports.documents.differences import tables
    from stalfactor.reports.documents.differences.terminal import differences

    job = diff_job(old, new)
    with located(f"{old} or {new}"), terminal.progress("Comparing", None):
        result = compute(job)
    output.show(result.plain(), lambda: differences(result.value))
    output.table(lambda: tables.differences(result), output.out)
    output.document(result)
