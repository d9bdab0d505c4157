"""The built-in editions: their annex, their rows, one row down to its derivation, and their files."""

import io
import tempfile
import zipfile
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path

from stalfactor.built_in_files import built_in
from stalfactor.editions.factor_table import Summary, Table, evaluate_in, with_references
from stalfactor.editions.grounds import Support
from stalfactor.factors.calculator import Calculator
from stalfactor.factors.factor import BASES, Factor
from stalfactor.jobs.edition_job import LATEST_EDITION, edition_job
from stalfactor.jobs.job_setup import Options
from stalfactor.jobs.list_search import Index, Subject
from stalfactor.jobs.results import Result, compute
from stalfactor.language import Language
from stalfactor.law.codes import split
from stalfactor.messages import msg, notice
from stalfactor.reports import result_files
from stalfactor.reports.edition import edition_sheets
from stalfactor.reports.formats.sheets import to_csv, to_xlsx
from stalfactor.rules import rules_of
from stalfactor.schemas.base import Text
from stalfactor.schemas.categories import label
from stalfactor.schemas.job import EditionJob
from stalfactor.schemas.manifest import AMENDMENT, REPORT
from stalfactor.web import downloads
from stalfactor.web.designs import address
from stalfactor.web.designs.design_form import Design
from stalfactor.web.designs.typed_trials import without_campaigns
from stalfactor.web.exchange import Reply, Visit
from stalfactor.web.pages import annex_view, factor_view
from stalfactor.web.pages.built_in_law import law
from stalfactor.web.rendering import render

_FILTERS = ("category", "basis", "outside")


@dataclass(frozen=True)
class Line:
    """A row as the list shows it, without its traces."""

    id: str
    title: Text
    category: str
    basis: str
    codes: list[str]
    recommended: str | None
    recommended_interval: tuple[float, float] | None
    listed_text: str | None
    listed_outside: str | None

    @classmethod
    def of(cls, factor: Factor) -> "Line":
        """What is kept of a factor."""
        row = factor.row
        return cls(
            row.id,
            factor.title,
            factor.category or "",
            factor.basis,
            [code for code in (row.omgevingsregeling, row.rav) if code],
            factor.recommended,
            factor.recommended_interval,
            factor.listed_text,
            factor.listed_outside,
        )


@dataclass(frozen=True)
class Overview:
    """What the list of an edition shows. The server keeps it, for all visitors."""

    edition: str
    title: Text
    summary: Summary
    rows: list[Line]
    is_weighed: bool
    annex: annex_view.AnnexOverview | None


@cache
def _job(name: str) -> EditionJob:
    return edition_job(built_in("editions")[name], Options())


@cache
def _with_references(name: str) -> EditionJob:
    return with_references(_job(name), rules_of(_job(name).setup))


@cache
def _result(name: str) -> Result[EditionJob, Table]:
    return compute(_job(name))


def rows(name: str) -> Overview:
    """Compute an edition for its list. The intervals that an annex shows need no draws of the pig model."""
    job = _job(name)
    table = compute(job.changed(setup=job.setup.changed(draws=0)) if job.annex else job).value
    return Overview(
        table.edition.name,
        table.edition.title,
        table.summary,
        list(map(Line.of, table.rows)),
        any(each.weighed for each in table.rows),
        annex_view.AnnexOverview.of(table.annex) if table.annex else None,
    )


def _is_replaced(name: str) -> bool:
    """Whether a newer edition has taken its place. Its rows then pass no judgement on the law."""
    return name != LATEST_EDITION and name in built_in("editions")


def _subject(row: Line) -> Subject:
    """A row without a code is still found by the code of its animals, and by their everyday names."""
    codes = [code for each in row.codes for code in split(each)]
    entries = [entry for code in codes for entry in law().entries(code)]
    category, animals = law().category_of(row.category), Text.said(label(row.category))
    texts = (row.title, animals, *(each.label for each in entries))
    return Subject(
        " ".join([row.id, *(f"{each.en} {each.nl}" for each in texts)]),
        [*codes, *([category.code] if category else [])],
        [system for each in entries for system in each.systems],
    )


def _fitting(data: Overview, visit: Visit) -> list[Line]:
    query, only_outside = visit.get("q"), visit.get("outside") and not _is_replaced(data.edition)
    return [
        row
        for row in (Index((each, _subject(each)) for each in data.rows).find(query) if query else data.rows)
        if visit.get("category") in ("", row.category)
        and visit.get("basis") in ("", row.basis)
        and (row.listed_outside or not only_outside)
    ]


def _kept(visit: Visit) -> dict[str, str]:
    return {"view": "rows"} | {key: visit.get(key)[:200] for key in ("edition", "q", *_FILTERS)}


def edition(visit: Visit, data: Overview) -> Reply:
    """The annex; or the rows by category, if they are asked for or filtered, or if there is no annex."""
    shared = {"data": data, "editions": sorted(built_in("editions"), reverse=True), "BASES": BASES}
    if data.annex and visit.get("view") != "rows" and not any(map(visit.get, _FILTERS)):
        return annex_view.page(visit, data.annex, **shared)
    found: dict[str, list[Line]] = {}
    for each in _fitting(data, visit):
        found.setdefault(each.category, []).append(each)
    return render(
        "table",
        visit,
        found=found,
        is_replaced=_is_replaced(data.edition),
        categories={each.category: label(each.category) for each in data.rows if each.category},
        bases={key: name for key, name in BASES.items() if key in data.summary.bases},
        kept=_kept(visit),
        **shared,
    )


@lru_cache(maxsize=16)
def _factor(name: str, row_id: str) -> Factor:
    job = _with_references(name)
    factor = evaluate_in(job, job.find(row_id), Calculator(job.setup), rules_of(job.setup))
    factor.warnings = [*rules_of(job.setup).unlikely(factor, job.setup), *factor.warnings]
    return factor


def row(visit: Visit, name: str) -> Reply:
    """One row, with its evidence and its derivation."""
    job, system = _with_references(name), visit.get("system")[:200]
    kept = annex_view.kept_of(visit) | {"system": system} if system else _kept(visit)
    if all(each.id != visit.get("row") for each in job.row):
        return render("refusal", visit, 404, reason=notice("no_such_row", "This edition has no such row."))
    factor = _factor(name, visit.get("row"))
    scenario = factor.row.scenario if factor.weighed and not factor.row.anchor else None
    scenario, on_design = without_campaigns(scenario) if scenario else (None, [])
    design = scenario and Design.of(scenario)
    return render(
        "row",
        visit,
        edition=job,
        is_replaced=_is_replaced(job.name),
        design=design and address.packed(design.untitled()),
        on_design=on_design,
        support=Support(factor)
        if job.annex and len(split(factor.row.omgevingsregeling or "")) == 1
        else None,
        back=kept,
        anchor=f"system-{system}" if system else f"row-{factor.row.id}",
        kept=kept | {"edition": job.name, "row": factor.row.id},
        **factor_view.of(factor, job.setup, visit.lang, True),
    )


def _build(result: Result[EditionJob, Table], lang: str, stem: str) -> dict[str, Reply]:
    has_pdf, archive = downloads.makes_pdf(), io.BytesIO()
    with (
        tempfile.TemporaryDirectory() as scratch,
        zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as zipped,
    ):
        folder, kind = Path(scratch) / stem, "pdf" if has_pdf else "html"
        for name in result_files.write_edition(folder, result, lang, has_pdf, lang == "nl").names:
            zipped.write(folder / name, f"{stem}/{name}")
        report = Reply.download(f"{stem}.{kind}", (folder / f"{REPORT}.{kind}").read_bytes())
    return {"report": report, "zip": Reply.download(f"{stem}.zip", archive.getvalue())}


def files(name: str, lang: str, whole: bool) -> dict[str, Reply]:
    """An edition's tables and amendment, or its `whole` build. A Dutch CSV is as Dutch Excel reads it."""
    result, language = _result(name), Language(lang)
    stem = downloads.file_stem(language.say(msg("Factors")), _job(name).name)
    if whole:
        return _build(result, lang, stem)
    rows, sheets = edition_sheets.factors(result), edition_sheets.workbook(result)
    found = {
        "workbook": Reply.download(f"{stem}.xlsx", to_xlsx(sheets, language)),
        "csv": Reply.download(f"{stem}.csv", to_csv(rows, language, lang == "nl")),
    }
    if result.value.annex:
        from stalfactor.reports.edition.amendment_docx import amendment_docx

        found["amendment"] = Reply.download(AMENDMENT, amendment_docx(result.value, language))
    return found
