"""The conditions of a legal exception. Each is met, not met, or None where the facts leave it open.

An exception gets its `Ground` from `ground`, and so holds only if every condition is known to be met.
"""

import datetime
from dataclasses import dataclass
from typing import NamedTuple

from stalfactor.messages import Message
from stalfactor.schemas.claims import Claim, Period


class Condition(NamedTuple):
    """An answer, and the field of the line that would give it."""

    met: bool | None
    fact: str = ""


# It is met for some places of the line only. No fact settles that: each part needs its own line.
FOR_SOME_PLACES = Condition(None)


@dataclass(frozen=True)
class Ground:
    """An exception that holds, or that may hold. `missing` names the fact that would tell, if any would."""

    holds: bool
    source: str
    why: Message
    missing: tuple[str, ...] = ()
    is_likely: bool = False  # some condition is known to be met


def ground(source: str, why: Message, *conditions: Condition) -> Ground | None:
    """The exception, unless one of its conditions is known not to be met."""
    if any(each.met is False for each in conditions):
        return None
    unknown = [each.fact for each in conditions if each.met is None]
    missing = () if "" in unknown else tuple(unknown[:1])
    return Ground(not unknown, source, why, missing, len(unknown) < len(conditions))


def strongest(*grounds: Ground | None) -> Ground | None:
    """The first that holds, or else the first that may."""
    return max(filter(None, grounds), key=lambda each: each.holds, default=None)


def by(period: Period | None, last: datetime.date) -> bool | None:
    """Whether something happened on or before a day."""
    if period is None or period[0] <= last < period[1]:
        return None
    return period[1] <= last


def parts_of(claim: Claim) -> dict[str, Period | None]:
    """When the places of a line were built, by the field that tells: the house's, and any that were added.

    An extension counts from its own date (Bal art. 4.818(3), 4.820(3), 4.831(2) and 4.832(2)).
    """
    if claim.added_places and claim.added_places == claim.places:  # the line is the extension
        return {"extended": claim.extended} if claim.extended else {"built": claim.built}
    if claim.added_places or (claim.extended and claim.added_places is None):
        return {"built": claim.built, "extended": claim.extended}
    return {"built": claim.built}


def stood_before(claim: Claim, day: datetime.date) -> list[Condition]:
    """That all places of a line are from before a day."""
    last = day - datetime.timedelta(days=1)
    first, *added = (Condition(by(period, last), fact) for fact, period in parts_of(claim).items())
    return [first, *(FOR_SOME_PLACES if each.met is False else each for each in added)]
