"""Jobs on a farm's own data: measurements and TAN records."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from stalfactor.built_in_files import built_in, locate
from stalfactor.campaigns.analysis import as_read
from stalfactor.campaigns.farm_tan import excretion
from stalfactor.campaigns.systems import analyse
from stalfactor.errors import InputError, located
from stalfactor.jobs.factor_jobs import factor_job
from stalfactor.jobs.job_setup import Options, make_setup
from stalfactor.measurements.campaign_files import campaign_from, read_campaign
from stalfactor.measurements.measured_file import DataFile
from stalfactor.measurements.tan_records import read_records
from stalfactor.messages import msg
from stalfactor.schemas.campaign import Campaign
from stalfactor.schemas.checking import checked
from stalfactor.schemas.job import FORMAT, FactorJob, Row
from stalfactor.tables.grids import TableOptions


def _campaign(paths: Sequence[Path], given: Mapping[str, Any], settings: dict[str, Any]) -> Campaign:
    if len(paths) == 1 and paths[0].suffix.casefold() == ".toml":
        if given:
            raise InputError(
                msg("the option for '{key}' holds only for tables", key=next(iter(given))),
                msg("Put it under [[file]] in the campaign file."),
                file=paths[0],
            )
        return read_campaign(paths[0], settings)
    tables = [path.with_suffix(".csv") if path in built_in("campaigns").values() else path for path in paths]
    for path in tables:
        if path.suffix.casefold() == ".toml":
            raise InputError(
                msg("a campaign file cannot be joined with others"),
                msg("Add them to it as [[file]]."),
                file=path,
            )
    return campaign_from([checked(DataFile, {"path": str(path), **given}) for path in tables], settings)


def campaign_job(
    names: Sequence[str],
    options: Options,
    given: Mapping[str, Any] | None = None,
    settings: dict[str, Any] | None = None,
) -> FactorJob:
    """A campaign file, or tables. `given` has the keys of a [[file]], and `settings` those of a campaign."""
    if not names:
        raise InputError(msg("there are no measurements"), msg("Name at least one file."))
    paths = [locate(name, "campaigns") for name in names]
    with located(", ".join(names)):
        return factor_job(
            Row(id=paths[0].stem, campaign=_campaign(paths, given or {}, settings or {})), options
        )


def tan_excretion(
    path: Path, measurements: Sequence[str], options: Options, table: TableOptions | None = None
) -> dict[str, Any]:
    """The JSON of some TAN records, joined to any measuring days."""
    parameters, rooms, measuring = make_setup([], options).parameters, [], []
    if measurements and (campaign := campaign_job(measurements, options).row.campaign):
        with located(", ".join(measurements)):
            analysis = analyse(campaign, parameters)
        rooms, measuring = analysis.rooms, analysis.warnings
    with located(path):
        records, reading = read_records(path, table)
        data = excretion(records, parameters, rooms)
    doubts = [str(remark.text) for remark in reading.remarks if remark.weight == "doubt"]
    data["warnings"] += doubts + [str(warning) for warning in measuring]
    return {"format": FORMAT, **as_read([reading]), **data}
