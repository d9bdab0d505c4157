"""A herd on the terminal."""

from typing import Any

from stalfactor.reports.formats.terminal import _, language, number, table
from stalfactor.reports.parts.terminal_figures import unit_head
from stalfactor.reports.proposal.proposal_terminal import slurry

Data = dict[str, Any]


def herd(data: Data) -> None:
    """The groups of a herd, and its yearly amounts."""
    table(
        [_("Group"), ">" + _("Places"), ">" + unit_head()],
        (
            (language().say(group["title"]), f"{group['places']:g}", number(group["factor"]))
            for group in data["groups"]
        ),
    )
    slurry({_("Herd, per year"): data["herd"]})
