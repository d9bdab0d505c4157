"""What the terminal text of several documents shares."""

from collections.abc import Sequence

from stalfactor.reports.formats.terminal import _, fixed, language
from stalfactor.reports.parts.vocabulary import FACTOR_UNIT


def percents(interval: Sequence[float], decimals: int = 1) -> str:
    """An interval of percentages."""
    return _("{low} to {high}", low=fixed(interval[0], decimals), high=fixed(interval[1], decimals))


def unit_head() -> str:
    """The unit of factors, as the head of a first column."""
    return language().unit(FACTOR_UNIT)
