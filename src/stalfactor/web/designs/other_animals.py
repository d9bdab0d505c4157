"""A design for other animals. Nothing that was entered is lost: it moves along, or waits for its animals."""

from collections.abc import Mapping
from dataclasses import dataclass

from stalfactor.web.designs.design_form import Design, reference
from stalfactor.web.designs.form_fields import SCHEDULE, TRIAL, Field, Group

_OF_THE_ANIMALS = ("round", SCHEDULE)


@dataclass(frozen=True)
class Switch:
    """The new design, the fields that `moved` into it, and the groups that `stayed` with the earlier one.

    `is_restored` says that these animals have the house back that was entered for them before.
    """

    design: Design
    earlier: Design
    moved: list[tuple[Group, list[Field]]]
    stayed: list[Group]
    is_restored: bool


def has_own_house(design: Design) -> bool:
    """Whether anything was entered that holds for its animals alone."""
    has_trial = any(name.startswith(TRIAL) for name in design.texts)
    return has_trial or any(map(design.differs, design.tables))


def _housed_as(design: Design, other: Design) -> Design:
    """The measures and the words of a design, with the animals, the house and the trials of another."""
    texts = {name: text for name, text in design.texts.items() if not name.startswith(TRIAL)}
    texts |= {name: text for name, text in other.texts.items() if name.startswith(TRIAL)}
    return Design(other.category, texts).with_fields_of(
        other, [*design.house_fields(), *other.house_fields()]
    )


def _moved(new: Design, old: Design, table: str) -> Design:
    """Only what was entered moves, since the rest is the reference of the earlier animals.

    An array with tables added or removed is the user's own, and moves whole.
    """
    if not old.has_usual_shape(table):
        return new.with_table_of(old, table)
    typed = old.changed(old.house_fields(table))
    return new.with_fields_of(old, typed) if set(typed) <= set(new.house_fields(table)) else new


def switch(old: Design, category: str, waiting: Mapping[str, Design]) -> Switch:
    """The house that is `waiting` for these animals, or else their reference with what was entered."""
    new = _housed_as(old, waiting.get(category) or reference(category))
    for table in () if category in waiting else old.tables:
        new = new if table in _OF_THE_ANIMALS else _moved(new, old, table)
    moved, stayed = [], list(old.tried)
    for table, groups in old.tables.items():
        for group in groups:
            typed = old.changed(group.fields) if old.has_usual_shape(table) else list(group.fields)
            if any(new.texts.get(each.name) != old.texts.get(each.name) for each in typed):
                stayed.append(group)
            elif typed and table not in _OF_THE_ANIMALS and category not in waiting:
                moved.append((group, typed))
    return Switch(new, old, moved, stayed, category in waiting)
