"""What the report of a validation shows beside its results."""

from stalfactor.jobs.results import Result
from stalfactor.language import Language
from stalfactor.reports.documents.validation import charts
from stalfactor.reports.parts.annexes import Context
from stalfactor.schemas.jobs import ValidationJob


def context(result: Result, _: Language) -> Context:
    """The model against measured houses."""
    assert isinstance(result.job, ValidationJob)
    return {
        "labels": result.job.labels,
        "chart": charts.validation(_, result.value["houses"]),
        "models": ["pig", "slurry", "derivation", "measured"],
    }
