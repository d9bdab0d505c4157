"""The options that save the reduction of a case-control campaign as a trial."""

import functools
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

import click

from stalfactor.cli.options import Command, Target
from stalfactor.messages import msg
from stalfactor.reports.formats import terminal
from stalfactor.reports.formats.terminal import _

if TYPE_CHECKING:
    from stalfactor.campaigns.analysis import Analysis

_OPTIONS = (
    click.option(
        "--save-trial",
        "target",
        type=Target(".toml"),
        help="Save the reduction against the control rooms as a trial, in a new file.",
    ),
    click.option("--case", metavar="SCENARIO", help="For that trial: the scenario of the case rooms."),
    click.option(
        "--control",
        metavar="SCENARIO",
        help="Likewise for the control rooms.  [default: the reference housing]",
    ),
)


@dataclass(frozen=True)
class Saving:
    """Where a trial goes, and the scenarios that describe its rooms."""

    target: Path | None
    case: str | None
    control: str | None

    def save(self, campaign: "Analysis") -> None:
        """Write the trial of a campaign, if that was asked for."""
        if self.target and self.case:
            import tomli_w

            from stalfactor.jobs.campaign_trial import from_campaign
            from stalfactor.reports.formats import publish

            data = from_campaign(campaign, self.target, self.case, self.control)
            publish.write_new(self.target.parent, {self.target.name: tomli_w.dumps(data).encode()})
            terminal.note(msg("Wrote {path}; use it with --trials.", path=str(self.target)))


def saving(command: Command) -> Command:
    """The options of a trial to save, as `trial`."""

    @functools.wraps(command)
    def gathered(target: Path | None, case: str | None, control: str | None, **values: object) -> object:
        if bool(target) != bool(case) or (control and not target):
            raise click.UsageError(_("--save-trial and --case go together, and --control goes with both."))
        return command(**values, trial=Saving(target, case, control))

    return functools.reduce(lambda inner, option: option(inner), reversed(_OPTIONS), gathered)
