"""What a claim is held against, and the verdicts."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Literal, TypeAlias

from stalfactor.law.maximum import Finding
from stalfactor.messages import Message, msg
from stalfactor.schemas.law import LegalList

Verdict: TypeAlias = Literal["supported", "not_supported", "undecided"]
VERDICTS = {
    "supported": msg("supported"),
    "not_supported": msg("not supported"),
    "undecided": msg("undecided"),
}


@dataclass(frozen=True, slots=True)
class Judgement:
    """What follows from a line's codes and dates alone. `cap` is the best verdict it can still get."""

    cap: Verdict
    reasons: tuple[Message, ...]
    factor: Decimal | None = None
    without_feed: Decimal | None = None
    maximum: Finding | None = None
    home: LegalList | None = None
    advice: bool = False


def worst(*verdicts: Verdict) -> Verdict:
    """A refusal outweighs a doubt, and a doubt outweighs support."""
    return (
        "not_supported"
        if "not_supported" in verdicts
        else "undecided"
        if "undecided" in verdicts
        else "supported"
    )
