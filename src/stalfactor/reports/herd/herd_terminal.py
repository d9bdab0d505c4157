"""A herd on the terminal."""

from stalfactor.factors.by_slurry_model import Herd
from stalfactor.reports.formats.terminal import _, language, number, table
from stalfactor.reports.parts.terminal_figures import unit_head
from stalfactor.reports.proposal.proposal_terminal import slurry


def herd(found: Herd) -> None:
    """The groups of a herd, and its yearly amounts."""
    table(
        [_("Group"), ">" + _("Places"), ">" + unit_head()],
        (
            (language().say(factor.title), f"{places:g}", number(factor.factor))
            for places, factor in found.groups
        ),
    )
    slurry({_("Herd, per year"): found.per_year})
