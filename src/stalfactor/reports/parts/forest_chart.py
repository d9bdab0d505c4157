"""The forest plot of one kind of step."""

from stalfactor.language import Language
from stalfactor.reports.formats.canvas import (
    ACCENT,
    DARK,
    GREY,
    MID,
    Canvas,
    Chart,
    name_rows,
    plotted,
    short,
)
from stalfactor.reports.parts.forest import Forest
from stalfactor.schemas.categories import label

_MOST_TRIALS = 30
_LEFTMOST_PCT = -100  # a wide interval of an increase would squeeze the rest


def plot(_: Language, forest: Forest, one_system: bool = False) -> Chart | None:
    """The trials above, and below them the designs, each with the model's own figure."""
    entries = forest.trials[:_MOST_TRIALS]
    points = [*(each.point for each in entries), *forest.designs]
    if not points:
        return None
    names = [f"{_('T{number}', number=each.number)} {short(_.say(each.point.title), 44)}" for each in entries]
    names = [
        f"{name} ({_('S{number}', number=each.study)})" if each.study else name
        for name, each in zip(names, entries, strict=True)
    ]
    names += [
        _("This system") if one_system else short(f"{_.say(label(each.category))}: {_.say(each.title)}", 70)
        for each in forest.designs
    ]

    @plotted(_, 0.85 + 0.17 * len(points))
    def drawing(drawn: Canvas) -> None:
        panel = drawn.panels[0]
        for places, marker, colour, name in (
            (range(len(entries)), "s", MID, _("Measured")),
            (range(len(entries), len(points)), "D", DARK, _("Weighed")),
        ):
            if own := [points[place] for place in places]:
                lows, highs = zip(*(each.interval for each in own), strict=True)
                panel.hlines(places, lows, highs, colors=colour, linewidth=1)
                panel.plot([each.value for each in own], places, marker, color=colour, ms=4.5, label=name)
        models = [each.model for each in points]
        panel.plot(models, range(len(points)), "o", color=GREY, mfc="none", ms=6, label=_("Model"))
        if listed := [(each.listed.reduction_pct, place) for place, each in enumerate(points) if each.listed]:
            panel.plot(*zip(*listed, strict=True), "|", color=ACCENT, ms=9, mew=2, label=_("Law"))
        for study, _trials in forest.studies:  # a band joins the trials that count once
            arms = [place for place, each in enumerate(entries) if each.tried.study == study.name]
            if len(arms) > 1 and arms[-1] - arms[0] < len(arms):
                panel.axhspan(arms[0] - 0.4, arms[-1] + 0.4, color=GREY, alpha=0.15, linewidth=0)
        name_rows(panel, names)
        panel.axvline(0, color=GREY, linewidth=0.6)
        if entries and forest.designs:
            panel.axhline(len(entries) - 0.5, color=GREY, linewidth=0.4)
        left, right = panel.get_xlim()
        lowest = min(*models, *(each.value for each in points))
        panel.set(xlabel=_("Reduction") + " (%)", xlim=(max(left, min(_LEFTMOST_PCT, lowest - 10)), right))
        drawn.legend()

    return drawing
