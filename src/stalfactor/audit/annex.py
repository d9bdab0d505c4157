"""The equations and parameters of many runs, each distinct one once, for a report's annex."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from stalfactor.audit.explain import Step, listing, parameter_names
from stalfactor.schemas.parameters import Parameter
from stalfactor.trace import Trace


@dataclass
class Usage:
    """An equation or a parameter with the categories that use it; none where all that have its name do."""

    name: str
    item: Step | Parameter
    categories: list[str] = field(default_factory=list)


def _distinct(runs: Iterable[tuple[str, Trace]]) -> list[tuple[str, Trace]]:
    """Runs that took the same path through the equations count once."""
    shapes = {
        (category, run.model, *((name, entry.form, entry.formula) for name, entry in run.entries.items())): (
            category,
            run,
        )
        for category, run in runs
    }
    return list(shapes.values())


def _merged(found: dict[str, dict[object, Usage]]) -> list[Usage]:
    for variants in found.values():
        everywhere = {category for usage in variants.values() for category in usage.categories}
        for usage in variants.values():
            usage.categories = (
                [] if set(usage.categories) == everywhere else list(dict.fromkeys(usage.categories))
            )
    return [usage for variants in found.values() for usage in variants.values()]


def equations(runs: Iterable[tuple[str, Trace]]) -> list[Usage]:
    """Each symbol of some runs of one model, with its variants. Channels and phases lose their numbers."""
    found: dict[str, dict[object, Usage]] = {}
    for category, run in _distinct(runs):
        for step in listing(run):
            entry = run.entries[step.symbol]
            formula = (
                re.sub(rf"\b(\w+){entry.scope}\b", lambda name: name[1], step.numbers)
                if entry.scope
                else step.numbers
            )
            general = replace(
                step,
                numbers=formula,
                source=step.source if step.kind == "equation" else "",
                assumed=step.assumed and step.kind == "equation",
            )
            usage = found.setdefault(entry.symbol, {}).setdefault(formula, Usage(entry.symbol, general))
            usage.categories.append(category)
    return _merged(found)


def parameters(runs: Iterable[tuple[str, Trace]]) -> list[Usage]:
    """The parameters that an equation's own source does not account for: assumed, drawn or from elsewhere."""
    found: dict[str, dict[object, Usage]] = {}
    for category, run in _distinct(runs):
        for step in listing(run):
            for name in parameter_names(step.formula):
                each = run.coefficients.parameters[name]
                if each.assumed or each.draw or each.source.split(",")[0] != step.source.split(",")[0]:
                    usage = found.setdefault(name, {}).setdefault(
                        (each.value, each.source), Usage(name, each)
                    )
                    usage.categories.append(category)
    return _merged(found)
