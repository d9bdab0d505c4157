"""The inputs of a factor as a report lists them, and what differs between two houses."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass

from stalfactor import paths
from stalfactor.messages import Message, msg
from stalfactor.reports.parts.vocabulary import FACTOR_UNIT
from stalfactor.schemas.base import Document, Text
from stalfactor.schemas.measures import KINDS
from stalfactor.schemas.measures.air_scrubber import TYPES
from stalfactor.schemas.measures.declared_reduction import DeclaredReduction
from stalfactor.schemas.measures.measure import Reducing

_TABLES = {
    "round": msg("Round"),
    "feed_schedule": msg("Feed schedule"),
    "diet": msg("Feed phase"),
    "climate": msg("Climate"),
    "room": msg("Room"),
    "house": msg("Room"),
    "floor": msg("Floor"),
    "channel": msg("Channel"),
    "slurry": msg("Slurry"),
    "measured": msg("Measured"),
    "measure": msg("Measure"),
    "reference": msg("Reference"),
    "target": msg("Target"),
}
LABELS: dict[str, tuple[Message, str]] = {
    "days": (msg("Length of the round"), "d"),
    "start_weight_kg": (msg("Start weight"), "kg"),
    "end_weight_kg": (msg("End weight"), "kg"),
    "feed_kg": (msg("Feed"), "kg"),
    "kg_d": (msg("Feed"), "kg/d"),
    "water_kg": (msg("Drinking water"), "kg"),
    "cleaning_water_kg": (msg("Cleaning water"), "kg"),
    "lean_meat_pct": (msg("Lean meat"), "%"),
    "litter_birth_weight_kg": (msg("Litter at birth"), "kg"),
    "litter_gain_kg": (msg("Growth of the litter"), "kg"),
    "from_day": (msg("From day"), ""),
    "moisture_g_kg": (msg("Moisture"), "g/kg"),
    "crude_protein_g_kg": (msg("Crude protein"), "g/kg"),
    "crude_fat_g_kg": (msg("Crude fat"), "g/kg"),
    "crude_fibre_g_kg": (msg("Crude fibre"), "g/kg"),
    "ndf_g_kg": (msg("Fibre (NDF)"), "g/kg"),
    "ash_g_kg": (msg("Ash"), "g/kg"),
    "starch_g_kg": (msg("Starch"), "g/kg"),
    "sugar_g_kg": (msg("Sugar"), "g/kg"),
    "phosphorus_g_kg": (msg("Phosphorus"), "g/kg"),
    "calcium_g_kg": (msg("Calcium"), "g/kg"),
    "potassium_g_kg": (msg("Potassium"), "g/kg"),
    "copper_mg_kg": (msg("Copper"), "mg/kg"),
    "zinc_mg_kg": (msg("Zinc"), "mg/kg"),
    "calcium_carbonate_g_kg": (msg("Chalk"), "g/kg"),
    "benzoic_acid_g_kg": (msg("Benzoic acid"), "g/kg"),
    "digestible_energy_mj_kg": (msg("Digestible energy"), "MJ/kg"),
    "metabolisable_energy_mj_kg": (msg("Metabolisable energy"), "MJ/kg"),
    "net_energy_mj_kg": (msg("Net energy"), "MJ/kg"),
    "protein": (msg("Digestibility of protein"), "%"),
    "fat": (msg("Digestibility of fat"), "%"),
    "fibre": (msg("Digestibility of fibre"), "%"),
    "other_carbohydrates": (msg("Digestibility of other carbohydrates"), "%"),
    "ash": (msg("Digestibility of ash"), "%"),
    "dry_matter": (msg("Digestibility of dry matter"), "%"),
    "organic_matter": (msg("Digestibility of organic matter"), "%"),
    "temperature_c": (msg("Temperature"), "°C"),
    "relative_humidity_pct": (msg("Relative humidity"), "%"),
    "ventilation_m3_h": (msg("Ventilation"), "m³/h"),
    "ventilation_m3_h_kg": (msg("Ventilation"), "m³/h/kg"),
    "extra_heat_w": (msg("Heat for thermoregulation"), "W"),
    "area_m2": (msg("Area"), "m²"),
    "kind": (msg("Kind"), ""),
    "floor": (msg("Floor"), ""),
    "material": (msg("Material"), ""),
    "wetted_m2": (msg("Wet area"), "m²"),
    "excreta_pct": (msg("Share of the excreta"), "%"),
    "length_m": (msg("Length"), "m"),
    "width_m": (msg("Width at the top"), "m"),
    "depth_m": (msg("Depth"), "m"),
    "wall_angles_deg": (msg("Wall angles"), "°"),
    "wetted_wall_pct": (msg("Wetted share of the walls"), "%"),
    "residual_kg": (msg("Left after draining"), "kg"),
    "refill_water_kg": (msg("Refill water"), "kg"),
    "drain_every_days": (msg("Draining interval"), "d"),
    "drain_at_surface_m2": (msg("Drained at a surface of"), "m²"),
    "acetic_acid_mol_kg": (msg("Acetic acid"), "mol/kg"),
    "acetic_acid_range_mol_kg": (msg("Range of the acetic acid"), "mol/kg"),
    "urine_ph": (msg("Urine pH"), ""),
    "slurry_ph": (msg("Slurry pH"), ""),
    "urine_ph_drop": (msg("Drop in urine pH"), ""),
    "slurry_ph_drop": (msg("Drop in slurry pH"), ""),
    "puddle_tan_g_kg": (msg("Ammonium in the puddles"), "g N/kg"),
    "slurry_tan_g_kg": (msg("TAN in the slurry"), "g N/kg"),
    "floor_temperature_c": (msg("Temperature of the floor"), "°C"),
    "slurry_temperature_c": (msg("Temperature of the slurry"), "°C"),
    "floor_air_speed_m_s": (msg("Air speed at the floor"), "m/s"),
    "pit_air_speed_m_s": (msg("Air speed in the pit"), "m/s"),
    "factor_kg": (msg("Factor"), FACTOR_UNIT),
    "code": (msg("Code"), ""),
    "factor_source": (msg("Source of the factor"), ""),
    "tan_kg": (msg("TAN excretion"), "kg N/year"),
    "tan_source": (msg("Source of the TAN"), ""),
    "source": (msg("Source"), ""),
    "pit_m2": (msg("Pit area"), "m²"),
    "floor_share_pct": (msg("Share of the floor"), "%"),
    "vacancy_pct": (msg("Vacancy"), "%"),
    "housed_pct": (msg("Share of the year indoors"), "%"),
    "dry_matter_g_kg": (msg("Dry matter"), "g/kg"),
    "cooling_c": (msg("Cooling"), "°C"),
    "acidified_ph": (msg("Acidified to pH"), ""),
}
_MEASURES: dict[str, type[Reducing]] = {**KINDS, "declared_reduction": DeclaredReduction}
_MEASURE_LABELS = {key: names for each in _MEASURES.values() for key, names in each.keys.items()}
_CHOICES = {
    "slatted": msg("slatted"),
    "solid": msg("solid"),
    "concrete": msg("concrete"),
    "metal": msg("metal"),
    "plastic": msg("plastic"),
    "manure": msg("manure"),
    "water": msg("water"),
    "concrete_slatted": msg("concrete slats"),
    "metal_slatted": msg("metal slats"),
    "partly_slatted": msg("partly slatted"),
    **{kind: each.label for kind, each in _MEASURES.items()},
    **{str(key): name for key, name in TYPES.items()},
}
_MOST_COLUMNS = 3


@dataclass(frozen=True)
class Line:
    """An input with its value in each column, and for each whether it is assumed."""

    label: Message
    unit: str
    values: list[tuple[object, bool]]
    table: Message | None = None  # where no section names it

    @property
    def is_daily(self) -> bool:
        """Whether it has a value for each day, which is too long for a cell."""
        first = self.values[0][0]
        return isinstance(first, list) and len(first) > 2


@dataclass(frozen=True)
class Section:
    """One table of an input file. An array of tables has a numbered column for each."""

    title: Message
    numbers: list[int]
    lines: list[Line]


def _values(document: Document) -> dict[paths.Path, object]:
    data = document.model_dump(mode="json", exclude_none=True, exclude={"own_trial"})
    for index, measure in enumerate(getattr(document, "measure", ())):
        data["measure"][index] |= {key: value for key, value in measure if isinstance(value, Text)}
    found = paths.leaves(data)
    return {
        path: _CHOICES.get(value, value) if isinstance(value, str) else value
        for path, value in found
        if path[0] in _TABLES and value not in ([], "")
    }


def _split(path: paths.Path) -> tuple[Message, int, Message, str]:
    """A value's table, its number in an array, its label and its unit."""
    table = next(_TABLES[str(part)] for part in reversed(path[:-1]) if part in _TABLES)
    number = next((part + 1 for part in path if isinstance(part, int)), 0)
    label, unit = (LABELS | _MEASURE_LABELS if path[0] == "measure" else LABELS)[str(path[-1])]
    if path[-2] == "spread_pct":
        return table, number, msg("{label}, spread", label=label), "± %"
    return table, number, msg("{label}, range", label=label) if path[-2] == "range" else label, unit


def _sections(document: Document) -> list[Section]:
    """Every input of a scenario, a derivation or a slurry file."""
    tables: dict[tuple[Message, int], dict[tuple[Message, str], dict[int, tuple[object, bool]]]] = {}
    for path, value in _values(document).items():
        table, number, label, unit = _split(path)
        lines = tables.setdefault((table, max(0, number - 1) // _MOST_COLUMNS), {})
        lines.setdefault((label, unit), {})[number] = (
            value,
            paths.is_under(paths.spell(path), document.assumed),
        )
    found = []
    for (title, _), lines in tables.items():
        numbers = sorted({number for cells in lines.values() for number in cells})
        rows = [
            Line(*names, [cells.get(number, (None, False)) for number in numbers])
            for names, cells in lines.items()
        ]
        found.append(Section(title, numbers, rows))
    return found


def columns(document: Document) -> tuple[list[Section], list[Section]]:
    """The sections of a document, in two columns of about one length."""
    sections = _sections(document)
    ends = list(itertools.accumulate(len(section.lines) + 2 for section in sections))
    cut = min(range(len(ends)), key=lambda index: abs(2 * ends[index] - ends[-1])) + 1
    return sections[:cut], sections[cut:]


def line_of(path: paths.Path, values: list[tuple[object, bool]]) -> Line:
    """An input by itself, which names its own table."""
    table, number, label, unit = _split(path)
    name = msg("{table} {number}", table=table, number=number) if number else table
    return Line(label, unit, values, name)


def changes(before: Document, after: Document, stated: Sequence[tuple[object, str]] = ()) -> list[Line]:
    """The inputs that differ, each with its earlier and its later value. None of `stated` is assumed."""
    old, new = _values(before), _values(after)

    def is_assumed(path: paths.Path) -> bool:
        value, unit = new.get(path), _split(path)[3]
        is_figure = isinstance(value, int | float | list) and (value, unit) not in stated
        return is_figure and paths.is_under(paths.spell(path), after.assumed)

    return [
        line_of(path, [(old.get(path), False), (new.get(path), is_assumed(path))])
        for path in {**new, **old}
        if old.get(path) != new.get(path)
    ]


def departures(base: Document, variant: Document) -> list[Line]:
    """The inputs in which a document differs from another. An array of tables is given whole."""
    old, new = (
        {
            path: (value, paths.is_under(paths.spell(path), each.assumed))
            for path, value in _values(each).items()
        }
        for each in (base, variant)
    )
    differing = [path for path in new | old if old.get(path) != new.get(path)]
    arrays = {path[0] for path in differing if isinstance(path[1], int)} & {path[0] for path in new}
    shown = [path for path in new if path[0] in arrays or path in differing]
    dropped = [path for path in differing if path not in new and path[0] not in arrays]
    return [line_of(path, [new.get(path, (None, False))]) for path in (*shown, *dropped)]


def by_table(lines: list[Line]) -> list[tuple[Message | None, list[Line]]]:
    """Changes, grouped under their tables."""
    return [(table, list(own)) for table, own in itertools.groupby(lines, lambda line: line.table)]


def choice(word: str) -> Message | str:
    """The name of one of the words that an input can take."""
    return _CHOICES.get(word, word)
