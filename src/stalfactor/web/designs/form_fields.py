"""The fields of the form. They follow from the schemas, so a new input or measure needs nothing here."""

import re
import types
import typing
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from typing import Literal, TypeAlias

from pydantic.fields import FieldInfo

from stalfactor import paths
from stalfactor.errors import InputError
from stalfactor.messages import Message, msg, notice
from stalfactor.reports.parts import input_tables
from stalfactor.schemas.base import Model
from stalfactor.schemas.measures import KINDS
from stalfactor.schemas.measures.measure import HouseMeasure
from stalfactor.schemas.measures.other_measure import OtherMeasure
from stalfactor.schemas.scenario import Scenario
from stalfactor.web.typed_numbers import typed_number

Kind: TypeAlias = Literal["number", "whole", "pair", "series", "choice", "flag"]
TABLES = ("round", "diet", "climate", "room", "floor", "channel", "slurry", "measured")
SCHEDULE = "round.feed_schedule"
MOST_ITEMS = 100
_HINTS = {
    "round.feed_kg": msg("The total of the round."),
    "round.water_kg": msg("Leave it empty, and it follows from the slurry's dry matter."),
    "slurry.dry_matter_g_kg": msg("From the farm's own analysis, if you have one."),
    "sloped_pit_walls.max_surface_m2": msg("Leave it empty for the standard of the category."),
    "air_scrubber.removal_range_pct": msg("Lowest; highest. Without it, the removal counts as exact."),
    "pit_water.water_kg": msg("For one animal place."),
}
_KIND_HINTS = {
    "pair": msg("Two numbers, with a ; between them."),
    "series": msg("One number, start; end, or a number for each day."),
}


def spelt(value: object) -> str:
    """A value as a field holds it, with a decimal point."""
    if isinstance(value, list):
        return "; ".join(map(spelt, value))
    if isinstance(value, bool):
        return "1" * value
    return f"{Decimal(repr(value)).normalize():f}" if isinstance(value, int | float) else str(value or "")


@dataclass(frozen=True)
class Field:
    """One input. `path` leads to it from the table or the measure that `name` starts with."""

    name: str
    path: paths.Path
    label: Message
    unit: str
    kind: Kind
    required: bool
    choices: tuple[tuple[str, Message | str], ...] = ()

    @property
    def hint(self) -> Message | str:
        """What to fill in, where the label does not tell."""
        return _HINTS.get(self.name) or _KIND_HINTS.get(self.kind, "")

    def value(self, text: str, lang: str = "en") -> str | float | list[float]:
        """What a text stands for that was typed in a language."""
        if self.kind in ("choice", "flag"):
            return text if self.kind == "choice" else True
        parts = text.strip("; ").split(";") if self.kind in ("pair", "series") else [text]
        if self.kind == "pair" and len(parts) != 2:
            raise InputError(
                notice("not_a_pair", "'{text}' is not a pair", text=text[:40]), _KIND_HINTS["pair"]
            )
        numbers = [float(typed_number(part.strip(), lang)) for part in parts]
        if self.kind == "whole" and not numbers[0].is_integer():
            raise InputError(
                notice("not_a_whole_number", "{value} cannot be used", value=text[:40]),
                msg("Give a whole number."),
            )
        values = [int(each) if each.is_integer() else each for each in numbers]
        return values if values[1:] else values[0]


def _members(annotation: object) -> list[object]:
    """The types that an annotation allows, without None and without their checks."""
    origin, inner = typing.get_origin(annotation), typing.get_args(annotation)
    if origin is typing.Annotated:
        return _members(inner[0])
    if origin in (typing.Union, types.UnionType):
        return [member for each in inner for member in _members(each) if member is not type(None)]
    return [annotation]


def _kind(members: list[object]) -> Kind:
    if members[1:]:
        return "series"
    kinds: dict[object, Kind] = {float: "number", int: "whole", bool: "flag", list: "pair", Literal: "choice"}
    return kinds[typing.get_origin(members[0]) or members[0]]


def _model(annotation: object) -> type[Model] | None:
    """The schema of a table, or of each table in an array."""
    first = _members(annotation)[0]
    if typing.get_origin(first) is list:
        return _model(typing.get_args(first)[0])
    return first if isinstance(first, type) and issubclass(first, Model) else None


def _field(name: str, path: paths.Path, info: FieldInfo, label: Message, unit: str) -> Field:
    kind = _kind(members := _members(info.annotation))
    words = typing.get_args(members[0]) if kind == "choice" else ()
    choices = tuple((word, input_tables.choice(word)) for word in words)
    return Field(name, path, label, unit, kind, info.is_required(), choices)


def _of_table(schema: type[Model], path: paths.Path) -> Iterator[Field]:
    for key, info in schema.model_fields.items():
        own = (*path, key)
        if not (inner := _model(info.annotation)):
            line = input_tables.line_of(own, [])
            yield _field(paths.spell(own), own, info, line.label, line.unit)
        elif not is_array(paths.spell(own)):
            yield from _of_table(inner, own)


def _annotation(table: str) -> object:
    found: object = Scenario
    for key in table.split("."):
        found = (_model(found) or Scenario).model_fields[key].annotation
    return found


def is_array(table: str) -> bool:
    """Whether a scenario can have several of a table."""
    return table in ("diet", "floor", "channel", SCHEDULE)


@dataclass(frozen=True)
class Group:
    """The fields of one table, or of one measure."""

    name: str
    title: Message
    fields: tuple[Field, ...]


@cache
def group(table: str, index: int | None = None) -> Group:
    """A table, or one of an array of tables."""
    schema, path = _model(_annotation(table)), paths.parse(table) + (() if index is None else (index,))
    assert schema
    fields = tuple(_of_table(schema, path))
    title = input_tables.line_of(fields[0].path, []).table
    assert title
    return Group(paths.spell(path), title, fields)


def groups(table: str, names: Iterable[str]) -> list[Group]:
    """The groups of a table. An array has as many as the names of some fields speak of."""
    if not is_array(table):
        return [group(table)]
    numbers = {found[1] for name in names if (found := re.match(rf"{table}\[(\d+)\]\.", name))}
    return [group(table, index) for index in range(min(len(numbers), MOST_ITEMS))]


def kind_of(slot: str) -> type[HouseMeasure]:
    """The measure of a slot: its kind, and for a second one of that kind a number after a dash."""
    return KINDS[slot.partition("-")[0]]


@cache
def measure(slot: str) -> Group:
    """The fields of a measure."""
    kind = kind_of(slot)
    fields = (
        _field(f"{slot}.{key}", (key,), kind.model_fields[key], *names) for key, names in kind.keys.items()
    )
    return Group(slot, kind.label, tuple(fields))


def measures(names: Iterable[str]) -> list[Group]:
    """One of each kind, and any more that the names of some fields speak of."""
    starts = {name.partition(".")[0] for name in names}
    slots = (slot for kind in KINDS for slot in (kind, *(f"{kind}-{number}" for number in range(2, 11))))
    offered = (slot for slot in slots if kind_of(slot) is not OtherMeasure)
    return [measure(slot) for slot in offered if slot in KINDS or slot in starts]
