"""Sentences that are composed during a calculation and put into a language when they are shown."""

from dataclasses import dataclass
from decimal import Decimal


@dataclass(frozen=True, slots=True)
class Message:
    """An English template and its values. `str()` gives the English sentence."""

    template: str
    values: tuple[tuple[str, object], ...] = ()

    def __str__(self) -> "Sentence":
        sentence = Sentence(self.template.format(**{key: _plain(value) for key, value in self.values}))
        sentence.message = self
        return sentence


@dataclass(frozen=True, slots=True)
class Notice(Message):
    """An error, a warning, a remark or a reason. Programs go by its code, which outlasts its wording."""

    code: str = ""

    def at(self, *places: object) -> "Notice":
        """The same, after the names of the places that it is about."""
        return self.worded(joined(": ", *places, self))

    def then(self, *more: object, separator: str = " ") -> "Notice":
        """The same, followed by more words."""
        return self.worded(joined(separator, self, *more))

    def worded(self, words: Message) -> "Notice":
        """The same code with other words."""
        return Notice(words.template, words.values, self.code)


class Sentence(str):
    """English text that remembers its message: JSON holds the English, and a `Language` can translate it.

    Any operation on it gives plain text again, so compose sentences with `msg` or `joined`.
    """

    message: Message

    def __str__(self) -> "Sentence":
        return self


def _plain(value: object) -> object:
    return f"{value:f}" if isinstance(value, Decimal) else value


def msg(template: str, /, **values: object) -> Message:
    """Mark a sentence for translation. The template takes `str.format` fields."""
    return Message(template, tuple(values.items()))


def notice(code: str, template: str, /, **values: object) -> Notice:
    """Mark an error, a warning, a remark or a reason for translation. A released code never changes."""
    return Notice(template, tuple(values.items()), code)


def joined(separator: str, *parts: object) -> Message:
    """The parts that are not empty, one after another, each still to be translated."""
    values = tuple((f"part{number}", part) for number, part in enumerate(parts) if part != "")
    return Message(separator.join(f"{{{name}}}" for name, _ in values), values)
