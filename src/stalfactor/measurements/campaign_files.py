"""Measuring campaigns, and the houses that the model is held against."""

from collections.abc import Sequence
from pathlib import Path

from stalfactor.built_in_files import locate
from stalfactor.errors import InputError, located
from stalfactor.inputs.list_files import read_lists
from stalfactor.inputs.scenario_files import read_scenario
from stalfactor.inputs.toml_files import Data, read_toml
from stalfactor.measurements.joined_files import Measurements
from stalfactor.measurements.measured_file import DataFile
from stalfactor.measurements.point_column import refuse_unknown
from stalfactor.messages import joined, msg, notice
from stalfactor.schemas.base import Text
from stalfactor.schemas.campaign import Campaign, MeasuringDay
from stalfactor.schemas.checking import checked
from stalfactor.schemas.legal_list import Listed
from stalfactor.schemas.measured_house import MeasuredHouse
from stalfactor.tables.column_mapping import AbsentHeaderError


def listed_references(days: Sequence[MeasuringDay], lists: Sequence[str | Path] = ()) -> dict[str, Listed]:
    """The listed reference housing of each category that has control rooms, where the list has one."""
    wanted = {day.category for day in days if day.treatment == "control"}
    return {
        animals: Listed(code=housing.code, factor_kg=housing.factor_kg, origin=home.origin(), floor_share=0)
        for home in (read_lists(lists, ["omgevingsregeling"]) if wanted else ())
        for category in home.categories
        for animals in sorted(wanted.intersection(category.animals))
        for housing in home.housing
        if housing.code == category.reference
    }


def _add(measurements: Measurements, path: Path, file: DataFile, shared: bool) -> list[AbsentHeaderError]:
    """Read a file. Of a `shared` mapping it takes the headers that it has, and gives back the others."""
    try:
        measurements.add(path, file)
    except AbsentHeaderError as error:
        rest = {key: header for key, header in file.columns.items() if header.strip() != error.header}
        if not shared or rest == file.columns:
            raise
        try:
            return [error, *_add(measurements, path, file.changed(columns=rest), shared)]
        except InputError as other:
            other.remedy = str(
                joined(" ", other.remedy, msg("Also, {problem}.", problem=error.problem), error.remedy)
            )
            raise
    return []


def campaign_from(files: Sequence[DataFile], settings: Data, beside: Path | None = None) -> Campaign:
    """A campaign from its tables and its other keys. Without a campaign file, one mapping serves them all."""
    measurements, shared = Measurements(), beside is None and len(files) > 1
    paths = [locate(file.path, beside=beside) for file in files]
    absent = [_add(measurements, path, file, shared) for path, file in zip(paths, files, strict=True)]
    for error in absent[0]:
        if all(error.header in (each.header for each in own) for own in absent):
            raise error
    for path, file in zip(paths, files, strict=True):
        with located(path):
            refuse_unknown(
                file.points,
                [each for own in (paths if shared else [path]) for each in measurements.points[own]],
            )
    try:
        days, readings = measurements.finish()
    except InputError as error:  # the answer may be what is lacking
        error.remedy = str(joined(" ", error.remedy, *measurements.questions[:1]))
        raise
    read: Data = {"days": days, "irregularities": measurements.irregularities, "readings": readings}
    read["questions"] = [Text.said(each) for each in measurements.questions]
    title = ", ".join(dict.fromkeys(day.house for day in days))[:200]
    return checked(Campaign, {"title": title} | settings | read | {"listed": listed_references(days)})


def read_campaign(path: Path, settings: Data | None = None) -> Campaign:
    """A campaign file, or a single table. `settings` take the place of the file's own; exclusions add up."""
    settings = settings or {}
    with located(path):
        if path.suffix.casefold() != ".toml":
            return campaign_from([DataFile(path=str(path))], settings)
        data = read_toml(path)
        entries = data.pop("file", None)
        if not isinstance(entries, list) or not entries:
            raise InputError(
                notice("campaign_without_files", "the campaign names no data"),
                msg('Add [[file]] with path = "...".'),
                place="file",
            )
        files = []
        for number, entry in enumerate(entries, start=1):
            with located(path, f"file[{number}]"):
                files.append(checked(DataFile, entry))
        if isinstance(data.get("exclude"), list):
            settings = settings | {"exclude": data["exclude"] + settings.get("exclude", [])}
        return campaign_from(files, data | settings, path)


def read_house(path: Path, with_days: bool = True) -> MeasuredHouse:
    """A house file. Without its days it is read faster, if it has a yearly figure."""
    data: Data = {"name": path.stem} | read_toml(path)
    with located(path, "scenario"):
        data["scenario"] = read_scenario(locate(data.get("scenario"), "scenarios", beside=path))
    measurements = data.pop("measurements", None)
    if measurements is not None and (with_days or "measured_kg" not in data):
        with located(path, "measurements"):
            data["campaign"] = read_campaign(locate(measurements, beside=path))
    with located(path):
        return checked(MeasuredHouse, data)
