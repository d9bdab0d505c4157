"""Traceable ammonia emission factors for Dutch livestock housing.

The names in `__all__` are the public API; every module is internal.
"""

from typing import TYPE_CHECKING, Any

from stalfactor.errors import InputError
from stalfactor.version import __version__

if TYPE_CHECKING:
    from stalfactor.api import (
        check,
        daily,
        derive,
        factor_table,
        measure,
        packages,
        run,
        slurry_balance,
        sweep,
        tan,
        trials,
    )

__all__ = [
    "InputError",
    "__version__",
    "check",
    "daily",
    "derive",
    "factor_table",
    "measure",
    "packages",
    "run",
    "slurry_balance",
    "sweep",
    "tan",
    "trials",
]


def __getattr__(name: str) -> Any:
    """The functions bring in pandas, so they are loaded on first use and the command starts quickly."""
    if name not in __all__:
        raise AttributeError(f"module 'stalfactor' has no attribute '{name}'")
    from stalfactor import api

    return getattr(api, name)


def __dir__() -> list[str]:
    return __all__
