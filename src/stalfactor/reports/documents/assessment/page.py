"""What an assessment shows beside its verdicts."""

from stalfactor import limits
from stalfactor.errors import InputError
from stalfactor.factors import measures
from stalfactor.jobs.results import Result
from stalfactor.language import Language
from stalfactor.reports.parts import input_tables
from stalfactor.reports.parts.annexes import Context, bare
from stalfactor.schemas.base import Document


def context(result: Result, _: Language) -> Context:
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
            house = bare(scenario)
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
