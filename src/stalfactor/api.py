"""The Python API. Frames have the JSON keys as their columns, with nested ones joined by dots.

What a result has beside its rows, such as totals and the parameter hash, is in the frame's `attrs`.
"""

import os
import sys
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any, TypeAlias

import pandas as pd

from stalfactor.applications.saved_readings import read_answers
from stalfactor.built_in_files import locate
from stalfactor.evidence.leave_one_out import against_trials
from stalfactor.factors.calculator import Calculator
from stalfactor.factors.sweep import grid
from stalfactor.inputs.parameter_files import FIRST_WEIGHING_SET, NEWEST_SET
from stalfactor.jobs import factor_jobs, measurement_jobs
from stalfactor.jobs.check_job import check_job
from stalfactor.jobs.edition_job import DEFAULT_EDITION, LATEST_EDITION, edition_job
from stalfactor.jobs.edition_sources import locate_edition
from stalfactor.jobs.job_setup import Options
from stalfactor.jobs.packages_job import packages_job
from stalfactor.jobs.results import compute, computed_factor, json_of
from stalfactor.jobs.validation_job import validation_job
from stalfactor.messages import Message, msg
from stalfactor.reports.proposal import proposal_sheets
from stalfactor.schemas.checking import checked
from stalfactor.schemas.job import FactorJob, Job
from stalfactor.schemas.reading import Answer
from stalfactor.tables.grids import TableOptions

File: TypeAlias = str | os.PathLike[str]
_NEWER_SET = msg(
    'stalfactor: no parameter set is named; the newer one is parameters="{name}".', name=NEWEST_SET
)


def _several(files: Iterable[File] | File) -> list[Path]:
    return [Path(file) for file in ([files] if isinstance(files, str | os.PathLike) else files)]


def _options(
    parameters: File | None,
    draws: int | None = 0,
    seed: int | None = None,
    trials: Iterable[File] | File = (),
) -> Options:
    return Options(
        None if parameters is None else os.fspath(parameters),
        draws,
        seed,
        trials=_several(trials),
    )


@cache
def _say_once(message: Message) -> None:
    print(message, file=sys.stderr)


def _naming_newer(job: FactorJob) -> FactorJob:
    """Say once that there is a newer set, if none is named and it would recommend something else."""
    if job.setup.by_default and (not job.row.derivation or job.row.derivation.indicative):
        _say_once(_NEWER_SET)
    return job


def _scenario_job(scenario: File, options: Options) -> FactorJob:
    return _naming_newer(factor_jobs.scenario_job(locate(os.fspath(scenario), "scenarios"), options))


def _frame(data: dict[str, Any], key: str) -> pd.DataFrame:
    frame = pd.json_normalize(data[key])
    frame.attrs = {name: value for name, value in data.items() if name != key}
    return frame


def _single(job: Job) -> pd.DataFrame:
    return pd.json_normalize(compute(job).plain())


def run(
    scenario: File,
    *,
    draws: int | None = None,
    seed: int | None = None,
    parameters: File | None = None,
    trials: Iterable[File] | File = (),
) -> pd.DataFrame:
    """One row with the factor of a scenario: a file or a built-in name."""
    return _single(_scenario_job(scenario, _options(parameters, draws, seed, trials)))


def daily(scenario: File, *, parameters: File | None = None) -> pd.DataFrame:
    """A row for each day, with the emission and every daily value. `attrs["units"]` has the units."""
    sheet = proposal_sheets.daily(computed_factor(_scenario_job(scenario, _options(parameters))).value)
    frame = pd.DataFrame(list(sheet.rows), columns=[each.key for each in sheet.fields])
    frame.attrs = {"units": {each.key: each.unit for each in sheet.fields}}
    return frame


def sweep(
    scenario: File,
    values: Mapping[str, Iterable[float]],
    *,
    parameters: File | None = None,
    trials: Iterable[File] | File = (),
) -> pd.DataFrame:
    """A row for each combination of the values of some inputs, such as `{"round.water_kg": [500, 600]}`."""
    job = _scenario_job(scenario, _options(parameters, trials=trials))
    assert job.row.scenario
    rows = grid(
        job.row.scenario, {key: [float(value) for value in each] for key, each in values.items()}, job.setup
    )
    return pd.DataFrame([{**row.inputs, **row.results()} for row in rows])


def packages(
    scenario: File,
    target: float | str,
    *,
    without: Iterable[str] | str = (),
    parameters: File | None = None,
    trials: Iterable[File] | File = (),
    lists: Iterable[File] | File = (),
) -> pd.DataFrame:
    """A row for each set of measures that brings a scenario to a target: in kg, or "A", "B" or "C".

    `without` rules out kinds of measure. With no rows, see `attrs["already_met"]` and `attrs["lowest"]`.
    """
    options = replace(_options(parameters, trials=trials), lists=list(map(str, _several(lists))))
    kinds = [without] if isinstance(without, str) else list(without)
    found = packages_job(locate(os.fspath(scenario), "scenarios"), target, options, kinds)
    frame = _frame(json_of(found), "packages")
    return frame.reindex(columns=list(found.start.plain()))


def derive(
    file: File, *, draws: int | None = None, seed: int | None = None, parameters: File | None = None
) -> pd.DataFrame:
    """One row with a factor derived from another category's."""
    path = locate(os.fspath(file), "derivations")
    return _single(_naming_newer(factor_jobs.derivation_job(path, _options(parameters, draws, seed))))


def slurry_balance(file: File, *, parameters: File | None = None) -> pd.DataFrame:
    """The slurry model's balance: one row, or for a herd a row for each group."""
    job = factor_jobs.slurry_job(locate(os.fspath(file), "slurry", "scenarios"), _options(parameters))
    return _frame(compute(job).plain(), "groups") if job.kind == "herd" else _single(_naming_newer(job))


def factor_table(
    edition: File | None = None,
    *,
    draws: int | None = None,
    seed: int | None = None,
    parameters: File | None = None,
    trials: Iterable[File] | File = (),
) -> pd.DataFrame:
    """A row for each factor of an edition. The newest is "latest"; without a name it is 2026."""
    if edition is None:
        _say_once(msg('stalfactor: no edition is named; the newer one is "{name}".', name=LATEST_EDITION))
    path = locate_edition(os.fspath(edition or DEFAULT_EDITION))
    job = edition_job(path, _options(parameters, draws, seed, trials))
    return _frame(compute(job).plain(), "rows")


def check(
    file: File,
    *more: File,
    draws: int | None = None,
    seed: int | None = None,
    parameters: File | None = None,
    trials: Iterable[File] | File = (),
    lists: Iterable[File] | File = (),
    permitted: Iterable[File] | File = (),
    situations: Mapping[str, str] | None = None,
    answers: Mapping[int, Mapping[str, str]] | None = None,
    columns: Mapping[str, str] | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    reading: File | Mapping[str, str] | None = None,
    assume_harmless: bool = False,
    case: str | None = None,
) -> pd.DataFrame:
    """A row with a verdict for each claim in some tables or IMAER files.

    The files in `permitted` hold the permitted situation. `situations` makes one, by name or number,
    "permitted", "requested" or "apart". `answers` gives the facts that a row lacks, by the row's index and
    a field of its `missing`. `columns` maps a field to its header. `reading` answers the `questions`: it is a
    saved reading, or the answers by the id of their subject or the code of their question. `case` names
    the applicant or the case number.
    """
    if isinstance(reading, Mapping):
        given = [Answer(id=key, answer=answer) for key, answer in reading.items()]
    else:
        given = read_answers(Path(reading)) if reading else []
    table = {"columns": columns and dict(columns), "sheet": sheet, "decimal": decimal}
    job = check_job(
        _several([file, *more]),
        replace(_options(parameters, draws, seed, trials), lists=list(map(str, _several(lists)))),
        checked(TableOptions, {key: value for key, value in table.items() if value}),
        _several(permitted),
        situations=situations,
        answers=answers,
        reading=given,
        assume_harmless=assume_harmless,
        case=case,
    )
    return _frame(compute(job).plain(), "rows")


def trials(*files: File, parameters: File | None = None) -> pd.DataFrame:
    """A row for each trial, with those of some files of your own. `attrs["weights"]` has the weights."""
    if parameters is None:
        _say_once(_NEWER_SET)
    job = validation_job([], _options(parameters or FIRST_WEIGHING_SET, trials=files), in_full=False)
    setup = next(each for each in (job.setup, *job.others) if each.evidence)
    return _frame(against_trials(Calculator(setup)).plain(), "trials")


def measure(
    *files: File,
    lists: Iterable[File] | File = (),
    house: str | None = None,
    category: str | None = None,
    places: float | None = None,
    points: Mapping[str | int, str | Mapping[str, object]] | None = None,
    inlet_point: str | int | None = None,
    columns: Mapping[str, str] | None = None,
    vacancy_pct: float | None = None,
) -> pd.DataFrame:
    """A row for each room of a campaign file, or of some tables of measurements.

    The keywords say what tables do not, as in a campaign file: `points={1: "North", 2: "North:control"}`.
    """
    options = replace(_options(None), lists=list(map(str, _several(lists))))
    said = {
        "house": house,
        "category": category,
        "places": places,
        "points": points,
        "inlet_point": inlet_point,
        "columns": columns,
        "vacancy_pct": vacancy_pct,
    }
    job = measurement_jobs.options_job([os.fspath(file) for file in files], options, said)
    return _frame(compute(job).plain(), "houses")


def tan(file: File) -> pd.DataFrame:
    """A row with the TAN excretion of each record."""
    return _frame(json_of(measurement_jobs.tan_excretion(Path(file), [], _options(None))), "rows")
