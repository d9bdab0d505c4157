"""Charts of computed factors."""

import itertools
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from stalfactor.factors.result import Factor
from stalfactor.pig.balances import daily_nh3_g
from stalfactor.reports import vocabulary as words
from stalfactor.reports.canvas import ACCENT, DARK, GREY, LIGHT, MID, Chart, chart, name_rows, short
from stalfactor.reports.language import Language
from stalfactor.schemas.categories import label
from stalfactor.trace import Trace

_SOURCE_COLOURS = {"floor": LIGHT, "pit": DARK, "walls": ACCENT}
_MOST_BARS = 36
_MOST_LINES = 7


def _name_by_category(_: Language, panel: Axes, rows: Sequence[Factor]) -> list[int]:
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
    with chart(_, _bars_height(shown)) as drawn:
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
                    span,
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
    return drawn


def shares(_: Language, rows: Sequence[Factor]) -> Chart | None:
    """The part of floor, pit and walls, for each distinct house of a row without feed measures."""
    distinct: dict[Any, Factor] = {}
    for row in sorted(rows, key=lambda row: len(getattr(row.row.subject, "measure", ()))):
        kinds = {measure.kind for measure in getattr(row.row.subject, "measure", ())}
        if sum(row.sources.values()) and not kinds & {"low_protein", "acidifying_feed"}:
            distinct.setdefault(tuple(row.sources.values()), row)
    shown = [row for row in rows if any(row is each for each in distinct.values())][:_MOST_BARS]
    if not shown:
        return None
    with chart(_, _bars_height(shown)) as drawn:
        panel, left = drawn.panels[0], np.zeros(len(shown))
        places = _name_by_category(_, panel, shown)
        for key, colour in _SOURCE_COLOURS.items():
            parts = np.array([100 * row.sources.get(key, 0) / sum(row.sources.values()) for row in shown])
            if parts.any():
                panel.barh(places, parts, 0.7, left=left, color=colour, label=_.say(words.SOURCES[key]))
            left = left + parts
        panel.set(xlabel="%", xlim=(0, 100))
        drawn.legend()
    return drawn


def course(_: Language, runs: Sequence[tuple[Any, Trace]], without: Trace | None = None) -> Chart:
    """The daily emission of some titled runs by source, and of a run without measures as a line."""
    with chart(_, 2.3, len(runs)) as drawn:
        for panel, (title, run) in zip(drawn.panels, runs, strict=True):
            parts = {key: series for key, series in daily_nh3_g(run).items() if series.any()} or daily_nh3_g(
                run
            )
            days = run.series("d")
            panel.stackplot(
                days,
                *parts.values(),
                colors=[_SOURCE_COLOURS[key] for key in parts],
                labels=[_.say(words.SOURCES[key]) for key in parts],
            )
            if without:
                panel.plot(
                    days,
                    np.sum(list(daily_nh3_g(without).values()), axis=0),
                    "--",
                    color=GREY,
                    label=_("Without measures"),
                )
            panel.set(title=short(_.say(title), 40), xlabel=_("Day of the round"), xlim=(1, len(days)))
            panel.grid(axis="y")
        drawn.panels[0].set_ylabel(_("g NH₃ per animal per day"))
        drawn.legend()
    return drawn


def influence(_: Language, ranked: Sequence[tuple[Any, dict[str, float]]]) -> Chart | None:
    """The inputs that matter most to some titled outcomes."""
    shown = [(title, values) for title, values in ranked if values]
    if not shown:
        return None
    names = list(dict.fromkeys(name for _title, values in shown for name in values))
    with chart(_, 0.8 + 0.19 * len(names), len(shown)) as drawn:
        for panel, (title, values) in zip(drawn.panels, shown, strict=True):
            panel.barh(range(len(names)), [values.get(name, 0) for name in names], 0.65, color=MID)
            name_rows(
                panel,
                [_.say(words.DRAWN.get(name, name)) if panel is drawn.panels[0] else "" for name in names],
            )
            panel.axvline(0, color=GREY, linewidth=0.6)
            panel.set(
                title=short(_.say(title), 40),
                xlabel=_("Rank correlation"),
                xlim=(-1, 1),
                xticks=[-1, -0.5, 0, 0.5, 1],
            )
    return drawn


def sweep(
    _: Language, rows: list[dict[str, Any]], varied: list[str], key: str, kind: str, target: float | None
) -> Chart:
    """An outcome over one input, with a line for each value of a second; or a bar for each scenario."""
    unit = "%" if key.endswith("_pct") else _.unit(words.FACTOR_UNIT)
    outcome = f"{_.say(words.OUTCOMES[key])} ({unit})"
    with chart(_, 3.6 if varied else 0.9 + 0.2 * min(len(rows), 200), kind=kind) as drawn:
        panel = drawn.panels[0]
        if not varied:
            panel.barh(range(len(rows[:200])), [row[key] for row in rows[:200]], 0.7, color=MID)
            name_rows(panel, [row["id"] for row in rows[:200]])
            panel.set_xlabel(outcome)
        else:
            levels = list(dict.fromkeys(row["inputs"][varied[1]] for row in rows)) if varied[1:] else [None]
            for index in sorted(set(np.linspace(0, len(levels) - 1, _MOST_LINES).round().astype(int))):
                own = [row for row in rows if levels[index] in (None, row["inputs"][varied[-1]])]
                inputs = [row["inputs"][varied[0]] for row in own]
                (line,) = panel.plot(
                    inputs, [row[key] for row in own], marker=".", label=_.say(levels[index])
                )
                if "interval" in own[0]:
                    low, high = zip(*(row["interval"][key] for row in own), strict=True)
                    panel.fill_between(inputs, low, high, color=line.get_color(), alpha=0.15, linewidth=0)
            if varied[1:]:
                drawn.figure.legend(title=varied[1], loc="outside lower center", ncols=_MOST_LINES)
            if target is not None:
                panel.axhline(target, color=GREY, linestyle="--", linewidth=0.8)
            panel.set(xlabel=varied[0], ylabel=outcome)
            panel.grid()
    return drawn
