"""What the report of a validation shows beside its results."""

from stalfactor.evidence.validation import Validation
from stalfactor.jobs.results import Result
from stalfactor.language import Language
from stalfactor.reports.parts.annexes import Context, evidence
from stalfactor.reports.parts.forest import of_weights
from stalfactor.reports.validation import validation_charts
from stalfactor.schemas.job import ValidationJob


def context(result: Result[ValidationJob, Validation], _: Language) -> Context:
    """The model against measured houses."""
    weighing = next((each for each in (result.job.setup, *result.job.others) if each.evidence), None)
    found = of_weights(result.value.trials.weights, weighing) if weighing and result.value.trials else []
    return evidence(found, weighing or result.job.setup, _) | {
        "numbers": {entry.tried.trial.id: entry for each in found for entry in each.trials},
        "lists": [each.origin for each in result.job.listed.values()],
        "labels": result.job.labels,
        "charts": [validation_charts.validation(_, each.houses) for each in result.value.sets],
        "validated": None,  # this report is the validation, so its limits need not quote one
        "models": ["pig", "slurry", "derivation", "measured"],
    }
