"""Sentences that are composed during a calculation and put into a language when they are shown."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Any


@dataclass(frozen=True, slots=True)
class Message:
    """An English template and its values. `str()` gives the English sentence."""

    template: str
    values: tuple[tuple[str, Any], ...] = ()

    def __str__(self) -> "Sentence":
        sentence = Sentence(self.template.format(**{key: _plain(value) for key, value in self.values}))
        sentence.message = self
        return sentence


class Sentence(str):
    """English text that remembers its message: JSON holds the English, and a `Language` can translate it.

    Any operation on it gives plain text again, so compose sentences with `msg` or `joined`.
    """

    message: Message

    def __str__(self) -> "Sentence":
        return self


def _plain(value: Any) -> Any:
    return f"{value:f}" if isinstance(value, Decimal) else value


def msg(template: str, /, **values: Any) -> Message:
    """Mark a sentence for translation. The template takes `str.format` fields."""
    return Message(template, tuple(values.items()))


def joined(separator: str, *parts: Any) -> Message:
    """The parts that are not empty, one after another, each still to be translated."""
    values = tuple((f"part{number}", part) for number, part in enumerate(parts) if part != "")
    return Message(separator.join(f"{{{name}}}" for name, _ in values), values)
