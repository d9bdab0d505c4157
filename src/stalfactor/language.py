"""Words, numbers and dates in Dutch or English."""

import datetime
import re
import unicodedata
from collections.abc import Mapping
from dataclasses import replace
from decimal import Decimal
from functools import cache
from string import Formatter
from typing import Any

from stalfactor.messages import Message, Sentence, msg
from stalfactor.notation import localised, written
from stalfactor.shipped import TEMPLATES

_CITATION_WORDS = {
    "eq.": msg("eq."),
    "table": msg("table"),
    "figure": msg("figure"),
    "annex": msg("annex"),
    "endnote": msg("endnote"),
    "proposal": msg("proposal"),
}
_UNIT_WORDS = {"place": msg("place"), "year": msg("year")}


@cache
def _catalogue(code: str) -> dict[str, str]:
    if code == "en":
        return {}
    from babel.messages.pofile import read_po

    with (TEMPLATES / "translations" / f"{code}.po").open("rb") as stream:
        return {str(entry.id): str(entry.string) for entry in read_po(stream) if entry.id and entry.string}


def is_own_sentence(text: str) -> bool:
    """Whether the program itself says these very words, in either language."""
    return text in _sentences()


@cache
def _sentences() -> set[str]:
    return {each for pair in _catalogue("nl").items() for each in pair}


@cache
def _fields(template: str) -> list[tuple[str, str | None, str | None, str | None]]:
    return list(Formatter().parse(template))


@cache
def _month(month: int, code: str) -> str:
    from babel.dates import get_month_names

    return get_month_names(locale=code)[month]


def _day(day: datetime.date, code: str) -> str:
    return f"{day.day} {_month(day.month, code)} {day.year}"


def capitalised(text: str) -> str:
    """With a capital first, and the rest as it is."""
    return text[:1].upper() + text[1:]


def unaccented(text: str) -> str:
    """With plain letters and digits in place of those that are accented, raised or lowered."""
    return "".join(char for char in unicodedata.normalize("NFKD", text) if not unicodedata.combining(char))


class Language:
    """Dutch or English. Calling it translates a template and fills it in."""

    def __init__(self, code: str) -> None:
        self.code = code
        self._catalogue = _catalogue(code)

    def __call__(self, template: str, /, **values: object) -> str:
        return "".join(self.pieces(template, values))

    def pieces(self, template: str, values: Mapping[str, object]) -> list[str]:
        """A translated sentence in parts. A value that is already text is passed on as it is."""
        parts = []
        for words, name, form, _ in _fields(self._catalogue.get(template, template)):
            parts.append(words)
            if name is not None:
                parts.append(
                    self.source(values[name]) if name == "source" else self.say(values[name], form or "")
                )
        return parts

    def say(self, value: Any, form: str = "") -> str:
        """Any value as text. Users' own words are left as they are."""
        if isinstance(value, str):
            return (
                self.say(value.message)
                if isinstance(value, Sentence)
                else format(value, form)
                if form
                else value
            )
        if isinstance(value, Decimal):
            return localised(format(value, form or "f"), self.code)
        if isinstance(value, Message):
            return "".join(self.pieces(value.template, dict(value.values)))
        if hasattr(value, "nl"):  # a Text
            return getattr(value, self.code)
        if isinstance(value, dict):  # a Text, as JSON holds it
            return value[self.code]
        if isinstance(value, bool):
            return self.say(msg("yes") if value else msg("no"))
        if isinstance(value, datetime.date):
            return _day(value, self.code)
        if isinstance(value, list | tuple):
            return "; ".join(map(self.say, value))
        if value is not None and not hasattr(value, "__float__"):  # such as a path or an error
            return self.say(str(value))
        return localised(format(value, form), self.code) if form else self.number(value, "g")

    def number(self, value: float | Decimal | str | None, form: str) -> str:
        """A number in one of the formats of `notation`."""
        return written(value, form, self.code)

    def grouped(self, value: object) -> object:
        """A message with thousands separators in its figures."""
        if isinstance(value, Message):
            return replace(value, values=tuple((key, self.grouped(each)) for key, each in value.values))
        return self.number(value, "tg") if isinstance(value, Decimal) and value >= 1_000 else value

    def source(self, citation: object) -> str:
        """A citation with words such as 'eq.' and 'table' translated."""
        return re.sub(
            r"\b(eq\.|table|figure|annex|endnote)(?= [\dA-Z])|(?<=\()proposal(?=\))",
            lambda found: self.say(_CITATION_WORDS[found[0]]),
            self.say(citation or ""),
        )

    def unit(self, unit: str) -> str:
        """A unit with its words translated. A pure number has none."""
        return (
            ""
            if unit == "-"
            else re.sub(r"\b(place|year)\b", lambda found: self.say(_UNIT_WORDS[found[0]]), unit)
        )
