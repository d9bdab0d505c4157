"""A validation: measured houses under each parameter set, the trials, and published figures."""

from dataclasses import asdict, dataclass

from stalfactor.answers import Json, Told, told
from stalfactor.evidence import published_figures
from stalfactor.evidence.leave_one_out import TrialTest, against_trials
from stalfactor.evidence.measured_houses import HouseTest, against_houses
from stalfactor.evidence.published_figures import Recomputed
from stalfactor.factors import field_warnings
from stalfactor.factors.calculator import Calculator
from stalfactor.factors.factor_rules import FactorRules
from stalfactor.factors.methods import prepare
from stalfactor.messages import Notice
from stalfactor.schemas.job import ValidationJob


@dataclass(frozen=True)
class Validation:
    """The first of `sets` is the job's own. There are trials if one of the sets weighs."""

    sets: list[HouseTest]
    published: list[Recomputed]
    trials: TrialTest | None

    @property
    def warnings(self) -> list[Notice]:
        """The warnings on the user's own trials."""
        weights = self.trials.weights if self.trials else []
        return [each for weight in weights for each in field_warnings.of_own_trials(weight)]

    def plain(self) -> Json:
        """The JSON. Its own houses and summary are those of the first set."""
        sets = [each.plain() for each in self.sets]
        data: Json = {
            "houses": sets[0]["houses"],
            "summary": sets[0]["summary"],
            "sets": sets,
            "published": [asdict(each) for each in self.published],
        }
        if self.trials:
            data |= {**self.trials.plain(), "warnings": [str(each) for each in self.warnings]}
        return data

    def messages(self) -> list[Told]:
        """The warnings on the trials, and those on each house, set by set."""
        houses = (pair for each in self.sets for pair in enumerate(each.houses))
        of_houses = [each for row, house in houses for each in told("warning", house.warnings, row)]
        return told("warning", self.warnings) + of_houses


def validate(job: ValidationJob, rules: FactorRules) -> Validation:
    """Hold each parameter set of a job against its houses, and the model against trials and publications."""
    calculators = [Calculator(setup.changed(draws=0)) for setup in (job.setup, *job.others)]
    sets = [against_houses(job.houses, job.listed, each, rules) for each in calculators]
    prepare([case.row for case in job.published], calculators[0])
    published = [
        *published_figures.figures(job, calculators[0], rules),
        *(published_figures.scrubber_rows(job.scrubber_list) if job.scrubber_list else ()),
    ]
    weighing = next((each for each in calculators if each.setup.evidence), None)
    return Validation(sets, published, against_trials(weighing) if weighing else None)
