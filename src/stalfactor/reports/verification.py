"""The outcome of a verification, in words."""

from typing import Any

from stalfactor.messages import Message, msg
from stalfactor.reports.formats import terminal


def conclusion(data: dict[str, Any], name: str) -> list[Message]:
    """Whether the figures hold, whether the pages are as written, and what follows from both."""
    if data["ok"]:
        return [
            msg(
                "{name} verifies: its hashes hold, and its figures are recomputed from its inputs.", name=name
            )
        ]
    count = len(data["mismatches"])
    if data["figures_ok"]:
        return [
            msg("The figures hold: they are recomputed from the inputs, and are printed as recomputed."),
            msg("{name} is not as it was written: {count} difference(s).", name=name, count=count),
            msg("What was added or changed is not checked: read that yourself."),
        ]
    return [
        msg("The figures do not hold: they differ from the recomputed ones, or cannot be confirmed."),
        msg("The pages are as written.") if data["pages_ok"] else msg("The pages are not as written."),
        msg("{name} does not verify: {count} difference(s).", name=name, count=count),
    ]


def summary(data: dict[str, Any], name: str) -> None:
    """The differences, the conclusion, and what else a reader should know."""
    for line in (*data["mismatches"], *conclusion(data, name)):
        terminal.say(line)
    for remark in data["remarks"]:
        terminal.say(msg("Note: {remark}", remark=remark))
    if data["superseded"]:
        terminal.say(msg("Superseded since it was written:"))
    for change in data["superseded"]:
        terminal.say(msg("- {change}", change=change))
