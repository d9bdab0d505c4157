"""What today's rules would answer differently from a stored result."""

from collections.abc import Iterator
from typing import Any

from stalfactor.editions.table import Table
from stalfactor.factors.effluent import Herd
from stalfactor.factors.result import Factor
from stalfactor.inputs.parameters import DEFAULT_SET, NEWEST_SET
from stalfactor.jobs.results import Result
from stalfactor.messages import Message, joined, msg
from stalfactor.plausible.documents import unlikely
from stalfactor.schemas.application import CheckJob
from stalfactor.schemas.jobs import DiffJob, EditionJob, FactorJob, HerdJob, Job, Row, ValidationJob
from stalfactor.schemas.setup import FIRST_RULES, RULES


def _rows(job: Job) -> list[Row]:
    if isinstance(job, FactorJob):
        return [job.row]
    if isinstance(job, HerdJob):
        return [group.row for group in job.group]
    if isinstance(job, DiffJob):
        return _rows(job.new)
    return list(job.row) if isinstance(job, EditionJob) else []


def newer_set(job: Job) -> Iterator[Message]:
    """The older set still gives the same factors, so that a newer one exists is only a remark."""
    if job.setup.parameters.name == DEFAULT_SET and any(row.scenario for row in _rows(job)):
        yield msg(
            "The pig factors were computed with parameter set {older}. The newer set {newer} weighs the "
            "model against measured trials, and can give other factors.",
            older=DEFAULT_SET,
            newer=NEWEST_SET,
        )


def _factors(value: Any) -> list[Factor]:
    if isinstance(value, Herd):
        return [factor for _, factor in value.groups]
    if isinstance(value, Table):
        return list(value.rows)
    return [value] if isinstance(value, Factor) else []


def _doubts(result: Result) -> Iterator[Message]:
    """Release 1.0.0 had no table of plausible ranges."""
    setup, factors = result.job.setup.changed(rules=RULES), _factors(result.value)
    for factor in factors:
        for warning in unlikely(factor, setup):
            said = msg("Today this is warned of: {warning}", warning=warning)
            yield joined(": ", factor.row.id if len(factors) > 1 else "", said)


def _listed_of_houses(job: ValidationJob) -> Iterator[Message]:
    """Release 1.0.0 held each built-in house against the reference of its category."""
    from stalfactor.jobs.setup import Options
    from stalfactor.jobs.validation import validation_job

    today = validation_job([], Options(DEFAULT_SET), in_full=False).listed
    for house in job.houses:
        old, new = job.listed[house.name], today.get(house.name)
        if new and not house.listed_code and old.factor_kg != new.factor_kg:
            yield msg(
                "House {house} was held against a listed factor of {old} kg. Its own is {new} kg, so the "
                "error of the listed factors is another today.",
                house=house.name,
                old=old.factor_kg,
                new=new.factor_kg,
            )


def superseded(result: Result, stored_results: dict[str, Any]) -> list[Message]:
    """A sentence for each answer that would now be another."""
    job = result.job
    if job.setup.rules != FIRST_RULES:
        return []
    if isinstance(job, CheckJob):
        from stalfactor.superseded.checks import differences

        return differences.changes(job, stored_results)
    if isinstance(job, ValidationJob):
        return list(_listed_of_houses(job))
    found = list(_doubts(result))
    if any(row.campaign for row in _rows(job)):
        from stalfactor.superseded import campaigns

        found += campaigns.changes(job.new if isinstance(job, DiffJob) else job, stored_results)
    return found
