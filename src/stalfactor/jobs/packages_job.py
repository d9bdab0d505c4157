"""The search for the packages of measures that bring a scenario to a target."""

import math
from collections.abc import Collection
from dataclasses import replace
from pathlib import Path
from typing import get_args

from stalfactor.built_in_files import built_in, locate
from stalfactor.errors import InputError, located, suggest
from stalfactor.factors.calculator import Calculator
from stalfactor.inputs.list_files import read_lists, read_scrubber_groups
from stalfactor.inputs.parameter_files import NEWEST_SET, read_parameters
from stalfactor.jobs.job_evidence import with_own_trials
from stalfactor.jobs.job_setup import Options, make_setup
from stalfactor.jobs.results import computed_factor
from stalfactor.law.lookup import Law
from stalfactor.law.maximum import rows_for, value_in
from stalfactor.measurements.tried_scenarios import read_system
from stalfactor.messages import Notice, msg, notice
from stalfactor.schemas.advice import ColumnName
from stalfactor.schemas.base import SMALLEST
from stalfactor.schemas.checking import folded
from stalfactor.schemas.job import FactorJob, Row
from stalfactor.schemas.measures import KINDS
from stalfactor.schemas.measures.measure import FEED
from stalfactor.schemas.scenario import Scenario
from stalfactor.schemas.setup import Setup
from stalfactor.targets.offers import listed_scrubbers
from stalfactor.targets.package_list import Packages, Target, search_packages, without_feed

# The kinds of measure that a search can add, and so those that can be ruled out.
SEARCHED = [kind for kind, measure in KINDS.items() if measure.evidence or kind == "air_scrubber"]


def _target(given: float | str, law: Law, code: str) -> Target:
    text = str(given).strip()
    if (column := text.upper()) in get_args(ColumnName):
        values = {value_in(row, column) for row in rows_for(law, code, "")}
        if len(values) != 1 or not (value := values.pop()):
            raise InputError(
                notice(
                    "column_without_maximum",
                    "column {column} has no single maximum value for these animals",
                    column=column,
                ),
                msg("Give the target in kg."),
                place="target",
            )
        return Target(float(value), column)
    try:
        kg = float(text.replace(",", "."))
    except ValueError:
        kg = math.nan
    if not SMALLEST <= kg < math.inf:
        raise InputError(
            notice("target_not_understood", "'{text:.60}' is not a target", text=text),
            msg("Give a factor above zero in kg per animal place per year, or A, B or C."),
            place="target",
        )
    return Target(kg)


def _refuse_measured(scenario: Scenario) -> None:
    if scenario.own_trial or any(each.kind == "other" for each in scenario.measure):
        raise InputError(
            notice(
                "system_measured_as_whole",
                "this system rests on a trial of the whole, which says nothing about it with more measures",
            ),
            msg(
                "Search without own_trial and the measure 'other'. Only a scrubber can come on top of such a "
                "trial: add it to the scenario, and compute that."
            ),
        )


def _weighing_setup(row: Row, options: Options) -> tuple[Setup, list[Notice]]:
    """That of the newest set, unless another one that weighs is named."""
    assert row.scenario
    notes = []
    if options.parameters or row.scenario.parameters:
        named = make_setup([row], replace(options, trials=()))
        if named.evidence:
            return with_own_trials(named, list(map(locate, options.trials))), []
        notes.append(
            notice(
                "newest_set_taken",
                "Parameter set {name} does not weigh by trials, so {newest} is used.",
                name=named.parameters.name,
                newest=NEWEST_SET,
            )
        )
    return make_setup([row], replace(options, parameters=NEWEST_SET)), notes


def packages_job(
    path: Path, target: float | str, options: Options, without: Collection[str] = ()
) -> Packages:
    """The packages for a scenario file. The target is in kg, or is the column of a maximum value."""
    without = [folded(str(kind)) for kind in without]
    for kind in without:
        if kind not in SEARCHED:
            raise InputError(
                notice(
                    "unknown_kind_ruled_out", "'{kind:.60}' is no measure that a package has", kind=str(kind)
                ),
                suggest(str(kind), SEARCHED),
                place="without",
            )
    scenario = read_system(path)
    with located(path):
        _refuse_measured(scenario)
    row = Row(id=path.stem, scenario=scenario)
    setup, notes = _weighing_setup(row, replace(options, draws=0))
    # The measured houses only give the interval for one real house, which no package has.
    job = FactorJob(
        setup=setup.changed(evidence=setup.evidence and setup.evidence.changed(houses=[])), row=row
    )
    law = Law(read_lists(options.lists, ["omgevingsregeling", "maximum_values"]))
    code, calculator = job.setup.listed[scenario.category].code, Calculator(job.setup)
    goal = _target(target, law, code)
    with located(path):
        own = computed_factor(job).value
        if goal.column:
            without = [*without, *(kind for kind, each in KINDS.items() if each.evidence in FEED)]
            notes.append(
                notice(
                    "feed_left_out",
                    "Feed does not count towards a maximum value, because annex VI lists no feed measure. "
                    "Every factor here is with the feed of the reference housing.",
                )
            )
            if own.weighed and any(step.kind in FEED for step in own.weighed.steps):
                bare = without_feed(scenario, own.houses["E_reference"])
                own = computed_factor(job.changed(row=job.row.changed(scenario=bare))).value
        scrubbers = listed_scrubbers(law, code, read_scrubber_groups())
        return search_packages(own, goal, without, scrubbers, calculator, notes)


def name_of_set(found: Packages, options: Options) -> str:
    """What a scenario in any folder writes to get the set of a search: a built-in name, or a whole path."""
    named = options.parameters or found.start.scenario.parameters or NEWEST_SET
    path = locate(named, "parameters")
    if read_parameters(path) != found.setup.parameters:
        return NEWEST_SET
    return path.stem if path in built_in("parameters").values() else path.absolute().as_posix()
