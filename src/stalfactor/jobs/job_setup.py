"""The parts that all jobs share: parameters, reference housing, listed factors and draws."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from stalfactor.built_in_files import built_in, locate
from stalfactor.errors import InputError, located, suggest
from stalfactor.inputs.list_files import read_lists, read_scrubber_groups
from stalfactor.inputs.parameter_files import DEFAULT_SET, NEWEST_SET, read_parameters
from stalfactor.inputs.scenario_files import read_scenario, reference_housing
from stalfactor.jobs.job_evidence import evidence_of, with_own_trials
from stalfactor.law.lookup import Law
from stalfactor.messages import Notice, msg, notice
from stalfactor.pig.models import MODELS
from stalfactor.schemas.base import TWO_DIGITS
from stalfactor.schemas.categories import PIG_CATEGORIES
from stalfactor.schemas.checking import checked
from stalfactor.schemas.job import DEFAULT_DRAWS, DEFAULT_SEED, Row
from stalfactor.schemas.legal_list import Listed
from stalfactor.schemas.parameters import ParameterSet
from stalfactor.schemas.scenario import Scenario
from stalfactor.schemas.setup import Setup


@dataclass(frozen=True)
class Options:
    """What a user can set for any calculation. None leaves the choice to the edition, or to the default."""

    parameters: str | Path | None = None
    draws: int | None = None
    seed: int | None = None
    lists: Sequence[str | Path] = ()
    trials: Sequence[str | Path] = ()


def newer_choice(setup: Setup) -> Notice | None:
    """What to tell a user who named no parameter set."""
    if not setup.by_default:
        return None
    return notice(
        "no_parameter_set_named",
        "No parameter set is named, so the JSON and the files keep the figures of {old}. For those of the "
        "newest set, add --parameters {new}.",
        old=setup.parameters.name,
        new=NEWEST_SET,
    )


def named_by(rows: Sequence[Row]) -> str | None:
    """The file of the set that the scenarios of some rows ask for, which must be one and the same."""
    names = {row.scenario.parameters for row in rows if row.scenario}
    if not any(names):
        return None
    sets = [read_parameters(Path(name) if name else built_in("parameters")[DEFAULT_SET]) for name in names]
    if any(each != sets[0] for each in sets):
        raise InputError(
            notice(
                "parameter_sets_differ",
                "the scenarios go with different parameter sets: {names}",
                names=", ".join(sorted(each.name for each in sets)),
            ),
            msg("Choose one for all, with --parameters or with the edition's own key."),
        )
    return max(name or "" for name in names)


def _parameters(
    rows: Sequence[Row], options: Options, stated: Mapping[str, object], beside: Path | None
) -> ParameterSet | None:
    """The option wins over an edition's choice, and that over a scenario's."""
    with located("" if options.parameters else beside or "", "parameters"):
        if own := options.parameters or stated.get("parameters"):
            return read_parameters(locate(own, "parameters", beside=None if options.parameters else beside))
        return read_parameters(Path(named)) if (named := named_by(rows)) else None


def _reference_housing(categories: Iterable[str], named: object, beside: Path | None) -> dict[str, Scenario]:
    with located(beside or "", "reference_housing"):
        files = named if isinstance(named, dict) else {}
        for category in files if files is named else [str(named)]:
            if category not in PIG_CATEGORIES or files is not named:
                raise InputError(
                    notice(
                        "unknown_reference_category",
                        "'{category}' is not a category with its scenario",
                        category=category,
                    ),
                    suggest(category, PIG_CATEGORIES),
                )
        return {
            category: read_scenario(locate(files[category], "scenarios", beside=beside))
            if category in files
            else reference_housing(category)
            for category in sorted(categories)
        }


def _trial_files(options: Options, named: object, beside: Path | None) -> list[Path]:
    with located(beside or "", "trials"):
        if not isinstance(named, list):
            raise InputError(
                notice("not_a_list", "this is not a list"), msg('Write trials = ["file.toml", ...].')
            )
        stated = [locate(name, beside=beside) for name in named]
    return [*stated, *map(locate, options.trials)]


def _listed(law: Law, category: str, parameters: ParameterSet) -> Listed:
    listed = law.listed_reference(category)
    if not MODELS[parameters.model].guards:
        return listed
    return listed.changed(scrubbers_pct=law.highest_removals(listed.code, read_scrubber_groups()))


def make_setup(
    rows: Iterable[Row],
    options: Options,
    law: Law | None = None,
    stated: Mapping[str, object] | None = None,
    beside: Path | None = None,
) -> Setup:
    """The setup that some rows need. `stated` holds an edition's choices, which options overrule."""
    rows, stated = list(rows), stated or {}
    chosen = _parameters(rows, options, stated, beside)
    parameters = chosen or read_parameters(built_in("parameters")[DEFAULT_SET])
    categories: set[str] = {row.scenario.category for row in rows if row.scenario}
    own_trials = _trial_files(options, stated.get("trials", []), beside)
    anchored = sorted({subject.category for row in rows if (subject := row.scenario or row.slurry)})
    evidence = evidence_of(parameters) if anchored or own_trials else None
    law = law or Law(read_lists(options.lists, ["omgevingsregeling"]) if anchored else [])
    data = {
        "parameters": parameters,
        "reference_housing": _reference_housing(
            PIG_CATEGORIES if evidence else categories, stated.get("reference_housing", {}), beside
        ),
        "listed": {category: _listed(law, category, parameters) for category in anchored},
        "evidence": evidence,
        "by_default": chosen is None,
        "rounding": stated.get("rounding", TWO_DIGITS),
        "draws": stated.get("draws", DEFAULT_DRAWS) if options.draws is None else options.draws,
        "seed": stated.get("seed", DEFAULT_SEED) if options.seed is None else options.seed,
    }
    with located(beside or ""):
        return with_own_trials(checked(Setup, data), own_trials)
