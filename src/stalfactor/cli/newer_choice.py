"""Where no parameter set is named: what the newest one recommends, above the figures of the released one."""

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, TypeVar

from stalfactor.errors import InputError
from stalfactor.messages import msg
from stalfactor.reports.formats import terminal

if TYPE_CHECKING:
    from stalfactor.factors.factor import Factor
    from stalfactor.jobs.job_setup import Options
    from stalfactor.schemas.setup import Setup

Found = TypeVar("Found")


def name_newer_choice(setup: "Setup") -> None:
    """Say on standard error that there is a newer parameter set, if the user named none."""
    from stalfactor.jobs.job_setup import newer_choice

    if message := newer_choice(setup):
        terminal.note(message)


def lead_with_newest(
    setup: "Setup",
    options: "Options",
    compute: "Callable[[Options], Found]",
    show: Callable[[Found], None],
    is_same: Callable[[Found], bool] = lambda _found: False,
) -> bool:
    """Show what the newest set gives, and the heading for the released figures. False if there is no need."""
    from stalfactor.inputs.parameter_files import NEWEST_SET

    if not setup.by_default:
        return False
    try:
        found = compute(replace(options, parameters=NEWEST_SET))
    except InputError as error:
        terminal.say(
            msg(
                "The newest parameter set, {name}, recommends no factor, because it refuses this input: "
                "{error}",
                name=NEWEST_SET,
                error=error.notice,
            )
        )
        terminal.say()
    else:
        if is_same(found):
            return False
        terminal.say(msg("By the newest parameter set, {name}:", name=NEWEST_SET))
        show(found)
    terminal.say(
        msg("By the earlier set {name}, which the JSON and the files keep:", name=setup.parameters.name)
    )
    return True


def lead_with_newest_factor(
    released: "Factor", setup: "Setup", options: "Options", compute: "Callable[[Options], Factor]"
) -> bool:
    """The same for one factor. A derived or measured one is mostly the same by either set."""
    from stalfactor.reports.proposal.proposal_terminal import recommendation

    return lead_with_newest(
        setup,
        options if released.row.derivation else replace(options, draws=0),  # weighing takes no draws
        compute,
        lambda newest: recommendation(newest, released),
        lambda newest: not newest.weighed and newest.recommended == released.recommended,
    )
