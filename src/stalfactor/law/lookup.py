"""Finding entries in the lists."""

import datetime
from bisect import bisect
from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import cached_property
from operator import attrgetter

from stalfactor.errors import InputError
from stalfactor.law.codes import any_under, is_under, normalise, system_number
from stalfactor.messages import msg, notice
from stalfactor.schemas.claims import Period
from stalfactor.schemas.legal_list import (
    ANY_SCRUBBER,
    Category,
    CodeMatch,
    EarlierCode,
    Entry,
    Housing,
    LegalList,
    Listed,
    MaximumRules,
    ScrubberGroup,
)

_DAY = datetime.timedelta(days=1)


class Law:
    """Lists, indexed by code."""

    def __init__(self, lists: Sequence[LegalList], mapping: Sequence[CodeMatch] = ()) -> None:
        self.lists = lists
        self._matches = {normalise(each.old_code): each for each in mapping}
        self._entries: dict[str, list[Entry]] = defaultdict(list)
        self._homes: dict[str, LegalList] = {}
        self._earlier: dict[str, list[EarlierCode]] = defaultdict(list)
        for row in (row for home in lists for row in home.earlier):
            self._earlier[normalise(row.code)].append(row)
        for home, entry in self.everything():
            self._entries[normalise(entry.code)].append(entry)
            self._homes[normalise(entry.code)] = home

    def everything(self) -> Iterator[tuple[LegalList, Entry]]:
        """Every entry with its list."""
        for home in self.lists:
            for entries in (home.categories, home.housing, home.techniques, home.feed_measures):
                yield from ((home, entry) for entry in entries)

    @cached_property
    def rules(self) -> MaximumRules | None:
        """The exceptions to the maximum values, if their list has them."""
        return next((home.rules for home in self.lists if home.rules), None)

    @cached_property
    def _turning_dates(self) -> list[datetime.date]:
        """The first day of each stretch of time in which no rule changes."""
        dates = {getattr(entry, "permitted_before", None) for _, entry in self.everything()}
        for home in self.lists:
            dates |= {date for row in home.maximum_values for date in (row.b_from, row.c_from)}
            dates.add(home.date)
        if rules := self.rules:
            if dairy := rules.old_dairy:
                dates |= {dairy.built_by + _DAY, dairy.permitted_by + _DAY}
            for transition in filter(None, (rules.transition, rules.dairy_transition)):
                dates |= {transition.built_by + _DAY, transition.permit_by + _DAY}
            dates |= {rule.built_before for rule in (rules.netting, rules.old_veal) if rule}
        return sorted(filter(None, dates))

    def era(self, period: Period | None) -> tuple[int, int, int] | None:
        """A period's year and its place among the dates that the rules name. One era is judged alike."""
        if period is None:
            return None
        dates = self._turning_dates
        return period[1].year, bisect(dates, period[0]), bisect(dates, period[1])

    def match(self, code: str) -> CodeMatch | None:
        """What the unofficial mapping gives for a Rav code."""
        return self._matches.get(normalise(code))

    def earlier(self, code: str) -> list[EarlierCode]:
        """What earlier versions of the Rav had for a code, whether or not it is still listed."""
        return self._earlier.get(normalise(code), [])

    def numbered(self, number: str) -> list[Entry]:
        """The entries with a system number, whatever its prefix and version."""
        return self._numbers.get(system_number(number), [])

    @cached_property
    def _numbers(self) -> dict[str, list[Entry]]:
        found = defaultdict(list)
        for _, entry in self.everything():
            for system in entry.systems:
                found[system_number(system)].append(entry)
        return dict(found)

    def category_above(self, code: str) -> Category | None:
        """The category that a code falls under, whether or not the code is listed."""
        categories = (each for home in self.lists for each in home.categories)
        return next((each for each in categories if is_under(code, each.code)), None)

    def entries(self, code: str) -> list[Entry]:
        """The lines of a code. A technique or a feed measure has one for each group of animals."""
        return self._entries.get(normalise(code), [])

    def home(self, code: str) -> LegalList:
        """The list that holds a known code."""
        return self._homes[normalise(code)]

    def housing(self, code: str) -> Housing | None:
        """The housing system with a code."""
        return next((entry for entry in self.entries(code) if isinstance(entry, Housing)), None)

    def category(self, housing: Housing) -> Category:
        """The category of a housing system."""
        return next(entry for entry in self.entries(housing.category) if isinstance(entry, Category))

    def reference(self, housing: Housing) -> Housing | None:
        """The "overige" system beside a housing system."""
        return self.housing(housing.reference or self.category(housing).reference)

    def highest(self, housing: Housing) -> Decimal:
        """The highest factor in the category of a housing system."""
        return self._highest[housing.category]

    @cached_property
    def _highest(self) -> dict[str, Decimal]:
        rows = sorted((row for home in self.lists for row in home.housing), key=attrgetter("factor_kg"))
        return {row.category: row.factor_kg for row in rows}

    def category_of(self, animals: str, family: str = "omgevingsregeling") -> Category | None:
        """The listed category of one of the program's own."""
        return next(
            (
                each
                for home in self.lists
                if home.family == family
                for each in home.categories
                if animals in each.animals
            ),
            None,
        )

    def listed(self, code: str, factor_kg: Decimal, shown: str = "") -> Listed:
        """A factor with the list that its housing code is in."""
        home = self.home(code)
        share = home.scrubber_floor.value if home.scrubber_floor else 0
        return Listed(code=shown or code, factor_kg=factor_kg, origin=home.origin(), floor_share=float(share))

    def listed_reference(self, animals: str) -> Listed:
        """The listed factor of a category's reference housing."""
        category = self.category_of(animals)
        housing = category and self.housing(category.reference)
        if not housing or not housing.factor_kg:
            raise InputError(
                notice(
                    "no_reference_housing", "the list has no reference housing for {animals}", animals=animals
                ),
                msg("Name the animals and the reference in its categories table."),
            )
        return self.listed(housing.code, housing.factor_kg)

    def highest_removals(self, code: str, groups: Sequence[ScrubberGroup]) -> dict[str, Decimal]:
        """The highest removal by a scrubber on a housing system: of any type, and of each listed type."""
        found: dict[str, Decimal] = {}
        for each in self.home(code).techniques:
            if each.scrubber and any_under(code, each.applies_to):
                for key in (ANY_SCRUBBER, *(own.type for own in groups if is_under(each.code, own.group))):
                    found[key] = max(each.reduction_pct, found.get(key, each.reduction_pct))
        return found

    def under(self, code: str) -> list[Entry]:
        """The entries under a code, or with it in a system number."""
        query = normalise(code)
        number = system_number(query)
        return [
            entry
            for _, entry in self.everything()
            if is_under(entry.code, query)
            or (len(number) > 6 and any(number in normalise(system) for system in entry.systems))
        ]
