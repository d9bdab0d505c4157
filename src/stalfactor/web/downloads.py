"""The reports that the pages hand out."""

import re
import unicodedata

from stalfactor.answers import Answer
from stalfactor.errors import MissingPartError
from stalfactor.jobs.results import Result
from stalfactor.reports import result_files
from stalfactor.reports.formats.typesetting import load_weasyprint
from stalfactor.schemas.job import Job
from stalfactor.web.exchange import Reply


def makes_pdf() -> bool:
    """Whether this machine has Pango."""
    try:
        load_weasyprint()
    except MissingPartError:
        return False
    return True


def file_stem(*words: str) -> str:
    """Some words as the name of a file that every system and header takes."""
    letters = unicodedata.normalize("NFKD", " ".join(words)).encode("ascii", "ignore").decode()
    return "-".join(re.findall(r"[a-z0-9]+", letters.lower()))[:80] or "stalfactor"


def advice(result: Result[Job, Answer], lang: str, stem: str) -> Reply:
    """The advice as a Word file."""
    return Reply.download(f"{stem}.docx", result_files.report(result, lang, "docx"))


def report(result: Result[Job, Answer], lang: str, stem: str) -> Reply:
    """The PDF, or without Pango the same report as HTML."""
    kind = "pdf" if makes_pdf() else "html"
    return Reply.download(f"{stem}.{kind}", result_files.report(result, lang, kind))
