"""The job of holding the model against measured houses and published figures."""

import statistics
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from stalfactor.built_in_files import built_in, locate
from stalfactor.errors import InputError, located
from stalfactor.evidence.leave_one_out import TrialSummary, against_trials
from stalfactor.factors.calculator import Calculator
from stalfactor.inputs.list_files import read_lists
from stalfactor.inputs.parameter_files import DEFAULT_SET, FIRST_WEIGHING_SET
from stalfactor.inputs.toml_files import merge, read_toml
from stalfactor.jobs.job_evidence import with_own_trials
from stalfactor.jobs.job_setup import Options, make_setup, named_by
from stalfactor.jobs.row_files import RowReader
from stalfactor.law.listed_factors import listed_factor
from stalfactor.law.lookup import Law
from stalfactor.measurements.campaign_files import read_house
from stalfactor.messages import msg, notice
from stalfactor.schemas.checking import checked
from stalfactor.schemas.job import SUBJECTS, PublishedCase, Row, ValidationJob
from stalfactor.schemas.legal_list import Listed
from stalfactor.schemas.measured_house import MeasuredHouse
from stalfactor.schemas.setup import Setup
from stalfactor.shipped import TABLES
from stalfactor.units import PERCENT


def _published() -> list[PublishedCase]:
    path = TABLES / "published.toml"
    reader, cases = RowReader(path), []
    for entry in read_toml(path)["case"]:
        own = {key: entry.pop(key) for key in ("source", "figure")}
        changes = entry.pop("changes", {})
        row = reader.row({"id": "published"} | entry)
        key = next(key for key in SUBJECTS if key in entry)
        subject = checked(type(row.subject), merge(row.subject.plain(), changes))
        cases.append(checked(PublishedCase, own | {"row": row.changed(**{key: subject})}))
    return cases


def _houses(
    paths: Iterable[Path], law: Law, *, with_days: bool
) -> tuple[list[MeasuredHouse], dict[str, Listed]]:
    """Some measured houses, and by name the listed factor of each."""
    houses, listed = [], {}
    for path in paths:
        house = read_house(path, with_days=with_days)
        if house.name in listed:
            raise InputError(
                notice("house_name_repeated", "there is already a house '{name}'", name=house.name),
                msg("Give it another name."),
                place="name",
                file=path,
            )
        with located(path, "listed_code"):
            listed[house.name] = (
                listed_factor(law, house.listed_code)
                if house.listed_code
                else law.listed_reference(house.scenario.category)
            )
        houses.append(house)
    return houses, listed


@dataclass(frozen=True)
class Headline:
    """What a report says about its own errors: by house and overall, and for the trials if it has them."""

    house_errors_pct: dict[str, float]
    model_error_pct: float
    listed_error_pct: float
    trials: TrialSummary | None


def headline(setup: Setup) -> Headline:
    """The errors of a setup against the built-in houses and its trials."""
    law = Law(read_lists((), ["omgevingsregeling", "rav"]))
    houses, factors = _houses(built_in("houses").values(), law, with_days=False)
    calculator = Calculator(setup)
    errors = {
        house.name: PERCENT
        * (calculator.standing_emission(calculator.built(house.scenario)) / house.measured_kg - 1)
        for house in houses
        if house.measured_kg
    }
    listed = [float(factors[house.name].factor_kg) / (house.measured_kg or 1) - 1 for house in houses]
    return Headline(
        errors,
        statistics.fmean(map(abs, errors.values())),
        PERCENT * statistics.fmean(map(abs, listed)),
        against_trials(calculator).summary if setup.evidence else None,
    )


def _setups(rows: list[Row], options: Options, law: Law) -> list[Setup]:
    """The chosen set, and beside it the built-in set of the other model. Trials go to the one that weighs."""
    own = make_setup(rows, replace(options, trials=()), law)
    name = DEFAULT_SET if own.evidence else FIRST_WEIGHING_SET
    other = make_setup(rows, replace(options, parameters=name, trials=()), law)
    files = [locate(name) for name in options.trials]
    return [with_own_trials(each, files if each.evidence else []).changed(draws=0) for each in (own, other)]


def _runs_without_solving(house: MeasuredHouse) -> bool:
    given = house.scenario
    return given.slurry.dry_matter_g_kg is None and (
        given.round.water_kg is not None or given.category == "gestating_sows"
    )


def validation_job(
    own: Sequence[Path], options: Options, *, with_built_in: bool = True, in_full: bool = True
) -> ValidationJob:
    """The built-in houses and the user's own. Unless `in_full`, it holds only their yearly figures."""
    lists = read_lists(options.lists, ["omgevingsregeling", "rav"])
    law, paths = Law(lists), [*(built_in("houses").values() if with_built_in else ()), *own]
    houses, listed = _houses(paths, law, with_days=in_full)
    published = _published() if in_full and with_built_in else []
    rows = [
        *(Row(id=house.name, scenario=house.scenario) for house in houses),
        *(case.row for case in published),
    ]
    if options.parameters is None and (
        named := named_by([row for row in rows if row.scenario and row.scenario.parameters])
    ):
        options = replace(options, parameters=named)
    setup, other = _setups(rows, options, law)
    comparable = other.evidence or all(map(_runs_without_solving, houses))
    return checked(
        ValidationJob,
        {
            "setup": setup,
            "others": [other] if comparable else [],
            "houses": houses,
            "listed": listed,
            "published": published,
            "scrubber_list": lists[1] if published else None,
        },
    )
