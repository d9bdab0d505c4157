"""The equations and parameters of many runs, each distinct one once, for a report's annex."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Generic, TypeVar

from stalfactor.audit.explain import Step, listing, parameter_names
from stalfactor.modelling.trace import Trace
from stalfactor.schemas.parameters import Parameter

Item = TypeVar("Item", Step, Parameter)
Runs = Iterable[tuple[str, Trace]]  # each with its category


@dataclass
class Usage(Generic[Item]):
    """An equation or a parameter with the categories that use it; none where all that have its name do."""

    name: str
    item: Item
    run: Trace
    categories: list[str] = field(default_factory=list)
    values: dict[str, float | str | None] = field(default_factory=dict)  # by the number of a channel
    symbols: list[str] = field(default_factory=list)  # in whose formulas a parameter stands


def _distinct(runs: Runs) -> list[tuple[str, Trace]]:
    """Runs that took the same path through the equations count once, as the first of them."""
    shapes: dict[object, tuple[str, Trace]] = {}
    for category, run in runs:
        path = ((name, entry.form, entry.formula, bool(entry.place)) for name, entry in run.entries.items())
        shapes.setdefault((category, run.model, *path), (category, run))
    return list(shapes.values())


def _merged(found: dict[str, dict[object, Usage[Item]]]) -> list[Usage[Item]]:
    for variants in found.values():
        everywhere = {category for usage in variants.values() for category in usage.categories}
        for usage in variants.values():
            usage.categories = (
                [] if set(usage.categories) == everywhere else list(dict.fromkeys(usage.categories))
            )
    return [usage for variants in found.values() for usage in variants.values()]


def _general(step: Step, run: Trace) -> Step:
    """A step without the number of its channel, and without the source of one file's input."""
    scope, is_equation = run.entries[step.symbol].scope, step.kind == "equation"

    def bare(formula: str) -> str:
        return re.sub(rf"(?<![{{\w])(\w+){scope}\b", r"\1", formula) if scope else formula

    return replace(
        step,
        formula=bare(step.formula),
        numbers=bare(step.numbers),
        source=step.source * is_equation,
        assumed=step.assumed and is_equation,
    )


def equations(runs: Runs, shown: Trace | None = None, day: int | None = None) -> list[Usage[Step]]:
    """Each symbol of some runs of one model, with its variants. `shown`, the first run, gives the values."""
    found: dict[str, dict[object, Usage[Step]]] = {}
    for category, run in _distinct(runs):
        for step in listing(run, day if run is shown else None):
            entry, general = run.entries[step.symbol], _general(step, run)
            usage = found.setdefault(entry.symbol, {}).setdefault(
                (general.numbers, general.kind), Usage(entry.symbol, general, run)
            )
            usage.categories.append(category)
            if run is shown:
                usage.values[entry.scope.lstrip("_")] = step.value
    return _merged(found)


def parameters(runs: Runs) -> list[Usage[Parameter]]:
    """The parameters that an equation's own source does not account for: assumed, drawn or from elsewhere."""
    found: dict[str, dict[object, Usage[Parameter]]] = {}
    for category, run in _distinct(runs):
        for step in listing(run):
            for name in parameter_names(step.formula):
                each = run.coefficients.parameters[name]
                if each.assumed or each.draw or each.source.split(",")[0] != step.source.split(",")[0]:
                    usage = found.setdefault(name, {}).setdefault(
                        (each.value, each.source), Usage(name, each, run)
                    )
                    usage.categories.append(category)
                    usage.symbols.append(run.entries[step.symbol].symbol)
    return _merged(found)
