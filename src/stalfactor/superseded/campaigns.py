"""Campaigns by the rules of release 1.0.0, and what today's rules answer differently.

That release counted days without animals or flow, believed every value, asked only for three days in each
half of the round, and took the level of any campaign as its factor.
"""

import math
from collections.abc import Iterator, Sequence
from typing import Any

from stalfactor.errors import InputError, finite
from stalfactor.factors.observed import observed
from stalfactor.measured import campaign as today
from stalfactor.measured import protocol
from stalfactor.measured.analysis import LINE_BY_LINE, Analysis
from stalfactor.measured.rooms import Room
from stalfactor.messages import Message, joined, msg
from stalfactor.plausible.findings import shown
from stalfactor.schemas.campaign import Campaign
from stalfactor.schemas.jobs import EditionJob, FactorJob, Job, Row
from stalfactor.schemas.parameters import Coefficients, ParameterSet
from stalfactor.schemas.setup import FIRST_RULES, RULES, Setup

_LATER_KEYS = {LINE_BY_LINE, "reduction_se_points", "pairs", "columns", "files", "room"}


def _as_released(data: Any) -> Any:
    if isinstance(data, dict):
        return {key: _as_released(value) for key, value in data.items() if key not in _LATER_KEYS}
    return [_as_released(each) for each in data] if isinstance(data, list) else data


class _Released(Analysis):
    def plain(self) -> dict[str, Any]:
        return _as_released(super().plain())


def _halves(early: int, late: int, room: Room, p: Coefficients) -> tuple[Message, bool]:
    least = p.protocol_days / 2
    return msg("{days:g} days in each half of the round", days=least), min(early, late) >= least


def _requirements(
    cases: Sequence[Room], controls: Sequence[Room], round_days: float | None, p: Coefficients
) -> list[protocol.Requirement]:
    of_rooms = (
        each for room in (*cases, *controls) for each in protocol.of_room(room, round_days, p, _halves)
    )
    return [protocol.enough_houses(cases, controls, p), *of_rooms]


@finite()
def analyse(campaign: Campaign, parameters: ParameterSet) -> Analysis:
    """The analysis that release 1.0.0 gave."""
    rooms = today.rooms_of(campaign, parameters, idle=lambda day: None)
    systems = today.systems_of(rooms, campaign, parameters, _requirements)
    return _Released(**vars(today.gathered(rooms, systems, campaign)))


def _of_row(row: Row, campaign: Campaign, setup: Setup, anchors: bool) -> Iterator[Message]:
    from stalfactor.inputs.campaigns import listed_references

    then = analyse(campaign, setup.parameters)
    try:
        now = today.analyse(campaign, setup.parameters)
    except InputError as error:
        yield msg("Today these measurements are refused: {error}", error=str(error))
        return
    before, after = then.plain(), now.plain()
    for room, old, new in zip(now.rooms, before["houses"], after["houses"], strict=True):
        if old["nh3_kg"] and new["nh3_kg"] and not math.isclose(old["nh3_kg"], new["nh3_kg"]):
            yield msg(
                "{room}: today days without animals or flow are left out, which gives {new:,g} kg "
                "instead of {old:,g}.",
                room=room.name,
                new=shown(new["nh3_kg"], 4),
                old=shown(old["nh3_kg"], 4),
            )
    if before["protocol"]["met"] and not after["protocol"]["met"]:
        reasons = joined("; ", *after["protocol"]["reasons"])
        yield msg("Today the campaign does not meet the measuring protocol: {reasons}.", reasons=reasons)
    known = {str(warning) for warning in then.warnings}
    for warning in now.warnings:
        if str(warning) not in known and "not corrected" not in warning.template:  # that was said by sensor
            yield msg("Today this is warned of: {warning}", warning=warning)
    if len(now.systems) > 1 or not now.systems[0].mean():
        return
    listed = campaign.changed(listed=listed_references(campaign.days))
    factor = observed(row, listed, now, setup.changed(rules=RULES))
    if factor.applied_to:
        yield msg(
            "Today this case-control campaign gives a reduction, not a level: {listed:g} × (1 − "
            "{reduction:.1f}%) = {factor:,g} kg.",
            listed=float(factor.applied_to.factor_kg),
            reduction=factor.trace.number("reduction"),
            factor=float(factor.trace.entries["EF_recommended"].value),
        )
    if anchors and not factor.gives_level:
        yield msg("Today it has too few houses to anchor other rows, which keep the listed reference.")


def changes(job: Job, stored_results: dict[str, Any]) -> list[Message]:
    """What today's rules would answer differently for the campaigns of a job stored by release 1.0.0.

    The old answers are recomputed, so `stored_results` is not read. A stored log holds only its daily means:
    what today's reader would do with its lines cannot be told.
    """
    if job.setup.rules != FIRST_RULES:
        return []
    if isinstance(job, FactorJob):
        return list(_of_row(job.row, job.row.campaign, job.setup, False)) if job.row.campaign else []
    rows = job.row if isinstance(job, EditionJob) else []
    anchors = {row.anchor for row in rows}
    return [
        joined(": ", row.id, change)
        for row in rows
        if row.campaign
        for change in _of_row(row, row.campaign, job.setup, row.id in anchors)
    ]
