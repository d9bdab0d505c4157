"""Checking data against a schema, with errors that name the place and the remedy."""

import re
import typing
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from stalfactor import paths
from stalfactor.errors import InputError, suggest

Schema = TypeVar("Schema", bound=BaseModel)

_WANTED = {
    "float_type": "Give a number, without quotes and with a decimal point.",
    "finite_number": "Give a finite number.",
    "int_type": "Give a whole number, without quotes.",
    "string_type": "Put the text between quotes.",
    "bool_parsing": "Write true or false.",
    "list_type": "Give a list: values between [ and ], or tables under a [[double]] heading.",
    "model_type": "Give a table: keys under a [single] heading.",
    "greater_than_equal": "Give at least {ge:,}.",
    "less_than_equal": "Give at most {le:,}.",
    "too_short": "Give at least {min_length}.",
    "too_long": "Give at most {max_length}.",
    "string_pattern_mismatch": "Use letters, digits, dots and dashes.",
}


def _models(annotation: Any) -> list[type[BaseModel]]:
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


def _explained(schema: type[BaseModel], error: Any) -> InputError:
    location, known = _walk(schema, error["loc"])
    place, kind, context = paths.spell(location), error["type"], error.get("ctx", {})
    if isinstance(cause := context.get("error"), InputError):
        return InputError(
            cause.problem, cause.remedy, place=".".join(part for part in (place, cause.place) if part)
        )
    if kind == "extra_forbidden":
        return InputError("this key is unknown", suggest(str(location[-1]), known), place=place)
    if kind == "missing":
        return InputError("this value is missing", "Add it.", place=place)
    if kind == "union_tag_not_found":
        return InputError("the kind is missing", 'Add kind = "...".', place=place)
    if kind in ("literal_error", "union_tag_invalid"):
        word = str(context.get("tag", error["input"]))
        choices = re.findall(r"'([^']+)'", context.get("expected") or context["expected_tags"])
        return InputError(
            f"'{word:.80}' is not known here",
            suggest(word, choices),
            place=place + ".kind" * ("tag" in context),
        )
    shown = (
        f"a list of {len(error['input'])}" if isinstance(error["input"], list) else f"{error['input']!r:.80}"
    )
    remedy = _WANTED[kind].format(**context) if kind in _WANTED else f"{error['msg']}."
    return InputError(f"{shown} cannot be used", remedy, place=place)


def checked(schema: type[Schema], data: Any) -> Schema:
    """The data as an instance of the schema. An unknown key is reported first: it often explains the rest."""
    try:
        return schema.model_validate(data)
    except ValidationError as failure:
        errors = failure.errors(include_url=False)
        first = next((error for error in errors if error["type"] == "extra_forbidden"), errors[0])
        raise _explained(schema, first) from None
