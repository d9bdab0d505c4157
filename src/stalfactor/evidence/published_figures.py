"""The program against the figures that publications print."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from stalfactor import paths
from stalfactor.factors.calculator import Calculator
from stalfactor.factors.factor_rules import FactorRules
from stalfactor.factors.methods import evaluate
from stalfactor.law.listed_factors import remaining
from stalfactor.law.lookup import Law
from stalfactor.rounding import to_decimals
from stalfactor.schemas.job import ValidationJob
from stalfactor.schemas.legal_list import LegalList
from stalfactor.units import PERCENT


@dataclass(frozen=True)
class Recomputed:
    """A published figure beside the program's own."""

    source: str
    label: str
    published: float
    computed: float
    matches: bool


def figures(job: ValidationJob, calculator: Calculator, rules: FactorRules) -> Iterator[Recomputed]:
    """Each printed figure of a job beside the program's own."""
    for case in job.published:
        result = evaluate(case.row, calculator, rules).plain()
        for figure in case.figure:
            value = float(paths.get(result, paths.parse(figure.key)))
            allowed = max(figure.tolerance, abs(figure.value) * figure.tolerance_pct / PERCENT)
            matches = abs(value - figure.value) <= allowed + 1e-12
            yield Recomputed(case.source, figure.label, figure.value, value, matches)


def scrubber_rows(home: LegalList) -> Iterator[Recomputed]:
    """Each scrubber row of a list, recomputed from its percentage and rounded half up as it is printed."""
    law = Law([home])
    for row in home.housing:
        if row.scrubber_pct is not None and (reference := law.reference(row)):
            exact: Decimal = reference.factor_kg * remaining(row.scrubber_pct)
            matches = to_decimals(exact, -int(row.factor_kg.as_tuple().exponent)) == row.factor_kg
            yield Recomputed(home.cited, row.code, float(row.factor_kg), float(exact), matches)
