"""A validation for CSV and XLSX."""

from dataclasses import astuple, replace

from stalfactor.evidence.leave_one_out import LeftOut
from stalfactor.evidence.measured_houses import HouseTest
from stalfactor.evidence.validation import Validation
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
)
from stalfactor.schemas.job import ValidationJob
from stalfactor.schemas.measures.measure import STEPS

# The weighed factor came later, so it stands last.
_ESTIMATES = sorted(words.ESTIMATES, key=lambda key: key == "weighed")


def _houses(own: HouseTest) -> list[tuple[object, ...]]:
    return [
        (
            each.house.name,
            each.house.scenario.category,
            each.measured_kg,
            *(each.estimates_kg[key] for key in _ESTIMATES),
            own.parameter_set,
        )
        for each in own.houses
    ]


def _trial(each: LeftOut) -> tuple[object, ...]:
    trial = each.tried.trial
    return (
        trial.id,
        trial.kind,
        trial.case.category,
        each.measured_pct,
        each.modelled_pct,
        each.left_out_pct,
        each.inside,
        each.tried.study,
        each.inside_printed,
    )


def validation(result: Result[ValidationJob, Validation]) -> list[Sheet]:
    """The houses, their days and the published figures, where release 1.0.0 had them; then the rest."""
    sets, tested = result.value.sets, result.value.trials
    named = Field("parameter_set", msg("Parameter set"))
    observed = factor_field("measured_kg", msg("Measured"))
    estimates = [factor_field(f"{key}_kg", words.ESTIMATES[key]) for key in _ESTIMATES]
    sources = {case.source: msg("{source}", source=case.source) for case in result.job.published}
    printed = [
        Field("source", msg("Source"), words=sources, width=44),
        replace(TITLE, key="label", label=msg("Figure"), words=result.job.labels),
        Field("published", msg("Published")),
        Field("computed", msg("Recomputed")),
        Field("matches", msg("Matches")),
    ]
    columns = [HOUSE, CATEGORY, observed, *estimates, named]
    trials = [
        ID,
        Field("kind", msg("Step"), words={str(kind): name for kind, name in STEPS.items()}, width=22),
        CATEGORY,
        percent_field("measured_pct", msg("Measured")),
        percent_field("modelled_pct", msg("Model")),
        percent_field("left_out_pct", msg("Left out")),
        Field("inside", msg("Inside its interval")),
        Field("study", msg("Study"), width=22),
        Field("inside_printed", msg("Inside the printed interval")),
    ]
    days = [(each.house.name, *day, sets[0].parameter_set) for each in sets[0].houses for day in each.days]
    return [
        Sheet(msg("Houses"), columns, _houses(sets[0])),
        Sheet(msg("Days"), [HOUSE, DATE, observed, estimates[0], named], days),
        Sheet(msg("Published"), printed, [astuple(each) for each in result.value.published]),
        about(result),
        Sheet(msg("All sets"), columns, [row for own in sets for row in _houses(own)]),
        Sheet(msg("Trials"), trials, [_trial(each) for each in tested.trials] if tested else []),
    ]
