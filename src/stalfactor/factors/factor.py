"""A factor with everything that is reported about it, whichever method gave it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from stalfactor.factors.weighed import Weighed
from stalfactor.messages import Message, msg
from stalfactor.modelling.trace import Trace
from stalfactor.rounding import to_decimals
from stalfactor.schemas.base import Text
from stalfactor.schemas.job import Row
from stalfactor.schemas.scenario import Scenario
from stalfactor.schemas.setup import Setup

METHODS = {
    "pig_model": msg("pig-house model"),
    "floor_pit_scaling": msg("floor-and-pit scaling"),
    "tan_ratio": msg("TAN ratio"),
    "slurry_model": msg("slurry model"),
    "measured": msg("measurements"),
}
BASES = {
    "measured": msg("measured"),
    "modelled": msg("modelled"),
    "derived": msg("derived"),
    "declared_efficiency": msg("declared efficiency"),
    "lower_bound": msg("lower bound"),
    "indicative": msg("indicative"),
}
_SLACK = 1e-9


@dataclass(frozen=True)
class SecondEstimate:
    """The slurry model's view of a scenario. Its findings are a disagreement, or why it has no factor."""

    findings: list[Message]
    factor: float | None = None
    reduction_pct: float | None = None
    assumptions: Sequence[Message] = ()

    @property
    def disagrees(self) -> bool:
        """Whether the two models are far apart."""
        return self.factor is not None and bool(self.findings)

    def plain(self) -> dict[str, Any]:
        """The JSON."""
        notes = [str(note) for note in (*self.findings, *self.assumptions)]
        return {
            "factor": self.factor,
            "reduction_pct": self.reduction_pct,
            "disagrees": self.disagrees,
            "notes": notes,
        }


@dataclass
class Factor:
    """The numbers are read from `trace`, so they are the ones that `explain` shows."""

    row: Row
    method: str
    category: str | None
    basis: str
    trace: Trace
    model: Trace  # the run of the house with its measures
    sources: dict[str, float] = field(default_factory=dict)
    interval: dict[str, tuple[float, float]] = field(default_factory=dict)
    influence: dict[str, dict[str, float]] = field(default_factory=dict)
    warnings: list[Message] = field(default_factory=list)
    second: SecondEstimate | None = None
    weighed: Weighed | None = None
    houses: dict[str, Scenario] = field(default_factory=dict)  # of a scenario, by the symbols of their runs
    notes: list[Message] = field(default_factory=list)  # routine remarks, on which nobody need act
    setup: Setup | None = None  # where the caller did not make it
    recommends: bool = True  # false for a figure that is too weak to recommend
    gives_level: bool = True  # false for measurements that cannot anchor other rows
    details: dict[str, Any] = field(default_factory=dict)  # the JSON that only this method has

    @property
    def title(self) -> Text:
        """The row's own title, or its input's."""
        return self.row.title or self.row.subject.title

    @property
    def factor(self) -> float:
        """The model factor, in kg NH3 per animal place per year."""
        return self.trace.number("EF")

    @property
    def anchored(self) -> float | None:
        """The factor on the level of the listed or measured reference, for the methods that have one."""
        return self.trace.number("EF_anchored") if "EF_anchored" in self.trace else None

    @property
    def best(self) -> float:
        """The figure that is recommended, before it is rounded."""
        symbol = next(name for name in ("EF_weighed", "EF_anchored", "EF") if name in self.trace)
        return self.trace.number(symbol)

    @property
    def recommended(self) -> str | None:
        """The recommended factor, as it is printed."""
        return self.trace.entries["EF_recommended"].value if self.recommends else None

    @property
    def recommended_interval(self) -> tuple[float, float] | None:
        """The 95% interval that belongs to the recommended factor."""
        if self.weighed:
            return self.weighed.interval
        return (
            self.interval.get("factor" if self.anchored is None else "anchored_factor")
            if self.recommends
            else None
        )

    @property
    def listed_outside(self) -> str | None:
        """Whether the listed factor lies `below` or `above` that interval."""
        if not self.row.listed or not (ends := self.recommended_interval):
            return None
        listed = float(self.row.listed.factor_kg)
        decimals = -int(self.row.listed.factor_kg.as_tuple().exponent)
        if ends[0] == ends[1] and to_decimals(ends[0], decimals) == self.row.listed.factor_kg:
            return None  # an interval without width, and a list that rounds
        return "below" if listed < ends[0] - _SLACK else "above" if listed > ends[1] + _SLACK else None

    def plain(self) -> dict[str, Any]:
        """The JSON."""
        row, trace = self.row, self.trace
        return {
            "id": row.id,
            "title": self.title.plain(),
            "code": row.rav or row.omgevingsregeling,
            "rav_code": row.rav,
            "omgevingsregeling_code": row.omgevingsregeling,
            "category": self.category,
            "method": self.method,
            "basis": self.basis,
            "factor": self.factor,
            "rounded": trace.entries["EF_rounded"].value,
            "reference_factor": trace.number("E_without"),
            "reduction_pct": trace.number("reduction"),
            "anchored_factor": self.anchored,
            "recommended": self.recommended,
            "recommended_interval": self.recommended_interval and list(self.recommended_interval),
            "listed_factor": row.listed and float(row.listed.factor_kg),
            "listed_text": row.listed and f"{row.listed.factor_kg:f}",
            "listed_outside": self.listed_outside,
            **({"sources": self.sources} if self.sources else {}),
            **({"interval": self.interval, "influence": self.influence} if self.interval else {}),
            **({"slurry_model": self.second.plain()} if self.second else {}),
            **({"weighed": self.weighed.plain()} if self.weighed else {}),
            **self.details,
            # Scripts for the first parameter set find its notes among the warnings.
            "warnings": [str(each) for each in (*self.warnings, *(() if self.weighed else self.notes))],
            **({"notes": [str(each) for each in self.notes]} if self.weighed else {}),
        }
