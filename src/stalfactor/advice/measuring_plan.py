"""The measuring protocol as a calendar from the date of first use, and what it could show."""

import calendar
import datetime
from dataclasses import dataclass

from stalfactor.answers import Json
from stalfactor.campaigns.protocol import GROWING
from stalfactor.factors.weights import reduction_pct
from stalfactor.schemas.advice import AdviceInputs
from stalfactor.schemas.parameters import Coefficients

_YEAR = 12  # months
_PERIOD = 2  # months; the protocol's periods start in January, March and so on


def _months_later(day: datetime.date, months: int) -> datetime.date:
    year, month = divmod(day.year * _YEAR + day.month - 1 + months, _YEAR)
    return datetime.date(year, month + 1, min(day.day, calendar.monthrange(year, month + 1)[1]))


@dataclass(frozen=True)
class Period:
    """Two months with a measuring day. For growing animals that lies in one half of the round."""

    days: tuple[datetime.date, datetime.date] | None
    half: int | None

    def plain(self) -> Json:
        """The JSON."""
        first, last = map(str, self.days) if self.days else (None, None)
        return {"first": first, "last": last, "half_of_round": self.half}


@dataclass(frozen=True)
class MeasuringPlan:
    """`detectable_pct` is the least reduction that houses with control rooms could tell from none."""

    houses: int
    control_houses: int
    days: int
    years: float
    periods: list[Period]
    report_by: datetime.date | None
    detectable_pct: float | None

    def plain(self) -> Json:
        """The JSON."""
        return vars(self) | {
            "periods": [each.plain() for each in self.periods],
            "report_by": self.report_by and str(self.report_by),
        }


def _period(first_use: datetime.date, number: int) -> tuple[datetime.date, datetime.date]:
    """The first whole period of use, or a later one."""
    start = _months_later(first_use.replace(day=1), -((first_use.month - 1) % _PERIOD))
    start = _months_later(start, _PERIOD * (number + (start < first_use)))
    return start, _months_later(start, _PERIOD) - datetime.timedelta(days=1)


def measuring_plan(category: str | None, inputs: AdviceInputs, p: Coefficients) -> MeasuringPlan:
    """The halves of the round alternate, which spreads the late days over the seasons."""
    first_use, years = inputs.letterhead.first_use, inputs.measuring_years.value
    periods = [
        Period(
            _period(first_use, number) if first_use else None, 1 + number % 2 if category in GROWING else None
        )
        for number in range(_YEAR // _PERIOD)
    ]
    has_errors = "concurrent_spread" in p.parameters
    return MeasuringPlan(
        int(p.protocol_houses),
        int(p.protocol_control_houses),
        int(p.protocol_days),
        float(years),
        periods,
        first_use and _months_later(first_use, int(years * _YEAR)),
        reduction_pct(-p.normal_point * p.concurrent_spread) if has_errors else None,
    )
