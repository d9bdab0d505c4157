"""Charts of measurements."""

import datetime
from typing import TypedDict

import numpy as np

from stalfactor.campaigns.house_means import Day, House
from stalfactor.language import Language
from stalfactor.reports.formats.canvas import PALETTE, Canvas, Chart, Panel, plotted, short
from stalfactor.reports.parts import vocabulary as words

_FEW_DAYS = 8


def _points(days: list[Day]) -> list[tuple[datetime.date, float | None, float]]:
    values = ((day, day.gases.nh3_kg) for day in days)
    return [(day.date, day.day_in_round, max(0.0, value)) for day, value in values if value is not None]


def _from_zero(panel: Panel) -> tuple[float, float]:
    return 0, 1.1 * panel.get_ylim()[1]


class _Style(TypedDict):
    color: str
    label: str


def _style(_: Language, house: House, index: int) -> _Style:
    return _Style(color=PALETTE[index % len(PALETTE)], label=f" {short(_.say(house.room.name), 30)}")


def time_series(_: Language, houses: list[House]) -> Chart:
    """Reference days as points and continuous data as lines, which break where days are missing."""

    @plotted(_, 2.2)
    def drawing(drawn: Canvas) -> None:
        from matplotlib.dates import AutoDateLocator, DateFormatter, DayLocator

        panel = drawn.panels[0]
        for index, house in enumerate(houses):
            style = _style(_, house, index)
            if house.continuous and (points := _points(house.continuous.daily)):
                by_day = {date: value for date, _day, value in points}
                first, last = min(by_day).toordinal(), max(by_day).toordinal()
                days = [datetime.date.fromordinal(day) for day in range(first, last + 1)]
                panel.plot(
                    np.array(days),
                    [by_day.get(day, np.nan) for day in days],
                    ".-" if len(days) < 60 else "-",
                    linewidth=0.6,
                    **style,
                )
            if house.source == "reference":
                points = _points(house.counted.daily)
                days = [point[0] for point in points]
                panel.plot(
                    np.array(days), [point[2] for point in points], "o", markersize=4, clip_on=False, **style
                )
        if panel.dataLim.width:
            left, right = panel.get_xlim()
        else:  # a single day
            left, right = panel.set_xlim(panel.dataLim.x0 - 1, panel.dataLim.x0 + 1)
        ticks = DayLocator() if right - left < _FEW_DAYS else AutoDateLocator(minticks=3, maxticks=8)  # type: ignore[no-untyped-call]
        panel.xaxis.set_major_locator(ticks)
        panel.xaxis.set_major_formatter(DateFormatter("%d-%m-%Y"))  # type: ignore[no-untyped-call]
        panel.set(ylabel=_.unit(words.FACTOR_UNIT), ylim=_from_zero(panel))
        panel.grid(axis="y")
        drawn.legend()

    return drawing


def has_round(houses: list[House]) -> bool:
    """Whether any counted day has its place in the round."""
    return any(day.day_in_round is not None for house in houses for day in house.counted.daily)


def spread(_: Language, houses: list[House]) -> Chart:
    """The counted days over the months of the year, and over the round if that is known."""

    @plotted(_, 2.2, 2 if has_round(houses) else 1)
    def drawing(drawn: Canvas) -> None:
        seasons, *rounds = drawn.panels
        for index, house in enumerate(houses):
            points = _points(house.counted.daily)
            style, size = _style(_, house, index), 4 if len(points) < 60 else 1.2
            seasons.plot(
                [date.month + (date.day - 16) / 31 for date, _day, _value in points],
                [point[2] for point in points],
                "o",
                markersize=size,
                **style,
            )
            placed = [(day, value) for _date, day, value in points if day is not None]
            for panel in rounds:
                panel.plot(
                    [day for day, _value in placed],
                    [value for _day, value in placed],
                    "o",
                    markersize=size,
                    **style,
                )
        for first in (0.5, 4.5, 8.5):
            seasons.axvspan(first, first + 2, color="#f0f3f6", linewidth=0, zorder=0)
        seasons.set(
            xlabel=_("Month"), xticks=range(1, 13), xlim=(0.5, 12.5), ylabel=_.unit(words.FACTOR_UNIT)
        )
        seasons.set_ylim(_from_zero(seasons))
        for panel in rounds:
            panel.set(xlabel=_("Day of the round"), ylim=seasons.get_ylim())
        drawn.legend()

    return drawing
