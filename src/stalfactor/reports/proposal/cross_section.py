"""The cross-section of a house's channels, to scale."""

from collections.abc import Sequence

from stalfactor.language import Language
from stalfactor.modelling.trace import Trace
from stalfactor.reports.formats.canvas import DARK, GREY, LIGHT, Canvas, Chart, Panel, plotted
from stalfactor.schemas.pit_channel import Channel
from stalfactor.schemas.scenario import Scenario

_GAP_M = 0.35
_SLURRY = "#b08d57"


def _channel(_: Language, panel: Panel, channel: Channel, left: float, level: float) -> None:
    (front, back), depth, right = channel.wall_runs_m, channel.depth_m, left + channel.width_m
    free, manure = 1 - level / depth, channel.kind == "manure"
    outline = [left + front * free, left + front, right - back, right - back * free]
    name = _("Slurry at its highest") if manure else _("Water at its highest")
    panel.fill(
        outline,
        [level - depth, -depth, -depth, level - depth],
        color=_SLURRY if manure else LIGHT,
        linewidth=0,
        label=name,
    )
    panel.plot([left, left + front, right - back, right], [0, -depth, -depth, 0], color=DARK, linewidth=1.6)
    panel.plot([left, right], [0, 0], color=GREY, linewidth=2.5, dashes=(1.5, 0.8), label=_("Slats"))
    size = _("{width:.3g} × {depth:.3g} m", width=channel.width_m, depth=depth)
    panel.annotate(size, ((left + right) / 2, 0), (0, 4), textcoords="offset points", ha="center")
    for angle, x, side in zip(
        channel.wall_angles_deg, (left + front / 2, right - back / 2), (-1, 1), strict=True
    ):
        if angle < 90:
            panel.annotate(
                f"{_.say(angle)}°", (x, -depth / 2), (9 * side, -7), textcoords="offset points", ha="center"
            )


def cross_section(_: Language, houses: Sequence[tuple[str, Scenario, Trace]]) -> Chart:
    """Titled houses side by side on one scale, each channel with the highest level of its run."""
    spans = [sum(channel.width_m + _GAP_M for channel in house.channel) for _title, house, _run in houses]
    depth = max(channel.depth_m for _title, house, _run in houses for channel in house.channel)

    @plotted(_, 2.3, len(houses), widths=spans)
    def drawing(drawn: Canvas) -> None:
        for panel, span, (title, house, run) in zip(drawn.panels, spans, houses, strict=True):
            left = 0.0
            for number, channel in enumerate(house.channel, start=1):
                _channel(_, panel, channel, left, float(run.numbered(number).series("h").max()))
                left += channel.width_m + _GAP_M
            panel.set(
                title=_.say(title),
                xlim=(-_GAP_M / 2, span - _GAP_M / 2),
                ylim=(-1.08 * depth, 0.2 * depth),
                xlabel="m",
                ylabel="m",
                aspect="equal",
            )
        drawn.legend()

    return drawing
