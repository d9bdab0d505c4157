"""What the pages about computed factors share: their equations, parameters and inputs."""

from collections.abc import Sequence
from typing import Any

from stalfactor.audit import annex
from stalfactor.factors import slurry_estimate
from stalfactor.factors.calculator import Calculator
from stalfactor.factors.modelled import compared
from stalfactor.factors.result import Factor
from stalfactor.reports.parts import input_tables
from stalfactor.schemas.base import Document
from stalfactor.schemas.setup import Setup
from stalfactor.trace import Trace

Context = dict[str, Any]


def runs_of(factor: Factor) -> dict[str, Trace]:
    """The runs of a model that a factor draws on, by their symbols."""
    return {name: entry.origin[0] for name, entry in factor.trace.entries.items() if entry.origin}


def annexes(factors: Sequence[Factor]) -> Context:
    """The models, equations and parameters of some factors."""
    runs = [(factor.category or "", run) for factor in factors for run in runs_of(factor).values()]
    models = dict.fromkeys(run.model for _, run in runs)
    return {
        "models": list(models),
        "equations": {"factor": annex.equations(("", factor.trace) for factor in factors)}
        | {model: annex.equations(each for each in runs if each[1].model == model) for model in models},
        "parameters": annex.parameters(runs),
        "scrubbed": any("removal" in factor.trace for factor in factors),
        "modelled": any(factor.row.scenario or factor.row.slurry for factor in factors),
    }


def house_changes(factor: Factor, setup: Setup) -> list[input_tables.Line]:
    """What the measures change in the house."""
    if not factor.row.scenario:
        return []
    houses = compared(factor.row, factor.row.scenario, Calculator(setup))
    return input_tables.changes(houses["E_without"], houses["E_with"])


def bare(subject: Document) -> Document:
    """An input without its measures."""
    return subject.changed(measure=[]) if getattr(subject, "measure", None) else subject


def converted(factor: Factor, setup: Setup) -> Document | None:
    """The slurry model's inputs for a scenario that it was run on."""
    if not (factor.row.scenario and factor.row.method):
        return None
    calculator = Calculator(setup)
    house = compared(factor.row, factor.row.scenario, calculator)["E_with"]
    return slurry_estimate.convert(house, calculator.trace(house))
