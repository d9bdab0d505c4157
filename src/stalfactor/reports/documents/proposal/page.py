"""What a proposal shows beside its result."""

from stalfactor.factors.calculator import Calculator
from stalfactor.factors.derived import variants
from stalfactor.factors.modelled import compared
from stalfactor.factors.result import Factor
from stalfactor.jobs.results import Result
from stalfactor.language import Language
from stalfactor.pig import balances
from stalfactor.reports.documents.proposal import drawing
from stalfactor.reports.parts import charts, input_tables
from stalfactor.reports.parts import vocabulary as words
from stalfactor.reports.parts.annexes import Context, annexes, converted, house_changes, runs_of
from stalfactor.schemas.setup import Setup


def _pig_house(factor: Factor, setup: Setup, _: Language) -> Context:
    assert factor.row.scenario
    houses, runs = compared(factor.row, factor.row.scenario, Calculator(setup)), runs_of(factor)
    shown = (
        [(_("Reference housing"), "E_reference")]
        if houses["E_reference"].channel != houses["E_with"].channel
        else []
    )
    without = runs["E_without"] if runs["E_without"] is not runs["E_with"] else None
    return {
        "drawing": drawing.cross_section(
            _, [(title, houses[key], runs[key]) for title, key in [*shown, (_("This system"), "E_with")]]
        ),
        "course": charts.course(_, [("", factor.model)], without),
        "nitrogen_without": balances.nitrogen(runs["E_without"]),
        "day": (factor.row.scenario.round.days + 1) // 2,
    }


def context(result: Result, _: Language) -> Context:
    """One modelled or derived factor."""
    factor: Factor = result.value
    setup, row = result.job.setup, factor.row
    context: Context = annexes([factor]) | {
        "factor": factor,
        "runs": runs_of(factor),
        "listed": setup.listed.get(factor.category or "") if factor.anchored is not None else None,
        "house_changes": house_changes(factor, setup),
        "converted": converted(factor, setup),
        "influence": charts.influence(
            _, [(words.OUTCOMES[key], values) for key, values in factor.influence.items()]
        ),
        "reference_changes": [],
        "day": None,
    }
    context["lists"] = [context["listed"].origin] if context["listed"] else []
    if row.scenario:
        houses = compared(row, row.scenario, Calculator(setup))
        context["reference_changes"] = input_tables.changes(houses["E_without"], houses["E_reference"])
    if row.derivation:
        context["variants"] = {
            key: name for key, (name, _changed) in variants(row.derivation, factor.model.coefficients).items()
        }
    return context | (_pig_house(factor, setup, _) if factor.method == "pig_model" else {})
