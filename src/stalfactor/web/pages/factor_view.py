"""A factor on a page: its steps, the trials behind each, and its derivation."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from stalfactor.factors.factor import BASES, METHODS, Factor
from stalfactor.factors.weighed import field_figures
from stalfactor.reports.html_report import worked_html
from stalfactor.reports.parts import design_tables, remarks
from stalfactor.reports.parts.forest import Forest, forests
from stalfactor.schemas.measures.measure import STEPS
from stalfactor.schemas.setup import Setup
from stalfactor.schemas.trials import DESIGNS, READ

_LEFTMOST_PCT = -100  # a wide interval of an increase would squeeze the rest
_MARGIN = 5


@dataclass(frozen=True)
class Axis:
    """The scale of a forest plot, in percent of reduction."""

    low: int
    high: int
    step: int

    @classmethod
    def around(cls, values: Sequence[float]) -> "Axis":
        """From zero or below to the highest value, in a few round steps."""
        low, high = max(min(0, *values), _LEFTMOST_PCT), max(1, *values)
        step = next(each for each in (2, 5, 10, 20, 25, 50) if high - low <= 5 * each)
        return cls(step * math.floor(low / step), step * math.ceil(high / step), step)

    @classmethod
    def of(cls, forest: Forest) -> "Axis":
        """For all that a plot shows."""
        points = [*(each.point for each in forest.trials), *forest.designs]
        listed = [each.listed.reduction_pct for each in points if each.listed]
        return cls.around([*listed, *(value for each in points for value in (each.model, *each.interval))])

    @property
    def ticks(self) -> range:
        """The values that are named."""
        return range(self.low, self.high + 1, self.step)

    def at(self, value: float) -> str:
        """Where a value lies across the plot. One that is off the scale lies at its very edge."""
        share = _MARGIN + (100 - 2 * _MARGIN) * (value - self.low) / (self.high - self.low)
        return f"{max(share, 0):.2f}%"


def of(factor: Factor, setup: Setup, lang: str, with_derivation: bool) -> dict[str, object]:
    """What the templates need."""
    said, second = remarks.on(factor), factor.second
    findings = second.findings if second else []
    disagrees = bool(second and second.disagrees)
    plots = [] if factor.weighed and factor.weighed.stands_alone else forests([factor], setup)
    return {
        "factor": factor,
        "forests": {each.weight.kind: (each, Axis.of(each)) for each in plots},
        "warnings": [*said.warnings, *(findings if disagrees else ())],
        "notes": [*said.notes, *(() if disagrees else findings)],
        "aside": design_tables.set_aside(factor.weighed) if factor.weighed else [],
        "level_findings": field_figures(factor.category or "", setup) if factor.weighed else [],
        "worked": worked_html(factor, lang) if with_derivation else "",
        "parameter_set": setup.parameters.name,
    } | {"BASES": BASES, "METHODS": METHODS, "STEPS": STEPS, "READ": READ, "DESIGNS": DESIGNS}
