"""From a result to the files that a user asked for."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from stalfactor.errors import MissingPartError
from stalfactor.jobs.results import Result, inputs_json, to_json
from stalfactor.language import Language
from stalfactor.reports.formats.publish import write_build, write_file
from stalfactor.reports.formats.sheets import Sheet, to_csv, to_xlsx
from stalfactor.schemas.stored import FACTORS, INPUTS, MANIFEST, REPORT

BUILD_FILES = [*(f"{FACTORS}.{kind}" for kind in ("csv", "xlsx", "json")), f"{REPORT}.html", INPUTS, MANIFEST]
BUILD_PDF = f"{REPORT}.pdf"


def write_table(path: Path, sheets: Sequence[Sheet], lang: str, dutch_csv: bool = False) -> None:
    """A workbook of all sheets, or a CSV of the first."""
    language = Language(lang)
    is_workbook = path.suffix.casefold() == ".xlsx"
    write_file(path, to_xlsx(sheets, language) if is_workbook else to_csv(sheets[0], language, dutch_csv))


def sweep_chart(data: dict[str, Any], varied: list[str], lang: str, kind: str) -> bytes:
    """The chart of a sweep as PNG or SVG."""
    from stalfactor.reports.documents.sweep import charts

    return charts.sweep(Language(lang), data["rows"], varied, data["outcome"], kind, data.get("target")).image


def validation_chart(result: Result, lang: str, kind: str) -> bytes:
    """The chart of a validation as PNG or SVG."""
    from stalfactor.reports.documents.validation import charts

    return charts.validation(Language(lang), result.value["houses"], kind).image


def report(result: Result, lang: str, kind: str) -> bytes:
    """A report as HTML or PDF."""
    from stalfactor.reports.formats.pdf import to_pdf
    from stalfactor.reports.pages import render

    html = render(result, lang)
    return html.encode() if kind == "html" else to_pdf(html, result, lang)


@dataclass(frozen=True)
class Build:
    """What a build wrote, the earlier files that it renamed, and why it has no PDF if it should."""

    names: list[str]
    renamed: dict[str, str]
    missing: MissingPartError | None


def write_edition(folder: Path, result: Result, lang: str, with_pdf: bool, dutch_csv: bool) -> Build:
    """All files of an edition. They are made first, and put in place together."""
    from stalfactor.reports.documents.edition import tables
    from stalfactor.reports.formats.pdf import to_pdf
    from stalfactor.reports.formats.provenance import manifest_json
    from stalfactor.reports.pages import render

    language, html, missing = Language(lang), render(result, lang), None
    sheets = tables.edition(result)
    files = {
        f"{FACTORS}.csv": to_csv(sheets[0], language, dutch_csv),
        f"{FACTORS}.xlsx": to_xlsx(sheets, language),
        f"{FACTORS}.json": to_json(result.plain()),
        f"{REPORT}.html": html.encode(),
        INPUTS: inputs_json(result.job),
    }
    try:
        files |= {BUILD_PDF: to_pdf(html, result, lang)} if with_pdf else {}
    except MissingPartError as error:
        missing = error
    files[MANIFEST] = manifest_json(result, lang, files, tables.EDITION_SOURCES)
    return Build(list(files), write_build(folder, files), missing)
