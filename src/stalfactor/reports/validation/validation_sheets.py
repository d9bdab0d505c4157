"""A validation for CSV and XLSX."""

from dataclasses import replace
from typing import Any

from stalfactor.jobs.results import Result
from stalfactor.messages import msg
from stalfactor.reports.formats.sheets import Field, Sheet
from stalfactor.reports.parts import vocabulary as words
from stalfactor.reports.parts.sheet_columns import (
    CATEGORY,
    DATE,
    HOUSE,
    ID,
    TITLE,
    about,
    factor_field,
    percent_field,
    picked,
)
from stalfactor.schemas.job import ValidationJob
from stalfactor.schemas.measures.measure import STEPS


def validation(result: Result[Any, Any]) -> list[Sheet]:
    """The houses, their days and the published figures, where release 1.0.0 had them; then the rest."""
    data = result.value
    houses = [
        house | {"parameter_set": own["parameter_set"]} for own in data["sets"] for house in own["houses"]
    ]
    chosen = houses[: len(data["houses"])]
    named = Field("parameter_set", msg("Parameter set"))
    observed = factor_field("measured_kg", msg("Measured"))
    estimates = [
        factor_field(f"{key}_kg", label) for key, label in words.ESTIMATES.items() if key != "weighed"
    ]
    assert isinstance(result.job, ValidationJob)
    sources = {case.source: msg("{source}", source=case.source) for case in result.job.published}
    printed = [
        Field("source", msg("Source"), words=sources, width=44),
        replace(TITLE, key="label", label=msg("Figure"), words=result.job.labels),
        Field("published", msg("Published")),
        Field("computed", msg("Recomputed")),
        Field("matches", msg("Matches")),
    ]
    columns = [
        HOUSE,
        CATEGORY,
        observed,
        *estimates,
        factor_field("weighed_kg", words.ESTIMATES["weighed"]),
        named,
    ]
    trials = [
        ID,
        Field("kind", msg("Step"), words={str(kind): name for kind, name in STEPS.items()}, width=22),
        CATEGORY,
        percent_field("measured_pct", msg("Measured")),
        percent_field("modelled_pct", msg("Model")),
        percent_field("left_out_pct", msg("Left out")),
        Field("inside", msg("Inside its interval")),
    ]
    return [
        picked(msg("Houses"), columns, chosen),
        picked(
            msg("Days"),
            [HOUSE, DATE, observed, estimates[0], named],
            (house | day for house in chosen for day in house["days"]),
        ),
        picked(msg("Published"), printed, result.value["published"]),
        about(result),
        picked(msg("All sets"), columns, houses),
        picked(msg("Trials"), trials, data.get("trials", ())),
    ]
