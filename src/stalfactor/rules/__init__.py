"""What differs between releases. A job names its release, and that release's `Rules` answer for it."""

from stalfactor.rules.current import Rules
from stalfactor.schemas.setup import Setup


def rules_of(setup: Setup) -> Rules:
    """The rules that a job is computed by. Only a stored job names an earlier release."""
    if setup.rules == "1.0.0":
        from stalfactor.rules.release_1_0_0 import Release100

        return Release100()
    if setup.rules == "1.1.0":
        from stalfactor.rules.release_1_1_0 import Release110

        return Release110()
    return Rules()
