"""The job of checking claims."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from stalfactor.errors import InputError
from stalfactor.inputs.claims import read_claims
from stalfactor.inputs.grids import TableOptions
from stalfactor.inputs.imaer import Application, is_imaer, read_imaer
from stalfactor.inputs.lists import read_lists
from stalfactor.inputs.resources import locate
from stalfactor.inputs.scenarios import read_scenario
from stalfactor.jobs.setup import Options, make_setup
from stalfactor.law.lookup import Law
from stalfactor.schemas.application import CheckJob
from stalfactor.schemas.base import Text
from stalfactor.schemas.claims import Claim, Situation
from stalfactor.schemas.jobs import Row
from stalfactor.schemas.scenario import Scenario


def _read(path: Path, table: TableOptions | None, situation: Situation | None) -> Application:
    if is_imaer(path):
        found = read_imaer(path, situation)
        if not found.claims and not found.unchecked:
            raise InputError("the file holds no sources", "Export a situation with its sources.", file=path)
        return found
    claims, _ = read_claims(path, table)
    return Application([replace(claim, situation=situation) for claim in claims] if situation else claims)


def _with_scenario(
    claim: Claim, beside: Path | None, scenarios: dict[str, Scenario], read: dict[Path, Scenario]
) -> Claim:
    """Read a line's scenario. Two files that use one name for different scenarios get distinct names."""
    try:
        path = locate(claim.scenario, "scenarios", beside=beside)
        scenario = read.get(path) or read.setdefault(path, read_scenario(path))
    except InputError as error:
        return replace(claim, scenario=f"{claim.scenario} (?)", problems=(*claim.problems, Text.said(error)))
    name = claim.scenario
    while scenarios.setdefault(name, scenario) is not scenario:
        name += "'"
    return replace(claim, scenario=name)


def check_job(
    files: Sequence[Path],
    options: Options,
    table: TableOptions | None = None,
    permitted: Sequence[Path] = (),
    single: Claim | None = None,
) -> CheckJob:
    """The claims of some files. Those in `permitted` count as the permitted situation, whatever they say."""
    parts: list[tuple[Path | None, Application]] = [
        (path, _read(path, table, "permitted")) for path in permitted
    ]
    parts += [(path, _read(path, table, "requested" if permitted else None)) for path in files]
    parts += [(None, Application([single]))] if single else []
    scenarios: dict[str, Scenario] = {}
    read: dict[Path, Scenario] = {}
    claims = []
    for number, (path, part) in enumerate(parts):
        for claim in part.claims:
            claim = replace(claim, group=f"{number}:{claim.group}") if claim.group else claim
            claims.append(_with_scenario(claim, path, scenarios, read) if claim.scenario else claim)
    lists = read_lists(options.lists)
    setup = make_setup(
        [Row(id="claim", scenario=scenario) for scenario in scenarios.values()], options, Law(lists)
    )
    unchecked = [source for _, part in parts for source in part.unchecked]
    return CheckJob(
        setup=setup,
        files=[path.name for path, _ in parts if path],
        lists=lists,
        claims=claims,
        scenarios=scenarios,
        unchecked=unchecked,
    )
