"""From values to claims, a column at a time. What is wrong with a line becomes its problems."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import fields
from decimal import Decimal
from functools import lru_cache
from itertools import repeat
from pathlib import Path
from typing import Any, TypeAlias

from stalfactor.applications.cell_contents import codes_in, is_none
from stalfactor.applications.claim_columns import BY_KEY, COLUMNS, JOINED, NAMES, VARIANTS
from stalfactor.applications.word_lists import situation_word
from stalfactor.errors import InputError
from stalfactor.messages import msg, notice
from stalfactor.schemas.base import Text
from stalfactor.schemas.claims import Claim
from stalfactor.tables.cells import slug
from stalfactor.tables.columns import NUMERIC, Table
from stalfactor.tables.grids import Grid, TableOptions

Values: TypeAlias = dict[str, list[Any]]  # by key, with None for what is missing
Problems: TypeAlias = dict[int, list[InputError]]  # by the index of a line
_AMOUNTS = tuple(column.key for column in COLUMNS if column.kind in NUMERIC)


def known_situation(word: str) -> str:
    """The situation that the user has typed."""
    if not situation_word(word):
        problem = notice("unknown_situation_word", "'{text}' is unknown", text=word[:60])
        raise InputError(problem, msg("Write permitted or requested."))
    return situation_word(word)


def _known_variant(word: str) -> str:
    if slug(word) not in VARIANTS:
        remedy = msg("Use one of: grazing, not_grazing, layers, breeders, mechanical, natural.")
        raise InputError(notice("unknown_variant", "'{text}' is unknown", text=word[:60]), remedy)
    return VARIANTS[slug(word)]


def _up_to(highest: float) -> Callable[[Decimal | int], Decimal | int]:
    def checked(value: Decimal | int) -> Decimal | int:
        if not 0 <= value <= highest:
            problem = notice("claim_out_of_range", "{value} is out of range", value=Decimal(value))
            raise InputError(problem, msg("Correct it."))
        return value

    return checked


def _check(values: Values, key: str, read: Callable[[Any], object], problems: Problems) -> None:
    """Read the values of a column once more. Those that fail are missing, and a problem of their line."""
    changed: dict[object, object] = {}
    for value in set(values.get(key, ())) - {None}:
        try:
            changed |= {} if (new := read(value)) is value else {value: new}
        except InputError as error:
            changed[value] = InputError(error.coded_problem, error.remedy, place=str(NAMES[key]))
    for index, value in enumerate(values[key]) if changed else ():
        if isinstance(new := changed.get(value, value), InputError):
            problems.setdefault(index, []).append(new)
        values[key][index] = None if isinstance(new, InputError) else new


@lru_cache(maxsize=1_000)
def _with_number(code: str | None, techniques: str | None, number: str | None) -> str | None:
    new = set(codes_in(number or "")) - {*codes_in(code or ""), *codes_in(techniques or "")}
    return f"{code} ({number})" if code and new else code or number


def _or(column: list[Any] | None, default: object) -> Iterable[Any]:
    if not column:
        return repeat(default)
    return column if default is None else [default if value is None else value for value in column]


def claims_from(values: Values, problems: Problems) -> list[Claim]:
    """A claim for each of the `id`s."""
    absent = [None] * len(values["id"])
    if "grazing" in values:
        said = ({True: "grazing", False: "not_grazing"}.get(each) for each in values["grazing"])
        values["variant"] = [
            own or other for own, other in zip(values.get("variant", absent), said, strict=True)
        ]
    _check(values, "situation", known_situation, problems)
    _check(values, "variant", _known_variant, problems)
    for key in JOINED:
        _check(values, key, lambda text: None if is_none(text) else text, problems)
    if "system_number" in values:
        given = (values.get(key, absent) for key in ("housing_code", "techniques", "system_number"))
        values["housing_code"] = list(map(_with_number, *given))
    for key in _AMOUNTS:
        _check(values, key, _up_to(100 if key == "claimed_reduction_pct" else math.inf), problems)
    _check(values, "places", Decimal, problems)
    claims = (
        list(map(Claim, *(_or(values.get(each.name), each.default) for each in fields(Claim))))
        if absent
        else []
    )
    for index, own in problems.items():
        keys = (each.place.partition("+")[0] for each in own)
        claims[index].problems = tuple(map(Text.said, own))
        claims[index].problem_keys = tuple(key if key in Claim.__slots__ else "" for key in keys)
    return claims


def claim_from(record: Mapping[str, object], problems: list[InputError]) -> Claim:
    """One claim. Its further problems are added to those given."""
    return claims_from({key: [value] for key, value in record.items()}, {0: problems})[0]


def typed_claim(values: Mapping[str, str], options: TableOptions) -> Claim:
    """A claim from the command line, read as a line of a table is. Whatever is wrong with it is an error."""
    grid = Grid(iter(()), delimiter=",")
    table = Table(
        Path(), dict(BY_KEY), options, grid, True, [1], {key: [value] for key, value in values.items()}
    )
    record = next(table.records())
    problems = table.problems.get(0, [])
    claim = claim_from({"id": "1"} | record, problems)
    if problems:
        raise problems[0]
    return claim
