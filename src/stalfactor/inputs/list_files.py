"""Folders with a legal list, list.toml and its tables: reading and writing them."""

import csv
import io
from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path

from stalfactor.built_in_files import is_file
from stalfactor.errors import InputError, located
from stalfactor.inputs.toml_files import read_as
from stalfactor.messages import msg, notice
from stalfactor.schemas import legal_list
from stalfactor.schemas.base import Model
from stalfactor.shipped import TABLES
from stalfactor.tables.cells import as_text, is_missing
from stalfactor.tables.columns import Column, Kind, Schema
from stalfactor.tables.special_rows import is_ditto
from stalfactor.tables.table_reader import read_table

# A released list is never edited. A newer one gets its own folder, and editions name theirs.
BUILT_IN = {
    "omgevingsregeling": "omgevingsregeling-2026-05",
    "rav": "rav-2015-08",
    "maximum_values": "bal-2025-12-2",
}
_CORRECTED = {"bal-2025-12": "bal-2025-12-2"}
_TABLES: dict[str, type[Model]] = {
    "headings": legal_list.Heading,
    "categories": legal_list.Category,
    "housing": legal_list.Housing,
    "techniques": legal_list.Technique,
    "feed_measures": legal_list.FeedMeasure,
    "maximum_values": legal_list.MaximumValue,
}
_KINDS: dict[str, Kind] = {"Decimal": "decimal", "bool": "flag", "datetime.date": "date", "list": "list"}
_WORDED = ("label", "note")
_AS_PRINTED = ("odour", "dust")  # here a dash is what the law says, and no missing value


def _needs_apostrophe(text: str, key: str) -> bool:
    """Whether a spreadsheet would take a text for a formula, or our own reader for 'none' or 'the same'."""
    bare = text.lstrip("'").strip()
    nothing = bool(bare) and is_missing(bare) and key not in _AS_PRINTED
    return bare.startswith(("=", "+", "-", "@")) or is_ditto(bare) or nothing


def _without_apostrophe(value: object, key: str) -> object:
    if isinstance(value, list):
        return [_without_apostrophe(each, key) for each in value]
    return value.removeprefix("'") if isinstance(value, str) and _needs_apostrophe(value, key) else value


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
    for index, read in enumerate(table.records()):
        read |= {key: as_text(table.cells[key][index]) for key in _AS_PRINTED if key in table.cells}
        record = {key: _without_apostrophe(value, key) for key, value in read.items()}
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


def _cell(value: object, key: str) -> str:
    text = ";".join(value) if isinstance(value, list) else "yes" if value is True else str(value)
    return f"'{text}" if _needs_apostrophe(text, key) else text


def _csv(entries: Sequence[Model], schema: type[Model]) -> bytes:
    """A table without its empty columns. The required ones come first, and the long descriptions last."""
    records = [entry.model_dump(mode="json", exclude_defaults=True) for entry in entries]
    for record in records:
        for key in _WORDED:
            record |= {f"{key}_{lang}": words for lang, words in record.pop(key, {}).items()}
    columns = sorted(_columns(schema), key=lambda column: (not column.required, column.key == "description"))
    keys = [column.key for column in columns if any(column.key in record for record in records)]
    stream = io.StringIO()
    rows = ([_cell(record.get(key, ""), key) for key in keys] for record in records)
    csv.writer(stream, lineterminator="\n").writerows([keys, *rows])
    return stream.getvalue().encode()


def list_files(found: legal_list.LegalList) -> dict[str, bytes]:
    """The files of a list's folder by name, from which `read_list` gives the same list."""
    import tomli_w

    about = found.model_dump(mode="json", exclude_defaults=True, exclude=set(_TABLES))
    files = {"list.toml": tomli_w.dumps({"format": 1} | about | {"date": found.date}).encode()}
    tables = ((key, getattr(found, key), schema) for key, schema in _TABLES.items())
    return files | {f"{key}.csv": _csv(entries, schema) for key, entries, schema in tables if entries}


def released_lists() -> set[str]:
    """The names of all built-in lists."""
    return {path.parent.name for path in TABLES.glob("lists/*/list.toml")}


def released_names(origins: Iterable[legal_list.Origin]) -> tuple[str, ...]:
    """The names of the built-in lists that have the family and the month of one of these."""
    names = {f"{origin.family}-{origin.date:%Y-%m}" for origin in origins}
    return tuple(sorted(names & released_lists()))


@cache
def _built_in_list(name: str) -> legal_list.LegalList:
    return read_list(TABLES / "lists" / name)


def read_list_named(name: str | Path) -> legal_list.LegalList:
    """The list in a folder, or else the built-in one of that name."""
    own = is_file(Path(name, "list.toml")) or str(name) not in released_lists()
    return read_list(Path(name)) if own else _built_in_list(str(name))


def read_lists(
    names: Sequence[str | Path] = (), families: Sequence[str] = tuple(BUILT_IN)
) -> list[legal_list.LegalList]:
    """One list of each family: the named one, or else the built-in one."""
    named: dict[str, legal_list.LegalList] = {each.family: each for each in map(read_list_named, names)}
    return [named.get(family) or _built_in_list(BUILT_IN[family]) for family in families]


@cache
def read_mapping() -> list[legal_list.CodeMatch]:
    """The unofficial mapping from old codes to new ones."""
    return _entries(TABLES / "lists" / "code-mapping.csv", legal_list.CodeMatch)


@cache
def read_earlier() -> list[legal_list.EarlierCode]:
    """What the Rav had otherwise before August 2015."""
    return _entries(TABLES / "lists" / "rav-before-2015-08" / "codes.csv", legal_list.EarlierCode)


def with_earlier(
    lists: Sequence[legal_list.LegalList], rows: Sequence[legal_list.EarlierCode]
) -> list[legal_list.LegalList]:
    """Some lists, of which the Rav knows these earlier codes."""
    return [home.changed(earlier=list(rows)) if home.family == "rav" else home for home in lists]


def corrected(home: legal_list.LegalList) -> legal_list.LegalList:
    """The list itself, or the built-in one that corrects it."""
    names = (new for old, new in _CORRECTED.items() if home.digest() == _built_in_list(old).digest())
    return next(map(_built_in_list, names), home)


@cache
def read_scrubber_groups() -> list[legal_list.ScrubberGroup]:
    """Which groups of techniques hold which type of scrubber."""
    return _entries(TABLES / "lists" / "scrubber-types.csv", legal_list.ScrubberGroup)
