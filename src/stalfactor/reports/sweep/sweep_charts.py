"""The chart of a sweep."""

import numpy as np

from stalfactor.factors.sweep import Sweep
from stalfactor.language import Language
from stalfactor.reports.formats.canvas import GREY, MID, Canvas, Chart, name_rows, plotted
from stalfactor.reports.parts import vocabulary as words

_MOST_LINES = 7


def sweep(_: Language, found: Sweep, kind: str) -> Chart:
    """An outcome over one input, with a line for each value of a second; or a bar for each scenario."""
    rows, varied, key, target = found.rows, found.varied, found.outcome, found.target
    unit = "%" if key.endswith("_pct") else _.unit(words.FACTOR_UNIT)
    outcome = f"{_.say(words.OUTCOMES[key])} ({unit})"

    @plotted(_, 3.6 if varied else 0.9 + 0.2 * min(len(rows), 200), kind=kind)
    def drawing(drawn: Canvas) -> None:
        panel = drawn.panels[0]
        if not varied:
            panel.barh(range(len(rows[:200])), [row.outcome(key) for row in rows[:200]], 0.7, color=MID)
            name_rows(panel, [row.id for row in rows[:200]])
            panel.set_xlabel(outcome)
        else:
            levels = list(dict.fromkeys(row.inputs[varied[1]] for row in rows)) if varied[1:] else [None]
            for index in sorted(set(np.linspace(0, len(levels) - 1, _MOST_LINES).round().astype(int))):
                own = [row for row in rows if levels[index] in (None, row.inputs[varied[-1]])]
                inputs = [row.inputs[varied[0]] for row in own]
                (line,) = panel.plot(
                    inputs, [row.outcome(key) for row in own], marker=".", label=_.say(levels[index])
                )
                if len(bands := [band for row in own if (band := row.interval_of(key))]) == len(own):
                    low, high = zip(*bands, strict=True)
                    panel.fill_between(inputs, low, high, color=line.get_color(), alpha=0.15, linewidth=0)
            if varied[1:]:
                drawn.figure.legend(title=varied[1], loc="outside lower center", ncols=_MOST_LINES)
            if target is not None:
                panel.axhline(target, color=GREY, linestyle="--", linewidth=0.8)
            panel.set(xlabel=varied[0], ylabel=outcome)
            panel.grid()

    return drawing
