"""The order of day, month and year in a column of measuring dates that does not prove it."""

import re
from collections.abc import Collection
from contextlib import suppress

import numpy as np

from stalfactor.errors import InputError
from stalfactor.messages import notice
from stalfactor.tables import cells
from stalfactor.tables.cells import Cell
from stalfactor.tables.columns import Table

_NUMERIC = re.compile(r"\d\d?[-/. ]\d\d?[-/. ](?:\d{4}|\d\d)(?!\d)")
_LOG_LINES_A_DAY = 2
_LOOKED_AT = 400  # dates; so many settle their own order


def _readings(dates: list[str], usual: str) -> dict[str, list[int]]:
    """The days by each order in which all dates exist, the usual one first."""
    found = {}
    for order in dict.fromkeys((usual, "month-first", "year-first")):
        with suppress(InputError):
            found[order] = [cells.as_moment(date, order).toordinal() for date in dates]
    return found


def settle(table: Table, store: Collection[Cell]) -> str:
    """The table's own order, unless another makes a log's days follow each other. Doubt is told."""
    different = dict.fromkeys(store)
    usual = table.order(different)
    found = (_NUMERIC.match(cell.strip()) for cell in different if isinstance(cell, str))
    dates = list(dict.fromkeys(each[0] for each in found if each))
    if table.options.dates or not 0 < len(dates) <= _LOOKED_AT:
        return usual
    readings = _readings(dates, usual)
    own = readings.get(usual)
    others = {order: days for order, days in readings.items() if days != own}
    if not own or not others:
        return usual
    following = {order: int((np.diff(sorted(days)) == 1).sum()) for order, days in readings.items()}
    best = max(following, key=following.__getitem__)
    # An American date has slashes, and a year that stands first is later than the day that stands last.
    doubt = "month-first" in others and "/" in dates[0]
    if days := others.get("year-first"):
        if np.ptp(days) <= np.ptp(own) and max(days) > max(own):
            doubt = True
        elif best != "year-first":
            del others["year-first"]
    if following[best] and not following[usual]:
        doubt = True
        is_log = table.grid.logger or len(store) >= _LOG_LINES_A_DAY * len(dates)
        if following[best] == len(dates) - 1 and is_log:
            usual = best
    elif following[usual] > max((following[order] for order in others), default=0):
        return usual
    if others:
        shown = next(at for at in range(len(dates)) if any(days[at] != own[at] for days in others.values()))
        text = notice(
            "date_order_ambiguous",
            "The dates can be read in more than one order; '{text}' is taken as {date}. --dates settles it.",
            text=dates[shown],
            date=cells.as_moment(dates[shown], usual).date().isoformat(),
        )
        table.tell(text, doubt=doubt)
    return usual
