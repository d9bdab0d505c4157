"""What each kind of report shows beside the result itself: charts, inputs and annexes."""

import datetime
import itertools
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from stalfactor import limits
from stalfactor.audit import annex
from stalfactor.errors import InputError
from stalfactor.factors import measures, second
from stalfactor.factors.calculator import Calculator
from stalfactor.factors.derived import variants
from stalfactor.factors.modelled import compared
from stalfactor.factors.result import Factor
from stalfactor.jobs.results import Result
from stalfactor.pig import balances
from stalfactor.reports import charts, drawing, field_charts, input_tables
from stalfactor.reports import vocabulary as words
from stalfactor.reports.language import Language
from stalfactor.schemas.base import Document
from stalfactor.schemas.categories import label
from stalfactor.schemas.jobs import FactorJob, Setup, ValidationJob
from stalfactor.trace import Trace

Context = dict[str, Any]


def _runs(factor: Factor) -> dict[str, Trace]:
    return {name: entry.origin[0] for name, entry in factor.trace.entries.items() if entry.origin}


def _annexes(factors: Sequence[Factor]) -> Context:
    runs = [(factor.category or "", run) for factor in factors for run in _runs(factor).values()]
    models = dict.fromkeys(run.model for _, run in runs)
    return {
        "models": list(models),
        "equations": {"factor": annex.equations(("", factor.trace) for factor in factors)}
        | {model: annex.equations(each for each in runs if each[1].model == model) for model in models},
        "parameters": annex.parameters(runs),
        "modelled": any(factor.row.scenario or factor.row.slurry for factor in factors),
    }


def _house_changes(factor: Factor, setup: Setup) -> list[input_tables.Line]:
    """What the measures change in the house."""
    if not factor.row.scenario:
        return []
    houses = compared(factor.row, factor.row.scenario, Calculator(setup))
    return input_tables.changes(houses["E_without"], houses["E_with"])


def _bare(subject: Document) -> Document:
    return subject.changed(measure=[]) if getattr(subject, "measure", None) else subject


def _converted(factor: Factor, setup: Setup) -> Document | None:
    """The slurry model's inputs for a scenario that it was run on."""
    if not (factor.row.scenario and factor.row.method):
        return None
    calculator = Calculator(setup)
    house = compared(factor.row, factor.row.scenario, calculator)["E_with"]
    return second.convert(house, calculator.trace(house))


def _extremes(rows: Sequence[Factor], indices: list[int]) -> tuple[int | None, int]:
    """A category's first row without measures, if it has one, and the row with its lowest factor."""
    bare = next((index for index in indices if not getattr(rows[index].row.subject, "measure", None)), None)
    return bare, min(indices, key=lambda index: float(rows[index].trace.entries["EF_recommended"].value))


def edition(result: Result, _: Language) -> Context:
    """The factor table."""
    rows: list[Factor] = result.value.rows
    setup = result.job.setup
    subjects: list[Document] = [
        *(_bare(row.row.subject) for row in rows),
        *setup.reference_housing.values(),
        *(row.row.anchor_scenario for row in rows if row.row.anchor_scenario),
        *filter(None, (_converted(row, setup) for row in rows)),
    ]
    inputs = {subject.digest(): subject for subject in subjects}
    numbers = {digest: number for number, digest in enumerate(inputs, start=1)}
    first: dict[str | None, Factor] = {}
    for row in rows:
        if row.method == "pig_model":
            first.setdefault(row.category, row)
    titled = [(label(category or ""), row) for category, row in first.items()]
    by_category: dict[str, list[int]] = {}
    for index, row in enumerate(rows):
        by_category.setdefault(row.category or "", []).append(index)
    return _annexes(rows) | {
        "rows": rows,
        "by_category": by_category,
        "extremes": {category: _extremes(rows, indices) for category, indices in by_category.items()},
        "inputs": list(inputs.values()),
        "input_number": lambda subject: numbers[
            _bare(subject).digest() if _bare(subject).digest() in numbers else subject.digest()
        ],
        "house_changes": [_house_changes(row, setup) for row in rows],
        "lists": list(
            {
                each.origin.name: each.origin
                for each in (*setup.listed.values(), *(row.row.listed for row in rows))
                if each
            }.values()
        ),
        "reductions": charts.reductions(_, rows),
        "shares": charts.shares(_, rows),
        "course": charts.course(_, [(title, _runs(row)["E_without"]) for title, row in titled])
        if titled
        else None,
        "influence": charts.influence(_, [(title, row.influence.get("factor", {})) for title, row in titled]),
    }


def _pig_house(factor: Factor, setup: Setup, _: Language) -> Context:
    assert factor.row.scenario
    houses, runs = compared(factor.row, factor.row.scenario, Calculator(setup)), _runs(factor)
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


def proposal(result: Result, _: Language) -> Context:
    """One modelled or derived factor."""
    factor: Factor = result.value
    setup, row = result.job.setup, factor.row
    context: Context = _annexes([factor]) | {
        "factor": factor,
        "runs": _runs(factor),
        "listed": setup.listed.get(factor.category or "") if factor.anchored is not None else None,
        "house_changes": _house_changes(factor, setup),
        "converted": _converted(factor, setup),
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


def _periods(dates: Sequence[datetime.date]) -> str:
    """Dates, with those that follow each other joined."""
    runs = itertools.groupby(enumerate(sorted(set(dates))), lambda pair: pair[1].toordinal() - pair[0])
    ends = ([date for _, date in run] for _, run in runs)
    return "; ".join(" – ".join(f"{date:%d-%m-%Y}" for date in sorted({run[0], run[-1]})) for run in ends)


def campaign(result: Result, _: Language) -> Context:
    """The measurements of one system or several."""
    assert isinstance(result.job, FactorJob)
    factor = result.value if isinstance(result.value, Factor) else None
    houses, analysis = result.plain()["houses"], result.analysis
    remarks = defaultdict(list)
    for remark in analysis.remarks:
        remarks[remark.house, remark.what, remark.left_out].append(remark.date)
    return {
        "factor": factor,
        "campaign": result.job.row.campaign,
        "analysis": analysis,
        "remarks": {key: _periods(dates) for key, dates in remarks.items()},
        "models": ["measured"],
        "series": field_charts.time_series(_, houses),
        "spread": field_charts.spread(_, houses),
    }


def herd(result: Result, _: Language) -> Context:
    """The slurry of several categories."""
    factors = [factor for _places, factor in result.value.groups]
    return _annexes(factors) | {
        "factors": factors,
        "converted": [_converted(factor, result.job.setup) for factor in factors],
    }


def assessment(result: Result, _: Language) -> Context:
    """The verdicts on an application, with the inputs of any system that the model judged."""
    job, lines = result.value.job, result.value.lines
    remedy = "Write the verdicts with --out, or split the file by farm."
    limits.enforce(len(lines), limits.REPORT_LINES, "lines in a report", remedy)
    systems = []
    for name, scenario in job.scenarios.items():
        try:
            house: Document = measures.apply(
                scenario, scenario.measure, job.setup.parameters.coefficients(scenario.category)
            )
        except InputError:  # the line's verdict says why
            house = _bare(scenario)
        systems.append(
            (name, scenario, input_tables.changes(job.setup.reference_housing[scenario.category], house))
        )
    return {
        "lines": lines,
        "lists": job.lists,
        "systems": systems,
        "models": ["pig"] * bool(systems),
        "modelled": bool(systems),
    }


def validation(result: Result, _: Language) -> Context:
    """The model against measured houses."""
    assert isinstance(result.job, ValidationJob)
    return {
        "labels": result.job.labels,
        "chart": field_charts.validation(_, result.value["houses"]),
        "models": ["pig", "slurry", "derivation", "measured"],
    }
