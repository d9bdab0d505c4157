"""Recomputing a build or a PDF from what it carries, and naming what differs."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

from stalfactor import paths
from stalfactor.answers import Answer, Json
from stalfactor.audit import build_annex, misprints, printed_lines
from stalfactor.audit.mismatches import Doubt, Finding, Verification
from stalfactor.audit.pdf.page_checks import check_pages
from stalfactor.audit.pdf.page_contents import Pdf, read_pdf
from stalfactor.audit.stored_figures import compare_json
from stalfactor.audit.superseded import newer_set, superseded
from stalfactor.editions.factor_table import Table
from stalfactor.errors import InputError, located
from stalfactor.file_access import is_folder
from stalfactor.inputs.stored_results import Stored, read_stored, stored_pdf
from stalfactor.jobs.results import Result, compute
from stalfactor.messages import Notice, msg, notice
from stalfactor.schemas.job import EditionJob, Job
from stalfactor.schemas.manifest import (
    AMENDMENT,
    FACTORS,
    INPUTS,
    LISTS,
    MANIFEST,
    PRINTED,
    REPORT,
    RESULTS,
    Printed,
    sha256,
)

_TABLES = (f"{FACTORS}.csv", f"{FACTORS}.xlsx")
_HTML, _PDF = f"{REPORT}.html", f"{REPORT}.pdf"
_OTHER_HASH = notice("file_hash_differs", "the file does not have the hash in the manifest")


@dataclass(frozen=True)
class _Examined(Stored):
    """A build folder, or a PDF with its pages."""

    pdf: Pdf | None = None
    printed_on: dict[paths.Path, int] = field(default_factory=dict)  # filled as its pages are read


def _examined(path: Path) -> _Examined:
    if is_folder(path):
        return _Examined(**vars(read_stored(path)))
    pdf = read_pdf(path)
    return _Examined(**vars(stored_pdf(path, pdf.attachments)), pdf=pdf)


def _hash(stored: _Examined, name: str, is_needed: bool) -> Iterator[Finding]:
    content, digest = stored.files.get(name), stored.manifest.files.get(name)
    if content is None:
        yield Finding(
            Doubt.FIGURES if is_needed else Doubt.PAGES, notice("stored_file_missing", "the file is missing")
        )
    elif sha256(content) == digest or name == _PDF:
        return
    elif sha256(content.replace(b"\r\n", b"\n")) == digest:
        yield Finding(
            Doubt.PAGES,
            notice("line_endings_changed", "{what}: its line endings were changed", what=_OTHER_HASH),
        )
    elif name in _TABLES:
        yield Finding(
            Doubt.PAGES, notice("table_saved_again", "{what}: it was saved again", what=_OTHER_HASH)
        )
    else:
        yield Finding(Doubt.FIGURES if is_needed else Doubt.BOTH, _OTHER_HASH)


def _hashes(stored: _Examined) -> Iterator[Finding]:
    needed = (INPUTS, stored.results_name, *((PRINTED,) if stored.pdf else ()))
    for name in dict.fromkeys([*needed, *stored.manifest.files]):
        yield from (each.at(name) for each in _hash(stored, name, name in needed))


def _pages(stored: _Examined, results: Json | None) -> list[Finding]:
    assert stored.pdf
    blocks = [] if results is None else stored.read(Printed, PRINTED).blocks
    found, printed_on = check_pages(stored.pdf, stored.manifest, blocks, results)
    stored.printed_on.update(printed_on)
    return found


def _html(content: bytes, results: Json, lang: str) -> Iterator[Finding]:
    try:
        blocks, text = printed_lines.collect(content.decode())
    except (ValueError, TypeError, AssertionError):
        yield Finding(Doubt.BOTH, notice("stored_file_damaged", "the file is damaged"))
    else:
        shown = misprints.Shown([(None, text)])
        yield from misprints.findings(
            printed_lines.read_back(blocks, shown.essence, results, lang), shown, results
        )


def _inner_pdf(build: _Examined, results: Json) -> Iterator[Finding]:
    """The PDF of a build. Signing gives it another hash, which is then no difference."""
    inner = replace(_examined(build.path / _PDF), printed_on=build.printed_on)
    assert inner.pdf
    if sha256(build.files[_PDF]) != build.manifest.files[_PDF] and not inner.pdf.is_signed:
        yield Finding(Doubt.PAGES, _OTHER_HASH)
    yield from _hashes(inner)
    if inner.files.get(INPUTS) != build.files[INPUTS].replace(b"\r\n", b"\n"):
        yield Finding(
            Doubt.FIGURES, notice("pdf_of_other_build", "its {name} is not that of the build", name=INPUTS)
        )
    yield from (each.at(RESULTS) for each in compare_json(inner.json(RESULTS), results))
    yield from _pages(inner, results)


def _file(stored: _Examined, name: str, results: Json) -> Iterator[Finding]:
    try:
        if name == stored.results_name:
            yield from compare_json(stored.json(name), results)
        elif name in _TABLES:
            from stalfactor.audit.build_tables import check_table

            yield from check_table(name, stored.files[name], stored.manifest, results)
        elif name == _HTML:
            yield from _html(stored.files[name], results, stored.manifest.lang)
        elif name == _PDF:
            yield from _inner_pdf(stored, results)
    except InputError as error:
        yield Finding(Doubt.BOTH, error.coded_problem)


def _contents(stored: _Examined, results: Json) -> Iterator[Finding]:
    claimed = stored.manifest.model_dump(include={"parameter_set", "parameter_hash", "draws", "seed"})
    yield from (each.at(MANIFEST) for each in compare_json(claimed, results))
    if stored.pdf:
        yield from (each.at(stored.path.name) for each in _pages(stored, results))
    for name in stored.files:
        yield from (each.at(name) for each in _file(stored, name, results))


def _annex(stored: _Examined, result: Result[Job, Answer]) -> Iterator[Notice]:
    """What differs in the references of an edition with an annex, and in a build's list and Word file."""
    table = result.value
    if not (isinstance(result.job, EditionJob) and isinstance(table, Table) and table.annex):
        return
    yield from (each.at(INPUTS) for each in build_annex.check_levels(result.job, table))
    if stored.pdf:
        return
    yield from (each.at(LISTS) for each in build_annex.check_list(stored.path / LISTS, table.annex))
    if AMENDMENT in stored.files:
        yield from (
            each.at(AMENDMENT) for each in build_annex.check_docx(stored.files[AMENDMENT], table.annex)
        )
    elif AMENDMENT not in stored.manifest.files:
        yield notice("file_not_in_manifest", "the manifest does not list it").at(AMENDMENT)


def _recomputed(stored: _Examined) -> Result[Job, Answer]:
    """The result under the rules of its time."""
    with located(stored.path / INPUTS):
        try:
            return compute(stored.job())
        except LookupError as error:  # a part that this program would have written was taken out
            problem = notice("stored_inputs_incomplete", "the inputs lack {part}", part=str(error))
            raise InputError(problem, msg("Ask for the original.")) from None


def verify(path: Path) -> Verification:
    """Recompute a build or a PDF. A file that cannot be read at all is an input error."""
    stored = _examined(path)
    found, outdated = list(_hashes(stored)), list[Notice]()
    try:
        result = _recomputed(stored)
        results = result.plain()
        outdated = superseded(result)
        found += _contents(stored, results)
        found += (Finding(Doubt.FIGURES, what) for what in _annex(stored, result))
        found += (Finding(Doubt.NONE, what) for what in newer_set(result.job))
    except InputError as error:
        if not found:
            raise
        stop = notice("verification_stopped", "the check stops here").then(
            error.place, error.problem, separator=": "
        )
        found.append(Finding(Doubt.FIGURES if stored.pdf else Doubt.BOTH, stop).at(Path(error.file).name))
        found += (each.at(path.name) for each in _pages(stored, None)) if stored.pdf else ()
    pages = len(stored.pdf.pages) if stored.pdf else 0
    return Verification(
        found, outdated, sorted(stored.files), pages, stored.manifest.version, printed_on=stored.printed_on
    )
