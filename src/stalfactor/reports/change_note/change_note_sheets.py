"""The differences for CSV and XLSX."""

from stalfactor import paths
from stalfactor.editions.changes import Differences, Moves, RowChange
from stalfactor.editions.grounds import GROUNDS
from stalfactor.jobs.results import Result
from stalfactor.messages import Message, msg
from stalfactor.reports.change_note.causes import KINDS, against, detail
from stalfactor.reports.formats.sheets import Field, Sheet
from stalfactor.reports.parts import vocabulary as words
from stalfactor.reports.parts.sheet_columns import CATEGORY, ID, TITLE, about, factor_field, picked
from stalfactor.schemas.job import DiffJob


def _cause_lines(row: RowChange) -> list[dict[str, object]]:
    totals: dict[str, object] = {"id": row.id, "status": row.status, "old": row.old, "new": row.new}
    lines = [
        vars(cause) | totals | {"old_value": paths.shown(cause.old), "new_value": paths.shown(cause.new)}
        for cause in row.causes
    ]
    return lines or [totals | {"input": ", ".join(row.other_changes)}]


def _moves(title: Message, moves: Moves, name: Field, *more: Field) -> Sheet:
    """The factors keep the digits with which they are printed."""
    fields = [
        Field("cause", msg("Cause"), words=dict(KINDS.items()), width=44),
        name,
        TITLE,
        Field("old", msg("Old"), words.FACTOR_UNIT),
        Field("new", msg("New"), words.FACTOR_UNIT),
        *more,
        Field("detail", msg("Explanation"), width=60),
    ]
    records = (
        each.plain() | vars(each) | {"detail": detail(each)}
        for own in moves.by_cause.values()
        for each in own
    )
    return picked(title, fields, records)


def _as_printed(found: Differences) -> list[Sheet]:
    rows = _moves(msg("Moved rows"), found.moved_rows, ID, CATEGORY)
    if not found.moved_systems:
        return [rows]
    grounds = [
        Field(key, name, words=dict(GROUNDS.items()))
        for key, name in (("old_ground", msg("Old ground")), ("new_ground", msg("New ground")))
    ]
    return [_moves(msg("Moved systems"), found.moved_systems, Field("code", msg("Code")), *grounds), rows]


def differences(result: Result[DiffJob, Differences]) -> list[Sheet]:
    """The causes, their rows, and what moves as printed. A row without a cause has one line too."""
    rows = result.value.rows
    status = Field("status", msg("Status"), words=words.STATUSES)
    totals = [factor_field("old", msg("Old, model factor")), factor_field("new", msg("New, model factor"))]
    anchored = [
        factor_field("old_anchored", msg("Old, anchored")),
        factor_field("new_anchored", msg("New, anchored")),
    ]
    effects = [
        factor_field("effect", msg("Effect, model factor")),
        factor_field("anchored_effect", msg("Effect, anchored")),
        factor_field("recommended_effect", msg("Effect, recommended")),
    ]
    cause = [
        Field("input", msg("Input"), words=words.CAUSES | words.OTHER_CHANGES, width=50),
        Field("old_value", msg("Was")),
        Field("new_value", msg("Becomes")),
    ]
    note = [(msg("List"), said)] if (said := against(result.value, result.job)) else []
    lines = [line for row in rows for line in _cause_lines(row)]
    return [
        picked(msg("Causes"), [ID, status, *totals, *cause, *effects], lines),
        picked(
            msg("Rows"),
            [
                ID,
                CATEGORY,
                TITLE,
                status,
                *totals,
                *anchored,
                Field("other_changes", msg("Also changed")),
                factor_field("old_recommended", msg("Old, recommended")),
                factor_field("new_recommended", msg("New, recommended")),
            ],
            map(vars, rows),
        ),
        *_as_printed(result.value),
        about(result, (msg("Old"), result.value.old), (msg("New"), result.value.new), *note),
    ]
