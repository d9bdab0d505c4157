"""What all charts share: the colours, the axes, and the way to an image."""

import base64
import io
import textwrap
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeAlias

from stalfactor.language import Language

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Panel: TypeAlias = "Axes"
DARK, MID, LIGHT, ACCENT, GREY = "#154273", "#2f7fb8", "#a9cde6", "#d9730d", "#5c6670"
PALETTE = [DARK, ACCENT, MID, "#39870c", "#a90061", GREY, LIGHT]
WIDTH_INCHES = 6.8
_ONE_AT_A_TIME = threading.RLock()  # matplotlib's settings are those of the whole process
_STYLE: Any = {
    "font.family": "DejaVu Sans",
    "font.size": 8,
    "text.parse_math": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "stalfactor",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": GREY,
    "axes.linewidth": 0.6,
    "axes.titlesize": 9,
    "axes.titlelocation": "left",
    "axes.axisbelow": True,
    "axes.prop_cycle": f"cycler(color={PALETTE})",
    "grid.color": "#e1e5e9",
    "grid.linewidth": 0.5,
    "legend.frameon": False,
    "lines.linewidth": 1.3,
}


class Canvas:
    """A row of panels to draw on."""

    def __init__(self, language: Language, height: float, panels: int, widths: list[float] | None) -> None:
        from matplotlib.figure import Figure
        from matplotlib.ticker import FuncFormatter

        self.figure = Figure(figsize=(WIDTH_INCHES, height), layout="constrained")
        self.panels: list[Panel] = list(
            self.figure.subplots(1, panels, squeeze=False, width_ratios=widths)[0]
        )
        for panel in self.panels:
            for axis in (panel.xaxis, panel.yaxis):
                axis.set_major_formatter(
                    FuncFormatter(lambda value, _: language.number(round(float(value), 9), "g"))
                )

    def legend(self) -> None:
        """One legend under all panels."""
        named = {
            label: handle
            for panel in self.panels
            for handle, label in zip(*panel.get_legend_handles_labels(), strict=True)
        }
        if named:
            self.figure.legend(
                named.values(), named.keys(), loc="outside lower center", ncols=min(5, len(named))
            )


@dataclass
class Chart:
    """A chart, which is drawn when its image is first asked for."""

    kind: str
    drawn: Callable[[], Canvas]

    @cached_property
    def image(self) -> bytes:
        """The SVG or PNG."""
        from matplotlib.backends.backend_svg import FigureCanvasSVG

        stream = io.BytesIO()
        with _house_style():
            figure = self.drawn().figure
            if self.kind == "svg":  # `savefig` would draw it twice
                unsigned = dict.fromkeys(("Date", "Creator", "Format", "Type"))
                FigureCanvasSVG(figure).print_svg(stream, metadata=unsigned)  # type: ignore[no-untyped-call]
            else:
                figure.savefig(stream, format=self.kind, dpi=200, metadata={"Software": None})
        return stream.getvalue()

    @property
    def address(self) -> str:
        """The source of its image in a report: the SVG itself, in the report's font."""
        svg = self.image.replace(b"'DejaVu Sans'", b"'Report Sans', 'Source Sans 3', sans-serif")
        return f"data:image/svg+xml;base64,{base64.b64encode(svg).decode()}"


@contextmanager
def _house_style() -> Iterator[None]:
    import matplotlib

    with (
        _ONE_AT_A_TIME,
        matplotlib.rc_context(),
        warnings.catch_warnings(action="ignore", category=UserWarning),
    ):
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(_STYLE)
        yield


def plotted(
    language: Language, height: float, panels: int = 1, kind: str = "svg", widths: list[float] | None = None
) -> Callable[[Callable[[Canvas], None]], Chart]:
    """Turn a function that draws into a chart in the house style, whatever the user's matplotlib settings."""

    def chart_of(draw: Callable[[Canvas], None]) -> Chart:
        def drawn() -> Canvas:
            canvas = Canvas(language, height, panels, widths)
            draw(canvas)
            return canvas

        return Chart(kind, drawn)

    return chart_of


def short(text: str, width: int = 64) -> str:
    """Text that fits beside an axis."""
    printable = "".join(char if char.isprintable() else " " for char in text)
    return (
        textwrap.shorten(printable, width, placeholder="…") if " " in printable[:width] else printable[:width]
    )


def name_rows(panel: Panel, names: list[str]) -> None:
    """Label horizontal bars, the first at the top."""
    panel.set_yticks(range(len(names)), [short(name, 70) for name in names])
    panel.set_ylim(len(names) - 0.4, -0.6)
    panel.tick_params(axis="y", length=0)
    panel.grid(axis="x")
