"""The unlisted systems of an assessment, with all that their factors were computed from."""

from dataclasses import dataclass

from stalfactor.errors import InputError
from stalfactor.factors.calculator import Calculator
from stalfactor.factors.factor import Factor
from stalfactor.language import Language
from stalfactor.permits.unlisted_systems import factor_of
from stalfactor.reports.parts import input_tables
from stalfactor.reports.parts.annexes import Context, annexes, evidence, legal_lists
from stalfactor.reports.parts.forest import forests
from stalfactor.schemas.application import CheckJob
from stalfactor.schemas.scenario import Scenario


@dataclass(frozen=True)
class System:
    """A system that the model judged. It lacks a factor if the model cannot run it; its verdict says why."""

    name: str
    scenario: Scenario
    factor: Factor | None

    @property
    def changes(self) -> list[input_tables.Line]:
        """Where the house that was judged differs from the reference housing."""
        assert self.factor
        return input_tables.changes(self.factor.houses["E_reference"], self.factor.houses["E_with"])


def _system(name: str, scenario: Scenario, calculator: Calculator) -> System:
    try:
        return System(name, calculator.watered(scenario), factor_of(scenario, calculator))
    except InputError:
        return System(name, scenario, None)


def annex(job: CheckJob, names: set[str], _: Language) -> Context:
    """The derivation, trials and equations of the named systems."""
    if not names:
        return {"systems": [], "lists": job.lists}
    setup, calculator = job.setup, Calculator(job.setup)
    systems = [_system(name, each, calculator) for name, each in job.scenarios.items() if name in names]
    factors = [each.factor for each in systems if each.factor]
    found = forests(factors, setup)
    return {
        **annexes(factors, setup),
        **evidence(found, setup, _),
        "systems": systems,
        "references": {each.category: each.houses["E_reference"] for each in factors},
        "lists": [*job.lists, *legal_lists(factors, setup, found)],
    }
