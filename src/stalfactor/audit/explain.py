"""The derivation of a factor: its trace joined with the equation files. Nothing is computed here."""

import re
from collections import deque
from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from stalfactor.answers import Json, Told
from stalfactor.errors import InputError
from stalfactor.factors.factor import Factor
from stalfactor.inputs.parameter_files import read_catalogue
from stalfactor.messages import msg, notice
from stalfactor.modelling.trace import Entry, Trace
from stalfactor.schemas.base import Text
from stalfactor.schemas.parameters import Parameter

_NAME = re.compile(r"\{(\w+)\}|(?<![\w.])([A-Za-z_]\w*)(?![\w(])")
_TOTALS = {
    "R_floor",
    "R_pit",
    "R_walls",
    "y",
    "E_floor",
    "E_pit",
    "E_walls",
    "E_house",
    "E_mean",
    "E_case",
    "E_control",
    "R_house",
    "R_mean",
    "N_excreted",
    "volatilised",
    "rounds",
    "N_air",
    "NH3_air",
}


@dataclass
class Step:
    """One value with how it came about. A daily value without a chosen day has its mean and range."""

    symbol: str
    label: Text
    kind: str  # equation, input, parameter or result
    value: float | str | None
    unit: str
    formula: str = ""
    numbers: str = ""  # the formula with the parameters' values in it
    source: str = ""
    assumed: bool = False
    daily_range: tuple[float, float] | None = None
    repeated: bool = False  # its own derivation stands elsewhere in the tree
    children: list["Step"] = field(default_factory=list)

    def plain(self) -> Json:
        """The JSON."""
        return vars(self) | {"label": self.label.en, "children": [child.plain() for child in self.children]}


def _literal(parameter: Parameter) -> str:
    text = f"{parameter.value:.10g}"
    return f"({text})" if parameter.value < 0 else text


def with_numbers(formula: str, trace: Trace) -> str:
    """A formula with the values of its parameters in it."""
    return re.sub(r"\{(\w+)\}", lambda found: _literal(trace.coefficients.parameters[found[1]]), formula)


def _scoped(formula: str, entry: Entry, trace: Trace) -> str:
    """The formula with each symbol of a channel or a house given its number."""
    return _NAME.sub(
        lambda found: (
            found[0] + entry.scope if found[2] and found[2] + entry.scope in trace.entries else found[0]
        ),
        formula,
    )


def _value(entry: Entry, day: int | None) -> tuple[float | str | None, tuple[float, float] | None]:
    if isinstance(entry.value, str):
        return entry.value, None
    values = np.ravel(entry.value)
    if not np.isfinite(values).all() or (day and np.ndim(entry.value) == 2 and day > len(values)):
        return None, None  # a draining rule that does not apply, or a house with fewer measuring days
    if np.ndim(entry.value) < 2 or day or not np.ptp(values):
        return float(values[day - 1 if day and values.size > 1 else 0]), None
    return float(values.mean()), (float(values.min()), float(values.max()))


def step_of(trace: Trace, name: str, day: int | None = None) -> Step:
    """The step of one recorded symbol, without its children."""
    entry = trace.entries[name]
    symbol = read_catalogue(trace.model).symbols[entry.symbol]
    value, daily_range = _value(entry, day)
    step = Step(
        name,
        symbol.label,
        "input",
        value,
        symbol.unit,
        source=entry.place,
        assumed=entry.assumed,
        daily_range=daily_range,
    )
    equation = symbol.forms.get(entry.form, symbol)
    if when := Text.said(entry.note) if entry.note else equation.when:
        step.label = Text(en=f"{symbol.label.en} ({when.en})", nl=f"{symbol.label.nl} ({when.nl})")
    if entry.origin:
        step.kind = "result"
    elif not entry.place:
        step.kind, step.source, step.assumed = "equation", equation.source, equation.assumed
        step.formula = _scoped(entry.formula or equation.formula, entry, trace)
        step.numbers = with_numbers(step.formula, trace)
    return step


def _parameter_step(name: str, parameter: Parameter) -> Step:
    return Step(
        name,
        parameter.note or Text.of(""),
        "parameter",
        parameter.value,
        parameter.unit,
        source=parameter.source,
        assumed=parameter.assumed,
    )


def trees(trace: Trace, day: int | None = None) -> list[Step]:
    """The derivation of the recommended factor, and then what the ends of a weighed interval add to it."""
    seen: set[tuple[int, str]] = set()
    outcome = "EF_recommended" if "EF_recommended" in trace else "EF_weighed"
    return [
        _tree(trace, each, day, seen)
        for each in (outcome, "EF_low", "EF_high", "EF_indicative")
        if each in trace
    ]


def _tree(trace: Trace, symbol: str, day: int | None, seen: set[tuple[int, str]]) -> Step:
    """The derivation of a symbol. Each value is derived once, where it first occurs nearest the top."""
    root = step_of(trace, symbol, day)
    queue = deque([(root, trace)])
    seen.add((id(trace), symbol))
    while queue:
        step, home = queue.popleft()
        origin = home.entries[step.symbol].origin
        wanted = [("", origin[1])] if origin else dict.fromkeys(_NAME.findall(step.formula))
        home = origin[0] if origin else home
        for parameter, name in wanted:
            child = (
                _parameter_step(parameter, home.coefficients.parameters[parameter])
                if parameter
                else step_of(home, name, day)
            )
            step.children.append(child)
            if child.kind in ("equation", "result"):
                child.repeated = (id(home), name) in seen
                if not child.repeated:
                    seen.add((id(home), name))
                    queue.append((child, home))
    return root


def listing(trace: Trace, day: int | None = None) -> list[Step]:
    """Every recorded value, in the order of the calculation."""
    return [step_of(trace, name, day) for name in trace.entries]


def check_day(trace: Trace, day: int) -> None:
    """Refuse a day that a calculation does not have."""
    days = max((len(entry.value) for entry in trace.entries.values() if np.ndim(entry.value) == 2), default=0)
    if not days:
        raise InputError(
            notice("no_daily_values", "this method has no daily values"), msg("Leave out --day.")
        )
    if not 1 <= day <= days:
        raise InputError(
            notice("no_such_day", "there is no day {day}", day=day),
            msg("Give --day from 1 to {days}.", days=days),
        )


@dataclass(frozen=True)
class Explanation:
    """A factor with its derivation, and with every value of a day if one is asked for."""

    factor: Factor
    trees: list[Step]  # of the recommended factor, and then of the ends of a weighed interval
    day: int | None
    values: list[Step]

    @classmethod
    def of(cls, factor: Factor, day: int | None = None) -> "Explanation":
        """Read it from the factor's traces."""
        if day is not None:
            check_day(factor.model, day)
        return cls(factor, trees(factor.trace, day), day, listing(factor.model, day) if day else [])

    def messages(self) -> Iterable[Told]:
        """Those of the factor."""
        return self.factor.messages()

    def plain(self) -> Json:
        """The JSON."""
        tree, *ends = (each.plain() for each in self.trees)
        return {
            **self.factor.plain(),
            "tree": tree,
            **({"interval_trees": ends} if ends else {}),
            **({"day": self.day, "values": [step.plain() for step in self.values]} if self.day else {}),
        }


def parameter_names(formula: str) -> list[str]:
    """The parameters that a formula names."""
    return [name for name, _ in _NAME.findall(formula) if name]


def summary(factor: Factor) -> list[tuple[Trace, Step]]:
    """The last steps of a factor: from the totals of its model to the rounded result."""
    run = factor.model
    # A measured reduction comes from the control rooms, not from these.
    unused = ("E_without", *["reduction"] * (factor.anchored is None)) if factor.method == "measured" else ()
    totals = [
        name for name, entry in run.entries.items() if run.model == "derivation" or entry.symbol in _TOTALS
    ]
    return [
        *((run, step_of(run, name)) for name in totals),
        *((factor.trace, step) for step in listing(factor.trace) if step.symbol not in unused),
    ]
