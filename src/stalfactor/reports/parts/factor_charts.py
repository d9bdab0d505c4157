"""The charts that a proposal and an edition share."""

from collections.abc import Sequence

import numpy as np

from stalfactor.language import Language
from stalfactor.messages import Message
from stalfactor.modelling.trace import Trace
from stalfactor.pig.balances import daily_nh3_g
from stalfactor.reports.formats.canvas import (
    ACCENT,
    DARK,
    GREY,
    LIGHT,
    MID,
    Canvas,
    Chart,
    name_rows,
    plotted,
    short,
)
from stalfactor.reports.parts import vocabulary as words

SOURCE_COLOURS = {"floor": LIGHT, "pit": DARK, "walls": ACCENT}


def course(_: Language, runs: Sequence[tuple[Message | str, Trace]], without: Trace | None = None) -> Chart:
    """The daily emission of some titled runs by source, and of a run without measures as a line."""

    @plotted(_, 2.3, len(runs))
    def drawing(drawn: Canvas) -> None:
        for panel, (title, run) in zip(drawn.panels, runs, strict=True):
            parts = {key: series for key, series in daily_nh3_g(run).items() if series.any()} or daily_nh3_g(
                run
            )
            days = run.series("d")
            panel.stackplot(
                days,
                *parts.values(),
                colors=[SOURCE_COLOURS[key] for key in parts],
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

    return drawing


def influence(_: Language, ranked: Sequence[tuple[Message | str, dict[str, float]]]) -> Chart | None:
    """The inputs that matter most to some titled outcomes."""
    shown = [(title, values) for title, values in ranked if values]
    if not shown:
        return None
    names = list(dict.fromkeys(name for _title, values in shown for name in values))

    @plotted(_, 0.8 + 0.19 * len(names), len(shown))
    def drawing(drawn: Canvas) -> None:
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

    return drawing
