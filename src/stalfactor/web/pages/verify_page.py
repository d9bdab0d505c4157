"""Verifying a PDF."""

from functools import cache

from stalfactor.audit.verify import verify
from stalfactor.errors import BalanceError, InputError
from stalfactor.jobs.factor_jobs import scenario_job
from stalfactor.jobs.job_setup import Options
from stalfactor.jobs.results import computed_factor
from stalfactor.messages import msg, notice
from stalfactor.reports.verification import conclusion
from stalfactor.shipped import EXAMPLES
from stalfactor.web import downloads
from stalfactor.web.allowances import status_of
from stalfactor.web.exchange import Reply, Upload, Visit
from stalfactor.web.rendering import render
from stalfactor.web.uploads import opened


@cache
def _example(lang: str) -> Upload:
    """A proposal, made now."""
    result = computed_factor(scenario_job(EXAMPLES / "new_design.toml", Options(draws=0)))
    made = downloads.report(result, lang, downloads.file_stem(getattr(result.value.title, lang)))
    return Upload("file", made.name, made.body)


def page(visit: Visit) -> Reply:
    """The place to drop a PDF, and whether it holds."""
    is_example = bool(visit.get("example")) and not visit.uploads and downloads.makes_pdf()
    uploads = (_example(visit.lang),) if is_example else visit.uploads
    context: dict[str, object] = {"data": None, "error": None, "kept": {"example": "1"} if is_example else {}}
    context["names"] = [each.name for each in uploads]
    if uploads:
        try:
            with opened(uploads) as sent:
                if (path := sent.only()).suffix.casefold() != ".pdf":
                    raise InputError(
                        notice("not_a_pdf", "this is not a PDF"),
                        msg("Choose one that stalfactor wrote."),
                        file=path,
                    )
                data = verify(path)
            context |= {"data": data, "conclusion": conclusion(data, path.name)}
        except (InputError, BalanceError) as error:
            return render("verify", visit, status_of(error), **context | {"error": error})
    return render("verify", visit, **context)
