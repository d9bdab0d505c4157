"""An imported list and its changes on the terminal."""

from stalfactor.jobs.list_import import ListImport
from stalfactor.law.list_changes import Value, What
from stalfactor.messages import Message, msg
from stalfactor.reports.formats.terminal import language, say, table

_WHAT: dict[What, Message] = {
    "new": msg("new code"),
    "removed": msg("removed code"),
    "factor": msg("ammonia factor"),
    "reduction": msg("ammonia reduction (%)"),
    "deadline": msg("permitted before"),
    "unchanged": msg("only if not replaced or extended"),
    "systems": msg("system numbers"),
    "note": msg("further condition"),
    "odour": msg("odour"),
    "dust": msg("fine dust"),
}


def _shown(value: Value) -> str:
    return "" if value is None else language().say(value)


def summary(answer: ListImport) -> None:
    """What was read, what differs from the built-in list, and where it was written."""
    say(
        msg(
            "Read {list}: {housing} housing systems in {categories} categories, and {techniques} techniques.",
            list=answer.imported.found.described,
            **answer.counts,
        )
    )
    for remark in answer.imported.remarks:
        say(remark)
    if answer.changes:
        say(msg("Changes against {list}:", list=answer.built_in.described))
        table(
            [msg("Code"), msg("For"), msg("Change"), msg("Old"), msg("New")],
            (
                (each.code, ", ".join(each.applies_to), _WHAT[each.what], _shown(each.old), _shown(each.new))
                for each in answer.changes
            ),
        )
    else:
        say(msg("No code, figure or deadline differs from {list}.", list=answer.built_in.described))
    for path in answer.written:
        say(msg("Wrote {path}", path=path))
