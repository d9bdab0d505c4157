"""The charts of an edition's rows."""

import itertools
from collections.abc import Sequence

import numpy as np

from stalfactor.factors.factor import Factor
from stalfactor.language import Language
from stalfactor.reports.formats.canvas import ACCENT, DARK, MID, Canvas, Chart, Panel, name_rows, plotted
from stalfactor.reports.parts import vocabulary as words
from stalfactor.reports.parts.factor_charts import SOURCE_COLOURS
from stalfactor.schemas.categories import label
from stalfactor.units import PERCENT

_MOST_BARS = 36


def _name_by_category(_: Language, panel: Panel, rows: Sequence[Factor]) -> list[int]:
    """Label the bars under a heading for each category, and give the place of each."""
    names: list[str] = []
    places = []
    for category, own in itertools.groupby(rows, lambda row: row.category):
        names.append(_.say(label(category)) if category else "")
        for row in own:
            places.append(len(names))
            names.append(_.say(row.title))
    name_rows(panel, names)
    for place, text in enumerate(panel.get_yticklabels()):
        if place not in places:
            text.set(fontweight="bold", color=DARK)
    return places


def _bars_height(rows: Sequence[Factor]) -> float:
    return 0.8 + 0.15 * (len(rows) + len({row.category for row in rows}))


def reductions(_: Language, rows: Sequence[Factor]) -> Chart | None:
    """The reduction of each system with its interval. Where there are modelled ones, those alone."""
    reduced = [row for row in rows if abs(row.trace.number("reduction")) > 1e-9]
    shown = ([row for row in reduced if "removal" not in row.trace and row.method == "pig_model"] or reduced)[
        :_MOST_BARS
    ]
    if not shown:
        return None

    @plotted(_, _bars_height(shown))
    def drawing(drawn: Canvas) -> None:
        panel = drawn.panels[0]
        places = _name_by_category(_, panel, shown)
        panel.barh(
            places,
            [row.trace.number("reduction") for row in shown],
            0.7,
            color=MID,
            label=_("Reduction"),
        )
        for index, row in zip(places, shown, strict=True):
            if span := row.interval.get("reduction_pct"):
                panel.plot(
                    [min(end, PERCENT) for end in span],
                    [index, index],
                    color=DARK,
                    marker="|",
                    markersize=4,
                    linewidth=0.8,
                    label=_("95% interval"),
                )
            if row.second and row.second.reduction_pct is not None:
                panel.plot(
                    row.second.reduction_pct,
                    index,
                    "D",
                    color=ACCENT,
                    markersize=3.5,
                    label=_("Slurry model"),
                )
        panel.set_xlabel("%")
        drawn.legend()

    return drawing


def shares(_: Language, rows: Sequence[Factor]) -> Chart | None:
    """The part of floor, pit and walls, for each distinct house. Another feed makes no other house."""
    distinct: dict[object, Factor] = {}
    for row in sorted(rows, key=lambda row: len(getattr(row.row.subject, "measure", ()))):
        house = row.houses.get("E_with")
        built = house.model_dump_json(include={"category", "floor", "channel", "slurry"}) if house else None
        if sum(row.sources.values()):
            distinct.setdefault(built or tuple(row.sources.values()), row)
    shown = [row for row in rows if any(row is each for each in distinct.values())][:_MOST_BARS]
    if not shown:
        return None

    @plotted(_, _bars_height(shown))
    def drawing(drawn: Canvas) -> None:
        panel, left = drawn.panels[0], np.zeros(len(shown))
        places = _name_by_category(_, panel, shown)
        for key, colour in SOURCE_COLOURS.items():
            parts = np.array([100 * row.sources.get(key, 0) / sum(row.sources.values()) for row in shown])
            if parts.any():
                panel.barh(places, parts, 0.7, left=left, color=colour, label=_.say(words.SOURCES[key]))
            left = left + parts
        panel.set(xlabel="%", xlim=(0, 100))
        drawn.legend()

    return drawing
