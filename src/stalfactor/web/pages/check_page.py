"""Checking an application from its files.

The browser keeps the files, and sends them again with each correction or download.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from stalfactor import limits
from stalfactor.applications.claim_columns import UnclearError
from stalfactor.applications.claim_reader import read_claims
from stalfactor.applications.imaer import is_imaer, read_imaer
from stalfactor.errors import InputError
from stalfactor.jobs.check_job import check_job
from stalfactor.jobs.job_setup import Options
from stalfactor.jobs.removed_lines import without_lines
from stalfactor.jobs.results import Result, compute
from stalfactor.language import Language
from stalfactor.messages import msg, notice
from stalfactor.permits.assessment import Assessment
from stalfactor.permits.field_labels import SITUATIONS
from stalfactor.reports.assessment import assessment_sheets
from stalfactor.reports.formats.sheets import to_xlsx
from stalfactor.schemas.application import CheckJob
from stalfactor.schemas.base import Text
from stalfactor.schemas.reading import ReadColumn, Reading
from stalfactor.web import downloads
from stalfactor.web.allowances import status_of
from stalfactor.web.exchange import Reply, Upload, Visit
from stalfactor.web.page_wording import asks_reading_option, unsettled_words
from stalfactor.web.pages import assessment_view, claim_fields, officer_choices
from stalfactor.web.pages.officer_choices import Choices, Source
from stalfactor.web.rendering import render
from stalfactor.web.uploads import Sent, examples, is_toml, opened

_EXAMPLE = "aanvraag.xlsx"


@dataclass(frozen=True)
class ReadTable:
    """A table as it was read, with the words whose situation the officer is asked for."""

    source: Source
    reading: Reading | None
    words: Sequence[str]

    @classmethod
    def of(
        cls, source: Source, reading: Reading | None, messages: Sequence[Text | InputError]
    ) -> "ReadTable":
        """From its reading, and what was said of its lines or instead of them."""
        said = [*messages, *(each.text for each in (reading.remarks if reading else ()))]
        words = [*source.under("words."), *unsettled_words(said)]
        sheets = [column.sheet for column in reading.columns if column.sheet] if reading else []
        # The reader asks for one sheet at a time, and the page for all at once.
        words = [*sheets, *words] if set(words) & set(sheets) else words
        return cls(source, reading, list(dict.fromkeys(words))[:50])

    @classmethod
    def alone(cls, source: Source) -> "ReadTable":
        """As far as it can be read, when the application as a whole cannot."""
        try:
            return cls.of(source, read_claims(source.path, source.options())[1], [])
        except InputError as error:
            return cls.of(source, error.reading if isinstance(error, UnclearError) else None, [error])

    @property
    def columns(self) -> dict[str, list[ReadColumn]]:
        """The columns by header, since a choice holds for each column with that header."""
        found: dict[str, list[ReadColumn]] = {}
        for column in self.reading.columns if self.reading else ():
            found.setdefault(column.header, []).append(column)
        for header in self.source.under("column."):
            found.setdefault(header, [ReadColumn(header=header)])
        return found

    @property
    def sheets(self) -> list[str]:
        """The sheets that can be chosen."""
        named = [column.sheet for columns in self.columns.values() for column in columns]
        return list(dict.fromkeys(filter(None, [*named, self.source.chosen.get("sheet")])))


def _choices(visit: Visit, uploads: Sequence[Upload], sent: Sent) -> Choices:
    own = [path for path in sent.own() if not is_toml(path)]
    pairs = zip(sent.fields, uploads, strict=True)
    return Choices.of(
        visit, ((path, officer_choices.mark_of(upload)) for path, upload in pairs if path in own)
    )


def _job(chosen: Choices) -> CheckJob:
    """With all lines of the files, also the removed ones."""
    if not chosen.sources:
        raise InputError(
            notice("no_claims_sent", "no table of claims was sent"),
            msg("Add a spreadsheet or an AERIUS file."),
        )
    read = [
        (claim, each.path)
        for each in sorted(chosen.sources, key=lambda each: not each.is_permitted)
        for claim in (
            [claim for part in read_imaer(each.path)[0] for claim in part.claims]
            if is_imaer(each.path)
            else read_claims(each.path, each.options())[0]
        )
    ]
    job = partial(
        check_job,
        [each.path for each in chosen.sources if not each.is_permitted],
        Options(),
        permitted=[each.path for each in chosen.sources if each.is_permitted],
        answers=chosen.entries.facts_for([claim for claim, _ in read], [path for _, path in read]),
        tables={each.path: each.options() for each in chosen.sources},
    )
    try:
        return job(situations=chosen.situations)
    except InputError as error:
        if error.code != "unknown_situation":
            raise
    for name in chosen.situations.keys() - {each.name for each in job().situations}:
        del chosen.situations[name]  # it went with its file
    return job(situations=chosen.situations)


def _read_tables(chosen: Choices, result: Result[CheckJob, Assessment] | None) -> list[ReadTable]:
    sources = []
    for source in chosen.sources:
        try:
            sources += [] if is_imaer(source.path) else [source]
        except InputError:
            continue
    if result is None:
        return list(map(ReadTable.alone, sources))
    job = result.value.job
    readings = {each.file: each for each in job.readings}
    problems = [each for claim in job.claims for each in claim.problems]
    return [ReadTable.of(each, readings.get(each.path.name), problems) for each in sources]


def _checked(visit: Visit, uploads: Sequence[Upload], context: dict[str, object]) -> Reply | None:
    """Fill the context as far as the files allow, or give the download that was asked for."""
    with opened(uploads) as sent:
        context["choices"] = chosen = _choices(visit, uploads, sent)
        try:
            job = _job(chosen)
            result = compute(without_lines(job, chosen.entries.removed))
        except InputError as error:
            context["tables"] = [] if isinstance(error, limits.LimitError) else _read_tables(chosen, None)
            raise
        context["tables"] = _read_tables(chosen, result)
    view = visit if visit.get("files") == chosen.mark else Visit(visit.lang)
    context |= assessment_view.shown(result.value)
    context |= assessment_view.listing(result.value, job.claims, chosen.entries, view)
    return (
        assessment_view.download(result, visit, chosen.sources[0].path.stem)
        if visit.get("download")
        else None
    )


def page(visit: Visit) -> Reply:
    """The place to drop files, and what came of them."""
    language = Language(visit.lang)
    if visit.get("download") == "blank":
        name = downloads.file_stem(language.say(msg("Claims")))
        return Reply.download(f"{name}.xlsx", to_xlsx(assessment_sheets.blank(), language))
    is_example = bool(visit.get("example")) and not visit.uploads
    uploads = examples(_EXAMPLE) if is_example else visit.uploads
    context: dict[str, object] = {
        "names": [each.name for each in uploads],
        "kept": {"example": "1"} if is_example else {},
        "tables": [],
        "lines": [],
        "choices": Choices.of(visit, ()),
        "asks_reading_option": asks_reading_option,
        "Fact": claim_fields.Fact,
        "KNOWN": claim_fields.KNOWN,
        "SITUATIONS": SITUATIONS,
        "offered": officer_choices,
        "report_lines": limits.REPORT_LINES,
    } | dict.fromkeys(("assessment", "error"))
    try:
        if uploads and (file := _checked(visit, uploads, context)):
            return file
    except InputError as error:
        return render("check", visit, status_of(error), **context | {"error": error})
    return render("check", visit, **context)
