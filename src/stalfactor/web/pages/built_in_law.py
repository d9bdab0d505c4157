"""The built-in lists and their search, which a worker keeps for all pages."""

from functools import cache

from stalfactor.inputs.list_files import read_earlier, read_lists, with_earlier
from stalfactor.jobs.list_search import Index, index_of
from stalfactor.jobs.listed_lines import ListedLine
from stalfactor.law.lookup import Law


@cache
def law() -> Law:
    """The built-in lists, with the codes from before August 2015."""
    return Law(with_earlier(read_lists(), read_earlier()))


@cache
def _index() -> Index[ListedLine]:
    return index_of(law())


def search(text: str, unfinished: bool = False) -> list[ListedLine]:
    """The lines that `list` finds."""
    return _index().find(text, unfinished)
