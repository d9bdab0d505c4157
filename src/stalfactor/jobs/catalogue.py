"""What is built in, and searches of the legal lists."""

from collections.abc import Sequence
from typing import Any

from stalfactor.built_in_files import built_in
from stalfactor.inputs.list_files import read_lists, read_mapping
from stalfactor.inputs.toml_files import read_toml
from stalfactor.law.codes import normalise
from stalfactor.law.lookup import Law
from stalfactor.schemas.base import Text

KINDS = ("editions", "scenarios", "derivations", "slurry", "campaigns", "houses", "parameters")


def contents(lists: Sequence[str]) -> dict[str, list[dict[str, Any]]]:
    """The name and title of each built-in file by kind, and the lists in use."""
    found: dict[str, list[dict[str, Any]]] = {}
    for kind in KINDS:
        files = {name: read_toml(path) for name, path in built_in(kind).items()}
        found[kind] = [
            {"name": name, "title": Text.model_validate(data.get("title") or data["source"]).plain()}
            for name, data in files.items()
        ]
    return found | {
        "lists": [
            {"name": home.family, "title": Text.said(home.described).plain()} for home in read_lists(lists)
        ]
    }


def search(words: Sequence[str], lists: Sequence[str], whole_mapping: bool) -> dict[str, Any]:
    """The entries for a code, a system number or some words, with the lines of the mapping that name them."""
    law = Law(read_lists(lists) if words else [])
    found = law.search(words) if words else []
    codes = {normalise(entry.code) for _, entry in found}
    mapping = [
        each.plain()
        for each in read_mapping()
        if (whole_mapping and not words)
        or codes & set(map(normalise, (each.old_code, *(each.new_techniques or each.new_housing))))
    ]
    return {
        "entries": [entry.plain() | {"list": home.name} for home, entry in found],
        "mapping": mapping,
        "list_names": {home.name: Text.said(home.described).plain() for home in law.lists},
    }
