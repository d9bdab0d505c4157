"""What a proposal shows beside its result."""

from stalfactor.factors.by_derivation import variants
from stalfactor.factors.by_pig_model import compared
from stalfactor.factors.calculator import Calculator
from stalfactor.factors.factor import Factor
from stalfactor.factors.weighed import field_figures
from stalfactor.jobs.results import Result
from stalfactor.language import Language
from stalfactor.pig import balances
from stalfactor.reports.advice import advice_html
from stalfactor.reports.parts import factor_charts, input_tables
from stalfactor.reports.parts import vocabulary as words
from stalfactor.reports.parts.annexes import (
    Context,
    annexes,
    as_run,
    converted,
    evidence,
    house_changes,
    legal_lists,
    runs_of,
)
from stalfactor.reports.parts.forest import forests
from stalfactor.reports.proposal import cross_section
from stalfactor.schemas.job import FactorJob


def _pig_house(factor: Factor, _: Language) -> Context:
    houses, runs = factor.houses, runs_of(factor)
    shown = (
        [(_("Reference housing"), "E_reference")]
        if houses["E_reference"].channel != houses["E_with"].channel
        else []
    )
    without = runs["E_without"] if runs["E_without"] is not runs["E_with"] else None
    return {
        "drawing": cross_section.cross_section(
            _, [(title, houses[key], runs[key]) for title, key in [*shown, (_("This system"), "E_with")]]
        ),
        "course": None if factor.weighed else factor_charts.course(_, [("", factor.model)], without),
        "nitrogen_without": balances.nitrogen(runs["E_without"]),
    }


def context(result: Result[FactorJob, Factor], _: Language) -> Context:
    """One modelled or derived factor. A weighed one does without the charts of its model factor."""
    factor = result.value
    setup, row = result.job.setup, factor.row
    day = (row.scenario.round.days + 1) // 2 if row.scenario and factor.method == "pig_model" else None
    found = forests([factor], setup)
    context: Context = annexes([factor], setup, factor.model, day)
    context |= evidence(found, setup, _, one_system=True)
    context |= advice_html.context(result, _)
    context |= {
        "factor": factor,
        "inputs": as_run(row.subject, setup),
        "lists": legal_lists([factor], setup, found),
        "steps": {each.weight.kind: each for each in found},
        "level_findings": field_figures(factor.category or "", setup) if factor.weighed else [],
        "listed": setup.listed.get(factor.category or "") if factor.anchored is not None else None,
        "house_changes": house_changes(factor, setup),
        "converted": converted(factor, setup),
        "influence": None
        if factor.weighed
        else factor_charts.influence(
            _, [(words.OUTCOMES[key], values) for key, values in factor.influence.items()]
        ),
        "reference_changes": [],
        "day": day,
    }
    if row.scenario:
        houses = factor.houses or compared(row, row.scenario, Calculator(setup))
        context["reference_changes"] = input_tables.changes(houses["E_without"], houses["E_reference"])
    if row.derivation:
        context["variants"] = {
            key: name for key, (name, _changed) in variants(row.derivation, factor.model.coefficients).items()
        }
    return context | (_pig_house(factor, _) if factor.method == "pig_model" else {})
