"""From a job to its result, and the JSON of both."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from stalfactor.campaigns.analysis import Analysis
from stalfactor.editions.factor_table import tabulate
from stalfactor.factors.by_measurement import MeasuredFactor
from stalfactor.factors.by_slurry_model import Herd, by_slurry_model
from stalfactor.factors.calculator import Calculator
from stalfactor.factors.factor import Factor
from stalfactor.factors.methods import computed
from stalfactor.rules import rules_of
from stalfactor.rules.current import Rules
from stalfactor.schemas.application import CheckJob
from stalfactor.schemas.campaign import Campaign
from stalfactor.schemas.job import FORMAT, DiffJob, EditionJob, FactorJob, HerdJob, Job

AnyJob = TypeVar("AnyJob", bound=Job, covariant=True)
Value = TypeVar("Value", covariant=True)


def json_of(answer: Any) -> dict[str, Any]:
    """The JSON of any command."""
    data = answer if isinstance(answer, dict) else answer.plain()
    said = answer.messages() if hasattr(answer, "messages") else ()
    return {"format": FORMAT, **data, "messages": [each.plain() for each in said]}


@dataclass(frozen=True)
class Result(Generic[AnyJob, Value]):
    """A job with its answer."""

    job: AnyJob
    value: Value

    @property
    def analysis(self) -> Analysis:
        """Of a campaign: its analysis, whether or not that gave a factor."""
        return getattr(self.value, "analysis", self.value)  # type: ignore[arg-type]

    def conditions(self) -> dict[str, Any]:
        """What it was computed under."""
        setup = self.job.setup
        return {
            "parameter_set": setup.parameters.name,
            "parameter_hash": setup.parameters.digest(),
            "draws": setup.draws,
            "seed": setup.seed,
        }

    def plain(self) -> dict[str, Any]:
        """The JSON."""
        return json_of(self.value) | self.conditions()


def compute(job: Job, advance: Callable[[int], None] | None = None) -> Result[Any, Any]:
    """Do a job. `advance` is told of finished draws for one factor, and of finished rows for an edition."""
    rules = rules_of(job.setup)
    if isinstance(job, FactorJob):
        if job.row.campaign:
            return Result(job, _measured(job, job.row.campaign, rules))
        return Result(job, _doubted(computed(job.row, Calculator(job.setup, advance)), job, rules))
    if isinstance(job, EditionJob):
        table = tabulate(job, rules, advance)
        for factor in table.rows:
            _doubted(factor, job, rules)
        return Result(job, table)
    if isinstance(job, HerdJob):
        calculator = Calculator(job.setup)
        groups = [(group.places, by_slurry_model(group.row, calculator)) for group in job.group]
        for places, factor in groups:
            _doubted(factor, job, rules)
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


def _doubted(factor: Factor, job: Job, rules: Rules) -> Factor:
    """A factor with the warnings on its unlikely inputs and result, which come first."""
    factor.warnings = [*rules.unlikely(factor, job.setup), *factor.warnings]
    return factor


def _measured(job: FactorJob, campaign: Campaign, rules: Rules) -> MeasuredFactor | Analysis:
    """A campaign of one system gives a factor; one of several gives only their analysis."""
    analysis = rules.analyse(campaign, job.setup.parameters)
    single = len(analysis.systems) == 1 and analysis.systems[0].mean()
    return rules.measured_factor(job.row, campaign, analysis, job.setup) if single else analysis


def to_json(data: Any, compact: bool = False) -> bytes:
    """JSON at full precision. It is plain ASCII, so it survives any console or pipe."""
    layout: dict[str, Any] = {"separators": (",", ":")} if compact else {"indent": 1}
    return json.dumps(data, allow_nan=False, **layout).encode() + b"\n"


def inputs_json(job: Job) -> bytes:
    """The file inputs.json."""
    data = {"kind": job.kind} | job.model_dump(mode="json", exclude_defaults=True)
    return to_json({"format": FORMAT, "rules": job.setup.rules, "job": data}, compact=True)
