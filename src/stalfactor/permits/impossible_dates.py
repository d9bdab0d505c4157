"""Dates of a line that cannot be right. Like a cell that cannot be read, each leaves its line undecided."""

import datetime
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from operator import attrgetter

from stalfactor.messages import Notice, notice
from stalfactor.permits.field_labels import LABELS
from stalfactor.schemas.base import Text
from stalfactor.schemas.claims import Claim, Period, day_or_year

# Assumed: the years that a date may lie ahead. A house may be planned, and a decision may be expected.
_YEARS_AHEAD = {"built": 5, "extended": 5, "permitted": 1, "building_permit": 1, "applied": 0}
_FIRST_YEAR = 1800  # assumed
_IN_ORDER = (("built", "extended"), ("applied", "building_permit"))


def _faults(dates: dict[str, Period], today: datetime.date) -> Iterator[tuple[str, Notice]]:
    """The field and the fault of each date that cannot be right."""
    for key, period in list(dates.items()):
        first, values = period[0], {"field": LABELS[key], "date": day_or_year(period)}
        if (first.year - _YEARS_AHEAD[key], first.month, first.day) > (today.year, today.month, today.day):
            said = notice(
                "date_in_future", "{field}: {date} lies too far in the future. Correct it.", **values
            )
        elif first.year < _FIRST_YEAR:
            said = notice("date_too_early", "{field}: {date} lies too far in the past. Correct it.", **values)
        else:
            continue
        del dates[key]
        yield key, said
    for earlier, later in _IN_ORDER:
        if earlier in dates and later in dates and dates[later][1] < dates[earlier][0]:
            said = notice(
                "dates_out_of_order",
                "{field}: {date} cannot come before {other_date} ({other}). Correct one of them.",
                field=LABELS[later],
                date=day_or_year(dates[later]),
                other=LABELS[earlier],
                other_date=day_or_year(dates[earlier]),
            )
            yield later, said


def _all_sound(claims: Sequence[Claim], today: datetime.date) -> bool:
    """A quick look at the first and the last date of each field, which spares most files the rest."""
    given = {key: list(filter(None, map(attrgetter(key), claims))) for key in _YEARS_AHEAD}
    ends = ({key: end(periods)} for key, periods in given.items() if periods for end in (min, max))
    has_pairs = any(given[earlier] and given[later] for earlier, later in _IN_ORDER)
    return not (has_pairs or any(any(_faults(dates, today)) for dates in ends))


def with_date_problems(claims: Sequence[Claim], today: datetime.date) -> list[Claim]:
    """The claims, in which a problem takes the place of each date that cannot be right on a day."""
    if _all_sound(claims, today):
        return list(claims)
    dates_of = attrgetter(*_YEARS_AHEAD)

    @cache
    def problems(periods: tuple[Period | None, ...]) -> dict[str, Text]:
        dates = {key: period for key, period in zip(_YEARS_AHEAD, periods, strict=True) if period}
        return {key: Text.said(fault) for key, fault in _faults(dates, today)}

    def marked(claim: Claim, found: dict[str, Text]) -> Claim:
        return replace(
            claim,
            **dict.fromkeys(found),  # type: ignore[arg-type]
            problems=(*found.values(), *claim.problems),
            problem_keys=(*found, *claim.problem_keys),
        )

    return [marked(claim, found) if (found := problems(dates_of(claim))) else claim for claim in claims]
