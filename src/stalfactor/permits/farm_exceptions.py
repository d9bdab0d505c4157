"""The exceptions to the maximum values that depend on the whole farm: small herds and netting.

A farm is its lines in one situation.
"""

from collections import defaultdict
from collections.abc import Container, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cache, lru_cache

from stalfactor.law import maximum
from stalfactor.law.exemptions import covering
from stalfactor.law.maximum import Finding, Limit
from stalfactor.messages import Notice, msg, notice
from stalfactor.permits.extensions import doubt_building_work, doubt_growth
from stalfactor.permits.judgement import Line
from stalfactor.rounding import trimmed
from stalfactor.schemas.legal_list import MaximumRules, Netting, SmallHerd

Housed = tuple[Line, Limit | None]
Room = tuple[Decimal, Decimal]  # the least and the most kg by which places stay under their maximum value
Values = frozenset[Decimal | None]
NO_MAXIMUM: Values = frozenset([None])
NO_ROOM = Decimal(0), Decimal(0)
_ENDLESS = Decimal("Infinity")


def _places(line: Line) -> Decimal | None:
    return None if line.claim.problems else line.claim.places


def _opened(finding: Finding, why: Notice, missing: tuple[str, ...] = ()) -> Finding:
    return replace(finding, meets=None, reason=why, missing=missing, is_open=True)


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
def _margins(values: Values, factors: tuple[Decimal, ...]) -> Room:
    margins = [Decimal(0) if value is None else value - factor for value in values for factor in factors]
    return min(margins), max(margins)


def room_under(values: Values | None, line: Line) -> Room:
    """The room of a line under any of some values, which may be unknown. Without a maximum there is none."""
    places, factors = _places(line), line.judgement.for_maximum
    if values is None or places is None:
        return -_ENDLESS, _ENDLESS
    if not factors:
        return -_ENDLESS, max(filter(None, values), default=0) * places
    least, most = _margins(values, factors)
    return least * places, most * places


def _summed(rooms: Sequence[Room]) -> Room:
    least, most = zip(*rooms, strict=True)
    return sum(least, Decimal(0)), sum(most, Decimal(0))


def _emitted(farm: Sequence[Housed]) -> Decimal:
    totals = (
        line.judgement.for_maximum[0] * line.claim.places
        for line, _ in farm
        if line.judgement.for_maximum and line.claim.places is not None
    )
    return trimmed(sum(totals, Decimal(0)))


def _netted(rule: Netting, emitted: Decimal, least: Decimal, most: Decimal) -> Finding:
    """The exemption of the old houses of a farm that has room to spare."""
    allowed = trimmed(emitted + least)
    why = msg(
        "the house is from before {date}, and its farm emits {emitted} kg where the maximum values "
        "allow {allowed} kg",
        date=rule.built_before,
        emitted=emitted,
        allowed=allowed if least == most else msg("at least {kg}", kg=allowed),
    )
    return maximum.exempt(rule.source, why)


def _not_netted(rule: Netting, old: Sequence[Housed]) -> None:
    for line, _ in old:
        if line.maximum and line.maximum.meets is False:
            why = notice(
                "netting_reading_in_doubt",
                "The maximum value is open: {factor} is above it, and netting ({source}) cannot be "
                "worked out while the reading of the files is in doubt.",
                factor=line.judgement.for_maximum[0],
                source=rule.source,
            )
            line.maximum = _opened(line.maximum, why)


def _by_transition(rule: Netting, emitted: Decimal, room: Room, strict: Room) -> Notice | None:
    """Both sums, if netting holds with the transition of art. 4.820(2) and not without, or the other way."""
    if not (room[0] >= 0 > strict[1] or strict[0] >= 0 > room[1]):
        return None
    sums = (trimmed(emitted + (least if least >= 0 else most)) for least, most in (room, strict))
    return notice(
        "netting_depends_on_transition",
        "The maximum value is open: the farm emits {emitted} kg, and its maximum values allow {moved} kg "
        "with column A for a house that was under way in 2015, or {unmoved} kg without. The article on "
        "netting ({source}) does not name that transition, so the authority must decide.",
        emitted=emitted,
        moved=next(sums),
        unmoved=next(sums),
        source=rule.source,
    )


class Farms:
    """Revises the findings on the maximum values by what the rest of each farm holds.

    Unless the files were read `whole`, any farm may have more animals than its lines.
    """

    def __init__(self, rules: MaximumRules, whole: bool) -> None:
        self.rules, self._whole = rules, whole
        self._herd_of = cache(self._herd)

    def _herd(self, code: str) -> int | None:
        herds = enumerate(self.rules.small_herds)
        return next((index for index, rule in herds if covering(code, [rule])), None)

    def room(self, line: Line, limit: Limit | None, strict: bool = False) -> Room:
        """What a line brings to netting. `strict` ignores a transition that art. 4.833 does not name.

        The least room rests only on what is known to hold.
        """
        finding = line.maximum
        if limit is None:
            return room_under(None, line)
        if not limit.variants or (finding and finding.exemption):
            return NO_ROOM
        values = limit.untransitioned if strict and limit.untransitioned else limit.unexempted
        if values == NO_MAXIMUM or (finding is None and limit.possible == NO_MAXIMUM):
            return room_under(None, line) if line.claim.problems else NO_ROOM
        least, most = room_under(values | NO_MAXIMUM if limit.exemption else values, line)
        return least if line.judgement.cap == "supported" else -_ENDLESS, most

    def _net(self, rule: Netting, farm: Sequence[Housed], old: Sequence[Housed]) -> None:
        """Judge the old houses that are above their maximum value by the farm's total."""
        rooms = [self.room(line, limit) for line, limit in farm]
        room = strict = _summed(rooms)
        if any(limit and limit.untransitioned for _, limit in farm):
            strict = _summed([self.room(line, limit, strict=True) for line, limit in farm])
        least, most = min(room[0], strict[0]), max(room[1], strict[1])
        if most < 0:
            why = msg(
                "Netting does not help: the farm is at least {excess} kg above what its maximum values "
                "allow ({source}).",
                excess=trimmed(-most),
                source=rule.source,
            )
            for line, _ in old:
                assert line.maximum
                line.maximum = replace(line.maximum, reason=line.maximum.reason.then(why))
            return
        emitted = _emitted(farm)
        exemption = _netted(rule, emitted, least, most) if least >= 0 else None
        both_sums = None if strict is room else _by_transition(rule, emitted, room, strict)
        unsure = [line.label for (line, _), (low, high) in zip(farm, rooms, strict=True) if low != high]
        for line, limit in old:
            assert limit
            assert limit.netting
            if exemption and limit.netting.holds:
                line.maximum = exemption
            elif line.maximum and line.maximum.meets is False:
                said = both_sums or notice(
                    "netting_open",
                    "The maximum value is open: {factor} is above it, but netting within the farm may make "
                    "up for that ({source}). Settle these lines first: {lines}.",
                    factor=line.judgement.for_maximum[0],
                    source=rule.source,
                    lines=", ".join(unsure[:10] or [line.label]),
                )
                remedy = "" if limit.netting.holds else maximum.settles(limit.netting)
                line.maximum = _opened(line.maximum, said.then(remedy), limit.netting.missing)

    def _farm(self, farm: Sequence[Housed], whole: bool) -> bool:
        """Revise one farm, and say whether any finding rests on which lines it has."""
        herds, netting = defaultdict(list), self.rules.netting
        for line, _ in farm:
            herds[self._herd_of(line.judgement.code)].append(line)
        strangers = any(not line.judgement.code for line in herds.pop(None, ())) or not whole
        small = [
            _small_herd(self.rules.small_herds[index], herd, strangers)
            for index, herd in herds.items()
            if index is not None
        ]
        old = [
            (line, limit)
            for line, limit in farm
            if limit
            and limit.netting
            and limit.dated
            and line.maximum
            and (line.maximum.meets is False or line.maximum.is_open)
            and line.judgement.for_maximum
        ]
        if netting and old and whole:
            self._net(netting, farm, old)
        elif netting:
            _not_netted(netting, old)
        return any(small) or bool(old)

    def by_farm(self, housed: Sequence[Housed], unsorted: Container[tuple[str, str]] = ()) -> bool:
        """Small herds and netting. In the situations that are `unsorted`, no farm is known in full."""
        farms = defaultdict(list)
        for each in housed:
            claim = each[0].claim
            farms[claim.situation, claim.situation_name, claim.farm].append(each)
        unnamed = False
        for (situation, own_name, name), farm in farms.items():
            whole = self._whole and (situation, own_name) not in unsorted
            unnamed |= self._farm(farm, whole) and not name
        return unnamed

    def revise(self, housed: Sequence[Housed]) -> bool:
        """Revise all findings, and say whether that took unnamed lines for one farm."""
        lines = [line for line, _ in housed]
        exempt = [line for line in lines if line.maximum and line.maximum.exemption]
        for rule in (self.rules.old_dairy, self.rules.old_veal):  # first, as netting builds on these
            doubt_growth(rule, lines, exempt)
            doubt_building_work(rule, exempt)
        # Among lines that name their farms, one that does not may belong to any.
        kinds = {(line.claim.situation, line.claim.situation_name, not line.claim.farm) for line in lines}
        unsorted = {(kind, name) for kind, name, blank in kinds if (kind, name, not blank) in kinds}
        unnamed = self.by_farm(housed, unsorted)
        doubt_building_work(self.rules.netting, lines)
        for line, limit in housed:  # an exemption names no column, which counts again once it is in doubt
            if limit and line.maximum and line.maximum.reason.code == "old_house_maybe_extended":
                line.maximum = line.maximum.under(limit)
        return unnamed
