"""Next year's annex V: every housing system of a legal list, with the factor that an edition proposes."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property

from stalfactor.answers import Json, Told, told
from stalfactor.editions.annex_warnings import warnings_on
from stalfactor.editions.grounds import GROUNDS, Ground, Support, System
from stalfactor.messages import Notice
from stalfactor.schemas.legal_list import Category, Heading, Housing, LegalList, Technique
from stalfactor.units import PERCENT


@dataclass(frozen=True)
class TechniqueRow:
    """A technique of annex VI, with the reduction that a row computes for it on one housing system."""

    technique: Technique
    housing: System
    row: Support

    def _reduction_pct(self, factor: float) -> float:
        return PERCENT * (1 - factor / float(self.housing.proposed))

    @property
    def computed_pct(self) -> float:
        """The reduction from the proposed factor of the housing."""
        return self._reduction_pct(self.row.value)

    @property
    def interval_pct(self) -> list[float] | None:
        """Its 95% interval."""
        return [self._reduction_pct(end) for end in reversed(self.row.interval or ())] or None

    def plain(self) -> Json:
        """The JSON."""
        return {
            "code": self.technique.code,
            "housing": self.housing.code,
            "listed_pct": float(self.technique.reduction_pct),
            "computed_pct": self.computed_pct,
            "interval_pct": self.interval_pct,
            "row": self.row.id,
        }


@dataclass(frozen=True)
class Annex:
    """`law` is the list as it stands, and `proposal` the same with the proposed factors."""

    law: LegalList
    proposal: LegalList
    systems: list[System]
    techniques: list[TechniqueRow]

    @cached_property
    def by_code(self) -> dict[str, System]:
        """Its systems."""
        return {each.code: each for each in self.systems}

    @property
    def lines(self) -> list[Heading | Category | System]:
        """Headings, categories and systems in the law's order."""
        return [
            self.by_code[each.code] if isinstance(each, Housing) else each
            for each in self.proposal.annex_rows()
        ]

    @property
    def lacks_legal_words(self) -> bool:
        """Whether some lines have only our own label, as those of a built-in list do."""
        return not all(each.description for each in self.law.annex_rows())

    @property
    def grounds(self) -> dict[Ground, int]:
        """How many systems have each ground."""
        counts = Counter(each.ground for each in self.systems)
        return {ground: counts[ground] for ground in GROUNDS}

    @property
    def moved(self) -> list[System]:
        """The systems whose line in the law changes."""
        return [each for each in self.systems if each.moves]

    @property
    def taken_as_given(self) -> list[System]:
        """The confirmed systems whose row only gives their reference's factor back."""
        confirmed = (each for each in self.systems if each.ground == "confirmed")
        return [each for each in confirmed if each.deciding and each.deciding.repeats_reference]

    @property
    def warnings(self) -> list[Notice]:
        """What the table keeper must look at."""
        return [warning for each in self.systems for warning in warnings_on(each)]

    def messages(self) -> list[Told]:
        """Its warnings, and each system's reason after its code."""
        reasons = (each.reason.at(each.code) for each in self.systems)
        return told("warning", self.warnings) + told("reason", reasons)

    def counts(self) -> Json:
        """What it adds to the JSON's `summary`."""
        return {
            "systems": len(self.systems),
            "grounds": self.grounds,
            "moved": len(self.moved),
            "taken_as_given": len(self.taken_as_given),
        }

    def plain(self) -> Json:
        """What it adds to the JSON."""
        return {
            "annex_list": self.law.name,
            "annex": [each.plain() for each in self.systems],
            "techniques": [each.plain() for each in self.techniques],
            "warnings": [str(each) for each in self.warnings],
        }
