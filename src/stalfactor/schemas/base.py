"""What all input schemas share."""

import hashlib
import json
import math
import re
from typing import Annotated, Any, Literal, Self, TypeAlias

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainValidator,
    model_validator,
)

from stalfactor import limits
from stalfactor.errors import InputError
from stalfactor.language import Language as Speaker
from stalfactor.messages import Message, Notice, msg, notice
from stalfactor.rounding import to_decimals, to_significant

Language: TypeAlias = Literal["nl", "en"]
Number = Annotated[float, Field(strict=True, allow_inf_nan=False, ge=-1e9, le=1e9)]
Amount = Annotated[Number, Field(ge=0)]
Percent = Annotated[Number, Field(ge=0, le=100)]
PerKilo = Annotated[Number, Field(ge=0, le=1000)]
Day = Annotated[int, Field(strict=True, ge=1, le=limits.DAYS)]
# Control characters, and the marks that turn the direction of writing around.
UNPRINTABLE = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def _printable(text: object) -> object:
    return UNPRINTABLE.sub("", text) if isinstance(text, str) else text


def _one_line(text: object) -> object:
    return " ".join(UNPRINTABLE.sub("", text).split()) if isinstance(text, str) else text


Name = Annotated[str, Field(min_length=1, max_length=300), BeforeValidator(_one_line)]
Prose = Annotated[str, Field(max_length=limits.TEXT_CHARACTERS), BeforeValidator(_printable)]
SMALLEST = 1e-6


def _positive(value: float) -> float:
    if value < SMALLEST:
        raise InputError(
            notice("value_too_small", "{value:g} is too small", value=value), msg("Give a number above zero.")
        )
    return value


def _ordered(pair: list[float]) -> list[float]:
    if len(pair) != 2 or pair[0] > pair[1]:
        raise InputError(
            notice("not_a_range", "{pair} is not a range", pair=str(pair)), msg("Write [low, high].")
        )
    return pair


Positive = Annotated[Number, AfterValidator(_positive)]
Range = Annotated[list[Amount], AfterValidator(_ordered)]


class Model(BaseModel):
    """An immutable input that refuses unknown keys."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    def plain(self) -> dict[str, Any]:
        """The data as JSON holds it."""
        return self.model_dump(mode="json")

    def digest(self) -> str:
        """SHA-256 of the content, whatever the layout of the file it came from."""
        content = self.model_dump(mode="json", exclude_defaults=True)
        return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()

    def changed(self, **fields: object) -> Self:
        """A copy with other values for some fields, unchecked."""
        return self.model_copy(update=fields)


class Text(Model):
    """Words in both languages. A plain string stands for both."""

    en: Prose
    nl: Prose

    @model_validator(mode="before")
    @classmethod
    def _either(cls, data: object) -> object:
        if isinstance(data, str):
            return {"en": data, "nl": data}
        if isinstance(data, dict) and len(data) == 1:
            return dict.fromkeys(("en", "nl"), *data.values()) | data
        return data

    @classmethod
    def of(cls, words: str) -> Self:
        """The same words in both languages."""
        return cls(en=words, nl=words)

    @staticmethod
    def said(message: object) -> "Text":
        """A message or an error in both languages, for a job to hold."""
        sentence = str(message)
        code = message.code if isinstance(message, Notice | InputError) else ""
        return _Coded(en=sentence, nl=Speaker("nl").say(sentence), code=code, sentence=sentence)

    def notice(self) -> Notice:
        """The words as a message. A stored job keeps the words of its reader, and not their codes."""
        return Notice("{text}", (("text", self),), getattr(self, "code", "stored_remark"))

    def origin(self) -> Message | None:
        """The message that the words were made from. A stored job no longer has it."""
        return getattr(getattr(self, "sentence", None), "message", None)

    def __str__(self) -> str:
        return str(Message("{text}", (("text", self),)))

    def __eq__(self, other: object) -> bool:
        """The words alone count, so a text equals itself after it was stored."""
        return isinstance(other, Text) and (self.en, self.nl) == (other.en, other.nl)

    def __hash__(self) -> int:
        return hash((self.en, self.nl))

    def __format__(self, form: str) -> str:
        return format(self.en, form)


class _Coded(Text):
    code: str = Field(exclude=True)
    sentence: object = Field(exclude=True)  # as `str`, it would lose its message


class Document(Model):
    """An input file that leads to a factor. `assumed` lists the keys whose values are not from a source."""

    title: Text
    author: Name | None = None
    notes: Text | None = None
    assumed: list[Name] = []


class Rounding(Model):
    """The precision of a published factor: decimals or significant digits."""

    decimals: Annotated[int, Field(strict=True, ge=0, le=9)] | None = None
    significant_digits: Annotated[int, Field(strict=True, ge=1, le=9)] | None = None

    @model_validator(mode="after")
    def _one(self) -> Self:
        if (self.decimals is None) == (self.significant_digits is None):
            raise InputError(
                notice("precision_unclear", "the precision is unclear"),
                msg("Give either decimals or significant_digits."),
            )
        return self

    def apply(self, value: float) -> str:
        """The value rounded half up, as text."""
        if self.significant_digits is not None:
            return f"{to_significant(value, self.significant_digits):f}"
        return f"{to_decimals(value, self.decimals or 0):f}"


TWO_DIGITS = Rounding.model_construct(significant_digits=2)
Series: TypeAlias = float | list[float]


def series(low: float, high: float) -> PlainValidator:
    """The check for a number, a start-end pair or a list of daily values within bounds."""

    def check(data: Any) -> Series:
        for value in data if isinstance(data, list) else [data]:
            if isinstance(value, bool) or not isinstance(value, int | float):
                raise InputError(
                    notice("series_not_numeric", "{value:.60} is not a number", value=repr(value)),
                    msg("Give a number without quotes, a pair [start, end], or one value for each day."),
                )
            if not low <= value <= high or not math.isfinite(value):
                raise InputError(
                    notice("series_out_of_range", "{value} is out of range", value=value),
                    msg("Give a value from {low:g} to {high:g}.", low=low, high=high),
                )
        return [float(value) for value in data] if isinstance(data, list) else float(data)

    return PlainValidator(check)


def check_phases(starts: list[int], days: int, place: str) -> None:
    """Phases must start on day 1 and follow each other within the round."""
    for index, start in enumerate(starts):
        where = f"{place}[{index + 1}].from_day"
        if index == 0 and start != 1:
            raise InputError(
                notice("first_phase_late", "the first phase starts on day {start}", start=start),
                msg("Start it on day 1."),
                place=where,
            )
        if index and start <= starts[index - 1]:
            raise InputError(
                notice("phases_out_of_order", "the phases are out of order"),
                msg("Let each phase start later."),
                place=where,
            )
        if start > days:
            remedy = msg("Remove the phase or start it earlier.")
            raise InputError(
                notice(
                    "phase_beyond_round",
                    "day {start} lies beyond the round of {days} days",
                    start=start,
                    days=days,
                ),
                remedy,
                place=where,
            )
