"""The outcome of a verification, in words."""

from stalfactor.audit.mismatches import Verification
from stalfactor.messages import Message, msg
from stalfactor.reports.formats import terminal


def conclusion(found: Verification, name: str) -> list[Message]:
    """Whether the figures hold, whether the pages are as written, and what follows from both."""
    if found.ok:
        return [
            msg(
                "{name} verifies: its hashes hold, and its figures are recomputed from its inputs.", name=name
            )
        ]
    count = len(found.explained)
    if found.figures_ok:
        return [
            msg("The figures hold: they are recomputed from the inputs, and are printed as recomputed."),
            msg("{name} is not as it was written: {count} difference(s).", name=name, count=count),
            msg("What was added or changed is not checked: read that yourself."),
        ]
    return [
        msg("The figures do not hold: they differ from the recomputed ones, or cannot be confirmed."),
        msg("The pages are as written.") if found.pages_ok else msg("The pages are not as written."),
        msg("{name} does not verify: {count} difference(s).", name=name, count=count),
    ]


def summary(found: Verification, name: str) -> None:
    """The differences, the conclusion, and what else a reader should know."""
    for line in (*found.explained, *conclusion(found, name)):
        terminal.say(line)
    for remark in found.remarks:
        terminal.say(msg("Note: {remark}", remark=remark))
    if found.superseded:
        terminal.say(msg("Superseded since it was written:"))
    for change in found.superseded:
        terminal.say(msg("- {change}", change=change))
