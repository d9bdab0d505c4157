"""The errors that a user can act on."""

import difflib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager


class InputError(ValueError):
    """Input that cannot be used. The message names the file, the place, the problem and the remedy."""

    def __init__(self, problem: str, remedy: str, *, place: str = "", file: object = "") -> None:
        super().__init__(problem, remedy)
        self.problem = problem
        self.remedy = remedy
        self.place = place
        self.file = str(file)

    def __str__(self) -> str:
        where = "".join(f"{part}: " for part in (self.file, self.place) if part)
        return f"{where}{self.problem}. {self.remedy}"


class MissingPartError(RuntimeError):
    """A system library that one of the outputs needs is not installed."""


class BalanceError(ArithmeticError):
    """A mass balance does not close, so the result is withheld."""


@contextmanager
def located(file: object, place: str = "") -> Iterator[None]:
    """Give a file, and an enclosing place, to input errors raised by code that knows no files."""
    try:
        yield
    except InputError as error:
        if not error.file:
            error.file = str(file)
            error.place = ", ".join(part for part in (place, error.place) if part)
        raise


@contextmanager
def finite(place: str = "") -> Iterator[None]:
    """Turn a division by zero or an overflow into an input error."""
    try:
        yield
    except (FloatingPointError, OverflowError, ZeroDivisionError):
        remedy = "Check the weights, the length of the round and any parameters of your own."
        raise InputError("there is no finite result for these inputs", remedy, place=place) from None


def suggest(word: str, known: Iterable[str]) -> str:
    """The remedy for an unknown word: the nearest known one, or else all of them."""
    choices = sorted(known)
    nearest = difflib.get_close_matches(word[:200], choices, n=1)
    if nearest:
        return f"Did you mean '{nearest[0]}'?"
    return f"Use one of: {', '.join(choices[:30])}{', …' if len(choices) > 30 else ''}."
