"""From a job to its result, and the JSON of both."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Generic, TypeAlias, TypeVar, overload

from stalfactor.advice.factor_advice import Advice, advice_on
from stalfactor.answers import Answer, Json
from stalfactor.campaigns.analysis import Analysis
from stalfactor.editions.factor_table import Table, tabulate
from stalfactor.factors.by_measurement import MeasuredFactor
from stalfactor.factors.by_slurry_model import Herd, by_slurry_model
from stalfactor.factors.calculator import Calculator
from stalfactor.factors.factor import Factor
from stalfactor.factors.methods import computed
from stalfactor.rules import rules_of
from stalfactor.rules.current import Rules
from stalfactor.schemas.application import CheckJob
from stalfactor.schemas.job import FORMAT, DiffJob, EditionJob, FactorJob, HerdJob, Job, ValidationJob
from stalfactor.schemas.setup import TODAY

if TYPE_CHECKING:
    from stalfactor.editions.changes import Differences
    from stalfactor.evidence.validation import Validation
    from stalfactor.permits.assessment import Assessment

OneJob = TypeVar("OneJob", bound=Job, covariant=True)
Value = TypeVar("Value", bound=Answer, covariant=True)
Advance: TypeAlias = Callable[[int], None] | None


def json_of(answer: Answer) -> Json:
    """The JSON of any command."""
    return {"format": FORMAT, **answer.plain(), "messages": [each.plain() for each in answer.messages()]}


@dataclass(frozen=True)
class Result(Generic[OneJob, Value]):
    """A job with its answer. A single factor also has its advice."""

    job: OneJob
    value: Value
    advice: Advice | None = None

    def conditions(self) -> Json:
        """What it was computed under."""
        setup = self.job.setup
        return {
            "parameter_set": setup.parameters.name,
            "parameter_hash": setup.parameters.digest(),
            "draws": setup.draws,
            "seed": setup.seed,
        }

    def plain(self) -> Json:
        """The JSON."""
        advice: Json = {"advice": self.advice.plain()} if self.advice else {}
        return json_of(self.value) | advice | self.conditions()


AnyResult: TypeAlias = Result[Job, Answer]


@overload
def compute(job: FactorJob, advance: Advance = None) -> Result[FactorJob, Factor | Analysis]: ...
@overload
def compute(job: EditionJob, advance: Advance = None) -> Result[EditionJob, Table]: ...
@overload
def compute(job: HerdJob, advance: Advance = None) -> Result[HerdJob, Herd]: ...
@overload
def compute(job: CheckJob, advance: Advance = None) -> "Result[CheckJob, Assessment]": ...
@overload
def compute(job: DiffJob, advance: Advance = None) -> "Result[DiffJob, Differences]": ...
@overload
def compute(job: ValidationJob, advance: Advance = None) -> "Result[ValidationJob, Validation]": ...
def compute(job: Job, advance: Advance = None) -> AnyResult:
    """Do a job. `advance` is told of each finished row of an edition."""
    rules = rules_of(job.setup)
    if isinstance(job, FactorJob):
        return measured(job) if job.row.campaign else computed_factor(job)
    if isinstance(job, EditionJob):
        table = tabulate(job, rules, advance)
        for factor in table.rows:
            _warn_of_the_unlikely(factor, job, rules)
        return Result(job, table)
    if isinstance(job, HerdJob):
        calculator = Calculator(job.setup)
        groups = [(group.places, by_slurry_model(group.row, calculator)) for group in job.group]
        for places, factor in groups:
            _warn_of_the_unlikely(factor, job, rules)
            factor.warnings += rules.unlikely_places(places)
        return Result(job, Herd(groups))
    if isinstance(job, CheckJob):
        return Result(job, rules.assess(job))
    # The remaining jobs are imported when needed, which keeps a single run quick to start.
    if isinstance(job, DiffJob):
        from stalfactor.editions.differences import differences

        return Result(job, differences(job, rules_of(job.old.setup), rules))
    from stalfactor.evidence.validation import validate

    return Result(job, validate(job, rules))


def computed_factor(job: FactorJob) -> Result[FactorJob, Factor]:
    """The result of a job that has no campaign, and so always gives a factor."""
    calculator = Calculator(job.setup)
    factor = computed(job.row, calculator)
    _warn_of_the_unlikely(factor, job, rules_of(job.setup))
    return Result(job, factor, advice_on(factor, job.advice, calculator) if job.advice else None)


def measured(job: FactorJob) -> Result[FactorJob, MeasuredFactor | Analysis]:
    """A campaign of one system gives a factor; one of several gives only their analysis."""
    rules, campaign = rules_of(job.setup), job.row.campaign
    assert campaign
    analysis = rules.analyse(campaign, job.setup.parameters)
    if len(analysis.systems) != 1 or not analysis.systems[0].mean():
        return Result(job, analysis)
    factor = rules.measured_factor(job.row, campaign, analysis, job.setup)
    return Result(job, factor, advice_on(factor, job.advice, Calculator(job.setup)) if job.advice else None)


def _warn_of_the_unlikely(factor: Factor, job: Job, rules: Rules) -> None:
    """The warnings on unlikely inputs and results come first."""
    factor.warnings[:0] = rules.unlikely(factor, job.setup)


def to_json(data: object, compact: bool = False) -> bytes:
    """JSON at full precision. It is plain ASCII, so it survives any console or pipe."""
    indent, separators = (None, (",", ":")) if compact else (1, None)
    return json.dumps(data, allow_nan=False, indent=indent, separators=separators).encode() + b"\n"


def inputs_json(job: Job) -> bytes:
    """The file inputs.json. A setup under earlier rules, such as one side of a diff, names them itself."""
    data = {"kind": job.kind} | job.model_dump(mode="json", exclude_defaults=True)
    return to_json({"format": FORMAT, "rules": TODAY, "job": data}, compact=True)
