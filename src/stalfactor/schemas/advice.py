"""The [advice] table of an input file, and what an advice needs from the law."""

import datetime
from typing import Annotated, Literal, TypeAlias

from pydantic import BeforeValidator, Field

from stalfactor.errors import InputError
from stalfactor.messages import msg, notice
from stalfactor.schemas.base import Document, Model, Name, Text
from stalfactor.schemas.legal_list import Kilograms, LegalNumber, Listed, MaximumValue, Origin

_YEARS = range(1990, 2200)


def _day(value: object) -> datetime.date:
    try:
        day = datetime.date.fromisoformat(str(value)) if isinstance(value, str | datetime.date) else None
    except ValueError:
        day = None
    if not day or day.year not in _YEARS:
        raise InputError(
            notice("advice_date_unusable", "'{value:.60}' is no date for an advice", value=str(value)),
            msg("Write year, month and day, such as 2027-03-01."),
        )
    return day


Date: TypeAlias = Annotated[datetime.date, BeforeValidator(_day)]
Party: TypeAlias = Annotated[Name, Field(max_length=150)]


class Letterhead(Model):
    """Who asks for an advice, and who signs it. What is absent is printed as a marked blank.

    `comparable` has the codes of listed systems that the advisor names in place of those that are found.
    """

    applicant: Party | None = None
    subject: Party | None = None
    reference: Annotated[Name, Field(max_length=60)] | None = None
    date: Date | None = None
    signer: Party | None = None
    first_use: Date | None = None
    comparable: Annotated[list[Name], Field(max_length=3)] = []


class Advised(Document):
    """An input file that an advice can be written on. Its job holds the letterhead."""

    advice: Letterhead = Field(default_factory=Letterhead, exclude=True)


class ListedSystem(Model):
    """A code of the law with its factor, and the design by which an edition computes it."""

    code: Name
    label: Text
    factor_kg: Kilograms
    steps: list[Name] = []
    measures: list[Name] = []
    surface_m2: float | None = None
    removal_pct: float | None = None


class AdviceRules(Model):
    """The file factor_tables/advice.toml."""

    edition: Name
    measuring_years: LegalNumber


class AdviceInputs(Model):
    """What an advice needs beside its factor. A category that no list knows has no `reference`."""

    letterhead: Letterhead = Field(default_factory=Letterhead)
    measuring_years: LegalNumber
    reference: Listed | None = None
    maximum_values: list[MaximumValue] = []
    maximum_list: Origin
    systems: list[ListedSystem] = []
    parameters: Name  # the newest set, under which an advice may be sent


ColumnName: TypeAlias = Literal["A", "B", "C"]
