"""The differences on the terminal."""

from typing import Any

from stalfactor.messages import joined, msg
from stalfactor.reports.change_note.causes import named
from stalfactor.reports.formats.terminal import _, fixed, number, say, spoken, table
from stalfactor.reports.parts import vocabulary as words
from stalfactor.reports.parts.terminal_figures import unit_head

Data = dict[str, Any]


def differences(data: Data) -> None:
    """The rows that differ, each with its causes."""
    lines: list[tuple[object, ...]] = []
    for row in data["rows"]:
        values = (number(row[key]) for key in ("old_recommended", "new_recommended", "old", "new"))
        old, new, old_model, new_model = values
        lines.append(
            (f"{row['id']} ({spoken(words.STATUSES[row['status']])})", old, new, "", old_model, new_model, "")
        )
        for cause in row["causes"]:
            effects = fixed(cause["recommended_effect"], 4, "+"), fixed(cause["effect"], 4, "+")
            lines.append((f"  {spoken(named(cause))}", "", "", effects[0], "", "", effects[1]))
        if others := [words.OTHER_CHANGES[key] for key in row["other_changes"]]:
            lines.append(("  " + _("also changed: {what}", what=joined(", ", *others)), *[""] * 6))
    if lines:
        heads = (_("Recommended: old"), _("New"), _("Effect"), _("Model factor: old"), _("New"), _("Effect"))
        table([unit_head(), *(f">{head}" for head in heads)], lines)
    say(
        msg(
            "From {old} to {new}: {rows} rows differ, {unchanged} do not.",
            old=data["old"],
            new=data["new"],
            rows=len(data["rows"]),
            unchanged=data["unchanged"],
        )
    )
