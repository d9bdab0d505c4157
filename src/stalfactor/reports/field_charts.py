"""Charts of measurements, and of the model against them."""

import datetime
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, DateFormatter

from stalfactor.reports import vocabulary as words
from stalfactor.reports.canvas import ACCENT, DARK, GREY, LIGHT, MID, PALETTE, Chart, chart, short
from stalfactor.reports.language import Language


def _points(days: list[dict[str, Any]]) -> list[tuple[datetime.date, float | None, float]]:
    return [
        (datetime.date.fromisoformat(day["date"]), day["day_in_round"], day["nh3_kg"])
        for day in days
        if day["nh3_kg"] is not None
    ]


def _from_zero(panel: Axes) -> tuple[float, float]:
    low, high = panel.get_ylim()
    return min(0, low), high + abs(high) / 10


def _style(_: Language, house: dict[str, Any], index: int) -> dict[str, Any]:
    name = house["house"] if house["treatment"] == "case" else _("{house} (control)", house=house["house"])
    return {"color": PALETTE[index % len(PALETTE)], "label": f" {short(name, 30)}"}


def time_series(_: Language, houses: list[dict[str, Any]]) -> Chart:
    """Reference days as points and continuous data as lines, which break where days are missing."""
    with chart(_, 2.6) as drawn:
        panel = drawn.panels[0]
        for index, house in enumerate(houses):
            style = _style(_, house, index)
            if house["continuous"] and (points := _points(house["continuous"]["daily"])):
                by_day = {date: value for date, _day, value in points}
                first, last = min(by_day).toordinal(), max(by_day).toordinal()
                days: Any = [datetime.date.fromordinal(day) for day in range(first, last + 1)]
                panel.plot(days, [by_day.get(day, np.nan) for day in days], linewidth=0.6, **style)
            if house["from"] == "reference":
                points = _points(house["daily"])
                days = [point[0] for point in points]
                panel.plot(days, [point[2] for point in points], "o", markersize=4, **style)
        panel.xaxis.set_major_locator(AutoDateLocator(minticks=3, maxticks=8))  # type: ignore[no-untyped-call]
        panel.xaxis.set_major_formatter(DateFormatter("%d-%m-%Y"))  # type: ignore[no-untyped-call]
        panel.set(ylabel=_.unit(words.FACTOR_UNIT), ylim=_from_zero(panel))
        panel.grid(axis="y")
        drawn.legend()
    return drawn


def spread(_: Language, houses: list[dict[str, Any]]) -> Chart:
    """The counted days over the months of the year and over the round."""
    with chart(_, 2.4, 2) as drawn:
        seasons, rounds = drawn.panels
        for index, house in enumerate(houses):
            points = _points(house["daily"])
            style: dict[str, Any] = _style(_, house, index) | {"markersize": 4 if len(points) < 60 else 1.2}
            seasons.plot(
                [date.month + (date.day - 16) / 31 for date, _day, _value in points],
                [point[2] for point in points],
                "o",
                **style,
            )
            placed = [(day, value) for _date, day, value in points if day is not None]
            rounds.plot([day for day, _value in placed], [value for _day, value in placed], "o", **style)
        for first in (0.5, 4.5, 8.5):
            seasons.axvspan(first, first + 2, color="#f0f3f6", linewidth=0, zorder=0)
        seasons.set(
            xlabel=_("Month"), xticks=range(1, 13), xlim=(0.5, 12.5), ylabel=_.unit(words.FACTOR_UNIT)
        )
        seasons.set_ylim(_from_zero(seasons))
        rounds.set(xlabel=_("Day of the round"), ylim=seasons.get_ylim())
        if all(day["day_in_round"] is None for house in houses for day in house["daily"]):
            rounds.set(xticks=[], title=_("The days of the round are not given"))
        drawn.legend()
    return drawn


def validation(_: Language, houses: list[dict[str, Any]], kind: str = "svg") -> Chart:
    """Each estimate beside the measured year, and the model against each measuring day."""
    with chart(_, 3.0, 2, kind, [3, 2]) as drawn:
        years, days = drawn.panels
        names = {"measured": _("Measured")} | {key: _.say(name) for key, name in words.ESTIMATES.items()}
        for place, ((key, name), colour) in enumerate(
            zip(names.items(), (ACCENT, DARK, MID, LIGHT, GREY), strict=True)
        ):
            values = [np.nan if house[f"{key}_kg"] is None else house[f"{key}_kg"] for house in houses]
            years.bar(np.arange(len(houses)) + (place - 2) * 0.16, values, 0.15, color=colour, label=name)
        years.set_xticks(range(len(houses)), [short(house["house"], 14) for house in houses])
        years.set(title=_("Per year"), ylabel=_.unit(words.FACTOR_UNIT))
        years.grid(axis="y")
        drawn.legend()
        for house, marker in zip(houses, "os^Dv<>" * len(houses), strict=False):
            pairs = [[day[key] for day in house["days"]] for key in ("measured_kg", "model_kg")]
            days.plot(
                *pairs,
                marker,
                color=DARK,
                markerfacecolor="none",
                markersize=3.5,
                label=f" {short(house['house'], 14)}",
            )
        top = max(days.get_xlim()[1], days.get_ylim()[1])
        days.plot([0, top], [0, top], color=GREY, linewidth=0.7)
        days.set(
            title=_("Per measuring day"),
            xlabel=_("Measured"),
            ylabel=_("Model"),
            xlim=(0, top),
            ylim=(0, top),
        )
        days.legend(loc="lower right")
    return drawn
