"""The exceptions to the maximum values that a line's own facts decide (Bal art. 4.807 to 4.833).

An exception is looked into only if the line gives a sign of it, such as an area or an early permit.
"""

import calendar
import datetime
from collections.abc import Iterable, Iterator
from typing import TypeVar

from stalfactor.law.codes import any_under
from stalfactor.law.legal_conditions import (
    FOR_SOME_PLACES,
    Condition,
    Ground,
    by,
    ground,
    parts_of,
    stood_before,
    strongest,
)
from stalfactor.messages import msg
from stalfactor.schemas.claims import Claim, Period
from stalfactor.schemas.legal_list import MaximumRules, OldDairy, OldHouse, Rule, Space, Transition

AnyRule = TypeVar("AnyRule", bound=Rule)


def covering(code: str, rules: Iterable[AnyRule | None]) -> AnyRule | None:
    """The first of some rules that holds for a code."""
    return next((rule for rule in rules if rule and any_under(code, rule.applies_to)), None)


def _areas(rule: Space, claim: Claim) -> list[Condition]:
    needed = ((key, getattr(claim, key), getattr(rule, key)) for key in ("indoor_m2", "run_m2"))
    return [Condition(None if area is None else area >= least, key) for key, area, least in needed if least]


def by_keeping(rules: MaximumRules, code: str, claim: Claim) -> Iterator[Ground | None]:
    """Art. 4.807: the ways of keeping animals that have no maximum value."""
    if (organic := covering(code, [rules.organic])) and claim.organic:
        yield ground(organic.source, msg("the animals are kept organically"))
    if cages := covering(code, [rules.enriched_cages]):
        yield ground(cages.source, msg("the hens are kept in enriched cages or colony housing"))
    if (pack := covering(code, [rules.bedded_pack])) and claim.bedded_pack:
        why = msg(
            "the house has no cubicles, and a soft floor of at least {area} m² a cow", area=pack.indoor_m2
        )
        yield ground(pack.source, why, *_areas(pack, claim))
    if (space := covering(code, rules.space)) and any(each.met for each in _areas(space, claim)):
        why = (
            msg(
                "each pig has at least {indoor} m² indoors and {run} m² of paved run",
                indoor=space.indoor_m2,
                run=space.run_m2,
            )
            if space.run_m2
            else msg("each pig has at least {indoor} m² indoors", indoor=space.indoor_m2)
        )
        yield ground(space.source, why, *_areas(space, claim))


def _old_dairy(rule: OldDairy, claim: Claim, before: datetime.date) -> Iterator[Ground | None]:
    """Art. 4.831: the four kinds of dairy house, each only if all its places stood `before` column B."""
    early, added = stood_before(claim, before), claim.added_places
    if claim.organic:
        why = msg("the cows are kept organically, in a house from before {date}", date=before)
        yield ground(rule.source, why, Condition(True), *early)
    small = None if added is None else added < rule.added_below
    is_extended = len(early) > 1
    if added or is_extended:
        why = msg(
            "fewer than {places} places were added to the dairy house, and that was before {date}",
            places=rule.added_below,
            date=before,
        )
        yield ground(rule.source, why, *early, Condition(small, "added_places"))
    rest = [FOR_SOME_PLACES] * is_extended  # the age of a house does not free a later extension
    if claim.permitted:
        why = msg(
            "the dairy house was permitted by {date} and stood before {before}",
            date=rule.permitted_by,
            before=before,
        )
        permitted = Condition(by(claim.permitted, rule.permitted_by), "permitted")
        yield ground(rule.source, why, *early, permitted, *rest)
    why = msg("the dairy house was built by {date}", date=rule.built_by)
    built = stood_before(claim, rule.built_by + datetime.timedelta(days=1))
    yield ground(rule.source, why, *(built if claim.extended else [built[0], *rest]))


def by_age(rule: OldHouse | None, code: str, claim: Claim) -> Ground | None:
    """Art. 4.832, and the first condition of art. 4.833: that a house is from before a date."""
    if not (rule and any_under(code, rule.applies_to)):
        return None
    why = msg("all places of the line are from before {date}", date=rule.built_before)
    return ground(rule.source, why, *stood_before(claim, rule.built_before))


def exemption(rules: MaximumRules, code: str, claim: Claim, b_from: datetime.date) -> Ground | None:
    """What frees a line from its maximum value, or else what may. Column B begins on `b_from`."""
    dairy = covering(code, [rules.old_dairy])
    return strongest(
        *by_keeping(rules, code, claim),
        *(_old_dairy(dairy, claim, b_from) if dairy else ()),
        by_age(rules.old_veal, code, claim),
    )


def _months_after(day: datetime.date, months: int) -> datetime.date:
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return datetime.date(year, month + 1, min(day.day, calendar.monthrange(year, month + 1)[1]))


def _in_time(rule: Transition, built: Period, fact: str, permit: Period | None) -> Condition:
    """That the house stood within the months after its permit became irrevocable."""
    answers = {by(built, _months_after(day, rule.within_months)) for day in permit or ()}
    is_exact = permit and permit[0] == permit[1]
    return Condition(answers.pop() if len(answers) == 1 else None, fact if is_exact else "building_permit")


def transition(rule: Transition, claim: Claim, fact: str) -> Ground | None:
    """Art. 4.818(2) and 4.820(2): whether column A takes the place of B for the places that `fact` dates.

    A house that stood after the rule's last date could still have had a slow permit. That is looked into only
    if the line gives a date of its building permit or application.
    """
    built, applied = parts_of(claim)[fact], Condition(by(claim.applied, rule.permit_by), "applied")
    if built is None or applied.met is False:
        return None
    irrevocable = ground(
        rule.source,
        msg(
            "the building permit was irrevocable by {permit} and the house stood by {built}",
            permit=rule.permit_by,
            built=rule.built_by,
        ),
        Condition(by(claim.building_permit, rule.permit_by), "building_permit"),
        Condition(by(built, rule.built_by), fact),
    )
    pending = ground(
        rule.source,
        msg(
            "a complete application was in by {permit} and the house stood within {months} months of the "
            "irrevocable building permit",
            permit=rule.permit_by,
            months=rule.within_months,
        ),
        applied,
        _in_time(rule, built, fact, claim.building_permit),
    )
    return strongest(irrevocable, pending if claim.applied or claim.building_permit else None)
