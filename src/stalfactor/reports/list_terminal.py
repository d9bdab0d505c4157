"""What a search of the legal lists found, on the terminal."""

from stalfactor.jobs.catalogue import Search
from stalfactor.jobs.listed_lines import ListedLine, Maximum
from stalfactor.messages import joined, msg
from stalfactor.reports.formats.terminal import _, digits, language, say, table
from stalfactor.schemas.legal_list import FeedMeasure, Housing

_MATCHED_BY = {
    "description": msg("description"),
    "no match": msg("no match"),
    "system number": msg("system number"),
    "scrubber: system number": msg("scrubber: system number"),
}


def _figure(line: ListedLine) -> str:
    if line.adds_kg is not None:
        return f"+{line.adds_kg} kg"
    if line.reduction_pct is not None:
        return f"-{line.reduction_pct}%" if line.reduction_pct else "0%"
    return "" if line.factor_kg is None else str(line.factor_kg)


def _row(line: ListedLine) -> tuple[object, ...]:
    entry, day = line.entry, line.deadline
    deadline = msg("only if permitted before {date}", date=day) if day else ""
    holds_for = entry.category if isinstance(entry, Housing | FeedMeasure) else line.holds_for
    label = language().say(joined("; ", entry.label, deadline))
    return entry.code, digits(_figure(line)), label, holds_for, ", ".join(entry.systems)


def _maxima(lines: list[ListedLine]) -> None:
    """The maximum values of the housing systems, once for all that share them."""
    sharing: dict[tuple[str, tuple[Maximum, ...]], list[ListedLine]] = {}
    for line in lines:
        if line.maxima:
            sharing.setdefault((language().say(line.holds_for), tuple(line.maxima)), []).append(line)
    rows = []
    for (animals, maxima), own in sharing.items():
        # Where the values differ within one category, as for hens in cages, the codes tell which hold.
        differs = sum(animals == name for name, _ in sharing) > 1
        named = f"{animals} ({', '.join(line.entry.code for line in own)})" if differs else animals
        rows += [
            (
                joined(", ", named, each.animals) if each.column in ("A", "") else "",
                _("none") if each.value is None else digits(str(each.value)),
                each.houses,
                each.where,
            )
            for each in maxima
        ]
    if rows:
        say(msg("Maximum values, in kg NH3 per animal place per year. Exemptions are not assessed here."))
        table([_("Animals"), ">" + _("Maximum value"), _("House"), _("Source")], rows)


def show(found: Search) -> None:
    """A table of the entries of each list, one of their maximum values, and one of the mapping."""
    if found.succession:
        say(found.succession)
    for home in found.lists:
        if rows := [_row(line) for line in found.lines if line.home is home]:
            say(home.described)
            table([_("Code"), ">" + _("Factor"), _("Label"), _("For"), _("System numbers")], rows)
    _maxima(found.lines)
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
