"""A validation for CSV and XLSX."""

from dataclasses import replace

from stalfactor.jobs.results import Result
from stalfactor.messages import msg
from stalfactor.reports.formats.sheets import Field, Sheet
from stalfactor.reports.parts import vocabulary as words
from stalfactor.reports.parts.columns import (
    CATEGORY,
    DATE,
    HOUSE,
    TITLE,
    about,
    factor_field,
    picked,
)
from stalfactor.schemas.jobs import ValidationJob


def validation(result: Result) -> list[Sheet]:
    """The houses, their days, and the published figures."""
    houses, observed = result.value["houses"], factor_field("measured_kg", msg("Measured"))
    estimates = [factor_field(f"{key}_kg", label) for key, label in words.ESTIMATES.items()]
    assert isinstance(result.job, ValidationJob)
    sources = {case.source: msg("{source}", source=case.source) for case in result.job.published}
    printed = [
        Field("source", msg("Source"), words=sources, width=44),
        replace(TITLE, key="label", label=msg("Figure"), words=result.job.labels),
        Field("published", msg("Published")),
        Field("computed", msg("Recomputed")),
        Field("matches", msg("Matches")),
    ]
    return [
        picked(msg("Houses"), [HOUSE, CATEGORY, observed, *estimates], houses),
        picked(
            msg("Days"),
            [HOUSE, DATE, observed, estimates[0]],
            (house | day for house in houses for day in house["days"]),
        ),
        picked(msg("Published"), printed, result.value["published"]),
        about(result),
    ]
