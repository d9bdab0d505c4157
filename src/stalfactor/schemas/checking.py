"""Checking data against a schema, with errors that name the place and the remedy."""

import re
import typing
from collections.abc import Mapping
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from stalfactor import paths
from stalfactor.errors import InputError, suggest
from stalfactor.messages import Message, joined, msg, notice
from stalfactor.schemas.base import Text

Schema = TypeVar("Schema", bound=BaseModel)

_WANTED = {
    "float_type": msg("Give a number, without quotes and with a decimal point."),
    "finite_number": msg("Give a finite number."),
    "int_type": msg("Give a whole number, without quotes."),
    "string_type": msg("Put the text between quotes."),
    "bool_parsing": msg("Write true or false."),
    "list_type": msg("Give a list: values between [ and ], or tables under a [[double]] heading."),
    "model_type": msg("Give a table: keys under a [single] heading."),
    "greater_than_equal": msg("Give at least {ge:,}."),
    "less_than_equal": msg("Give at most {le:,}."),
    "too_short": msg("Give at least {min_length}."),
    "too_long": msg("Give at most {max_length}."),
    "string_pattern_mismatch": msg("Use letters, digits, dots and dashes."),
    "greater_than": msg("Give more than {gt:,}."),
    "less_than": msg("Give less than {lt:,}."),
    "string_too_short": msg("Give at least {min_length} character(s)."),
    "string_too_long": msg("Give at most {max_length:,} characters."),
    "date_type": msg("Give a date, such as 2024-01-31."),
}
# Pydantic's other errors that have the same remedy.
_ALIKE = {
    **dict.fromkeys(("float_parsing", "decimal_type", "decimal_parsing"), "float_type"),
    **dict.fromkeys(("int_parsing", "int_from_float", "int_parsing_size"), "int_type"),
    **dict.fromkeys(("dict_type", "model_attributes_type"), "model_type"),
    **dict.fromkeys(
        ("date_parsing", "date_from_datetime_parsing", "date_from_datetime_inexact"), "date_type"
    ),
    "bool_type": "bool_parsing",
    "tuple_type": "list_type",
}
_CHOICES = ("literal_error", "union_tag_invalid")
_ANY_OTHER = msg("Give a value of the kind that the manual describes for this key.")


def _models(annotation: object) -> list[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return [annotation]
    return [model for inner in typing.get_args(annotation) for model in _models(inner)]


def _walk(schema: type[BaseModel], location: paths.Path) -> tuple[paths.Path, set[str]]:
    """The place without the names of union members, and the keys that its table knows."""
    models, place = [schema], []
    for index, part in enumerate(location):
        tagged = [
            model
            for model in models
            if "kind" in model.model_fields
            and (part,) == typing.get_args(model.model_fields["kind"].annotation)
        ]
        if tagged:
            models = tagged
            continue
        place.append(part)
        fields = [model.model_fields[str(part)] for model in models if part in model.model_fields]
        if fields and index < len(location) - 1:
            models = [inner for field in fields for inner in _models(field.annotation)]
    return tuple(place), {key for model in models for key in model.model_fields}


def _as_written(data: object, location: paths.Path) -> paths.Path:
    """A place as the file has it. Words for both languages may be a plain string, or be given in one."""
    if location[-1:] in (("en",), ("nl",)):
        words = paths.find(data, location[:-1])
        if isinstance(words, str) or (isinstance(words, dict) and len(words) == 1):
            return (*location[:-1], *(words if isinstance(words, dict) else ()))
    return location


def _choice(error: Mapping[str, Any]) -> tuple[str, list[str]]:
    """The word that was given, and those that may be."""
    context = error["ctx"]
    choices = re.findall(r"'([^']+)'", context.get("expected") or context["expected_tags"])
    return str(context.get("tag", error["input"])), choices


def _explained(schema: type[BaseModel], data: object, error: Mapping[str, Any]) -> InputError:
    location, known = _walk(schema, error["loc"])
    location = _as_written(data, location)
    place, kind, context = paths.spell(location), error["type"], error.get("ctx", {})
    if isinstance(cause := context.get("error"), InputError):
        return InputError(cause.coded_problem, cause.remedy, place=joined(".", place, cause.place))
    if kind == "extra_forbidden":
        return InputError(
            notice("unknown_key", "this key is unknown"), suggest(str(location[-1]), known), place=place
        )
    if kind == "missing":
        return InputError(notice("value_missing", "this value is missing"), msg("Add it."), place=place)
    if kind == "union_tag_not_found":
        return InputError(
            notice("kind_missing", "the kind is missing"), msg('Add kind = "...".'), place=place
        )
    if kind in _CHOICES:
        word, choices = _choice(error)
        return InputError(
            notice("unknown_choice", "'{word:.80}' is not known here", word=word),
            suggest(word, choices),
            place=place + ".kind" * ("tag" in context),
        )
    given = error["input"]
    shown = msg("a list of {count}", count=len(given)) if isinstance(given, list) else repr(given)[:80]
    if context.get("class_name") == Text.__name__:  # a table only where the languages differ
        kind = "string_type"
    wanted = _WANTED.get(_ALIKE.get(kind, kind), _ANY_OTHER)
    remedy = Message(wanted.template, tuple(context.items()))
    return InputError(notice("value_unusable", "{value} cannot be used", value=shown), remedy, place=place)


def folded(word: str) -> str:
    """A choice word without what does not matter in it: its case, and how its parts are joined."""
    return re.sub(r"[\s_-]+", "_", word.strip().casefold())


def _respelt(schema: type[BaseModel], data: object, error: Mapping[str, Any]) -> object:
    """The data with a choice spelt as the schema has it, if it differs only in its case or its dashes."""
    if error["type"] not in _CHOICES:
        return data
    word, choices = _choice(error)
    place = (*_walk(schema, error["loc"])[0], *["kind"] * ("tag" in error["ctx"]))
    meant = [each for each in choices if folded(each) == folded(word) and each != word]
    return paths.replaced(data, place, meant[0]) if meant and paths.find(data, place) == word else data


def checked(schema: type[Schema], data: object) -> Schema:
    """The data as an instance of the schema. An unknown key is reported first: it often explains the rest."""
    while True:
        try:
            return schema.model_validate(data)
        except ValidationError as failure:
            errors, given = failure.errors(include_url=False), data
        for error in errors:
            data = _respelt(schema, data, error)
        if data is given:
            first = next((error for error in errors if error["type"] == "extra_forbidden"), errors[0])
            raise _explained(schema, data, first) from None
