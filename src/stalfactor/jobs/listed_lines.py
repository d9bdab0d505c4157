"""A line of a legal list as a look-up shows it: what it counts for, for whom, and its maximum values."""

import datetime
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from stalfactor.answers import Json
from stalfactor.law import maximum
from stalfactor.law.lookup import Law
from stalfactor.messages import Message, msg
from stalfactor.schemas.legal_list import Entry, FeedMeasure, Housing, LegalList, MaximumValue, Technique


@dataclass(frozen=True)
class Maximum:
    """A column of a row of the maximum values. Without a `value` it sets no maximum.

    `column` is empty where the article has one value and no table.
    """

    column: str
    houses: Message
    value: Decimal | None
    variant: str
    source: str

    @property
    def where(self) -> Message | str:
        """Its column and its article."""
        return maximum.where(self.column, self.source)

    @property
    def animals(self) -> Message | str:
        """The variant in words, if the row has one."""
        return maximum.VARIANTS.get(self.variant, self.variant)

    def plain(self) -> Json:
        """The JSON."""
        return {
            "column": self.column or None,
            "variant": self.variant or None,
            "maximum": None if self.value is None else float(self.value),
            "houses": str(self.houses),
            "source": self.source,
        }


def maxima_of(law: Law, row: MaximumValue) -> list[Maximum]:
    """The columns of a row. A list that names no articles is cited as a whole."""
    latest = msg("built from {date}", date=row.c_from)
    between = msg("built from {first} to {last}", first=row.b_from, last=row.c_from - datetime.timedelta(1))
    if row.c_needs_ippc:
        latest = msg("built from {date}, in an IPPC installation", date=row.c_from)
        between = msg("{period}, or later outside an IPPC installation", period=between)
    houses = {"A": msg("built before {date}", date=row.b_from), "B": between, "C": latest}
    home = next(each for each in law.lists if each.maximum_values)
    source = row.article or (home.rules.source if home.rules else home.cited)
    if not row.has_columns:
        return [Maximum("", latest, row.column_c, row.variant, source)]
    return [
        Maximum(name, words, maximum.value_in(row, name), row.variant, source)
        for name, words in houses.items()
    ]


@dataclass(frozen=True)
class ListedLine:
    """An entry, in the list that holds it."""

    law: Law
    home: LegalList
    entry: Entry

    @property
    def factor_kg(self) -> Decimal | None:
        """The factor of a housing system."""
        return self.entry.factor_kg if isinstance(self.entry, Housing) else None

    @property
    def adds_kg(self) -> Decimal | None:
        """What a technique for manure adds to the factor of its house."""
        return self.entry.adds_kg if isinstance(self.entry, Technique) else None

    @property
    def reduction_pct(self) -> Decimal | None:
        """What a technique or a feed measure takes off."""
        if isinstance(self.entry, Technique) and self.adds_kg is None:
            return self.entry.reduction_pct
        return self.entry.total_pct if isinstance(self.entry, FeedMeasure) else None

    @property
    def figure(self) -> Message | str:
        """What it counts for, in words."""
        if self.factor_kg is not None:
            return msg("{factor} kg", factor=self.factor_kg)
        if self.adds_kg is not None:
            return msg("{factor} kg more", factor=self.adds_kg)
        if self.reduction_pct is None:
            return ""
        return (
            msg("{share}% less", share=self.reduction_pct) if self.reduction_pct else msg("no less ammonia")
        )

    @property
    def holds_for(self) -> object:
        """The name of its animals, or the codes that a technique may go with."""
        if isinstance(self.entry, Housing | FeedMeasure):
            return next((each.label for each in self.law.entries(self.entry.category)), "")
        return ", ".join(self.entry.applies_to) if isinstance(self.entry, Technique) else ""

    @property
    def deadline(self) -> datetime.date | Message | None:
        """The day before which a house must have been permitted, with any further condition."""
        day = self.entry.permitted_before if isinstance(self.entry, Housing | Technique) else None
        if day and isinstance(self.entry, Housing) and self.entry.unchanged:
            return msg("{date}, and not replaced or extended since", date=day)
        return day

    @property
    def excludes(self) -> list[str]:
        """The codes that it does not go with."""
        return self.entry.excludes if isinstance(self.entry, Technique | FeedMeasure) else []

    @cached_property
    def maxima(self) -> list[Maximum]:
        """The maximum values of a housing system, for each variant of its animals."""
        rows = maximum.rows_for(self.law, self.entry.code, "") if isinstance(self.entry, Housing) else []
        return [each for row in rows for each in maxima_of(self.law, row)]

    def plain(self) -> Json:
        """The JSON."""
        maxima = [each.plain() for each in self.maxima]
        return self.entry.plain() | {"list": self.home.name, "maximum_values": maxima}


def lines_of(law: Law) -> list[ListedLine]:
    """All lines of some lists."""
    return [ListedLine(law, home, entry) for home, entry in law.everything()]
