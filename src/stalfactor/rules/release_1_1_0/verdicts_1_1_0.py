"""Where release 1.1.0 judged a line otherwise: the floor, old dairy houses, extensions and netting."""

import datetime
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal

from stalfactor.law import exemptions, maximum
from stalfactor.law.combinations import Combination
from stalfactor.law.descriptions import Beside, doubts_about
from stalfactor.law.legal_conditions import Ground, by, strongest
from stalfactor.law.listed_factors import Computation
from stalfactor.law.lookup import Law
from stalfactor.law.maximum import Limit
from stalfactor.law.written_codes import Wording, read_codes
from stalfactor.messages import Notice, msg
from stalfactor.permits import extensions
from stalfactor.permits.farm_exceptions import NO_MAXIMUM, NO_ROOM, Farms, Housed, Room, room_under
from stalfactor.permits.judgement import Dispute, Line, Point
from stalfactor.permits.listed_systems import Lists, special_finding
from stalfactor.permits.verdicts import Judge
from stalfactor.schemas.claims import Claim
from stalfactor.schemas.legal_list import Housing, OldDairy

_REBUILT = re.compile(
    rf"(?<!geen )(?<!niet )(?<!zonder )(?<!no )(?<!not ){extensions.BUILDING_WORK}", re.IGNORECASE
)


def acting(found: Combination) -> Combination:
    """Until 1.2.0 a technique that changes no ammonia had no part in the floor, scrubber or not."""
    techniques = [each for each in found.techniques if each.reduction_pct or each.adds_kg is not None]
    return replace(found, techniques=techniques)


def _doubts(law: Law, codes: list[str], words: str, _: Beside) -> Iterator[Notice]:
    return doubts_about(law, codes, words)


class _Lists(Lists):
    def wording(self, *cells: str) -> Wording:
        """It took a share of the floor for a reduction."""
        return read_codes(self.law, *cells, doubts_of=_doubts)

    def computed(
        self, housing: Housing, found: Combination, shares: Mapping[str, Decimal]
    ) -> tuple[Computation, Dispute | None]:
        return super().computed(housing, acting(found), shares)

    def special(self, claim: Claim, housing: Housing) -> Point:
        return special_finding(claim)


def _old_dairy(rule: OldDairy, claim: Claim, b_from: datetime.date) -> Ground | None:
    """It took a house that may be in column A for one that is."""
    column_a = claim.built is None or claim.built[0] < b_from
    built, permitted = by(claim.built, rule.built_by), by(claim.permitted, rule.permitted_by)
    small = claim.added_places is not None and claim.added_places < rule.added_below
    why = msg("it is an old dairy house")
    if (built or permitted) and claim.added_places is not None and not small:
        return Ground(False, rule.source, why)
    if built:
        return Ground(True, rule.source, why)
    if permitted or (permitted is None and claim.permitted):
        return Ground(bool(permitted) and column_a, rule.source, why, () if permitted else ("permitted",))
    if small and claim.added_places:
        return Ground(column_a, rule.source, why)
    if built is None:
        return Ground(False, rule.source, why, ("built",))
    return Ground(False, rule.source, why) if claim.organic and column_a else None


def _limit_of(law: Law, code: str, claim: Claim, variant: str) -> Limit:
    """It gave added places the date of their house, and let every transition count in netting."""
    limit = maximum.limit_of(law, code, replace(claim, added_places=None), variant)
    if law.rules and limit.variants and (dairy := exemptions.covering(code, [law.rules.old_dairy])):
        old = _old_dairy(dairy, claim, maximum.rows_for(law, code, variant)[0].b_from)
        limit = replace(limit, exemption=strongest(*exemptions.by_keeping(law.rules, code, claim), old))
    return replace(limit, untransitioned=frozenset())


class _Farms(Farms):
    """It netted with what may hold, and looked for building work only afterwards."""

    def room(self, line: Line, limit: Limit | None, strict: bool = False) -> Room:
        if limit and (limit.possible == NO_MAXIMUM or (line.maximum and line.maximum.exemption)):
            return NO_ROOM
        return room_under(limit.possible if limit else None, line)

    def revise(self, housed: Sequence[Housed]) -> bool:
        unnamed, lines, dairy = self.by_farm(housed), [line for line, _ in housed], self.rules.old_dairy
        sign = msg("the application points to building work")
        if dairy:
            for line, growth in extensions.grown(dairy, lines, extensions.exempt_by(dairy, lines)):
                if growth >= dairy.added_below:
                    extensions.reopen(line, sign)
        for rule in (dairy, self.rules.netting):
            for line in extensions.exempt_by(rule, lines):
                if any(map(_REBUILT.search, extensions.texts_of(line))):
                    extensions.reopen(line, sign, ("added_places",) if rule is dairy else ())
        return unnamed


class Judge110(Judge):
    """The judge of release 1.1.0."""

    lists_judge = _Lists
    farms_judge = _Farms
    limit_of = staticmethod(_limit_of)
