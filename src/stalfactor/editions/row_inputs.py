"""The inputs of one row's factor, and the factor of any mixture of two editions' inputs."""

from dataclasses import asdict

from stalfactor.factors.calculator import Calculator
from stalfactor.factors.factor import Factor
from stalfactor.factors.factor_rules import FactorRules
from stalfactor.factors.methods import evaluate
from stalfactor.factors.weights import untried, weight_of
from stalfactor.pig.models import MODELS, HouseModel
from stalfactor.schemas.base import Model
from stalfactor.schemas.job import EditionJob, Outcome, Row
from stalfactor.schemas.legal_list import Listed
from stalfactor.schemas.measures.measure import STEPS
from stalfactor.schemas.parameters import ParameterSet
from stalfactor.schemas.scenario import Scenario
from stalfactor.schemas.setup import Setup


class State(Model):
    """Everything that one row's factor depends on, in the order in which changes are put in."""

    row: Row
    anchor: Row | None
    reference_housing: Scenario | None
    listed_reference: Listed | None
    parameters: dict[str, dict[str, float]]
    model: dict[str, bool]
    weights: dict[str, float]  # all 1 where nothing is weighed


def aligned(setup: Setup, other: Setup) -> Setup:
    """A setup that also has the parameters and the evidence of another model, with its own results."""
    if not (setup.evidence or other.evidence):
        return setup
    own = setup.parameters
    values = {section: dict(entries) for section, entries in own.values.items()}
    for section, entries in other.parameters.values.items():
        holding = own.coefficients(section).parameters
        for key, entry in entries.items():
            values.setdefault(section, {}).setdefault(key, holding.get(key, entry))
    return setup.changed(
        parameters=ParameterSet(name=own.name, model=own.model, values=values),
        evidence=setup.evidence or other.evidence,
        reference_housing=other.reference_housing | setup.reference_housing,
    )


def weights_of(setup: Setup) -> dict[str, float]:
    """The weight of each kind of step, which is 0 for one that earns nothing."""
    calculator = Calculator(setup)
    weighs = calculator.model.weighs and setup.evidence  # an edition without a scenario holds no trials
    weights = {kind: weight_of(kind, calculator).value if weighs else 1.0 for kind in STEPS}
    return {kind: 0.0 if kind in untried(calculator) else weight for kind, weight in weights.items()}


def state_of(edition: EditionJob, row: Row, old: Setup, weights: dict[str, float]) -> dict[str, object]:
    """The data of a row's state, with the parameters that another setup has too."""
    setup, subject = edition.setup, row.scenario or row.slurry
    category = subject.category if subject else row.campaign.days[0].category if row.campaign else ""
    used = setup.parameters.coefficients(category).parameters
    values = {
        section: {
            key: entry.value
            for key, entry in entries.items()
            if used.get(key) is entry and key in old.parameters.values.get(section, {})
        }
        for section, entries in setup.parameters.values.items()
    }
    return {
        "row": row.plain(),
        "anchor": edition.find(row.anchor).plain() if row.anchor else None,
        "reference_housing": setup.reference_housing[category].plain() if row.scenario else None,
        "listed_reference": setup.listed[category].changed(scrubbers_pct={}).plain() if subject else None,
        "parameters": values,
        "model": asdict(MODELS[setup.parameters.model]),
        "weights": weights,
    }


class Runner:
    """Evaluates states, with one calculator for each mixture of the two setups."""

    def __init__(self, base: Setup, rules: FactorRules) -> None:
        self._rules = rules
        self._base = base.changed(draws=0)
        self._calculators: dict[str, Calculator] = {}

    def calculator(self, state: State) -> Calculator:
        key = state.model_dump_json(exclude={"row", "anchor"})
        if key not in self._calculators:
            base = self._base
            values = {
                section: {
                    name: entry.changed(value=state.parameters.get(section, {}).get(name, entry.value))
                    for name, entry in entries.items()
                }
                for section, entries in base.parameters.values.items()
            }
            subject = state.row.scenario or state.row.slurry
            category = subject.category if subject else ""
            parameters = ParameterSet(name=base.parameters.name, values=values)
            setup = base.changed(
                parameters=parameters,
                reference_housing=base.reference_housing
                | ({category: state.reference_housing} if state.reference_housing else {}),
                listed={category: state.listed_reference},
            )
            self._calculators[key] = Calculator(setup, HouseModel(**state.model), state.weights)
        return self._calculators[key]

    def outcome(self, state: State) -> Outcome:
        return outcome_of(evaluate(state.row, self.calculator(state), self._rules, state.anchor))


def outcome_of(result: Factor) -> Outcome:
    """The figures of a factor that are compared."""
    weighed = result.weighed.factor if result.weighed else None
    return Outcome.model_construct(
        factor=result.factor, anchored_factor=result.anchored, weighed_factor=weighed
    )
