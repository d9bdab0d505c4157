"""Holding the claimed amounts against the recomputed ones."""

from collections.abc import Sequence
from decimal import Decimal
from functools import lru_cache

from stalfactor.messages import Notice, msg, notice
from stalfactor.permits.judgement import Dispute, Judgement, Point
from stalfactor.rounding import to_significant, trimmed
from stalfactor.schemas.claims import Claim
from stalfactor.units import DAYS_PER_YEAR

_LEAST_DIGITS = 2
# Assumed. A claim beyond this multiple of its category's highest factor is no cautious estimate.
_TOO_HIGH = 5
# Assumed. A claim this near to the right amount in another unit is taken for a slip.
_NEAR = Decimal("0.05")
# Assumed. Kilograms this many times a line's own factor and places are no rounding and no caution.
_AT_ODDS = Decimal("1.5")
_THOUSAND = 1_000


@lru_cache(maxsize=1_000)
def _roundings(value: Decimal) -> list[Decimal]:
    return [to_significant(value, count) for count in range(_LEAST_DIGITS, len(value.as_tuple().digits))]


def holds(claimed: Decimal, computed: Decimal) -> bool:
    """A claim may be higher than the computed value, or that value rounded to two or more digits."""
    return claimed >= computed or claimed in _roundings(computed)


def compare(claimed: Decimal, computed: Decimal, rounded: bool = False) -> Point:
    """The verdict on one amount. `rounded` says that it follows from a rounded factor."""
    values = {"claimed": claimed, "computed": computed}
    if claimed == computed:
        return Point(
            "supported",
            notice("claim_equal", "The claimed {claimed} equals the recomputed {computed}.", **values),
        )
    if claimed > computed:
        return Point(
            "supported",
            notice("claim_above", "The claimed {claimed} is above the recomputed {computed}.", **values),
        )
    if rounded or holds(claimed, computed):
        reason = notice(
            "claim_rounded",
            "The claimed {claimed} follows from rounding the recomputed {computed}.",
            **values,
        )
        return Point("supported", reason)
    return Point(
        "not_supported",
        notice("claim_below", "The claimed {claimed} is below the recomputed {computed}.", **values),
    )


def _near(amount: Decimal, other: Decimal) -> bool:
    return abs(amount - other) <= _NEAR * other


def _slip(claimed: Decimal, computed: Decimal, highest: Decimal | None) -> Notice | None:
    """The likely slip behind an amount that is far off."""
    if highest and claimed > _TOO_HIGH * highest:
        return notice(
            "claim_far_too_high",
            "The claimed {claimed} is far above anything listed for these animals, which is at most "
            "{highest}. It may be a slip: a decimal mark read as a thousands separator, grams, or another "
            "quantity.",
            claimed=claimed,
            highest=trimmed(highest),
        )
    if claimed and claimed * 100 < computed:
        if _near(claimed * _THOUSAND, computed):
            return notice(
                "claim_a_thousandth",
                "The claimed {claimed} is a thousandth of {computed}. It may be a slip: a thousands "
                "separator read as a decimal mark, or tonnes.",
                claimed=claimed,
                computed=computed,
            )
        if _near(claimed * Decimal(DAYS_PER_YEAR), computed):
            return notice(
                "claim_per_day",
                "The claimed {claimed} is {computed} divided by the days of a year. It may be a slip of "
                "unit.",
                claimed=claimed,
                computed=computed,
            )
    return None


def _settled(points: Sequence[Point], claimed: Decimal, dispute: Dispute | None) -> Point:
    """The verdict under the first reading, if every other reading gives the same."""
    if dispute and any(point.verdict != points[0].verdict for point in points):
        reason = notice(
            "verdict_depends_on_reading",
            "The verdict on the claimed {claimed} depends on {cause}.",
            claimed=claimed,
            cause=dispute.cause,
        )
        return Point("undecided", reason, dispute.missing, unsure_total=True)
    return points[0]


@lru_cache(maxsize=10_000)
def _as_written(claimed: str, factor: str, highest: Decimal | None, key: str) -> Point:
    """Lines that claim the same share one finding. As numbers, 3 and 3.0 would share it too."""
    slip = _slip(Decimal(claimed), Decimal(factor), highest)
    return Point("undecided", slip, (key,)) if slip else compare(Decimal(claimed), Decimal(factor))


def _factor(claimed: Decimal, factor: Decimal, judgement: Judgement, key: str) -> Point:
    point, dispute = _as_written(str(claimed), str(factor), judgement.highest, key), judgement.dispute
    if point.verdict == "undecided" or not dispute:
        return point
    return _settled([point, *(compare(claimed, each) for each in dispute.factors)], claimed, dispute)


def _kilograms(claimed: Decimal, places: Decimal, factor: Decimal, judgement: Judgement) -> Point:
    highest, dispute, total = judgement.highest, judgement.dispute, trimmed(factor * places)
    values = {"places": places, "factor": factor, "total": total}
    if claimed == total and not dispute:
        return Point(
            "supported",
            notice("claim_equal", "{places} × {factor} = {total} kg a year, as claimed.", **values),
        )
    points = [
        compare(claimed, trimmed(each * places), holds(claimed / places, each))
        for each in (factor, *(dispute.factors if dispute else ()))
    ]
    slip = _slip(claimed, total, highest and highest * places)
    if points[0].verdict == "not_supported" and claimed == factor and places > 1 / _NEAR:
        slip = notice(
            "factor_given_as_total",
            "The claimed {claimed} is the factor for one place. It may be in the wrong column.",
            claimed=claimed,
        )
    point = Point("undecided", slip, ("claimed_kg",)) if slip else _settled(points, claimed, dispute)
    if places > 1 / _NEAR and overstated(claimed, total) and abs(claimed * factor - places) < 1:
        swapped = notice(
            "places_and_kg_swapped",
            "The claimed {claimed} × {factor} gives the places. The two may stand in each other's column.",
            claimed=claimed,
            factor=factor,
        )
        point = Point("undecided", swapped, ("places", "claimed_kg"), unsure_total=True)
    reason = msg("{places} × {factor} = {total} kg a year. {comparison}", **values, comparison=point.reason)
    return Point(point.verdict, point.reason.worded(reason), point.missing, point.unsure_total)


def _at_odds(claim: Claim, factor: Decimal) -> Point | None:
    """The doubt about kilograms that need more animals than the line has."""
    stated, places, claimed = claim.claimed_kg, claim.places, claim.claimed_factor
    if not stated or places is None or claimed is None or stated < _AT_ODDS * max(claimed, factor) * places:
        return None
    reason = notice(
        "claimed_amounts_disagree",
        "The line states {stated} kg, but {places} places × {claimed} is {product}. One of these figures may "
        "be a slip.",
        stated=stated,
        places=places,
        claimed=claimed,
        product=trimmed(claimed * places),
    )
    return Point("undecided", reason, ("places", "claimed_kg"), unsure_total=True)


def overstated(claimed: Decimal | None, computed: Decimal | None) -> bool:
    """Whether a claim is higher than the computed amount by more than rounding."""
    return claimed is not None and computed is not None and claimed > computed * (1 + _NEAR)


def _fraction(claim: Claim) -> Point | None:
    """The doubt about a reduction of less than 1%."""
    share = claim.claimed_reduction_pct
    if share is None or not 0 < share < 1:
        return None
    reason = notice(
        "reduction_as_fraction",
        "The claimed reduction of {share}% may be a slip: a fraction that means {pct}%.",
        share=share,
        pct=trimmed(100 * share),
    )
    return Point("undecided", reason, ("claimed_reduction_pct",))


def slips_in(claim: Claim, judgement: Judgement) -> list[Point]:
    """The likely slips in a line that the model judges, which is not compared amount by amount."""
    factor, highest = judgement.factor or Decimal(0), judgement.highest or Decimal(0)
    amounts = (
        ("claimed_factor", claim.claimed_factor, Decimal(1)),
        ("claimed_kg", claim.claimed_kg, claim.places),
    )
    found = [
        Point("undecided", slip, (key,))
        for key, claimed, places in amounts
        if claimed is not None and places and (slip := _slip(claimed, factor * places, highest * places))
    ]
    return [*found, *filter(None, [_fraction(claim)])]


def judge_amounts(claim: Claim, judgement: Judgement) -> tuple[list[Point], Decimal | None]:
    """The findings on each amount that a line claims, and its claim as a factor."""
    factor, claimed, share = (
        None if judgement.advice else judgement.factor,
        claim.claimed_factor,
        claim.claimed_reduction_pct,
    )
    points = []
    if claimed is not None and factor is not None:
        points.append(_factor(claimed, factor, judgement, "claimed_factor"))
    if slip := _fraction(claim):
        points += [] if judgement.advice else [slip]
    elif share is not None and judgement.reference is not None:
        reduced = trimmed(judgement.reference * (1 - share / 100))
        claimed = reduced if claimed is None else claimed
        if factor is not None:
            point = _factor(reduced, factor, judgement, "claimed_reduction_pct")
            reason = msg(
                "{share}% off {reference} leaves {reduced}. {comparison}",
                share=trimmed(share),
                reference=judgement.reference,
                reduced=reduced,
                comparison=point.reason,
            )
            points.append(point._replace(reason=point.reason.worded(reason)))
    if claim.claimed_kg is not None and claim.places and factor is not None:
        points.append(_kilograms(claim.claimed_kg, claim.places, factor, judgement))
    if factor is not None and (odds := _at_odds(claim, factor)):
        points.append(odds)
    if factor is not None and not points and claim.group_kg is None:
        reason = notice("nothing_claimed", "No factor or amount is claimed, so there is nothing to compare.")
        points.append(Point("undecided", reason, ("claimed_factor",)))
    return points, claimed


def source_total(stated: Decimal, terms: Sequence[tuple[Decimal, Decimal]]) -> Point:
    """The verdict on a total over some factors and their places."""
    by_rounded = any(
        stated == sum(to_significant(factor, digits) * places for factor, places in terms)
        for digits in (2, 3, 4)
    )
    return compare(
        stated, trimmed(sum((factor * places for factor, places in terms), Decimal(0))), by_rounded
    )


def judge_source(stated: Decimal, members: Sequence[tuple[Claim, Judgement]]) -> Point:
    """One stated total covers all lines of an AERIUS source, so they share its verdict."""
    known = [
        (
            (each.factor, *(each.dispute.factors if each.dispute else ())),
            claim.places,
            each.highest or each.factor,
        )
        for claim, each in members
        if each.factor is not None and claim.places is not None
    ]
    readings = (
        [(factors[0], places) for factors, places, _ in known],
        [(min(factors), places) for factors, places, _ in known],
        [(max(factors), places) for factors, places, _ in known],
    )
    dispute = next((each.dispute for _, each in members if each.dispute), None)
    point = _settled([source_total(stated, terms) for terms in readings], stated, dispute)
    total = trimmed(sum((factor * places for factor, places in readings[0]), Decimal(0)))
    if len(known) < len(members):
        if point.verdict == "not_supported":
            reason = notice(
                "source_below_its_lines",
                "The source states {stated} kg a year, and its lines with a factor already add up to "
                "{total}.",
                stated=stated,
                total=total,
            )
            return point._replace(reason=reason)
        reason = notice(
            "source_not_checkable",
            "The source's stated {stated} kg cannot be checked, because not all its lines have a factor.",
            stated=stated,
        )
        return Point("undecided", reason)
    if slip := _slip(stated, total, sum((highest * places for _, places, highest in known), Decimal(0))):
        point = Point("undecided", slip)
    elif stated == total and point.verdict == "supported":
        return Point(
            "supported",
            notice("claim_equal", "The source's lines add up to {total} kg a year, as claimed.", total=total),
        )
    words = msg(
        "The source's lines add up to {total} kg a year. {comparison}", total=total, comparison=point.reason
    )
    return point._replace(reason=point.reason.worded(words))
