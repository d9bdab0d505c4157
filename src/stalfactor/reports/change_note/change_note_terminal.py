"""The differences on the terminal."""

from stalfactor.editions.changes import Differences
from stalfactor.messages import joined, msg
from stalfactor.reports.change_note.causes import named
from stalfactor.reports.formats.terminal import _, fixed, number, say, spoken, table
from stalfactor.reports.parts import vocabulary as words
from stalfactor.reports.parts.terminal_figures import unit_head


def differences(found: Differences) -> None:
    """The rows that differ, each with its causes."""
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
