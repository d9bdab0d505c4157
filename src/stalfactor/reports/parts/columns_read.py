"""How the tables of `measure` and `tan` were read: which column was used as what."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from stalfactor.campaigns.files_read import remarks_on
from stalfactor.messages import Message, Notice, joined, msg
from stalfactor.plausible.ranges import quantities
from stalfactor.reports.formats.sheets import Field, Sheet
from stalfactor.reports.formats.terminal import say, spoken
from stalfactor.schemas.base import Text
from stalfactor.schemas.campaign import CONCENTRATIONS
from stalfactor.schemas.reading import Reading
from stalfactor.schemas.tan_record import QUANTITIES

_MEANINGS = {
    "id": msg("the record"),
    "date": msg("the date"),
    "timestamp": msg("the date and time"),
    "time": msg("the time"),
    "epoch": msg("the seconds since 1970"),
    "house": msg("the house"),
    "category": msg("the animal category"),
    "system": msg("the housing system"),
    "treatment": msg("case or control"),
    "fan": msg("the fan"),
    "point": msg("the sampling point"),
    "places": msg("the animal places"),
    "animals": msg("the animals present"),
    "day_in_round": msg("the day of the round"),
    "ventilation_m3_h": msg("the ventilation of the room (m³/h)"),
    "ventilation_m3_h_place": msg("the ventilation for one place (m³/h)"),
    "chick_weight_kg": msg("the weight of a day-old chick (kg)"),
    "round_days": msg("the length of the round (d)"),
    "days_to_delivery": msg("the days to the first delivery"),
    "days_since_feed_change": msg("the days since a feed change"),
    "farrowed_pct": msg("the sows that have farrowed (%)"),
}
# The columns that the table of plausible ranges names, with their unit if it is not that table's.
_RANGED = {
    "temperature_c": ("temperature", ""),
    "relative_humidity_pct": ("humidity", ""),
    "ventilation_m3_h_animal": ("ventilation", ""),
    **{f"{name}_ppm": (quantity, "") for name, quantity in CONCENTRATIONS.items()},
    **{f"{name}_mg_m3": (quantity, "mg/m³") for name, quantity in CONCENTRATIONS.items()},
    **{key: (quantity, "") for key, quantity in QUANTITIES.items()},
}


def meaning(key: str) -> Message:
    """What a column holds, in words."""
    if key in _MEANINGS:
        return _MEANINGS[key]
    name, unit = _RANGED[key]
    return msg("{what} ({unit})", what=quantities()[name].label, unit=unit or quantities()[name].unit)


@dataclass(frozen=True)
class Layout:
    """Files whose columns were read alike. `used` pairs each header with its key."""

    files: str
    used: tuple[tuple[str, str], ...]
    ignored: tuple[str, ...]


def layouts(files: Sequence[Reading]) -> list[Layout]:
    """The different ways in which some files were read."""
    alike = defaultdict(list)
    for file in files:
        used = tuple((header, key) for key, header in file.used.items())
        alike[used, tuple(file.ignored)].append(file.file)
    return [Layout(", ".join(names), *columns) for columns, names in alike.items()]


def notes(files: Sequence[Reading]) -> list[Notice]:
    """What was met in each file, and changes nothing about what it means."""
    return [note.at(file.file) for file in files for note in remarks_on(file, "note")]


def show(files: Sequence[Reading], names: dict[str, Text]) -> None:
    """On the terminal. `names` has what a user calls each key; a header that is that name stands alone."""

    def column(header: str, key: str) -> str:
        name = spoken(names.get(key, key))
        return header if header.casefold() in (key, name) else f"{header} → {name}"

    for each in layouts(files):
        used = ", ".join(column(*pair) for pair in each.used)
        say(msg("Columns used in {files}: {columns}", files=each.files, columns=used))
        if each.ignored:
            say(joined("", "  ", msg("Not used: {columns}", columns=", ".join(each.ignored))))
    for note in notes(files):
        say(note)
    say()


def _rows(files: Sequence[Reading]) -> Iterator[tuple[str, str, Message | str]]:
    for each in layouts(files):
        yield from ((each.files, header, meaning(key)) for header, key in each.used)
        yield from ((each.files, header, msg("not used")) for header in each.ignored)
    yield from ((file.file, "", note) for file in files for note in remarks_on(file, "note"))


def sheet(files: Sequence[Reading]) -> Sheet:
    """In a workbook."""
    fields = [
        Field("file", msg("File"), width=30),
        Field("header", msg("Column"), width=30),
        Field("used_as", msg("Used as"), width=80),
    ]
    return Sheet(msg("Columns"), fields, list(_rows(files)))
