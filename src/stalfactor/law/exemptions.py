"""The exceptions to the maximum values that a line's own facts decide (Bal art. 4.807, 4.818, 4.820, 4.831).

An answer is yes, no, or None where the facts leave it open.
"""

import calendar
import datetime
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TypeVar

from stalfactor.law.codes import any_under
from stalfactor.messages import Message, msg
from stalfactor.schemas.claims import Claim, Period
from stalfactor.schemas.legal_list import MaximumRules, OldDairy, Rule, Space, Transition

AnyRule = TypeVar("AnyRule", bound=Rule)


@dataclass(frozen=True)
class Ground:
    """An exception that holds, or that may hold. `missing` names the facts that would tell."""

    holds: bool
    source: str
    why: Message
    missing: tuple[str, ...] = ()


def covering(code: str, rules: Iterable[AnyRule | None]) -> AnyRule | None:
    """The first of some rules that holds for a code."""
    return next((rule for rule in rules if rule and any_under(code, rule.applies_to)), None)


def by(period: Period | None, last: datetime.date) -> bool | None:
    """Whether something happened on or before a day."""
    if period is None or period[0] <= last < period[1]:
        return None
    return period[1] <= last


def _space(rule: Space, claim: Claim) -> Ground | None:
    needed = {key: least for key in ("indoor_m2", "run_m2") if (least := getattr(rule, key))}
    given = {key: area for key in needed if (area := getattr(claim, key)) is not None}
    if not given or any(area < needed[key] for key, area in given.items()):
        return None
    why = (
        msg(
            "each pig has at least {indoor} m² indoors and {run} m² of paved run",
            indoor=rule.indoor_m2,
            run=rule.run_m2,
        )
        if rule.run_m2
        else msg("each pig has at least {indoor} m² indoors", indoor=rule.indoor_m2)
    )
    return Ground(
        len(given) == len(needed), rule.source, why, tuple(key for key in needed if key not in given)
    )


def _old_dairy(rule: OldDairy, claim: Claim, column_a: bool) -> Ground | None:
    """The Besluit emissiearme huisvesting, art. 3, makes these exceptions to column A only.

    For a later house they are therefore left open, and so is its exception for organic herds.
    """
    built, permitted = by(claim.built, rule.built_by), by(claim.permitted, rule.permitted_by)
    small = claim.added_places is not None and claim.added_places < rule.added_below
    if (built or permitted) and claim.added_places is not None and not small:
        why = msg("these are the places from before the extension, which needs a line of its own")
        return Ground(False, rule.source, why)
    if built:
        return Ground(True, rule.source, msg("the dairy house was built by {date}", date=rule.built_by))
    if permitted or (permitted is None and claim.permitted):
        why = msg("this dairy house was permitted by {date}", date=rule.permitted_by)
        return Ground(bool(permitted) and column_a, rule.source, why, () if permitted else ("permitted",))
    if small and claim.added_places:
        why = msg(
            "a dairy house from before {date} was extended by fewer than {places} places",
            date=rule.built_by,
            places=rule.added_below,
        )
        return Ground(column_a, rule.source, why)
    if built is None:
        why = msg("the dairy house was built by {date}", date=rule.built_by)
        return Ground(False, rule.source, why, ("built",))
    if claim.organic and column_a:
        why = msg("the exception for organic dairy houses from before column B still holds")
        return Ground(False, "Besluit emissiearme huisvesting, art. 3", why)
    return None


def exemption(rules: MaximumRules, code: str, claim: Claim, column_a: bool) -> Ground | None:
    """What frees a line from its maximum value, or else what may. `column_a`: that column can hold."""
    found: list[Ground | None] = []
    if (organic := covering(code, [rules.organic])) and claim.organic:
        found.append(Ground(True, organic.source, msg("the animals are kept organically")))
    if cages := covering(code, [rules.enriched_cages]):
        found.append(Ground(True, cages.source, msg("the hens are kept in enriched cages")))
    pack = covering(code, [rules.bedded_pack])
    if pack and claim.bedded_pack and (claim.indoor_m2 is None or claim.indoor_m2 >= pack.indoor_m2):
        why = msg(
            "the house has no cubicles, and a soft floor of at least {area} m² a cow", area=pack.indoor_m2
        )
        known = claim.indoor_m2 is not None
        found.append(Ground(known, pack.source, why, () if known else ("indoor_m2",)))
    if space := covering(code, rules.space):
        found.append(_space(space, claim))
    if dairy := covering(code, [rules.old_dairy]):
        found.append(_old_dairy(dairy, claim, column_a))
    return max(filter(None, found), key=lambda ground: ground.holds, default=None)


def _months_after(day: datetime.date, months: int) -> datetime.date:
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return datetime.date(year, month + 1, min(day.day, calendar.monthrange(year, month + 1)[1]))


def _in_time(rule: Transition, built: Period, permit: Period | None) -> bool | None:
    """Whether the house stood within the months after its permit became irrevocable."""
    if permit is None:
        return None
    answers = {by(built, _months_after(day, rule.within_months)) for day in permit}
    return answers.pop() if len(answers) == 1 else None


def transition(rule: Transition, claim: Claim) -> Ground | None:
    """Whether column A takes the place of B.

    A house that stood after the rule's last date could still have had a slow permit. That is looked into only
    if the line gives a date of its building permit or application.
    """
    applied = by(claim.applied, rule.permit_by)
    if claim.built is None or applied is False:
        return None
    first = (by(claim.building_permit, rule.permit_by), by(claim.built, rule.built_by))
    second = (applied, _in_time(rule, claim.built, claim.building_permit))
    irrevocable = msg(
        "the building permit was irrevocable by {permit} and the house stood by {built}",
        permit=rule.permit_by,
        built=rule.built_by,
    )
    pending = msg(
        "a complete application was in by {permit} and the house stood within {months} months of the "
        "irrevocable building permit",
        permit=rule.permit_by,
        months=rule.within_months,
    )
    if all(first) or all(second):
        return Ground(True, rule.source, irrevocable if all(first) else pending)
    if False not in first:
        return Ground(False, rule.source, irrevocable, ("built" if first[0] else "building_permit",))
    if False not in second and (claim.applied or claim.building_permit):
        dated = claim.building_permit and claim.building_permit[0] == claim.building_permit[1]
        fact = "applied" if not applied else "built" if dated else "building_permit"
        return Ground(False, rule.source, pending, (fact,))
    return None
