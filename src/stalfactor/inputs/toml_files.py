"""TOML files, and the chain of files that they extend."""

import re
import tomllib
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias, TypeVar

from stalfactor import limits, paths
from stalfactor.built_in_files import locate
from stalfactor.errors import InputError, located
from stalfactor.file_access import decode, read_bytes, resolved
from stalfactor.messages import Message, joined, msg, notice
from stalfactor.schemas.base import Model
from stalfactor.schemas.checking import checked
from stalfactor.schemas.job import FORMAT
from stalfactor.shipped import TABLES

Data: TypeAlias = dict[str, Any]
Schema = TypeVar("Schema", bound=Model)
_WHOLE = ("title", "notes")  # tables that replace an inherited one, where others merge with it
_ADDING_UP = ("measure", "own_trial")
# How the messages of tomllib start, and what they mean.
_FAULTS: dict[str | tuple[str, ...], Message] = {
    ("Cannot overwrite", "Cannot declare", "Cannot redefine", "Cannot mutate", "Duplicate"): msg(
        "a key or a heading is given twice"
    ),
    "Invalid value": msg("the value is missing, or is text without straight quotes"),
    "Invalid date": msg("there is no such date"),
    "Expected '='": msg("a key has no = after it"),
    "Expected newline": msg("something follows the value"),
    ("Unclosed", "Expected ']"): msg("a bracket is not closed"),
    ("Unterminated", "Illegal character", "Expected \"'"): msg("a quote is not closed"),
    ("Unescaped", "Invalid hex"): msg("text between double quotes holds a backslash"),
}


def check_format(data: Data, path: object) -> None:
    """Take the format number out of a file's data, and refuse one that this release cannot read."""
    number = data.pop("format", None)
    if type(number) is int and number > FORMAT:
        raise InputError(
            notice("format_too_new", "format {number} is from a newer release", number=number),
            msg("Upgrade stalfactor."),
            place="format",
            file=path,
        )
    if type(number) is not int or number != FORMAT:
        remedy = msg("Start the file with: format = {format}", format=FORMAT)
        raise InputError(
            notice("format_number_unknown", "the format number is missing or unknown"),
            remedy,
            place="format",
            file=path,
        )


def check_nesting(data: Data, path: object) -> None:
    """Refuse data that is nested too deeply."""
    level: list[Data | list[object]] = [data]
    for _ in range(limits.NESTING):
        level = [
            inner
            for item in level
            for inner in (item.values() if isinstance(item, dict) else item)
            if isinstance(inner, dict | list)
        ]
    limits.enforce(
        limits.NESTING + bool(level), limits.NESTING, msg("levels of nesting"), msg("Flatten the file."), path
    )


def _syntax_error(error: ValueError, text: str, path: Path) -> InputError:
    found = re.search(r"\(at line (\d+), column \d+\)", str(error))
    lines = text.split("\n")
    line = lines[int(found[1]) - 1] if found else lines[-1]
    remedy = msg("Write key = value, with text in straight quotes.")
    if re.search(r"=\s*-?\d+,\d", line):
        remedy = msg("TOML takes a decimal point: write 0.95, not 0,95.")
    elif "\\" in line:
        remedy = msg("Write paths with forward slashes, or between single quotes.")
    known = (fault for start, fault in _FAULTS.items() if str(error).startswith(start))
    problem = notice(
        "invalid_toml",
        "this is not valid TOML ({fault})",
        fault=next(known, msg("it cannot be read from here on")),
    )
    return InputError(
        problem, remedy, place=msg("line {line}", line=found[1]) if found else msg("at the end"), file=path
    )


def read_toml(path: Path) -> Data:
    """The data of one file, without its format number."""
    text = decode(read_bytes(path, limits.TOML_BYTES), path).replace("\r\n", "\n").replace("\r", "\n")
    longest = max((key.count(".") for key in re.findall(r"(?m)^[^=#\n]*", text) if "," not in key), default=0)
    limits.enforce(longest, limits.NESTING, msg("levels of nesting"), msg("Flatten the file."), path)
    try:
        data = tomllib.loads(text)
    except RecursionError:
        raise InputError(
            notice("nested_too_deeply", "the file is nested too deeply"), msg("Flatten it."), file=path
        ) from None
    except ValueError as error:
        raise _syntax_error(error, text, path) from None
    check_nesting(data, path)
    check_format(data, path)
    return data


def merge(base: Data, own: Data) -> Data:
    """Tables merge key by key, and anything else replaces."""
    merged = dict(base)
    for key, value in own.items():
        both = isinstance(value, dict) and isinstance(base.get(key), dict) and key not in _WHOLE
        merged[key] = merge(base[key], value) if both else value
    return merged


def extend(base: Data, own: Data) -> Data:
    """A file's data on top of its parent's. Measures add up; a value given anew is no longer assumed."""
    merged = merge(
        {key: value for key, value in base.items() if key not in ("title", "author", "notes", "advice")}, own
    )
    if isinstance(base.get("measure"), list) and isinstance(own.get("measure"), list):
        merged["measure"] = base["measure"] + own["measure"]
    if isinstance(base.get("assumed"), list) and isinstance(own.get("assumed", []), list):
        merged["assumed"] = list(
            dict.fromkeys([*_still_assumed(base, own), *map(str, own.get("assumed", []))])
        )
    return merged


def _still_assumed(base: Data, own: Data) -> Iterator[str]:
    """The parent's marks, narrowed to the values that the child leaves alone. An array is one value."""

    def values(data: Data) -> list[str]:
        return [paths.spell(place).split("[")[0] for place, _ in paths.leaves(data)]

    renewed = values(own)
    for mark in map(str, base["assumed"]):
        if any(paths.is_under(name, [mark]) or paths.is_under(mark, [name]) for name in renewed):
            yield from (name for name in values(base) if paths.is_under(name, [mark]) and name not in renewed)
        else:
            yield mark


@dataclass(frozen=True)
class Chain:
    """A file and those it extends, the file itself first."""

    layers: list[tuple[Path, Data]]

    def merged(self, combine: Callable[[Data, Data], Data] = extend) -> Data:
        """The data of all files together."""
        data = self.layers[-1][1]
        for _, own in reversed(self.layers[:-1]):
            data = combine(data, own)
        return data

    def holder(self, place: str) -> Path:
        """The nearest file that gives the value at a place."""
        return self._held(place)[0]

    def _held(self, place: str) -> tuple[Path, str]:
        """That file, and the place in it: an item of a list that adds up has another number there."""
        path = paths.parse(place)
        if len(path) > 1 and path[0] in _ADDING_UP and isinstance(index := path[1], int):
            for file, items in self._added_up(str(path[0])):
                if index < len(items):
                    return file, paths.spell((path[0], index, *path[2:]))
                index -= len(items)
        keys = re.findall(r"\w+", place.split("[")[0])
        return next((file for file, data in self.layers if _gives(data, keys)), self.layers[0][0]), place

    def _added_up(self, key: str) -> list[tuple[Path, list[object]]]:
        """The parts of such a list, in its order. An empty list of own trials drops the earlier ones."""
        parts: list[tuple[Path, list[object]]] = []
        for file, data in reversed(self.layers):
            if isinstance(items := data.get(key), list):
                parts = [*parts, (file, items)] if items or key == "measure" else []
        return parts

    @contextmanager
    def blaming(self) -> Iterator[None]:
        """Give an error in the merged data the file that holds the value.

        A built-in file is sound, so if its value does not fit, a file that extends it is at fault.
        """
        try:
            yield
        except InputError as error:
            if error.file in ("", str(self.layers[0][0])):
                self._blame(error)
            raise

    def _blame(self, error: InputError) -> None:
        file, place = self._held(error.place)
        own = [(path, layer) for path, layer in self.layers if not _is_built_in(path)]
        if own and _is_built_in(file):
            inherited = msg("This value comes from '{name}', which the file extends.", name=file.stem)
            error.remedy = str(joined(" ", error.remedy, inherited))
            file = next((path for path, layer in own if paths.parse(place)[0] in layer), own[0][0])
        elif place != error.place:
            error.place = place
        error.file = str(file)

    def build(self, schema: type[Schema], data: Data) -> Schema:
        """Check the merged data."""
        with self.blaming():
            return checked(schema, data)


def _gives(data: object, keys: Sequence[str]) -> bool:
    """Whether some data has a value at these keys, or one that takes the place of a table above them."""
    if not keys or not isinstance(data, dict):
        return True
    return keys[0] in data and (keys[0] in _WHOLE or _gives(data[keys[0]], keys[1:]))


def _is_built_in(path: Path) -> bool:
    return path.is_relative_to(TABLES)


def read_chain(path: Path, *folders: str) -> Chain:
    """Follow `extends` from a file."""
    layers: list[tuple[Path, Data]] = []
    while True:
        if any(resolved(path) == resolved(earlier) for earlier, _ in layers):
            route = " → ".join(file.name for file in [*(earlier for earlier, _ in layers), path])
            remedy = msg("Remove one of these links.")
            raise InputError(
                notice("extends_in_cycle", "the files extend each other in a cycle: {route}", route=route),
                remedy,
                place="extends",
                file=layers[-1][0],
            )
        data = read_toml(path)
        layers.append((path, data))
        limits.enforce(
            len(layers),
            limits.EXTENDS_DEPTH,
            msg("files that extend each other"),
            msg("Merge some."),
            layers[0][0],
        )
        if "extends" not in data:
            return Chain(layers)
        with located(path, "extends"):
            path = locate(data.pop("extends"), *folders, beside=path)


def read_as(schema: type[Schema], path: Path) -> Schema:
    """A file that extends no other."""
    with located(path):
        return checked(schema, read_toml(path))
