"""What is built in, and searches of the legal lists."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from stalfactor.answers import Json, Told
from stalfactor.built_in_files import built_in
from stalfactor.inputs.list_files import read_earlier, read_lists, read_mapping, with_earlier
from stalfactor.inputs.toml_files import read_toml
from stalfactor.jobs.list_search import index_of
from stalfactor.jobs.listed_lines import ListedLine
from stalfactor.law.codes import normalise
from stalfactor.law.earlier_codes import succession
from stalfactor.law.lookup import Law
from stalfactor.messages import Notice
from stalfactor.schemas.base import Text
from stalfactor.schemas.legal_list import CodeMatch, LegalList

KINDS = ("editions", "scenarios", "derivations", "slurry", "campaigns", "houses", "parameters")


@dataclass(frozen=True)
class Contents:
    """The titles of the built-in files and of the lists in use, by kind and name."""

    titles: dict[str, dict[str, Text]]

    def plain(self) -> Json:
        """The JSON."""
        return {
            kind: [{"name": name, "title": title.plain()} for name, title in own.items()]
            for kind, own in self.titles.items()
        }

    def messages(self) -> list[Told]:
        """There are none."""
        return []


@dataclass(frozen=True)
class Search:
    """The lists that were searched, the entries that were found, and their lines of the mapping."""

    lists: Sequence[LegalList]
    lines: list[ListedLine]
    mapping: list[CodeMatch]
    succession: Notice | None = None  # if a code from before August 2015 was looked up

    def plain(self) -> Json:
        """The JSON."""
        return {
            "entries": [each.plain() for each in self.lines],
            "mapping": [each.plain() for each in self.mapping],
            "list_names": {home.name: Text.said(home.described).plain() for home in self.lists},
        }

    def messages(self) -> list[Told]:
        """What became of an old code."""
        return [Told("remark", self.succession)] if self.succession else []


def _title(path: Path) -> Text:
    data = read_toml(path)
    return Text.model_validate(data.get("title") or data["source"])


def contents(lists: Sequence[str]) -> Contents:
    """What is built in, and the lists in use."""
    files = {kind: {name: _title(path) for name, path in built_in(kind).items()} for kind in KINDS}
    return Contents(files | {"lists": {home.family: Text.said(home.described) for home in read_lists(lists)}})


def search(words: Sequence[str], lists: Sequence[str], whole_mapping: bool) -> Search:
    """The entries for a code, a system number or some words, with the lines of the mapping that name them."""
    law = Law(with_earlier(read_lists(lists), read_earlier()) if words else [])
    found = index_of(law).find(" ".join(words))
    codes = {normalise(each.entry.code) for each in found}
    mapping = [
        each
        for each in read_mapping()
        if (whole_mapping and not words)
        or codes & set(map(normalise, (each.old_code, *(each.new_techniques or each.new_housing))))
    ]
    return Search(law.lists, found, mapping, succession(law, " ".join(words)))
