"""Folders with a legal list: list.toml and its tables."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path

from stalfactor.built_in_files import is_file
from stalfactor.errors import InputError, located
from stalfactor.inputs.toml_files import read_as
from stalfactor.messages import msg, notice
from stalfactor.schemas import legal_list
from stalfactor.schemas.base import Model
from stalfactor.shipped import TABLES
from stalfactor.tables.columns import Column, Kind, Schema
from stalfactor.tables.table_reader import read_table

# A released list is never edited. A newer one gets its own folder, and editions name theirs.
BUILT_IN = {
    "omgevingsregeling": "omgevingsregeling-2025-07",
    "rav": "rav-2015-08",
    "maximum_values": "bal-2025-12",
}
_TABLES: dict[str, type[Model]] = {
    "categories": legal_list.Category,
    "housing": legal_list.Housing,
    "techniques": legal_list.Technique,
    "feed_measures": legal_list.FeedMeasure,
    "maximum_values": legal_list.MaximumValue,
}
_KINDS: dict[str, Kind] = {"Decimal": "decimal", "bool": "flag", "datetime.date": "date", "list": "list"}
_WORDED = ("label", "note")


def _columns(schema: type[Model]) -> list[Column]:
    """A column for each field, and one for each language of a text."""
    columns = []
    for key, field in schema.model_fields.items():
        kind = next((kind for name, kind in _KINDS.items() if name in str(field.annotation)), None)
        if key in _WORDED:
            columns += [Column(f"{key}_en"), Column(f"{key}_nl")]
        else:
            columns.append(Column(key, kind or "text", required=field.is_required()))
    return columns


def _entries(path: Path, schema: type[Schema]) -> list[Schema]:
    table = read_table(path, _columns(schema))
    entries = []
    for index, record in enumerate(table.records()):
        for key in _WORDED:
            if words := {
                lang: record.pop(f"{key}_{lang}") for lang in ("en", "nl") if f"{key}_{lang}" in record
            }:
                record[key] = words
        entries.append(table.check(schema, index, record))
    return entries


def _check(found: legal_list.LegalList) -> None:
    needed = (
        ["maximum_values"]
        if found.family == "maximum_values"
        else ["categories", "housing", "scrubber_floor"]
    )
    for key in [*needed, *(["feed_rounding_pct"] if found.feed_measures else [])]:
        if not getattr(found, key):
            raise InputError(
                notice("list_key_missing", "the list has no {key}", key=key),
                msg("Compare it with the copy that stalfactor init lists writes."),
            )
    codes: set[str] = set()
    categories = {category.code for category in found.categories}
    for housing in found.housing:
        if housing.code in codes or housing.category not in categories:
            raise InputError(
                notice(
                    "list_code_misplaced",
                    "{code} is listed twice, or under an unknown category",
                    code=housing.code,
                ),
                msg("Correct the line."),
                place="housing",
            )
        codes.add(housing.code)
    for entry in [*found.categories, *found.housing]:
        if (reference := getattr(entry, "reference", "")) and reference not in codes:
            raise InputError(
                notice(
                    "list_reference_missing",
                    "the reference {reference} of {code} is not listed",
                    reference=reference,
                    code=entry.code,
                ),
                msg("Add it to the housing table."),
            )


def read_list(folder: Path) -> legal_list.LegalList:
    """The list in a folder."""
    folder = folder.parent if folder.name == "list.toml" else folder
    tables = {
        key: _entries(path, schema)
        for key, schema in _TABLES.items()
        for path in (folder / f"{key}.xlsx", folder / f"{key}.csv")
        if is_file(path)
    }
    found = read_as(legal_list.LegalList, folder / "list.toml").changed(**tables)
    with located(folder):
        _check(found)
    return found


@cache
def _built_in_list(name: str) -> legal_list.LegalList:
    return read_list(TABLES / "lists" / name)


def read_lists(
    names: Sequence[str | Path] = (), families: Sequence[str] = tuple(BUILT_IN)
) -> list[legal_list.LegalList]:
    """One list of each family: the named one, or else the built-in one."""
    named: dict[str, legal_list.LegalList] = {}
    released = {path.parent.name for path in TABLES.glob("lists/*/list.toml")}
    for name in map(str, names):
        own = is_file(Path(name, "list.toml")) or name not in released
        found = read_list(Path(name)) if own else _built_in_list(name)
        named[found.family] = found
    return [named.get(family) or _built_in_list(BUILT_IN[family]) for family in families]


@cache
def read_mapping() -> list[legal_list.CodeMatch]:
    """The unofficial mapping from old codes to new ones."""
    return _entries(TABLES / "lists" / "code-mapping.csv", legal_list.CodeMatch)
