"""A judged line: its legal factor, the findings on it, and its verdict."""

from dataclasses import dataclass, field
from decimal import Decimal
from typing import Literal, NamedTuple, TypeAlias

from stalfactor.law.maximum import Finding
from stalfactor.messages import Message, Notice, msg
from stalfactor.schemas.claims import Claim
from stalfactor.schemas.legal_list import LegalList

Verdict: TypeAlias = Literal["supported", "not_supported", "undecided"]
VERDICTS = {
    "supported": msg("supported"),
    "not_supported": msg("not supported"),
    "undecided": msg("undecided"),
}


@dataclass(frozen=True, slots=True)
class Dispute:
    """Other factors that the law may give for a line, and the fields that would rule them out."""

    factors: tuple[Decimal, ...]
    cause: Message  # in a few words
    why: Notice
    missing: tuple[str, ...] = ()
    outdated: bool = False  # the computed factor is no better a guess than the others


class EarlierFigure(NamedTuple):
    """The factor of a line in some versions of the Rav from before August 2015."""

    factor: Decimal
    versions: tuple[str, ...]
    of_old_code: bool  # the line has a code that went with it


@dataclass(frozen=True, slots=True)
class Judgement:
    """What follows from a line's codes and dates alone.

    `cap` is the best verdict that it can still get. Unless that is support, the first reason says why.
    """

    cap: Verdict
    reasons: tuple[Notice, ...]
    factor: Decimal | None = None
    without_feed: Decimal | None = None
    maximum: Finding | None = None
    home: LegalList | None = None
    advice: bool = False
    missing: tuple[str, ...] = ()  # the fields of the claim that would lift the cap
    code: str = ""  # of the housing, or else of its category
    variant: str = ""
    reference: Decimal | None = None  # the factor that a claimed reduction is taken from
    highest: Decimal | None = None  # the highest factor that the category lists
    for_maximum: tuple[Decimal, ...] = ()  # without feed measures, under each reading
    dispute: Dispute | None = None
    described: bool = False  # words stand beside the codes
    earlier: tuple[EarlierFigure, ...] = ()  # only for a line from a permit


class Point(NamedTuple):
    """One finding on a line: the verdict that it allows, why, and the fields that would settle it."""

    verdict: Verdict
    reason: Notice
    missing: tuple[str, ...] = ()
    unsure_total: bool = False


@dataclass(slots=True)
class Line:
    """A claim with its verdict, the one reason that decides it, and the other findings."""

    claim: Claim
    judgement: Judgement
    verdict: Verdict
    reason: Notice
    findings: tuple[Notice, ...]
    claimed_factor: Decimal | None
    maximum: Finding | None = None
    missing: tuple[str, ...] = ()
    unsure_total: bool = False
    needs_decision: bool = False  # of the authority, on the factor of an unlisted system
    earlier_factor: Decimal | None = None  # of a permit from before August 2015, as it was then
    file: str = ""  # if there are several
    counted_factor: Decimal | None = field(init=False)  # the judgement's, or an unlisted system's claim
    total_kg: Decimal | None = field(init=False)  # at that factor, per year
    claimed_kg: Decimal | None = field(init=False)

    def __post_init__(self) -> None:
        places, stated = self.claim.places, self.claim.claimed_kg
        self.counted_factor = self.judgement.factor
        self.total_kg = _times(self.counted_factor, places)
        self.claimed_kg = _times(self.claimed_factor, places) if stated is None else stated

    @property
    def label(self) -> str:
        """What people know it by."""
        return label_of(self.claim, self.file)

    @property
    def counts_its_claim(self) -> bool:
        """Whether the totals take what it claims in place of the judgement's factor."""
        return self.counted_factor != self.judgement.factor

    @property
    def earlier_kg(self) -> Decimal | None:
        """Its kg per year as permitted then."""
        return _times(self.earlier_factor, self.claim.places)

    @property
    def steps(self) -> list[Notice]:
        """The arithmetic and the findings, without the deciding reason."""
        return [each for each in (*self.judgement.reasons, *self.findings) if each is not self.reason]

    @property
    def reasons(self) -> list[Notice]:
        """The deciding reason, the steps, and the finding on the maximum value."""
        return [self.reason, *self.steps, *([self.maximum.reason] if self.maximum else ())]

    @property
    def is_above_maximum(self) -> bool:
        """Whether it is known to exceed its maximum value."""
        return self.maximum is not None and self.maximum.meets is False

    @property
    def asks(self) -> tuple[str, ...]:
        """The fields that would settle the verdict or the maximum value."""
        return tuple(dict.fromkeys(self.missing + (self.maximum.missing if self.maximum else ())))


def label_of(claim: Claim, file: str) -> str:
    """The id of a line, with any file that tells it from others."""
    return f"{claim.id[:100]} ({file[:100]})" if file else claim.id[:100]


def _times(factor: Decimal | None, places: Decimal | None) -> Decimal | None:
    return None if factor is None or places is None else factor * places


def worst(*verdicts: Verdict) -> Verdict:
    """A refusal outweighs a doubt, and a doubt outweighs support."""
    return (
        "not_supported"
        if "not_supported" in verdicts
        else "undecided"
        if "undecided" in verdicts
        else "supported"
    )
