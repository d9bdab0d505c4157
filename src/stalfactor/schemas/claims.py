"""What an applicant hands in."""

import datetime
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal, TypeAlias

from pydantic import ConfigDict, with_config

from stalfactor.schemas.base import Model, Text

# Only the first two are compared. The others stand apart, each under its own name.
Situation: TypeAlias = Literal[
    "permitted",
    "requested",
    "unassigned",
    "set_aside",
    "temporary",
    "off_site_reduction",
    "combination_reference",
    "combination_proposed",
]
COMPARED: tuple[Situation, ...] = ("permitted", "requested")
Period: TypeAlias = tuple[datetime.date, datetime.date]


def day_or_year(period: Period) -> datetime.date | str:
    """A period as it was given. A year is text, so that it gets no thousands separator."""
    return period[0] if period[0] == period[1] else str(period[0].year)


class OwnTechnique(Model):
    """A technique that the applicant describes, and no list holds."""

    description: str
    reduction_pct: Decimal | None = None
    scrubber: bool = False


@with_config(ConfigDict(extra="forbid"))
@dataclass(slots=True)
class Claim:
    """One line. A line that could not be read keeps what was legible, and its `problems`.

    There can be a million, so this is a plain class: it is checked only when read from a stored job.
    """

    id: str
    place: str = ""
    farm: str = ""
    house: str = ""
    situation: Situation = "requested"
    situation_name: str = ""  # of a situation that stands apart
    housing_code: str = ""
    techniques: str = ""
    feed_measures: str = ""
    places: Decimal | None = None
    claimed_factor: Decimal | None = None
    claimed_kg: Decimal | None = None
    claimed_reduction_pct: Decimal | None = None
    built: Period | None = None
    permitted: Period | None = None
    ippc: bool | None = None
    variant: str = ""
    scenario: str = ""
    organic: bool | None = None
    bedded_pack: bool | None = None  # a dairy house without cubicles, on a soft floor
    indoor_m2: Decimal | None = None  # per pig
    run_m2: Decimal | None = None  # of paved run, per pig
    building_permit: Period | None = None  # when it became irrevocable
    applied: Period | None = None  # when the complete application for the building permit was in
    added_places: int | None = None  # how many of the places came with an extension
    extended: Period | None = None  # when those were added
    special_factor: Decimal | None = None  # set by a decision, in place of the housing's listed factor
    special_decision: str = ""
    # What other columns say of the codes. It gives no factor, and is held against them.
    animals: str = ""
    removals: tuple[Decimal, ...] = ()  # percentages
    problems: tuple[Text, ...] = ()  # each leaves the line undecided
    problem_keys: tuple[str, ...] = ()  # the field that each problem is about, where that is known
    notes: tuple[Text, ...] = ()  # each is told, and changes no verdict
    # The rest comes from IMAER only, where one stated total covers all lines of a source.
    group: str = ""
    group_kg: Decimal | None = None
    description: str = ""
    own_techniques: tuple[OwnTechnique, ...] = ()
    technique_places: tuple[tuple[str, Decimal], ...] = ()
    # The columns that the check does not use, kept for the output.
    others: tuple[tuple[str, str], ...] = ()


class Unchecked(Model):
    """An emission source that is not animal housing."""

    id: str
    label: str
    kind: str
    situation: Situation
    situation_name: str = ""
    claimed_kg: Decimal | None = None


class NamedSituation(Model):
    """A situation of the files, with the type that they give it and what it counts as."""

    name: str
    file: str
    stated_type: str = ""
    counts_as: Situation
    netting_factor: Decimal | None = None
