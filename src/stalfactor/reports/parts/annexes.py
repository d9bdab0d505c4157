"""What the pages about computed factors share: their equations, parameters and inputs."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from stalfactor.audit import equation_annex
from stalfactor.audit.explain import Step
from stalfactor.factors import second_estimate
from stalfactor.factors.by_pig_model import compared
from stalfactor.factors.calculator import Calculator
from stalfactor.factors.factor import Factor
from stalfactor.language import Language
from stalfactor.modelling.trace import Trace
from stalfactor.reports.parts import forest_chart, input_tables
from stalfactor.reports.parts.design_tables import stated
from stalfactor.reports.parts.forest import Forest, law_lists
from stalfactor.reports.parts.formulas import shorthands
from stalfactor.schemas.base import Document
from stalfactor.schemas.legal_list import Origin
from stalfactor.schemas.scenario import Scenario
from stalfactor.schemas.setup import Setup

Context = dict[str, object]  # what a template is given
_WORKED_IN_FULL = ("weight", "level")  # their equations stand with their figures, and not in the annex


@dataclass(frozen=True)
class Equations:
    """The equations of one model, the long expressions in them, and the publication that most are from."""

    usages: list[equation_annex.Usage[Step]]
    shorthands: list[Step]
    cited: str

    def is_numbered(self, name: str) -> bool:
        """Whether the run that is shown has a symbol for more than one floor or channel."""
        return len({number for each in self.usages if each.name == name for number in each.values}) > 1


def runs_of(factor: Factor) -> dict[str, Trace]:
    """The runs of a model that a factor draws on, by their symbols."""
    return {name: entry.origin[0] for name, entry in factor.trace.entries.items() if entry.origin}


def _of_model(runs: list[tuple[str, Trace]], shown: Trace | None, day: int | None) -> Equations:
    usages = equation_annex.equations(runs, shown, day)
    cited = Counter(each.item.source.partition(",")[0] for each in usages if each.item.source)
    defined = {step.symbol: step for _, run in runs for step in shorthands(run)}
    return Equations(usages, list(defined.values()), max(cited, key=cited.__getitem__, default=""))


def _tried_on_others(factors: Sequence[Factor], setup: Setup) -> list[tuple[str, Trace]]:
    """Runs of the trials that weigh some factors, for the animals that none of those factors is for."""
    own = {factor.category for factor in factors if factor.method == "pig_model"}
    weights = {step.kind: step.weight for each in factors if each.weighed for step in each.weighed.steps}
    cases = [each.houses[1] for weight in weights.values() for each in weight.trials]
    calculator = Calculator(setup)
    return [(house.category, calculator.trace(house)) for house in cases if house.category not in own]


def annexes(
    factors: Sequence[Factor], setup: Setup, shown: Trace | None = None, day: int | None = None
) -> Context:
    """The models, equations and parameters of some factors. The run `shown` gives its values of a day."""
    linked = {id(run): (factor.category or "", run) for factor in factors for run in runs_of(factor).values()}
    runs = [each for each in linked.values() if each[1].model not in _WORKED_IN_FULL]
    runs += _tried_on_others(factors, setup)
    models = dict.fromkeys(run.model for _, run in runs)
    last_steps = [("", factor.trace) for factor in factors]
    last_steps += [("", run) for _, run in linked.values() if run.model in _WORKED_IN_FULL]
    equations = {
        model: _of_model([each for each in runs if each[1].model == model], shown, day) for model in models
    }
    defined = {step.source for own in equations.values() for step in own.shorthands}
    return {
        "models": list(models),
        "equations": equations,
        "parameters": [
            each for each in equation_annex.parameters(runs + last_steps) if each.item.source not in defined
        ],
        "scrubbed": any("removal" in factor.trace for factor in factors),
        "modelled": any(factor.row.scenario or factor.row.slurry for factor in factors),
        "weighs": any(factor.weighed for factor in factors),
        "anchors": any(factor.anchored is not None and not factor.weighed for factor in factors),
    }


def evidence(found: Sequence[Forest], setup: Setup, _: Language, one_system: bool = False) -> Context:
    """The trials of some kinds of step, with their plots and the reference housing that they start from."""
    waters = {
        entry.tried.trial.case.category: entry.tried.houses[0].round
        for each in found
        for entry in each.trials
    }
    return {
        "forests": [(each, forest_chart.plot(_, each, one_system)) for each in found],
        "tried_in": {
            category: setup.reference_housing[category].changed(round=held)
            for category, held in waters.items()
        },
    }


def legal_lists(factors: Sequence[Factor], setup: Setup, found: Sequence[Forest]) -> list[Origin]:
    """The lists that some factors and their plots quote."""
    listed = [setup.listed.get(each.category or "") for each in factors if each.anchored is not None]
    origins = [each.origin for each in (*listed, *(factor.row.listed for factor in factors)) if each]
    plotted = any(point.listed for forest in found for point in forest.designs)
    return [*origins, *(law_lists(setup) if plotted else ())]


def house_changes(factor: Factor, setup: Setup) -> list[input_tables.Line]:
    """What the measures change in the house. What a measure itself states is no assumption."""
    if not factor.row.scenario:
        return []
    houses = factor.houses or compared(factor.row, factor.row.scenario, Calculator(setup))
    return input_tables.changes(houses["E_without"], houses["E_with"], stated(factor.row.scenario))


def bare(subject: Document) -> Document:
    """An input without its measures and own trials."""
    if isinstance(subject, Scenario) and subject.own_trial:
        subject = subject.changed(own_trial=[])
    return subject.changed(measure=[]) if getattr(subject, "measure", None) else subject


def as_run(document: Document, setup: Setup) -> Document:
    """An input with the drinking water that the model solved for, in place of any that it assumes."""
    return Calculator(setup).watered(document) if isinstance(document, Scenario) else document


def converted(factor: Factor, setup: Setup) -> Document | None:
    """The slurry model's inputs for a scenario that it was run on."""
    if not (factor.row.scenario and factor.row.method):
        return None
    calculator = Calculator(setup)
    house = compared(factor.row, factor.row.scenario, calculator)["E_with"]
    return second_estimate.convert(house, calculator.trace(house))
