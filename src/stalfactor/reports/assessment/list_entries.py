"""What a search of the legal lists found, on the terminal."""

from stalfactor.jobs.catalogue import Search
from stalfactor.messages import msg
from stalfactor.reports.formats.terminal import _, digits, language, say, table
from stalfactor.schemas.legal_list import Entry, FeedMeasure, Housing, Technique

_MATCHED_BY = {
    "description": msg("description"),
    "no match": msg("no match"),
    "system number": msg("system number"),
    "scrubber: system number": msg("scrubber: system number"),
}


def _figure(entry: Entry) -> str:
    if isinstance(entry, Housing):
        return str(entry.factor_kg)
    if isinstance(entry, Technique):
        return f"-{entry.reduction_pct}%" if entry.adds_kg is None else f"+{entry.adds_kg}"
    return f"-{entry.total_pct}%" if isinstance(entry, FeedMeasure) else ""


def _holds_for(entry: Entry) -> str:
    if isinstance(entry, Technique):
        return ", ".join(entry.applies_to)
    return entry.category if isinstance(entry, Housing | FeedMeasure) else ""


def show(found: Search) -> None:
    """A table of the entries of each list, and one of the mapping."""
    for home in found.lists:
        rows = [
            (
                entry.code,
                digits(_figure(entry)),
                language().say(entry.label),
                _holds_for(entry),
                ", ".join(entry.systems),
            )
            for its, entry in found.entries
            if its is home
        ]
        if rows:
            say(home.described)
            table([_("Code"), ">" + _("Factor"), _("Label"), _("For"), _("System numbers")], rows)
    if found.mapping:
        say(
            msg(
                "From the Rav to the Omgevingsregeling: unofficial and model-matched, so check it against "
                "the regulation."
            )
        )
        either = _("{first} or {second}", first="", second="")
        matches = (
            (
                each.old_code,
                either.join(each.new_housing) or _("no match"),
                either.join(each.new_techniques),
                _MATCHED_BY.get(each.matched_by, each.matched_by),
            )
            for each in found.mapping
        )
        table([_("Old code"), _("New housing"), _("Technique"), _("Matched by")], matches)
