"""The exceptions to the maximum values that depend on the whole farm: small herds and netting.

A farm is its lines in one situation.
"""

import datetime
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cache, lru_cache

from stalfactor.law import maximum
from stalfactor.law.exemptions import by, covering
from stalfactor.law.maximum import Finding, Limit
from stalfactor.messages import Notice, msg, notice
from stalfactor.permits.judgement import Line
from stalfactor.rounding import trimmed
from stalfactor.schemas.legal_list import MaximumRules, Netting, SmallHerd

Housed = tuple[Line, Limit | None]
_ENDLESS = Decimal("Infinity")
_NO_MAXIMUM = frozenset([None])
_NO_ROOM = Decimal(0), Decimal(0)


def _places(line: Line) -> Decimal | None:
    return None if line.claim.problems else line.claim.places


def _opened(finding: Finding, why: Notice, missing: tuple[str, ...] = ()) -> Finding:
    return Finding(finding.maximum, None, why.then(maximum.asked(missing)), None, missing, True)


def _small_herd(rule: SmallHerd, herd: Sequence[Line], strangers: bool) -> bool:
    """Exempt a herd that is small, and say whether it may be. `strangers` are animals of an unknown kind."""
    counts = [_places(line) for line in herd]
    count = sum(filter(None, counts), Decimal(0))
    bound = [
        line for line in herd if line.maximum and (line.maximum.meets is not None or line.maximum.is_open)
    ]
    if count > rule.up_to or not bound:
        return False
    why = msg(
        "the farm has {count} places for these animals, and up to {most} are free",
        count=count,
        most=rule.up_to,
    )
    unsure = notice(
        "small_herd_open",
        "The maximum value is open: none applies if the farm has at most {most} of these animals ({source}), "
        "and not all its lines can be counted.",
        most=rule.up_to,
        source=rule.source,
    )
    for line in bound:
        if not strangers and None not in counts:
            line.maximum = maximum.exempt(rule.source, why)
        elif line.maximum and line.maximum.meets is False:
            line.maximum = _opened(line.maximum, unsure)
    return True


@lru_cache(maxsize=10_000)
def _margins(values: frozenset[Decimal | None], factors: tuple[Decimal, ...]) -> tuple[Decimal, Decimal]:
    """The least and the most by which a place stays under its maximum value."""
    margins = [Decimal(0) if value is None else value - factor for value in values for factor in factors]
    return min(margins), max(margins)


def _room(line: Line, limit: Limit | None) -> tuple[Decimal, Decimal]:
    """The least and the most kg by which a line stays under its maximum value. One without has no room."""
    if limit and (limit.possible == _NO_MAXIMUM or (line.maximum and line.maximum.exemption)):
        return _NO_ROOM
    places, factors = _places(line), line.judgement.for_maximum
    if limit is None or places is None:
        return -_ENDLESS, _ENDLESS
    if not factors:
        return -_ENDLESS, max(filter(None, limit.possible), default=0) * places
    least, most = _margins(limit.possible, factors)
    return least * places, most * places


def _netted(rule: Netting, farm: Sequence[Housed], least: Decimal, most: Decimal) -> Finding:
    """The exemption of the old houses of a farm that has room to spare."""
    totals = (
        line.judgement.for_maximum[0] * line.claim.places
        for line, _ in farm
        if line.judgement.for_maximum and line.claim.places is not None
    )
    emitted = trimmed(sum(totals, Decimal(0)))
    allowed = trimmed(emitted + least)
    why = msg(
        "the house is from before {date}, and its farm emits {emitted} kg where the maximum values "
        "allow {allowed} kg",
        date=rule.built_before,
        emitted=emitted,
        allowed=allowed if least == most else msg("at least {kg}", kg=allowed),
    )
    return maximum.exempt(rule.source, why)


def _not_netted(rule: Netting, old: Sequence[Line]) -> None:
    for line in old:
        if line.maximum and line.maximum.meets is False:
            why = notice(
                "netting_reading_in_doubt",
                "The maximum value is open: {factor} is above it, and netting ({source}) cannot be "
                "worked out while the reading of the files is in doubt.",
                factor=line.judgement.for_maximum[0],
                source=rule.source,
            )
            line.maximum = _opened(line.maximum, why)


def _net(rule: Netting, farm: Sequence[Housed], old: Sequence[Line]) -> None:
    """Judge the old houses that are above their maximum value by the farm's total."""
    rooms = [_room(line, limit) for line, limit in farm]
    least, most = (sum(side, Decimal(0)) for side in zip(*rooms, strict=True))
    if most < 0:
        why = msg(
            "Netting does not help: the farm is at least {excess} kg above what its maximum values allow "
            "({source}).",
            excess=trimmed(-most),
            source=rule.source,
        )
        for line in old:
            assert line.maximum
            line.maximum = replace(line.maximum, reason=line.maximum.reason.then(why))
        return
    exemption = _netted(rule, farm, least, most) if least >= 0 else None
    unsure = [line.claim.id for (line, _), (low, high) in zip(farm, rooms, strict=True) if low != high]
    last_day = rule.built_before - datetime.timedelta(days=1)
    for line in old:
        in_time = by(line.claim.built, last_day)
        if exemption and in_time:
            line.maximum = exemption
        elif line.maximum and line.maximum.meets is False:
            why = notice(
                "netting_open",
                "The maximum value is open: {factor} is above it, but netting within the farm may make up "
                "for that ({source}). Settle these lines first: {lines}.",
                factor=line.judgement.for_maximum[0],
                source=rule.source,
                lines=", ".join(unsure[:10] or [line.claim.id]),
            )
            line.maximum = _opened(line.maximum, why, () if in_time else ("built",))


def judge_farms(rules: MaximumRules, housed: Sequence[Housed], whole: bool) -> bool:
    """Revise the findings on the maximum values, and say whether that took unnamed lines for one farm.

    Unless the files were read `whole`, any farm may have more animals than its lines.
    """

    @cache
    def herd_of(code: str) -> int | None:
        return next((index for index, rule in enumerate(rules.small_herds) if covering(code, [rule])), None)

    @cache
    def nets(code: str) -> bool:
        return covering(code, [rules.netting]) is not None

    farms = defaultdict(list)
    for each in housed:
        claim = each[0].claim
        farms[claim.situation, claim.situation_name, claim.farm].append(each)
    unnamed = False
    for (*_, name), farm in farms.items():
        herds = defaultdict(list)
        for line, _ in farm:
            herds[herd_of(line.judgement.code)].append(line)
        strangers = any(not line.judgement.code for line in herds.pop(None, ())) or not whole
        small = [
            _small_herd(rules.small_herds[index], herd, strangers)
            for index, herd in herds.items()
            if index is not None
        ]
        old = [
            line
            for line, _ in farm
            if rules.netting
            and line.maximum
            and (line.maximum.meets is False or line.maximum.is_open)
            and line.claim.built
            and line.claim.built[0] < rules.netting.built_before
            and line.judgement.for_maximum
            and nets(line.judgement.code)
        ]
        if rules.netting and old and whole:
            _net(rules.netting, farm, old)
        elif rules.netting:
            _not_netted(rules.netting, old)
        unnamed |= not name and (any(small) or bool(old))
    return unnamed
