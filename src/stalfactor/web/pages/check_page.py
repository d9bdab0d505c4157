"""Checking an application from its files.

The browser keeps the files, and sends them again with each correction or download.
"""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import partial

from stalfactor import limits
from stalfactor.applications import saved_readings
from stalfactor.applications.claim_columns import UnclearError
from stalfactor.applications.imaer import is_imaer
from stalfactor.applications.ledger import Ledger
from stalfactor.errors import InputError
from stalfactor.jobs.check_job import lapsed_answers, read_and_check
from stalfactor.jobs.job_setup import Options
from stalfactor.jobs.removed_lines import without_lines
from stalfactor.jobs.results import compute
from stalfactor.language import Language
from stalfactor.messages import msg, notice
from stalfactor.permits.field_labels import SITUATIONS
from stalfactor.reports.assessment import assessment_sheets
from stalfactor.reports.formats.sheets import to_xlsx
from stalfactor.schemas.application import CheckJob
from stalfactor.tables.grids import column_letters
from stalfactor.web import downloads
from stalfactor.web.allowances import status_of
from stalfactor.web.exchange import Reply, Upload, Visit
from stalfactor.web.page_wording import asks_reading_option
from stalfactor.web.pages import assessment_view, claim_fields, officer_choices, sheet_view
from stalfactor.web.pages.officer_choices import Choices
from stalfactor.web.pages.sheet_view import ReadTable
from stalfactor.web.rendering import render
from stalfactor.web.uploads import Sent, examples, is_toml, opened

_EXAMPLE = "aanvraag.xlsx"


def _choices(visit: Visit, uploads: Sequence[Upload], sent: Sent) -> Choices:
    own = [path for path in sent.own() if not is_toml(path)]
    readings = [path for path in own if saved_readings.is_reading(path)]
    marks = {
        path: officer_choices.mark_of(upload)
        for path, upload in zip(sent.fields, uploads, strict=True)
        if path in own and path not in readings
    }
    return Choices.of(visit, marks, [each for path in readings for each in saved_readings.read_answers(path)])


def _read(chosen: Choices, case: str = "") -> tuple[CheckJob, list[Ledger]]:
    """The job with all lines of the files, also the removed ones."""
    if not chosen.sources:
        raise InputError(
            notice("no_claims_sent", "no table of claims was sent"),
            msg("Add a spreadsheet or an AERIUS file."),
        )
    read = partial(
        read_and_check,
        [each.path for each in chosen.sources if not each.is_permitted],
        Options(),
        permitted=[each.path for each in chosen.sources if each.is_permitted],
        answers=chosen.entries.facts_for,
        tables={each.path: each.options() for each in chosen.sources},
        reading=chosen.reading,
        case=case,
    )
    try:
        return read(situations=chosen.situations)
    except InputError as error:
        if error.code != "unknown_situation":
            raise
    for name in chosen.situations.keys() - {each.name for each in read()[0].situations}:
        del chosen.situations[name]  # it went with its file
    return read(situations=chosen.situations)


def _tables(chosen: Choices, ledgers: Iterable[Ledger | None]) -> list[ReadTable]:
    by_path, tables = {each.path: each for each in ledgers if each}, []
    for source in chosen.sources:
        with suppress(InputError):
            if source.path in by_path or not is_imaer(source.path):
                tables.append(ReadTable(source, by_path.get(source.path)))
    return tables


def _checked(visit: Visit, chosen: Choices, context: dict[str, object]) -> Reply | None:
    """Fill the context as far as the files allow, or give the download that was asked for."""
    context["choices"] = chosen
    try:
        job, ledgers = _read(chosen, visit.get("case"))
    except InputError as error:
        if chosen.answers.fresh and not isinstance(error, UnclearError):
            context["refused"] = error  # an answer that cannot be used must not take the sheet away
            return _checked(visit, chosen.as_before(), context)
        if not isinstance(error, limits.LimitError):
            context["tables"] = _tables(chosen, [error.ledger] if isinstance(error, UnclearError) else [])
        raise
    context["tables"] = _tables(chosen, ledgers)
    marks = {each.path.name: each.mark for each in chosen.sources}
    context["lapsed"] = [f"{marks[each.file]}.{each.id}" for each in lapsed_answers(chosen.reading, ledgers)]
    result, name = compute(without_lines(job, chosen.entries.removed)), chosen.sources[0].path.stem
    view = visit if visit.get("files") == chosen.mark else Visit(visit.lang)
    context |= assessment_view.shown(result.value)
    context |= assessment_view.listing(result.value, job, chosen.entries, view)
    if visit.get("download") == "reading":
        language, (_, ledgers) = Language(visit.lang), _read(chosen.to_save())
        stem = downloads.file_stem(language.say(msg("reading")), name)
        return Reply.download(f"{stem}.json", saved_readings.dumped(ledgers, language).encode())
    return assessment_view.download(result, visit, name) if visit.get("download") else None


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
        "choices": Choices.of(visit, {}),
        "lapsed": [],
        "opened": visit.get("open") or visit.get("opened"),
        "sheet_view": sheet_view,
        "column_letters": column_letters,
        "asks_reading_option": asks_reading_option,
        "Fact": claim_fields.Fact,
        "KNOWN": claim_fields.KNOWN,
        "SITUATIONS": SITUATIONS,
        "offered": officer_choices,
        "report_lines": limits.REPORT_LINES,
    } | dict.fromkeys(("assessment", "error", "refused"))
    try:
        with opened(uploads) as sent:
            if uploads and (file := _checked(visit, _choices(visit, uploads, sent), context)):
                return file
    except InputError as error:
        return render("check", visit, status_of(error), **context | {"error": error})
    return render("check", visit, **context)
