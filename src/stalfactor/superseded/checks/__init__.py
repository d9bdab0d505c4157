"""How release 1.0.0 judged an application, and what has changed since."""

from stalfactor.superseded.checks.differences import changes

__all__ = ["changes"]
