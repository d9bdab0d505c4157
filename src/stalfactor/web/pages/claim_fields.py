"""The fields of a claim as an officer types them: for a single claim, or where a file lacks a fact."""

from collections.abc import Mapping
from dataclasses import dataclass

from stalfactor.applications.claim_columns import BY_KEY
from stalfactor.applications.claim_values import typed_claim
from stalfactor.errors import InputError
from stalfactor.law.maximum import VARIANTS
from stalfactor.messages import Message, joined, msg
from stalfactor.permits.field_labels import FACTS, FIELDS, SITUATIONS
from stalfactor.reports.parts.vocabulary import FACTOR_UNIT, YEARLY_UNIT
from stalfactor.schemas.claims import COMPARED
from stalfactor.tables.cells import decimal_mark, doubtful_mark
from stalfactor.tables.grids import TableOptions
from stalfactor.web.exchange import Visit
from stalfactor.web.page_wording import asks_reading_option
from stalfactor.web.pages.code_suggestions import AMONG
from stalfactor.web.typed_numbers import MARKS, typed_number

KNOWN = FIELDS | FACTS
_UNITS = {
    "claimed_factor": FACTOR_UNIT,
    "special_factor": FACTOR_UNIT,
    "claimed_kg": YEARLY_UNIT,
    "claimed_reduction_pct": "%",
    "indoor_m2": "m²",
    "run_m2": "m²",
}
_CHOICES: dict[str, dict[str, Message]] = {
    "situation": {key: SITUATIONS[key] for key in COMPARED},
    "variant": VARIANTS,
}
_FLAG = {"yes": msg("yes"), "no": msg("no")}
_HINTS = {
    "housing_code": msg("Type a code, a system number or a word, such as HD5.100 or fattening pigs."),
    "ippc": msg("Whether the house is part of an IPPC installation."),
    "variant": msg("Where the maximum value depends on it."),
}


@dataclass(frozen=True)
class Fact:
    """One field, with what was typed in it in a language."""

    key: str
    text: str
    lang: str

    @property
    def label(self) -> Message:
        """Its name."""
        return KNOWN[self.key][0]

    @property
    def hint(self) -> Message:
        """What to fill in."""
        return _HINTS.get(self.key, KNOWN[self.key][1])

    @property
    def unit(self) -> str:
        """The unit of an amount."""
        return _UNITS.get(self.key, "")

    @property
    def choices(self) -> Mapping[str, Message]:
        """The answers to choose from, if there are few."""
        return _FLAG if BY_KEY[self.key].kind == "flag" else _CHOICES.get(self.key, {})

    @property
    def is_code(self) -> bool:
        """Whether the lists can be searched for it."""
        return self.key in AMONG

    @property
    def settled(self) -> str:
        """The text with a number spelt in one way, so that no other field decides how it is read."""
        kind, mark = BY_KEY[self.key].kind, doubtful_mark(self.text)
        if kind == "count" and mark:
            return self.text.replace(mark, "")
        if kind == "decimal" and (mark or decimal_mark(self.text)):
            return f"{typed_number(self.text, self.lang):f}"
        return self.text

    @property
    def error(self) -> Message | None:
        """Why the text cannot be used, if it cannot."""
        try:
            typed_claim({self.key: self.settled} if self.text else {"id": "1"}, TableOptions())
        except InputError as error:
            plain = msg("Write a date as 2021-03-01, and a number without a thousands separator.")
            return joined(". ", error.problem, plain if asks_reading_option(error) else error.remedy)
        return None


def usable(typed: Mapping[str, str], lang: str) -> dict[str, str]:
    """The fields that exist, and that hold something that can be read."""
    given = (Fact(key, text, lang) for key, text in typed.items() if key in KNOWN and text)
    return {each.key: each.settled for each in given if not each.error}


def respelt(key: str, text: str, visit: Visit) -> str:
    """A text after a change of language. A number such as 1,125 keeps its meaning, or its doubt."""
    is_moved = visit.get("typed_in") not in ("", visit.lang)
    is_number = key in KNOWN and BY_KEY[key].kind == "decimal"
    is_bound = doubtful_mark(text) or decimal_mark(text) not in (None, MARKS[visit.lang])
    return text.translate(str.maketrans(",.", ".,")) if is_moved and is_number and is_bound else text
