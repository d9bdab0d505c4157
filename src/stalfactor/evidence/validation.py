"""A validation: measured houses under each parameter set, the trials, and published figures."""

from typing import Any

from stalfactor.evidence import published_figures
from stalfactor.evidence.leave_one_out import against_trials, weights
from stalfactor.evidence.measured_houses import against_houses
from stalfactor.factors import field_warnings
from stalfactor.factors.calculator import Calculator
from stalfactor.factors.factor_rules import FactorRules
from stalfactor.factors.methods import prepare
from stalfactor.schemas.job import ValidationJob


def validate(job: ValidationJob, rules: FactorRules) -> dict[str, Any]:
    """The JSON. Its own houses and summary are those of the job's set; `sets` has them for each set."""
    calculators = [Calculator(setup.changed(draws=0)) for setup in (job.setup, *job.others)]
    sets = [
        {"parameter_set": each.setup.parameters.name, "weighs": each.model.weighs}
        | against_houses(job.houses, job.listed, each, rules)
        for each in calculators
    ]
    prepare([case.row for case in job.published], calculators[0])
    found = {
        "houses": sets[0]["houses"],
        "summary": sets[0]["summary"],
        "sets": sets,
        "published": [
            *published_figures.figures(job, calculators[0], rules),
            *(published_figures.scrubber_rows(job.scrubber_list) if job.scrubber_list else ()),
        ],
    }
    if weighing := next((each for each in calculators if each.setup.evidence), None):
        warnings = [
            str(each) for weight in weights(weighing) for each in field_warnings.of_own_trials(weight)
        ]
        found |= against_trials(weighing) | {"warnings": warnings}
    return found
