"""A factor with everything that is reported about it, whichever method gave it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from stalfactor.answers import Json, Told, told
from stalfactor.campaigns.estimates import from_zero
from stalfactor.factors.weighed import Weighed
from stalfactor.messages import Notice, msg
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
    "own_trial": msg("own trial"),
    "modelled": msg("modelled"),
    "derived": msg("derived"),
    "declared_efficiency": msg("declared efficiency"),
    "lower_bound": msg("lower bound"),
    "provisional": msg("provisional"),
    "indicative": msg("indicative"),
}
_SLACK = 1e-9


@dataclass(frozen=True)
class SecondEstimate:
    """The slurry model's view of a scenario. Its findings are a disagreement, or why it has no factor."""

    findings: list[Notice]
    factor: float | None = None
    reduction_pct: float | None = None
    assumptions: Sequence[Notice] = ()

    @property
    def disagrees(self) -> bool:
        """Whether the two models are far apart."""
        return self.factor is not None and bool(self.findings)

    @property
    def notes(self) -> list[Notice]:
        """Its findings, and then what it takes for granted."""
        return [*self.findings, *self.assumptions]

    def plain(self) -> Json:
        """The JSON."""
        return {
            "factor": self.factor,
            "reduction_pct": self.reduction_pct,
            "disagrees": self.disagrees,
            "notes": [str(note) for note in self.notes],
        }


@dataclass
class Factor:
    """What every method gives. Each method has a subclass, in its own file, for the rest.

    The numbers are read from `trace`, so they are the ones that `explain` shows.
    """

    row: Row
    method: str
    category: str | None
    basis: str
    trace: Trace
    model: Trace  # the run of the house with its measures
    sources: dict[str, float] = field(default_factory=dict)
    interval: dict[str, tuple[float, float]] = field(default_factory=dict)
    influence: dict[str, dict[str, float]] = field(default_factory=dict)
    warnings: list[Notice] = field(default_factory=list)
    second: SecondEstimate | None = None
    weighed: Weighed | None = None
    houses: dict[str, Scenario] = field(default_factory=dict)  # of a scenario, by the symbols of their runs
    notes: list[Notice] = field(default_factory=list)  # routine remarks, on which nobody need act
    setup: Setup | None = None  # where the caller did not make it
    recommends: bool = True  # false for a figure that is too weak to recommend
    gives_level: bool = True  # false for measurements that cannot anchor other rows

    @property
    def title(self) -> Text:
        """The row's own title, or its input's."""
        return self.row.title or self.row.subject.title

    @property
    def factor(self) -> float:
        """The model factor, in kg NH3 per animal place per year."""
        return self.trace.number("EF")

    @property
    def rounded(self) -> str:
        """The model factor, as it is printed."""
        return self.trace.entries["EF_rounded"].value

    @property
    def reference_factor(self) -> float | None:
        """The model factor of the same house without its measures."""
        return self.trace.number("E_without")

    @property
    def reduction_pct(self) -> float | None:
        """What the measures take off that."""
        return self.trace.number("reduction")

    @property
    def house_interval(self) -> tuple[float, float] | None:
        """The 95% interval for what one real house emits, where measured houses give one."""
        if "EF_house_low" not in self.trace:
            return None
        return self.trace.number("EF_house_low"), self.trace.number("EF_house_high")

    @property
    def code(self) -> str | None:
        """The row's code in the Rav, or else in the Omgevingsregeling."""
        return self.row.rav or self.row.omgevingsregeling

    @property
    def listed_text(self) -> str | None:
        """The listed factor, as its list prints it."""
        return f"{self.row.listed.factor_kg:f}" if self.row.listed else None

    @property
    def all_warnings(self) -> list[Notice]:
        """Those of the JSON and the tables. Scripts for the first parameter set find its notes there."""
        return [*self.warnings, *(() if self.weighed else self.notes)]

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
        """The 95% interval that belongs to the recommended factor, as people read it."""
        return from_zero(self.uncut_interval)

    @property
    def uncut_interval(self) -> tuple[float, float] | None:
        """The same as the JSON has it. That of a few measured houses may reach below zero."""
        if not self.recommends:
            return None
        if self.weighed:
            return self.weighed.interval
        return self.interval.get("factor" if self.anchored is None else "anchored_factor")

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

    def method_plain(self) -> Json:
        """The JSON that only this method has."""
        return {}

    def messages(self) -> Iterable[Told]:
        """Its warnings, its notes and those of the slurry model, and the doubts about its design."""
        return [
            *told("warning", self.all_warnings),
            *told("doubt", self.weighed.doubts if self.weighed else ()),
            *told("remark", self.notes if self.weighed else ()),
            *told("remark", self.second.notes if self.second else ()),
        ]

    def plain(self) -> Json:
        """The JSON."""
        row = self.row
        return {
            "id": row.id,
            "title": self.title.plain(),
            "code": self.code,
            "rav_code": row.rav,
            "omgevingsregeling_code": row.omgevingsregeling,
            "category": self.category,
            "method": self.method,
            "basis": self.basis,
            "factor": self.factor,
            "rounded": self.rounded,
            "reference_factor": self.reference_factor,
            "reduction_pct": self.reduction_pct,
            "anchored_factor": self.anchored,
            "recommended": self.recommended,
            "recommended_interval": self.uncut_interval and list(self.uncut_interval),
            "listed_factor": row.listed and float(row.listed.factor_kg),
            "listed_text": self.listed_text,
            "listed_outside": self.listed_outside,
            **({"sources": self.sources} if self.sources else {}),
            **({"interval": self.interval, "influence": self.influence} if self.interval else {}),
            **({"slurry_model": self.second.plain()} if self.second else {}),
            **({"weighed": self.weighed.plain()} if self.weighed else {}),
            **self.method_plain(),
            "warnings": [str(each) for each in self.all_warnings],
            **({"notes": [str(each) for each in self.notes]} if self.weighed else {}),
        }


def messages_by_row(factors: Iterable[Factor]) -> list[Told]:
    """The messages of the rows of a table, each with the index of its row."""
    return [each._replace(row=index) for index, factor in enumerate(factors) for each in factor.messages()]
