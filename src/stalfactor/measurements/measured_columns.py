"""Which column of a table of measurements holds what, and in which unit."""

import re
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path

from stalfactor.errors import InputError
from stalfactor.inputs.scenario_files import HUMIDITY, TEMPERATURE, VENTILATION
from stalfactor.limits import LimitError
from stalfactor.measurements import instrument_headers
from stalfactor.measurements.instrument_headers import Meaning, Unit, meaning
from stalfactor.messages import msg, notice
from stalfactor.schemas.campaign import CONCENTRATIONS, GASES
from stalfactor.tables.cells import as_text, slug
from stalfactor.tables.columns import Column, Table
from stalfactor.tables.grids import TableOptions
from stalfactor.tables.headers import Heading
from stalfactor.tables.table_reader import read_table

HOUSE = Column("house", "name", "stal locatie")
CATEGORY = Column("category", "text", "categorie diercategorie")
ANIMALS = Column("animals", "number", "dieren aantal_dieren")
DAY_IN_ROUND = Column("day_in_round", "number", "dag_in_ronde dag_in_de_ronde")
TREATMENTS = {"case": "case", "proef": "case", "control": "control", "controle": "control"}
PER_PLACE = "ventilation_m3_h_place"
TIMES = (
    Column("date", "moment", "datum", required=True),
    Column("timestamp", "moment", "tijdstempel datetime datum_tijd date_time", required=True),
    Column("time", "moment", "tijd tijdstip", required=True),
    Column(
        "epoch", "moment", "epoch epoch_time epoch_s epoch_seconds unix_time unix_timestamp", required=True
    ),
)
NAMES = (
    replace(HOUSE, grouped=True),
    replace(CATEGORY, grouped=True),
    Column("system", "name", "systeem stalsysteem", grouped=True, within="house"),
    Column("treatment", "text", "behandeling"),
)
POINT = Column("point", "text", "meetpunt")  # only by a mapping; `point_column` finds it otherwise
COUNTS = (
    Column("places", "count", "dierplaatsen plaatsen", grouped=True, within="house"),
    ANIMALS,
    DAY_IN_ROUND,
)
_WITH_UNITS = (
    TEMPERATURE,
    VENTILATION,
    Column(
        "ventilation_m3_h_animal", "number", "ventilatie_m3_h_dier ventilatie_m3_uur_dier debiet_m3_uur_dier"
    ),
    Column(PER_PLACE, "number", "ventilatie_m3_h_dierplaats"),
    *(
        Column(f"{gas}{where}_{unit}", "number", " ".join(f"{gas}_{word}_{unit}" for word in words))
        for gas in GASES
        for where, words in (("", ("stal", "room")), ("_inlet", ("ingaand", "inlaat", "buiten")))
        for unit in ("ppm", "mg_m3")
    ),
)
COLUMNS = (*TIMES, *NAMES, *COUNTS, HUMIDITY, *_WITH_UNITS)
_KEYS = {name: column.key for column in COLUMNS for name in column.spellings()}
_MEANINGS = {column.key: found for column in _WITH_UNITS if (found := meaning(column.key))}
_AS_IT_IS = Unit("", "")


def _resolve(heading: Heading, key: str | None, guess: bool) -> str | None:
    """A header's column, by the unit that it gives. With `guess`, also one that is no known name."""
    if key in _MEANINGS:
        found = meaning(instrument_headers.whole(heading), _MEANINGS[key].quantity)
        said = meaning(instrument_headers.whole(heading))
        if said and said.quantity == f"{_MEANINGS[key].quantity}_inlet":  # as in "nh3_ppm (inlet)"
            found = said
        return (found and found.key) or key
    if key or not guess:
        return key
    if re.match(r"date_?time|timestamp|datum_tijd", slug(heading.text)):
        return "timestamp"
    if zoned := re.fullmatch(r"(date|datum|time|tijd)_(?:utc|gmt|ces?t|local|lokaal)", slug(heading.text)):
        return _KEYS[zoned[1]]
    found = meaning(instrument_headers.whole(heading))
    if found and found.rest == ("n",):  # nitrogen, which `_unit` refuses
        return found.key
    if found and found.rest == ("out",) and found.quantity in GASES:
        found = Meaning(f"{found.quantity}_inlet", found.unit)
    return found.key if found and not found.rest else None


def _mapping(given: Mapping[str, str]) -> tuple[dict[str, str], dict[str, Meaning]]:
    """The user's mapping by the program's keys, and what each key said. A key may have any unit, or none."""
    mapping, said = {}, {}
    for name, header in given.items():
        key = _KEYS.get(slug(name), name) if header else name
        found = _MEANINGS.get(key) or meaning(name)
        if header and found and not found.rest:
            key = found.key or found.quantity
            said[key] = found
        mapping[key] = header
    return mapping, said


def _unit(table: Table, key: str, mapped: Meaning | None) -> Meaning:
    """The unit of a column. The file's own counts, and a mapping must be of the same kind."""
    heading, named = table.headings[key], mapped or _MEANINGS[key]
    found = meaning(instrument_headers.whole(heading), named.quantity)
    unit, header = found and found.unit, heading.label
    if instrument_headers.has_foreign_unit(heading, named.quantity):
        raise InputError(
            notice(
                "measured_unit_not_convertible",
                "'{header}' is in {unit}, which cannot be converted",
                header=header,
                unit=instrument_headers.stated(heading),
            ),
            msg("Give concentrations in ppm, ppb, mg/m³ or µg/m³, and ventilation in m³/h or m³/s."),
        )
    if found and unit and unit.suffix == "mg_m3" and "n" in found.rest:
        raise InputError(
            notice(
                "concentration_as_nitrogen",
                "'{header}' holds the mass of the nitrogen, not of the gas",
                header=header,
            ),
            msg("Convert it to the mass of the gas, or to ppm."),
        )
    if unit and named.unit and unit.suffix == "m3_h":  # a bare m³/h does not say for what
        unit = instrument_headers.with_basis(unit, instrument_headers.basis_of(named.unit))
    if mapped and mapped.unit and unit and unit.suffix != mapped.unit.suffix:
        raise InputError(
            notice(
                "mapped_unit_differs",
                "'{header}' is mapped to {key}, but the file gives it in {unit}",
                header=header,
                key=key,
                unit=instrument_headers.stated(heading) or unit.name,
            ),
            msg("Map it to {key}.", key=Meaning(named.quantity, unit).key),
        )
    if not (unit := unit or named.unit):
        raise InputError(
            notice("measured_unit_missing", "the unit of '{header}' is not given", header=header),
            msg("Map it to a name with its unit, such as nh3_ppb or ventilation_m3_h."),
        )
    own = meaning(heading.name.split("(")[0].split("[")[0], named.quantity)
    if own and own.unit and own.unit.name != unit.name:
        text = notice(
            "header_with_two_units",
            "'{header}' has two units; {unit} is used.",
            header=header,
            unit=unit.name,
        )
        table.tell(text, doubt=True)
    elif unit.factor != 1 or unit.offset or unit.normal:
        table.tell(
            notice(
                "measured_unit_converted",
                "'{header}' is in {unit}, and is converted.",
                header=header,
                unit=unit.name,
            )
        )
    return Meaning(named.quantity, unit)


def _is_guess(table: Table, key: str, mapped: Mapping[str, Meaning]) -> bool:
    return key not in mapped and slug(re.split(r"[(\[]", table.headings[key].name)[0]) not in _KEYS


def _units(table: Table, mapped: Mapping[str, Meaning]) -> dict[str, tuple[str, Unit]]:
    keys = [key for key in table.cells if key in mapped or key in _MEANINGS]
    quantity = {key: (mapped.get(key) or _MEANINGS[key]).quantity for key in keys}
    sure = {quantity[key] for key in keys if not _is_guess(table, key, mapped)}
    units = {}
    for key in keys:
        if not _is_guess(table, key, mapped) or quantity[key] not in sure:
            found = _unit(table, key, mapped.get(key))
            units[found.key or key] = key, found.unit or _AS_IT_IS
            said = meaning(table.headings[key].text)
            if key not in mapped and said and "out" in said.rest and found.quantity in CONCENTRATIONS:
                text = notice(
                    "out_taken_as_inlet",
                    "'{header}' is taken as the air outside. If it is the outgoing air, say which column is "
                    "which with --map.",
                    header=table.headers[key],
                )
                table.tell(text, doubt=True)
    plain = (column.key for column in (*COUNTS, HUMIDITY) if column.key in table.cells)
    return {key: (key, _AS_IT_IS) for key in plain} | units


def _says_in(header: str) -> bool:
    """Whether it is a concentration "in", which may be inside or the inlet."""
    said = meaning(header)
    return bool(said and said.unit and said.rest == ("in",) and said.quantity in GASES)


def _evident(table: Table) -> dict[str, str]:
    """The unused columns that their words or their neighbours explain, as a mapping."""
    found = {}
    for header, store in table.others.items():
        words = (
            {slug(as_text(cell)) for cell in set(store)} - {""}
            if slug(as_text(store[0])) in TREATMENTS
            else set()
        )
        if "treatment" not in table.cells and set(map(TREATMENTS.get, words)) == {"case", "control"}:
            found["treatment"] = header
        if _says_in(header) and (said := meaning(header)) and said.unit:  # beside "NH3 uit"
            inlet = f"{said.quantity}_inlet_{said.unit.suffix}"
            if inlet not in table.cells and "uit" in slug(table.headers.get(said.key or "", "")).split("_"):
                found[inlet] = header
    return found


def open_table(path: Path, options: TableOptions) -> tuple[Table, dict[str, tuple[str, Unit]]]:
    """A tolerant table, and for each column of numbers its key in that table and its unit."""
    mapping, mapped = _mapping(options.columns)
    columns = [*COLUMNS, *(Column(key, "number") for key in mapped if key not in _MEANINGS)]
    columns += (
        [POINT] if any(header and slug(key) in POINT.spellings() for key, header in mapping.items()) else []
    )

    def read(guess: bool) -> Table:
        resolve, times = partial(_resolve, guess=guess), [column.key for column in TIMES]
        return read_table(
            path,
            columns,
            options,
            mapping=mapping,
            tolerant=True,
            resolve=resolve,
            optional=times,
            well_spelt=_says_in,
        )

    try:
        table = read(guess=True)
    except LimitError:
        raise
    except InputError:
        # Headers that were only guessed at must not stand in the way of a table that names its columns.
        table = read(guess=False)
        if not all(any(key.startswith(kind) for key in table.cells) for kind in ("ventilation", GASES)):
            raise
    left_out = {each.header for each in table.described if each.by == "user"}
    if more := {key: header for key, header in _evident(table).items() if header not in left_out}:
        return open_table(path, options.changed(columns=options.columns | more))
    return table, _units(table, mapped)
