"""Sentences that are composed during a calculation and put into a language when they are shown."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Any


@dataclass(frozen=True, slots=True)
class Message:
    """An English template and its values. `str()` gives the English sentence."""

    template: str
    values: tuple[tuple[str, Any], ...] = ()

    def __str__(self) -> str:
        return self.template.format(**{key: _plain(value) for key, value in self.values})


def _plain(value: Any) -> Any:
    return f"{value:f}" if isinstance(value, Decimal) else value


def msg(template: str, /, **values: Any) -> Message:
    """Mark a sentence for translation. The template takes `str.format` fields."""
    return Message(template, tuple(values.items()))
