"""Scenario files of the pig-house model and the slurry model."""

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import TypeAlias

from stalfactor import limits
from stalfactor.built_in_files import built_in, locate
from stalfactor.errors import InputError, located
from stalfactor.inputs.toml_files import Data, extend, read_chain
from stalfactor.messages import msg, notice
from stalfactor.schemas.campaign import Campaign
from stalfactor.schemas.checking import checked
from stalfactor.schemas.scenario import Scenario, SlurryCase, design_in
from stalfactor.tables.columns import Column
from stalfactor.tables.grids import TableOptions
from stalfactor.tables.table_reader import read_table

CampaignReader: TypeAlias = Callable[[Path], Campaign]
TEMPERATURE = Column("temperature_c", "number", "temperatuur_c temperatuur temperature staltemperatuur")
HUMIDITY = Column(
    "relative_humidity_pct", "number", "rv_pct rv rh rh_pct luchtvochtigheid relatieve_luchtvochtigheid_pct"
)
VENTILATION = Column(
    "ventilation_m3_h", "number", "ventilatie_m3_h ventilatie_m3_uur debiet_m3_h debiet_m3_uur"
)
_CLIMATE = (
    Column("day", "count", "dag day_in_round dag_in_ronde", required=True),
    TEMPERATURE,
    HUMIDITY,
    VENTILATION,
)


def table_options(entry: Data) -> TableOptions:
    """Take the options for reading a table out of the TOML entry that names it."""
    return checked(TableOptions, {key: entry.pop(key) for key in TableOptions.model_fields if key in entry})


def _read_climate(path: Path, options: TableOptions) -> Data:
    table = read_table(path, _CLIMATE, options, max_rows=limits.DAYS)
    values = {key: table.values(key) for key in table.cells}
    for key, column in values.items():
        if None in column:
            table.fail(
                column.index(None),
                InputError(
                    notice("climate_value_missing", "the value is missing"), msg("Give one for every day.")
                ),
                key,
            )
    days = values.pop("day")
    order = sorted(range(len(days)), key=days.__getitem__)
    for expected, index in enumerate(order, start=1):
        if days[index] != expected:
            table.fail(
                index,
                InputError(
                    notice("climate_day_unexpected", "day {expected} was expected", expected=expected),
                    msg("Give each day from 1 once."),
                ),
                "day",
            )
    if len(days) < 3 or not values:
        remedy = msg("Give every day, with temperature_c, relative_humidity_pct or ventilation_m3_h.")
        raise InputError(notice("climate_table_incomplete", "the table gives too little"), remedy, file=path)
    return {key: [column[index] for index in order] for key, column in values.items()}


def _extend(base: Data, own: Data) -> Data:
    """A feed schedule of its own replaces the total feed that a file inherits."""
    if (
        isinstance(own.get("round"), dict)
        and "feed_schedule" in own["round"]
        and isinstance(base.get("round"), dict)
    ):
        base = base | {"round": {key: value for key, value in base["round"].items() if key != "feed_kg"}}
    return with_trials_of(base, own, extend(base, own))


def with_trials_of(base: Data, own: Data, merged: Data) -> Data:
    """Own trials add up, unless an empty list drops them. Those of another design are marked as such."""
    inherited, added = base.get("own_trial"), own.get("own_trial", [])
    if not (isinstance(inherited, list) and isinstance(added, list)) or own.get("own_trial") == []:
        return merged
    if design_in(base) != design_in(merged):
        inherited = [
            each | {"design_changed": True} if isinstance(each, dict) else each for each in inherited
        ]
    return merged | {"own_trial": inherited + added}


def with_campaigns(entries: object, file: Path, read: CampaignReader) -> object:
    """The own trials of a file, each with the campaign that it names read into it."""
    if not isinstance(entries, list):
        return entries
    found = list(entries)
    for index, entry in enumerate(entries):
        if isinstance(entry, dict) and "campaign" in entry:
            with located("", f"own_trial[{index + 1}].campaign"):
                path = locate(entry["campaign"], "campaigns", beside=file)
            found[index] = entry | {"campaign": read(path)}
    return found


def read_pig_file(path: Path, campaigns: CampaignReader | None = None) -> Scenario | SlurryCase:
    """A scenario of either model. One with a [house] table is for the slurry model.

    Without `campaigns` it is read as a plain house, such as the reference housing, which has no own trial.
    """
    chain = read_chain(path, "scenarios", "slurry")
    for file, layer in chain.layers:
        if campaigns and "own_trial" in layer:
            with located(file):
                layer["own_trial"] = with_campaigns(layer["own_trial"], file, campaigns)
        climate = layer.get("climate")
        if isinstance(climate, dict) and "table" in climate:
            with located(file, "climate.table"):
                daily = _read_climate(locate(climate.pop("table"), beside=file), table_options(climate))
                if twice := sorted(daily.keys() & climate.keys()):
                    raise InputError(
                        notice(
                            "climate_given_twice",
                            "{twice} is given both here and in the table",
                            twice=twice[0],
                        ),
                        msg("Remove one."),
                    )
            climate.update(daily)
    data = {"title": path.stem} | chain.merged(_extend)
    if data.get("own_trial") and ("house" in data or not campaigns):
        raise InputError(
            notice("own_trial_misplaced", "an own trial cannot be used here"),
            msg("Remove it. It counts only in the scenario of a system, for the pig-house model."),
            place="own_trial",
            file=chain.holder("own_trial"),
        )
    if "parameters" in data:
        with located(holder := chain.holder("parameters"), "parameters"):
            data["parameters"] = str(locate(data["parameters"], "parameters", beside=holder))
    return chain.build(SlurryCase, data) if "house" in data else chain.build(Scenario, data)


def read_scenario(path: Path, campaigns: CampaignReader | None = None) -> Scenario:
    """A scenario of the pig-house model."""
    found = read_pig_file(path, campaigns)
    if not isinstance(found, Scenario):
        raise InputError(
            notice("file_for_slurry_model", "this file is for the slurry model"),
            msg("Use stalfactor slurry."),
            place="house",
            file=path,
        )
    return found


@cache
def reference_housing(category: str) -> Scenario:
    """The built-in house that the listed reference factor of a category stands for."""
    return read_scenario(built_in("scenarios")[category])
