"""From a result to the files that a user asked for."""

from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from stalfactor.answers import Answer
from stalfactor.editions.factor_table import Table
from stalfactor.errors import MissingPartError
from stalfactor.factors.sweep import Sweep
from stalfactor.inputs.list_files import list_files
from stalfactor.jobs.results import Result, to_json
from stalfactor.language import Language
from stalfactor.reports.formats.publish import write_build, write_file
from stalfactor.reports.formats.sheets import Sheet, csv_pieces, to_csv, to_xlsx
from stalfactor.reports.formats.typesetting import loading_weasyprint
from stalfactor.schemas.job import EditionJob, Job
from stalfactor.schemas.manifest import AMENDMENT, FACTORS, INPUTS, LISTS, MANIFEST, REPORT, RESULTS

if TYPE_CHECKING:
    from stalfactor.evidence.validation import Validation

_BUILD_PDF = f"{REPORT}.pdf"


def write_table(path: Path, sheets: Sequence[Sheet], lang: str, dutch_csv: bool = False) -> None:
    """A workbook of all sheets, or a CSV of the first."""
    language = Language(lang)
    is_workbook = path.suffix.casefold() == ".xlsx"
    write_file(path, to_xlsx(sheets, language) if is_workbook else csv_pieces(sheets[0], language, dutch_csv))


def sweep_chart(found: Sweep, lang: str, kind: str) -> bytes:
    """The chart of a sweep as PNG or SVG."""
    from stalfactor.reports.sweep import sweep_charts

    return sweep_charts.sweep(Language(lang), found, kind).image


def validation_chart(result: "Result[Job, Validation]", lang: str, kind: str) -> bytes:
    """The chart of a validation as PNG or SVG."""
    from stalfactor.reports.validation import validation_charts

    return validation_charts.validation(Language(lang), result.value.sets[0].houses, kind).image


def report(result: Result[Job, Answer], lang: str, kind: str) -> bytes:
    """A report as HTML or PDF, or the advice at its front as DOCX."""
    if kind == "docx":
        from stalfactor.reports.advice.advice_docx import advice_docx

        return advice_docx(result, lang)
    from stalfactor.reports.html_report import render

    if kind == "html":
        return render(result, lang).encode()
    from stalfactor.reports.formats.pdf_file import to_pdf

    with loading_weasyprint():
        html = render(result, lang)
    return to_pdf(html, result, lang)


@dataclass(frozen=True)
class Build:
    """What a build wrote, the earlier files that it renamed, and why it has no PDF if it should."""

    names: list[str]
    renamed: dict[str, str]
    missing: MissingPartError | None


def build_names(job: EditionJob, with_pdf: bool) -> list[str]:
    """The files that a build will write, so that one in their way is refused before any work is done."""
    names = [*(f"{FACTORS}.{kind}" for kind in ("csv", "xlsx", "json")), f"{REPORT}.html", INPUTS, MANIFEST]
    drafts = [AMENDMENT, *(f"{LISTS}/{name}" for name in list_files(job.annex.listed))] if job.annex else []
    return names + drafts + [_BUILD_PDF] * with_pdf


def _drafts(table: Table, language: Language) -> dict[str, bytes]:
    """The amendment, and the proposed annex as a list."""
    if not table.annex:
        return {}
    from stalfactor.reports.edition.amendment_docx import amendment_docx

    lists = {f"{LISTS}/{name}": content for name, content in list_files(table.annex.proposal).items()}
    return {AMENDMENT: amendment_docx(table, language)} | lists


def write_edition(
    folder: Path, result: Result[EditionJob, Table], lang: str, with_pdf: bool, dutch_csv: bool
) -> Build:
    """All files of an edition. They are made first, and put in place together."""
    from stalfactor.audit.build_tables import cell_hashes
    from stalfactor.reports.edition import edition_sheets
    from stalfactor.reports.formats.pdf_file import carried, to_pdf
    from stalfactor.reports.formats.provenance import manifest
    from stalfactor.reports.html_report import render

    with loading_weasyprint() if with_pdf else nullcontext():
        html = render(result, lang)
    language, missing = Language(lang), None
    rows, sheets, data = edition_sheets.factors(result), edition_sheets.workbook(result), carried(result)
    files = {
        f"{FACTORS}.csv": to_csv(rows, language, dutch_csv),
        f"{FACTORS}.xlsx": to_xlsx(sheets, language),
        f"{FACTORS}.json": data[RESULTS],
        f"{REPORT}.html": html.encode(),
        INPUTS: data[INPUTS],
        **_drafts(result.value, language),
    }
    cells = {
        title: hashes
        for name in (f"{FACTORS}.csv", f"{FACTORS}.xlsx")
        for title, hashes in cell_hashes(name, files[name], ";" if dutch_csv else ",").items()
    }
    try:
        files |= {_BUILD_PDF: to_pdf(html, result, lang)} if with_pdf else {}
    except MissingPartError as error:
        missing = error
    columns = {each.key: edition_sheets.EDITION_SOURCES[each.key] for each in rows.fields}
    sources = {language.say(each.title): each.source for each in sheets if each.source}
    files[MANIFEST] = to_json(manifest(result, lang, files, columns=columns, sheets=sources, cells=cells))
    return Build(list(files), write_build(folder, files), missing)
