"""Where a copy of the Rav is out of date, going by the factors that its codes' successors have today."""

from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from stalfactor.law.codes import any_under
from stalfactor.law.listed_factors import remaining
from stalfactor.law.lookup import Law
from stalfactor.rounding import trimmed
from stalfactor.schemas.claims import Period
from stalfactor.schemas.legal_list import Housing, LegalList, Technique


@dataclass(frozen=True)
class Successor:
    """The codes of the Omgevingsregeling that took the place of a Rav code, and their factor."""

    codes: str
    factor_kg: Decimal


def of_its_time(home: LegalList, permitted: Period | None) -> bool:
    """Whether a permit dates from a list's time. That is assumed to last for the rest of the list's year."""
    return permitted is not None and home.date <= permitted[1] and permitted[1].year == home.date.year


def allowed_today(law: Law, housing: Housing, code: str) -> str | None:
    """The successors of a Rav system and of a technique on it, if these may be combined."""
    match = law.match(housing.code)
    if not (match and match.new_housing):
        return None
    new = match.new_housing[0]
    numbers = (system for old in law.entries(code) if isinstance(old, Technique) for system in old.systems)
    fitting = (
        each.code
        for number in numbers
        for each in law.numbered(number)
        if isinstance(each, Technique) and any_under(new, each.applies_to)
    )
    return next((f"{new} + {technique}" for technique in fitting), None)


class Amendments:
    """The Rav codes whose successor has another factor."""

    def __init__(self, law: Law) -> None:
        self._law = law

    def _successor(self, old: Housing) -> Successor | None:
        law, match = self._law, self._law.match(old.code)
        new = law.housing(match.new_housing[0]) if match and match.new_housing else None
        if not match or not new:
            return None
        if not match.new_techniques:
            return None if new.factor_kg == old.factor_kg else Successor(new.code, new.factor_kg)
        for scrubber in law.entries(match.new_techniques[0]):
            if isinstance(scrubber, Technique) and any_under(new.code, scrubber.applies_to):
                # The Rav printed these products rounded, which is no amendment.
                before = law.reference(old)
                if before and (before.factor_kg, old.scrubber_pct) == (new.factor_kg, scrubber.reduction_pct):
                    return None
                factor = trimmed(new.factor_kg * remaining(scrubber.reduction_pct))
                return Successor(f"{new.code} + {scrubber.code}", factor)
        return None

    @cached_property
    def successors(self) -> dict[str, Successor]:
        """By Rav code."""
        rows = (row for home in self._law.lists if home.family == "rav" for row in home.housing)
        return {row.code: found for row in rows if (found := self._successor(row))}

    @cached_property
    def law(self) -> Law:
        """The Rav with the successors' factors."""

        def today(row: Housing) -> Housing:
            found = self.successors.get(row.code)
            return row.changed(factor_kg=found.factor_kg) if found else row

        ravs = (home for home in self._law.lists if home.family == "rav")
        return Law([home.changed(housing=list(map(today, home.housing))) for home in ravs])
