"""What today's rules would answer differently from a stored result."""

from typing import Any

from stalfactor.messages import Message, msg
from stalfactor.schemas.jobs import DiffJob, EditionJob, FactorJob, HerdJob, Job, Row
from stalfactor.schemas.setup import FIRST_RULES

_OLDER_SET, _NEWER_SET = "wlr-2018", "field-2026"


def _rows(job: Job) -> list[Row]:
    if isinstance(job, FactorJob):
        return [job.row]
    if isinstance(job, HerdJob):
        return [group.row for group in job.group]
    return list(job.row) if isinstance(job, EditionJob) else []


def _has_older_pig_factor(job: Job) -> bool:
    if isinstance(job, DiffJob):
        return _has_older_pig_factor(job.new)
    return job.setup.parameters.name == _OLDER_SET and any(row.scenario for row in _rows(job))


def superseded(job: Job, stored_results: dict[str, Any]) -> list[Message]:
    """A sentence for each answer that would now be another."""
    found: list[Message] = []
    if job.setup.rules == FIRST_RULES and any(row.campaign for row in _rows(job)):
        from stalfactor.superseded import campaigns

        found += campaigns.changes(job, stored_results)
    if _has_older_pig_factor(job):
        newer = msg(
            "The pig factors were computed with parameter set {older}. The newer set {newer} weighs the "
            "model against measured trials, and can give other factors.",
            older=_OLDER_SET,
            newer=_NEWER_SET,
        )
        found.append(newer)
    return found
