"""The fields of the form. They follow from the schemas, so a new input or measure needs nothing here."""

import re
import types
import typing
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from typing import Literal, TypeAlias

from pydantic.fields import FieldInfo

from stalfactor import paths
from stalfactor.errors import InputError
from stalfactor.messages import Message, msg, notice
from stalfactor.reports.parts import input_tables
from stalfactor.schemas.base import Model, Text
from stalfactor.schemas.measures import KINDS
from stalfactor.schemas.measures.measure import HouseMeasure
from stalfactor.schemas.scenario import Scenario
from stalfactor.schemas.trials import DESIGNS
from stalfactor.web.typed_numbers import typed_number

Kind: TypeAlias = Literal["number", "whole", "pair", "series", "choice", "flag", "text", "codes", "words"]
TABLES = ("round", "diet", "climate", "room", "floor", "channel", "slurry", "measured")
SCHEDULE = "round.feed_schedule"
MOST_ITEMS = 100
TRIAL = "own_trial"
ANSWERS = {"yes": True, "no": False}
_DAY = msg("Year, month and day, such as 2027-03-01.")
_HINTS = {
    "round.feed_kg": msg("The total of the round."),
    "round.water_kg": msg("Leave it empty, and it follows from the slurry's dry matter."),
    "slurry.acetic_acid_range_mol_kg": msg("Lowest; highest."),
    "slurry.dry_matter_g_kg": msg("From the farm's own analysis, if you have one."),
    "sloped_pit_walls.max_surface_m2": msg("Leave it empty for the standard of the category."),
    "air_scrubber.removal_range_pct": msg("Lowest; highest. Without it, the removal counts as exact."),
    "pit_water.water_kg": msg("For one animal place."),
    "title": msg("Leave it empty, and it names the measures."),
    "advice.date": _DAY,
    "advice.first_use": _DAY,
    "advice.comparable": msg(
        "At most three codes, with a ; between them. Leave it empty, and they are looked up."
    ),
    "own_trial.reduction_pct": msg("Of this whole design, before any scrubber."),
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
        return _HINTS.get(re.sub(r"-\d+", "", self.name)) or _KIND_HINTS.get(self.kind, "")

    @property
    def is_prose(self) -> bool:
        """Whether it is taken letter for letter. Only `words` has a text for each language."""
        return self.kind in ("text", "codes", "words")

    def value(self, text: str, lang: str = "en") -> str | float | list[float] | list[str]:
        """What a text stands for that was typed in a language."""
        if self.is_prose:
            return (
                [code.strip() for code in text.split(";") if code.strip()] if self.kind == "codes" else text
            )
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
    if info.annotation is Text:
        return Field(name, path, label, unit, "words", info.is_required())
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
    return [measure(slot) for slot in slots if slot in KINDS or slot in starts]


@cache
def trial(number: int) -> Group:
    """The typed figures of an own trial."""
    slot, answers = TRIAL if number == 1 else f"{TRIAL}-{number}", (("yes", msg("yes")), ("no", msg("no")))

    def field(key: str, label: Message, kind: Kind, unit: str = "", required: bool = True) -> Field:
        choices = {"design": tuple(DESIGNS.items()), "meets_protocol": answers}.get(key, ())
        return Field(f"{slot}.{key}", (key,), label, unit, kind, required, choices)

    fields = (
        field("reduction_pct", msg("measured reduction"), "number", "%"),
        field("design", msg("Design of the trial"), "choice"),
        field("houses", msg("Number of houses measured"), "whole"),
        field("se_points", msg("Standard error in percentage points, if known"), "number", required=False),
        field("meets_protocol", msg("Meets the measuring protocol"), "choice", required=False),
        field("source", msg("Source"), "words"),
        field("design_changed", msg("The design has changed since this trial"), "flag", required=False),
    )
    return Group(slot, msg("Own trial {number}", number=number), fields)


def trials(texts: Mapping[str, str]) -> list[Group]:
    """The own trials up to the last that is chosen, and one more to choose."""
    every = [trial(number) for number in range(1, 11)]
    return every[: 1 + max((count for count, each in enumerate(every, 1) if texts.get(each.name)), default=0)]


def _heading(key: str, label: Message, kind: Kind = "text") -> Field:
    return Field(f"advice.{key}", ("advice", key), label, "", kind, False)


LETTERHEAD = Group(
    "advice",
    msg("Details for the advice"),
    (
        _heading("applicant", msg("Applicant")),
        _heading("subject", msg("Subject")),
        _heading("reference", msg("Our reference")),
        _heading("date", msg("Date")),
        _heading("signer", msg("Signed by")),
        _heading("first_use", msg("date of first use")),
        _heading("comparable", msg("Listed systems to compare with"), "codes"),
    ),
)
ABOUT = Group(
    "about",
    msg("Title, author and notes"),
    (
        Field("title", ("title",), msg("Title"), "", "words", False),
        Field("author", ("author",), msg("Author"), "", "text", False),
        Field("notes", ("notes",), msg("Notes by the author"), "", "words", False),
    ),
)
