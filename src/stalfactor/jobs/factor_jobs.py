"""Jobs for single factors and for herds."""

from pathlib import Path

from stalfactor.built_in_files import locate
from stalfactor.errors import located
from stalfactor.inputs.derivation_files import read_derivation, read_excretion
from stalfactor.inputs.toml_files import read_chain, read_toml
from stalfactor.jobs.advice_inputs import advice_inputs
from stalfactor.jobs.job_setup import Options, make_setup
from stalfactor.jobs.row_files import RowReader
from stalfactor.measurements.campaign_files import read_campaign
from stalfactor.measurements.tried_scenarios import read_either_model, read_system
from stalfactor.schemas.checking import checked
from stalfactor.schemas.job import FactorJob, HerdJob, Row
from stalfactor.schemas.scenario import Scenario


def factor_job(row: Row, options: Options, path: Path | str = "") -> FactorJob:
    """The job of one row, which was read from `path`."""
    setup = make_setup([row], options)
    return FactorJob(setup=setup, row=row, advice=advice_inputs(row, setup, options.lists, path))


def scenario_job(path: Path, options: Options) -> FactorJob:
    """A scenario, for the pig-house model."""
    return factor_job(Row(id=path.stem, scenario=read_system(path)), options, path)


def derivation_job(
    path: Path, options: Options, excretion: str | Path | None = None, year: int | None = None
) -> FactorJob:
    """A derivation. An excretion table or a year takes the place of the file's own."""
    table = read_excretion(locate(excretion, "excretion"), year) if excretion else None
    return factor_job(Row(id=path.stem, derivation=read_derivation(path, table, year)), options, path)


def _pig_row(path: Path, method: str | None = None) -> Row:
    subject = read_either_model(path)
    return checked(
        Row,
        {"id": path.stem}
        | ({"scenario": subject, "method": method} if isinstance(subject, Scenario) else {"slurry": subject}),
    )


def slurry_job(path: Path, options: Options) -> FactorJob | HerdJob:
    """A slurry file, an ordinary scenario, or a herd of them."""
    data = read_toml(path)
    if "group" not in data:
        return factor_job(_pig_row(path, "slurry_model"), options, path)
    entries, places = data.pop("group"), []
    for number, entry in enumerate(entries if isinstance(entries, list) else (), start=1):
        if isinstance(entry, dict):
            places.append(entry.pop("places", None))
            entry.setdefault("id", str(entry.get("slurry") or entry.get("scenario") or number))
            entry["method"] = "slurry_model"
    rows = RowReader(path).rows(entries, "group")
    groups = [
        {"row": row} | ({} if count is None else {"places": count})
        for count, row in zip(places, rows, strict=True)
    ]
    with located(path):
        return checked(
            HerdJob, {"title": path.stem} | data | {"setup": make_setup(rows, options), "group": groups}
        )


def any_factor_job(path: Path, options: Options) -> FactorJob:
    """The job of a file of any kind that gives one factor."""
    keys = (
        read_chain(path, "scenarios", "derivations", "slurry").merged().keys()
        if path.suffix.casefold() == ".toml"
        else {"file"}
    )
    if "file" in keys:
        return factor_job(Row(id=path.stem, campaign=read_campaign(path)), options, path)
    return derivation_job(path, options) if "method" in keys else factor_job(_pig_row(path), options, path)
