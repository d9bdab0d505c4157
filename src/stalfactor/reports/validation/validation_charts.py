"""The model against measurements, as a chart."""

import numpy as np

from stalfactor.evidence.measured_houses import PredictedHouse
from stalfactor.language import Language
from stalfactor.reports.formats.canvas import ACCENT, DARK, GREY, LIGHT, MID, Canvas, Chart, plotted, short
from stalfactor.reports.parts import vocabulary as words


def validation(_: Language, houses: list[PredictedHouse], kind: str = "svg") -> Chart:
    """Each estimate beside the measured year, and the model against each measuring day."""

    @plotted(_, 3.0, 2, kind, [3, 2])
    def drawing(drawn: Canvas) -> None:
        years, days = drawn.panels
        names = {"measured": _("Measured")} | {
            key: _.say(name)
            for key, name in words.ESTIMATES.items()
            if key != ("anchored" if houses[0].estimates_kg["weighed"] else "weighed")
        }
        for place, ((key, name), colour) in enumerate(
            zip(names.items(), (ACCENT, DARK, MID, LIGHT, GREY), strict=True)
        ):
            found = [house.measured_kg if key == "measured" else house.estimates_kg[key] for house in houses]
            values = [np.nan if value is None else value for value in found]
            years.bar(np.arange(len(houses)) + (place - 2) * 0.16, values, 0.15, color=colour, label=name)
        years.set_xticks(range(len(houses)), [short(house.house.name, 14) for house in houses])
        years.set(title=_("Per year"), ylabel=_.unit(words.FACTOR_UNIT))
        years.grid(axis="y")
        drawn.legend()
        for house, marker in zip(houses, "os^Dv<>" * len(houses), strict=False):
            days.plot(
                [day.measured_kg for day in house.days],
                [day.model_kg for day in house.days],
                marker,
                color=DARK,
                markerfacecolor="none",
                markersize=3.5,
                label=f" {short(house.house.name, 14)}",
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

    return drawing
