"""The differences on the terminal."""

from stalfactor.editions.changes import Differences, Moves
from stalfactor.jobs.results import Result
from stalfactor.messages import joined, msg
from stalfactor.reports.change_note.causes import KINDS, against, detail, named
from stalfactor.reports.formats.terminal import _, fixed, number, say, spoken, table
from stalfactor.reports.parts import vocabulary as words
from stalfactor.reports.parts.terminal_figures import unit_head
from stalfactor.schemas.job import DiffJob


def _moves(moves: Moves) -> None:
    lines: list[tuple[object, ...]] = []
    for kind, own in moves.by_cause.items():
        lines.append((f"{spoken(KINDS[kind])} ({len(own)})", "", "", ""))
        for each in own:
            factors = ("–" if value is None else spoken(joined("", value)) for value in (each.old, each.new))
            lines.append((f"  {each.id}", *factors, spoken(detail(each))))
    if lines:
        table([unit_head(), f">{_('Old')}", f">{_('New')}", ""], lines)


def differences(result: Result[DiffJob, Differences]) -> None:
    """The factors that move as printed, and then the rows that differ, each with its causes."""
    found = result.value
    if systems := found.moved_systems:
        moved = msg(
            "Systems with another factor: {count} of {compared}.",
            count=len(systems.moved),
            compared=systems.compared,
        )
        say(joined(" ", moved, against(found, result.job)))
        _moves(systems)
    rows = found.moved_rows
    say(
        msg(
            "Rows with another recommended factor, as printed: {count} of {compared}.",
            count=len(rows.moved),
            compared=rows.compared,
        )
    )
    _moves(rows)
    lines: list[tuple[object, ...]] = []
    for row in found.rows:
        values = map(number, (row.old_recommended, row.new_recommended, row.old, row.new))
        old, new, old_model, new_model = values
        lines.append(
            (f"{row.id} ({spoken(words.STATUSES[row.status])})", old, new, "", old_model, new_model, "")
        )
        for cause in row.causes:
            effects = fixed(cause.recommended_effect, 4, "+"), fixed(cause.effect, 4, "+")
            lines.append((f"  {spoken(named(cause))}", "", "", effects[0], "", "", effects[1]))
        if others := [words.OTHER_CHANGES[key] for key in row.other_changes]:
            lines.append(("  " + _("also changed: {what}", what=joined(", ", *others)), *[""] * 6))
    if lines:
        say(msg("Every difference between the rows, before rounding"))
        heads = (_("Recommended: old"), _("New"), _("Effect"), _("Model factor: old"), _("New"), _("Effect"))
        table([unit_head(), *(f">{head}" for head in heads)], lines)
    say(
        msg(
            "From {old} to {new}: {rows} rows differ, {unchanged} do not.",
            old=found.old,
            new=found.new,
            rows=len(found.rows),
            unchanged=found.unchanged,
        )
    )
