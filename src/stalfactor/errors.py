"""The errors that a user can act on."""

import errno
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from stalfactor.messages import Message, Notice, Sentence, joined, msg, notice

_CAUSES = {
    errno.ENOENT: msg("No such file or directory"),
    errno.EACCES: msg("Permission denied"),
    errno.EEXIST: msg("File exists"),
    errno.EISDIR: msg("Is a directory"),
    errno.ENOTDIR: msg("Not a directory"),
    errno.ENOSPC: msg("No space left on device"),
    errno.EROFS: msg("Read-only file system"),
    errno.ENAMETOOLONG: msg("File name too long"),
    errno.EINVAL: msg("Invalid argument"),
    errno.EIO: msg("Input/output error"),
}


class InputError(ValueError):
    """Input that cannot be used. The message names the file, the place, the problem and the remedy."""

    def __init__(
        self, problem: Notice, remedy: Message | str, *, place: Message | str = "", file: object = ""
    ) -> None:
        self.problem = str(problem)
        # The problem with its code, to raise again elsewhere. A program, or unpickling, may hand in text.
        words = self.problem.message if isinstance(self.problem, Sentence) else joined("", problem)
        self.coded_problem = words if isinstance(words, Notice) else Notice(words.template, words.values)
        self.code = self.coded_problem.code
        self.remedy = str(remedy)
        self.place = str(place)
        self.file = str(file)
        super().__init__(self.problem, self.remedy)

    def within(self, place: Message | str, separator: str = ", ") -> None:
        """Put an enclosing place before the error's own."""
        self.place = str(joined(separator, place, self.place))

    @property
    def notice(self) -> Notice:
        """The whole error as one message, under the code of its problem."""
        return self.coded_problem.then(self.remedy, separator=". ").at(self.file, self.place)

    def __str__(self) -> str:
        return str(self.notice)


class _CodedError(Exception):
    def __init__(self, notice: Notice) -> None:
        super().__init__(notice)
        self.notice = notice


class MissingPartError(_CodedError, RuntimeError):
    """A system library that one of the outputs needs is not installed."""


class BalanceError(_CodedError, ArithmeticError):
    """A mass balance does not close, so the result is withheld."""


@contextmanager
def located(file: object, place: Message | str = "") -> Iterator[None]:
    """Give a file, and an enclosing place, to input errors raised by code that knows no files."""
    try:
        yield
    except InputError as error:
        if not error.file:
            error.file = str(file)
            error.within(place)
        raise


@contextmanager
def finite(place: Message | str = "") -> Iterator[None]:
    """Turn a division by zero or an overflow into an input error."""
    try:
        yield
    except (FloatingPointError, OverflowError, ZeroDivisionError):
        remedy = msg("Check the weights, the length of the round and any parameters of your own.")
        raise InputError(
            notice("no_finite_result", "there is no finite result for these inputs"), remedy, place=place
        ) from None


def reason(error: Exception) -> Message | str:
    """Why the system refused to read or write. An uncommon cause keeps the system's own words."""
    return _CAUSES.get(getattr(error, "errno", None) or 0) or getattr(error, "strerror", None) or str(error)


def suggest(word: str, known: Iterable[str]) -> str:
    """The remedy for an unknown word: the nearest known one, or else all of them."""
    import difflib

    choices = sorted(known)
    nearest = difflib.get_close_matches(word[:200], choices, n=1)
    if nearest:
        return str(msg("Did you mean '{word}'?", word=nearest[0]))
    return str(msg("Use one of: {words}.", words=", ".join(choices[:30]) + ", …" * (len(choices) > 30)))
