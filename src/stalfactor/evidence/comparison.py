"""A validation: measured houses under each parameter set, the trials, and published figures."""

from typing import Any

from stalfactor.evidence import published
from stalfactor.evidence.houses import against_houses
from stalfactor.evidence.trials import against_trials, weights
from stalfactor.factors import cautions
from stalfactor.factors.calculator import Calculator
from stalfactor.factors.rows import prepare
from stalfactor.schemas.jobs import ValidationJob


def validate(job: ValidationJob) -> dict[str, Any]:
    """The JSON. Its own houses and summary are those of the job's set; `sets` has them for each set."""
    calculators = [Calculator(setup.changed(draws=0)) for setup in (job.setup, *job.others)]
    sets = [
        {"parameter_set": each.setup.parameters.name, "weighs": each.model.weighs}
        | against_houses(job.houses, job.listed, each)
        for each in calculators
    ]
    prepare([case.row for case in job.published], calculators[0])
    found = {
        "houses": sets[0]["houses"],
        "summary": sets[0]["summary"],
        "sets": sets,
        "published": [
            *published.figures(job, calculators[0]),
            *(published.scrubber_rows(job.scrubber_list) if job.scrubber_list else ()),
        ],
    }
    if weighing := next((each for each in calculators if each.setup.evidence), None):
        warnings = [str(each) for weight in weights(weighing) for each in cautions.of_own_trials(weight)]
        found |= against_trials(weighing) | {"warnings": warnings}
    return found
