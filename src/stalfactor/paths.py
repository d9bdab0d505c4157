"""Dotted paths into nested data, as messages print them: `diet[2].crude_protein_g_kg`."""

import json
import re
from collections.abc import Iterable, Iterator
from typing import Any, TypeAlias

Path: TypeAlias = tuple[str | int, ...]


def spell(path: Path) -> str:
    """Write a path for people, who count from one."""
    return "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in path).lstrip(".")


def is_under(name: str, prefixes: Iterable[object]) -> bool:
    """Whether a spelt path lies at or under a prefix. A prefix without a number takes all items."""
    forms = (name, re.sub(r"\[\d+\]", "", name))
    return any(
        form == prefix or form.startswith((f"{prefix}.", f"{prefix}["))
        for prefix in prefixes
        for form in forms
    )


def parse(name: str) -> Path:
    """The path that `spell` wrote."""
    return tuple(
        int(number) - 1 if number else key for number, key in re.findall(r"\[(\d{1,9})\]|([^.\[\]]+)", name)
    )


def get(data: Any, path: Path) -> Any:
    """The value at a path."""
    for part in path:
        data = data[part]
    return data


def find(data: Any, path: Path) -> Any:
    """The value at a path, or None if there is none."""
    try:
        return get(data, path)
    except (LookupError, TypeError):
        return None


def shown(value: object) -> object:
    """A value that fits one cell: a table or a list becomes text."""
    return json.dumps(value, ensure_ascii=False) if isinstance(value, dict | list) else value


def replaced(data: Any, path: Path, value: object) -> Any:
    """A copy of the data with one value changed or added."""
    if not path:
        return value
    copy = data.copy()
    copy[path[0]] = replaced(data[path[0]], path[1:], value) if path[1:] else value
    return copy


def leaves(data: object, path: Path = ()) -> Iterator[tuple[Path, Any]]:
    """Every value with its path. A list of plain values counts as one value."""
    if isinstance(data, dict):
        for key, value in data.items():
            yield from leaves(value, (*path, key))
    elif isinstance(data, list) and any(isinstance(item, dict) for item in data):
        for index, item in enumerate(data):
            yield from leaves(item, (*path, index))
    else:
        yield path, data
