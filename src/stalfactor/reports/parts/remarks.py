"""A factor's warnings and notes, as a report lists them."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass

from stalfactor.factors.factor import Factor
from stalfactor.messages import Notice


@dataclass(frozen=True)
class Remarks:
    """A factor's warnings, and its routine notes."""

    warnings: list[Notice]
    notes: list[Notice]


def on(factor: Factor) -> Remarks:
    """The circumstances that are set aside are not among them: a report lists those with their values."""
    warnings = [each for each in factor.warnings if each.code != "circumstances_set_aside"]
    return Remarks(warnings, list(factor.notes))


def stretches(numbers: Sequence[int]) -> list[list[int]]:
    """The first and the last of each run of rising numbers that follow each other, or its only one."""
    runs = itertools.groupby(enumerate(numbers), lambda pair: pair[1] - pair[0])
    whole = ([number for _, number in run] for _, run in runs)
    return [sorted({run[0], run[-1]}) for run in whole]


def ranges(numbers: Sequence[int]) -> str:
    """Rising numbers, with those that follow each other joined."""
    return ", ".join("–".join(map(str, ends)) for ends in stretches(numbers))


def by_row(messages: Sequence[Sequence[Notice]]) -> list[tuple[Notice, str]]:
    """Each message of some rows once, with the numbers of the rows that have it."""
    found: dict[str, tuple[Notice, list[int]]] = {}
    for number, own in enumerate(messages, start=1):
        for text, message in {str(each): each for each in own}.items():
            found.setdefault(text, (message, []))[1].append(number)
    return [(message, ranges(numbers)) for message, numbers in found.values()]
