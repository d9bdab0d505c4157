"""What today's rules would answer differently from a stored result."""

import math
from collections.abc import Iterator, Sequence

from stalfactor.audit.superseded_verdicts import changed_verdicts
from stalfactor.campaigns.analysis import Analysis
from stalfactor.campaigns.house_means import mean_of
from stalfactor.editions.factor_table import Table
from stalfactor.errors import InputError
from stalfactor.factors.by_measurement import MeasuredFactor
from stalfactor.factors.by_slurry_model import Herd
from stalfactor.factors.factor import Factor
from stalfactor.inputs.parameter_files import DEFAULT_SET, FIRST_WEIGHING_SET, NEWEST_SET
from stalfactor.jobs.job_as_of_today import renewed
from stalfactor.jobs.results import AnyResult, compute
from stalfactor.messages import Notice, joined, notice
from stalfactor.permits.assessment import Assessment
from stalfactor.plausible.range_checks import shown
from stalfactor.rules import rules_of
from stalfactor.rules.current import Rules
from stalfactor.schemas.job import DiffJob, EditionJob, FactorJob, HerdJob, Job, Row, ValidationJob


def _rows(job: Job) -> list[Row]:
    if isinstance(job, FactorJob):
        return [job.row]
    if isinstance(job, HerdJob):
        return [group.row for group in job.group]
    if isinstance(job, DiffJob):
        return _rows(job.new)
    return list(job.row) if isinstance(job, EditionJob) else []


def newer_set(job: Job) -> Iterator[Notice]:
    """An older set still gives the same factors, so that a newer one exists is only a remark."""
    name = job.setup.parameters.name
    if name == FIRST_WEIGHING_SET and any(row.scenario or row.slurry for row in _rows(job)):
        yield notice(
            "newer_set_exists",
            "The pig factors were computed with parameter set {older}. The newer set {newer} counts the "
            "trials of one study together and gives no reduction for a step without a trial, so it can give "
            "other factors and intervals.",
            older=name,
            newer=NEWEST_SET,
        )
    if name == DEFAULT_SET and any(row.scenario for row in _rows(job)):
        yield notice(
            "newer_set_exists",
            "The pig factors were computed with parameter set {older}. The newer set {newer} weighs the "
            "model against measured trials, and can give other factors.",
            older=DEFAULT_SET,
            newer=NEWEST_SET,
        )


def _factors(value: object) -> list[Factor]:
    if isinstance(value, Herd):
        return [factor for _, factor in value.groups]
    if isinstance(value, Table):
        return list(value.rows)
    return [value] if isinstance(value, Factor) else []


def _new_warnings(then: Sequence[Notice], now: Sequence[Notice], rules: Rules) -> Iterator[Notice]:
    for warning in now:
        if warning not in then and warning.code not in rules.warned_otherwise:
            yield notice("superseded_warning", "Today this is warned of: {warning}", warning=warning)


def _of_campaign(then: Analysis, now: Analysis, rules: Rules) -> Iterator[Notice]:
    for before, after in zip(then.rooms, now.rooms, strict=True):
        old, new = mean_of(before.counted()), mean_of(after.counted())
        if old and new and not math.isclose(old.mean, new.mean):
            yield rules.other_emission(after.name, shown(old.mean, 4), shown(new.mean, 4))
    if now.unmet and not then.unmet:
        yield notice(
            "superseded_protocol",
            "Today the campaign does not meet the measuring protocol: {reasons}.",
            reasons=joined("; ", *now.unmet),
        )
    yield from _new_warnings(then.warnings, now.warnings, rules)


def _of_factor(then: Factor, now: Factor, anchors: bool, rules: Rules) -> Iterator[Notice]:
    if not (isinstance(then, MeasuredFactor) and isinstance(now, MeasuredFactor)):
        yield from _new_warnings(then.warnings, now.warnings, rules)
        return
    yield from _of_campaign(then.analysis, now.analysis, rules)
    if now.applied_to and not then.applied_to:
        yield notice(
            "superseded_level",
            "Today this case-control campaign gives a reduction, not a level: {listed:g} × (1 − "
            "{reduction:.1f}%) = {factor:,g} kg.",
            listed=float(now.applied_to.factor_kg),
            reduction=now.trace.number("reduction"),
            factor=float(now.trace.entries["EF_recommended"].value),
        )
    if anchors and then.gives_level and not now.gives_level:
        yield notice(
            "superseded_anchor",
            "Today it has too few houses to anchor other rows, which keep the listed reference.",
        )


def _of_validation(then: ValidationJob, now: ValidationJob) -> Iterator[Notice]:
    for house, old in then.listed.items():
        if old.factor_kg != now.listed[house].factor_kg:
            yield notice(
                "superseded_listed_factor",
                "House {house} was held against a listed factor of {old} kg. Its own is {new} kg, so the "
                "error of the listed factors is another today.",
                house=house,
                old=old.factor_kg,
                new=now.listed[house].factor_kg,
            )


def _differences(then: AnyResult, now: AnyResult) -> Iterator[Notice]:
    rules = rules_of(then.job.setup)
    if isinstance(then.value, Assessment) and isinstance(now.value, Assessment):
        yield from changed_verdicts(then.value, now.value)
        yield from rules.signs_of_misreading(then.value.job)
    elif isinstance(then.job, ValidationJob) and isinstance(now.job, ValidationJob):
        yield from _of_validation(then.job, now.job)
    elif isinstance(then.value, Analysis) and isinstance(now.value, Analysis):
        yield from _of_campaign(then.value, now.value, rules)
    else:
        factors = _factors(then.value)
        anchors = {each.row.anchor for each in factors}
        for old, new in zip(factors, _factors(now.value), strict=True):
            for change in _of_factor(old, new, old.row.id in anchors, rules):
                yield change.at(old.row.id if len(factors) > 1 else "")


def superseded(result: AnyResult) -> list[Notice]:
    """Compute a stored job again under today's rules, and give a sentence for each answer that differs."""
    job = result.job
    if job.kind not in rules_of(job.setup).superseded_jobs:
        return []
    try:
        today = compute(renewed(job))
    except InputError as error:
        if any(row.campaign for row in _rows(job)):
            return [
                notice(
                    "superseded_refused", "Today these measurements are refused: {error}", error=str(error)
                )
            ]
        return [
            notice(
                "superseded_refused", "Today's rules refuse these inputs: {problem}.", problem=error.problem
            )
        ]
    return list(_differences(compute(job.new) if isinstance(job, DiffJob) else result, today))
