"""The packages that reach a target, on the terminal."""

from collections.abc import Sequence

from stalfactor.messages import joined, msg
from stalfactor.reports.formats.terminal import _, number, say, span, table
from stalfactor.schemas.measures import scrubber_among
from stalfactor.schemas.measures.air_scrubber import TYPES
from stalfactor.targets.package_list import Package, Packages

_MOST_SHOWN = 10


def _table(shown: Sequence[Package], numbered: bool) -> None:
    table(
        [">", _("Measures"), ">" + _("Weighed factor"), _("95% interval"), _("Upper end meets it")],
        (
            (
                count if numbered else "",
                each.describe(),
                number(each.factor, 3),
                span(each.interval),
                _("yes") if each.upper_meets else _("no"),
            )
            for count, each in enumerate(shown, start=1)
        ),
    )


def _scrubbers(found: Packages, shown: Sequence[Package]) -> None:
    """Every listed type with the removal of a scrubber that is shown."""
    for removal in sorted({own.removal_pct for each in shown if (own := scrubber_among(each.measures))}):
        listed = (
            joined(" ", TYPES[each.measure.type] if each.measure.type else "", ", ".join(each.codes))
            for each in found.offers.scrubbers
            if each.measure.removal_pct == removal
        )
        say(msg("Listed at {removal:g}%: {scrubbers}.", removal=removal, scrubbers=joined("; ", *listed)))


def packages(found: Packages, in_full: bool = False) -> None:
    """The target, the first packages or all of them, and the remarks."""
    target, start = found.target, found.start
    column = msg("(the maximum value of column {column})", column=target.column) if target.column else ""
    goal = joined(" ", msg("{target:g} kg NH₃ per animal place per year", target=target.kg), column)
    say(msg("Target: {target}.", target=goal))
    own = number(start.factor, 3)
    if start.interval[0] < start.interval[1]:
        own = _("{factor} (95% interval {interval})", factor=own, interval=span(start.interval))
    say(_("The scenario by itself, under {name}: {factor}.", name=found.setup.parameters.name, factor=own))
    if found.outcome:
        say(found.outcome)
    if found.already_met and not start.upper_meets:
        say(msg("The upper end of its interval does not."))
    shown = found.packages if in_full else found.packages[:_MOST_SHOWN]
    shown = [found.lowest] if found.lowest and found.lowest.measures else shown
    say()
    if shown:
        _table(shown, not found.lowest)
    if len(shown) < len(found.packages):
        say(
            msg(
                "These are the first {shown} of {count} packages. --all shows the rest, and --without rules "
                "out a measure.",
                shown=len(shown),
                count=len(found.packages),
            )
        )
    _scrubbers(found, shown)
    doubts = {doubt.code: doubt for each in reversed(shown) for doubt in each.doubts}
    for remark in (*doubts.values(), *found.notes):
        say(remark)
