"""The note that there is a newer parameter set than the default."""

from typing import TYPE_CHECKING

from stalfactor.reports.formats import terminal

if TYPE_CHECKING:
    from stalfactor.schemas.setup import Setup


def name_newer_choice(setup: "Setup") -> None:
    """Say on standard error that there is a newer parameter set, if the user named none."""
    from stalfactor.jobs.job_setup import newer_choice

    if message := newer_choice(setup):
        terminal.note(message)
