"""The listed factors, techniques, feed measures and maximum values. All figures are decimal."""

import datetime
import re
from decimal import Decimal
from typing import Annotated, Literal

from pydantic import Field

from stalfactor.messages import Message, msg
from stalfactor.schemas.base import Amount, Model, Name, Prose, Text

Kilograms = Annotated[Decimal, Field(ge=0, le=10_000)]
Area = Annotated[Decimal, Field(ge=0, le=1_000)]
Share = Annotated[Decimal, Field(ge=0, le=100)]
ANY_SCRUBBER = "any"


class Entry(Model):
    """A line of a list."""

    code: Name
    label: Text
    systems: list[str] = []
    note: Text | None = None
    description: Prose = ""  # the law's Dutch words on this row alone, without those of its headings


class Heading(Entry):
    """A row of annex V that only heads others: a main category such as HD, or a group such as HD5.9."""


class Category(Entry):
    """An animal category. `uses` names another category whose systems hold for it."""

    animals: list[str] = []
    reference: str = ""
    floor_pct: Share | None = None
    pit_pct: Share | None = None
    uses: str = ""


class Comparable(Entry):
    """An entry that may stand for measures of the model, at a level: a dose or an area."""

    category: Name
    measure: str = ""
    level: Decimal | None = None


class Housing(Comparable):
    """A housing system. Under the Rav a scrubber is one too, and has its `scrubber_pct`."""

    factor_kg: Kilograms
    scrubber_pct: Share | None = None
    has_scrubber: bool = False
    reference: str = ""  # where it differs from the category's
    permitted_before: datetime.date | None = None
    unchanged: bool = False
    odour: Prose = ""  # ouE/s, as the law prints it
    dust: Prose = ""  # g PM10 a year, as the law prints it


class Technique(Entry):
    """A technique on top of a housing system, for the codes under `applies_to`."""

    applies_to: list[str]
    reduction_pct: Share
    adds_kg: Kilograms | None = None
    scrubber: bool = False
    not_with_scrubber: bool = False
    excludes: list[str] = []
    permitted_before: datetime.date | None = None
    odour: Prose = ""  # the reductions, as the law prints them
    dust: Prose = ""


class FeedMeasure(Comparable):
    """A feed or management measure for one category."""

    total_pct: Share
    floor_pct: Share
    pit_pct: Share
    alone: bool = False
    excludes: list[str] = []


class EarlierCode(Model):
    """What some versions of the Rav had for a code, before the copy that is used."""

    code: Name
    successor: str = ""  # in that copy: the code itself if it stayed, and none if that is unclear
    versions: list[Name]
    factor_kg: Kilograms | None = None
    scrubber_pct: Share | None = None  # of the scrubber that its description named
    systems: list[str] = []
    variant: str = ""
    label: Text | None = None


class MaximumValue(Model):
    """The maximum values for the codes under `applies_to`."""

    applies_to: list[str]
    variant: str = ""
    column_a: Kilograms | None = None
    column_b: Kilograms | None = None
    column_c: Kilograms | None = None
    b_from: datetime.date
    c_from: datetime.date
    c_needs_ippc: bool
    article: str = ""
    has_columns: bool = True  # if not, the article has one value, which stands in column C


class Rule(Model):
    """An exception to the maximum values, for the codes under `applies_to`."""

    applies_to: list[Name]
    source: Name


class SmallHerd(Rule):
    """No maximum on a farm with up to so many of these animals."""

    up_to: Annotated[int, Field(ge=0)]


class Space(Rule):
    """No maximum with at least this space per animal."""

    indoor_m2: Area
    run_m2: Area = Decimal(0)


class OldDairy(Rule):
    """No maximum for a dairy house from before these dates, or with a small extension."""

    built_by: datetime.date
    permitted_by: datetime.date
    added_below: Annotated[int, Field(ge=0)]


class Transition(Rule):
    """Column A in place of B, for a house that was under way when B began."""

    permit_by: datetime.date
    built_by: datetime.date
    within_months: Annotated[int, Field(ge=0, le=1_200)]
    counts_in_netting: bool = False  # if not, the law leaves that open


class OldHouse(Rule):
    """No maximum for a house from before a date."""

    built_before: datetime.date


class Netting(OldHouse):
    """No maximum for an old house, if the rest of its farm makes up for it."""


class MaximumRules(Model):
    """Where the maximum values stand, and the exceptions to them."""

    source: Name
    grazing: list[Name] = []  # the techniques that mean that the cows graze
    small_herds: list[SmallHerd] = []
    space: list[Space] = []
    bedded_pack: Space | None = None
    organic: Rule | None = None
    enriched_cages: Rule | None = None
    old_dairy: OldDairy | None = None
    old_veal: OldHouse | None = None
    dairy_transition: Transition | None = None
    transition: Transition | None = None
    netting: Netting | None = None


class LegalNumber(Model):
    """A number that a rule uses."""

    value: Annotated[Decimal, Field(gt=0, le=100)]
    source: Name


class Origin(Model):
    """Which list a figure comes from."""

    family: Literal["rav", "omgevingsregeling", "maximum_values"]
    title: Name
    date: datetime.date
    source: Text
    unofficial: bool
    proposal: bool = False

    @property
    def cited(self) -> str:
        """The list as the source of a figure."""
        return f"{self.title} {self.date:%Y-%m}" + " (proposal)" * self.proposal

    @property
    def described(self) -> Message:
        """The list as every result names it."""
        dated = f"{self.title}, {self.date:%Y-%m}"
        if self.proposal:
            return msg("{list} (a proposal, not the law)", list=dated)
        return msg("{list} (unofficial copy)", list=dated) if self.unofficial else msg("{list}", list=dated)

    @property
    def name(self) -> str:
        """The same in English."""
        return str(self.described)


class LegalList(Origin):
    """One dated list."""

    scrubber_floor: LegalNumber | None = None
    feed_rounding_pct: LegalNumber | None = None
    headings: list[Heading] = []
    categories: list[Category] = []
    housing: list[Housing] = []
    techniques: list[Technique] = []
    feed_measures: list[FeedMeasure] = []
    maximum_values: list[MaximumValue] = []
    rules: MaximumRules | None = None
    earlier: list[EarlierCode] = []  # in a check, those that its lines may need

    def origin(self) -> Origin:
        """The list without its content."""
        return Origin(**{key: getattr(self, key) for key in Origin.model_fields})

    def annex_rows(self) -> list[Heading | Category | Housing]:
        """The rows of annex V in the law's order, which is that of their codes: HD5.9 comes before HD5.10."""
        rows: list[Heading | Category | Housing] = [*self.headings, *self.categories, *self.housing]
        return sorted(rows, key=lambda row: re.sub(r"\d+", lambda number: number[0].zfill(9), row.code))


class Listed(Model):
    """A listed factor, as a calculation carries it.

    Under a model with guards, `scrubbers_pct` has the highest listed removal for its animals, by type.
    """

    code: Name
    factor_kg: Kilograms
    origin: Origin
    floor_share: Amount
    scrubbers_pct: dict[str, Share] = {}


class ScrubberGroup(Model):
    """A group of listed techniques that are scrubbers of one type."""

    group: Name
    type: Name
    source: Name


class CodeMatch(Model):
    """A line of the unofficial mapping from Rav codes to those of the Omgevingsregeling."""

    old_code: Name
    new_housing: list[str] = []
    new_techniques: list[str] = []
    matched_by: Name
