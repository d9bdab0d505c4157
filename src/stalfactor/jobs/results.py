"""From a job to its result, and the JSON of both."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from stalfactor.editions.table import tabulate
from stalfactor.factors.calculator import Calculator
from stalfactor.factors.effluent import Herd
from stalfactor.factors.result import Factor
from stalfactor.factors.rows import evaluate
from stalfactor.plausible.documents import unlikely, unlikely_places
from stalfactor.schemas.application import CheckJob
from stalfactor.schemas.jobs import FORMAT, DiffJob, EditionJob, FactorJob, HerdJob, Job

if TYPE_CHECKING:
    from stalfactor.measured.analysis import Analysis


@dataclass(frozen=True)
class Result:
    """A job with what came of it: an object that has `plain()`, or the JSON data itself."""

    job: Job
    value: Any

    @property
    def analysis(self) -> "Analysis":
        """Of a campaign: its analysis, whether or not that gave a factor."""
        return self.value.analysis if hasattr(self.value, "analysis") else self.value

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
        data = self.value if isinstance(self.value, dict) else self.value.plain()
        return {"format": FORMAT, **data, **self.conditions()}


def compute(job: Job, advance: Callable[[int], None] | None = None) -> Result:
    """Do a job. `advance` is told of finished draws for one factor, and of finished rows for an edition."""
    if isinstance(job, FactorJob):
        if job.row.campaign:
            return Result(job, _measured(job))
        return Result(job, _doubted(evaluate(job.row, Calculator(job.setup, advance)), job))
    if isinstance(job, EditionJob):
        table = tabulate(job, advance)
        for factor in table.rows:
            _doubted(factor, job)
        return Result(job, table)
    if isinstance(job, HerdJob):
        calculator = Calculator(job.setup)
        groups = [(group.places, _doubted(evaluate(group.row, calculator), job)) for group in job.group]
        for places, factor in groups:
            factor.warnings += unlikely_places(places, job.setup)
        return Result(job, Herd(groups))
    # The remaining jobs are imported when needed, which keeps a single run quick to start.
    if isinstance(job, CheckJob):
        from stalfactor.permits.assessment import assess

        return Result(job, assess(job))
    if isinstance(job, DiffJob):
        from stalfactor.editions.differences import differences

        return Result(job, differences(job))
    from stalfactor.evidence.comparison import validate

    return Result(job, validate(job))


def _doubted(factor: Factor, job: Job) -> Factor:
    """A factor with the warnings on its unlikely inputs and result, which come first."""
    factor.warnings = [*unlikely(factor, job.setup), *factor.warnings]
    return factor


def _measured(job: FactorJob) -> Any:
    """A campaign of one system gives a factor; one of several gives only their analysis."""
    from stalfactor.factors.observed import analysis_of, observed

    assert job.row.campaign
    analysis = analysis_of(job.row.campaign, job.setup)
    single = len(analysis.systems) == 1 and analysis.systems[0].mean()
    return observed(job.row, job.row.campaign, analysis, job.setup) if single else analysis


def to_json(data: Any, compact: bool = False) -> bytes:
    """JSON at full precision. It is plain ASCII, so it survives any console or pipe."""
    layout: dict[str, Any] = {"separators": (",", ":")} if compact else {"indent": 1}
    return json.dumps(data, allow_nan=False, **layout).encode() + b"\n"


def inputs_json(job: Job) -> bytes:
    """The file inputs.json."""
    data = {"kind": job.kind} | job.model_dump(mode="json", exclude_defaults=True)
    return to_json({"format": FORMAT, "rules": job.setup.rules, "job": data}, compact=True)
