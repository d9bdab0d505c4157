"""Jobs on a farm's own data: measurements and TAN records."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from stalfactor.built_in_files import built_in, locate
from stalfactor.campaigns.farm_tan import FarmTan, excretion
from stalfactor.campaigns.systems import analyse
from stalfactor.errors import InputError, located
from stalfactor.inputs.toml_files import Data
from stalfactor.jobs.factor_jobs import factor_job
from stalfactor.jobs.job_setup import Options, make_setup
from stalfactor.measurements.campaign_files import campaign_from, listed_references, read_campaign
from stalfactor.measurements.measured_file import DataFile
from stalfactor.measurements.tan_records import read_records
from stalfactor.messages import msg, notice
from stalfactor.schemas.campaign import Campaign
from stalfactor.schemas.checking import checked
from stalfactor.schemas.job import FactorJob, Row
from stalfactor.tables.grids import TableOptions


def _campaign(paths: Sequence[Path], given: Mapping[str, object], settings: Data) -> Campaign:
    if len(paths) == 1 and paths[0].suffix.casefold() == ".toml":
        if given:
            raise InputError(
                notice(
                    "option_only_for_tables",
                    "the option for '{key}' holds only for tables",
                    key=next(iter(given)),
                ),
                msg("Put it under [[file]] in the campaign file."),
                file=paths[0],
            )
        return read_campaign(paths[0], settings)
    tables = [path.with_suffix(".csv") if path in built_in("campaigns").values() else path for path in paths]
    for path in tables:
        if path.suffix.casefold() == ".toml":
            raise InputError(
                notice("campaign_file_not_alone", "a campaign file cannot be joined with others"),
                msg("Add them to it as [[file]]."),
                file=path,
            )
    return campaign_from([checked(DataFile, {"path": str(path), **given}) for path in tables], settings)


def campaign_job(
    names: Sequence[str],
    options: Options,
    given: Mapping[str, object] | None = None,
    settings: Data | None = None,
) -> FactorJob:
    """A campaign file, or tables. `given` has the keys of a [[file]], and `settings` those of a campaign."""
    if not names:
        raise InputError(
            notice("no_measurement_files", "there are no measurements"), msg("Name at least one file.")
        )
    paths = [locate(name, "campaigns") for name in names]
    with located(", ".join(names)):
        campaign = _campaign(paths, given or {}, settings or {})
        if options.lists:
            campaign = campaign.changed(listed=listed_references(campaign.days, options.lists))
        return factor_job(Row(id=paths[0].stem, campaign=campaign), options)


def options_job(names: Sequence[str], options: Options, said: Mapping[str, object]) -> FactorJob:
    """The same from the options of a command or a function. One that is None or empty is not given."""
    said = {key: value for key, value in said.items() if value not in (None, {}, [])}
    given = {key: value for key, value in said.items() if key in DataFile.model_fields}
    return campaign_job(names, options, given, {key: said[key] for key in said if key not in given})


def tan_excretion(
    path: Path, measurements: Sequence[str], options: Options, table: TableOptions | None = None
) -> FarmTan:
    """The TAN of a file of records, joined to any measuring days."""
    parameters, measured = make_setup([], options).parameters, None
    if measurements and (campaign := campaign_job(measurements, options).row.campaign):
        with located(", ".join(measurements)):
            measured = analyse(campaign, parameters)
    with located(path):
        return excretion(*read_records(path, table), parameters, measured)
