"""The factor of an allowed combination, with each step written out."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

from stalfactor.errors import InputError
from stalfactor.law.codes import normalise, split
from stalfactor.law.combinations import Combination, combine
from stalfactor.law.lookup import Law
from stalfactor.messages import Notice, joined, notice
from stalfactor.rounding import to_decimals, trimmed
from stalfactor.schemas.legal_list import Category, FeedMeasure, Housing, Listed, Technique


@dataclass(frozen=True)
class Computation:
    """The factor, and the factor of housing and techniques alone, which the maximum value is held against."""

    factor: Decimal
    without_feed: Decimal
    for_maximum: Decimal
    steps: list[Notice]


def remaining(reduction_pct: Decimal) -> Decimal:
    """The share that a reduction leaves."""
    return 1 - reduction_pct / 100


def two_measures_pct(first: FeedMeasure, second: FeedMeasure, category: Category) -> Decimal:
    """The reduction of two feed measures before rounding (Rav 2015, annex 3)."""
    if category.floor_pct is None or category.pit_pct is None:
        return 100 - 100 * remaining(first.total_pct) * remaining(second.total_pct)
    floor = category.floor_pct * remaining(first.floor_pct) * remaining(second.floor_pct)
    return 100 - floor - category.pit_pct * remaining(first.pit_pct) * remaining(second.pit_pct)


def _feed_pct(law: Law, housing: Housing, feeds: Sequence[FeedMeasure], steps: list[Notice]) -> Decimal:
    if len(feeds) == 1:
        return feeds[0].total_pct
    category, multiple = law.category(housing), law.home(housing.code).feed_rounding_pct
    exact = two_measures_pct(feeds[0], feeds[1], category)
    rounded = to_decimals(exact / multiple.value, 0) * multiple.value if multiple else exact
    steps.append(
        notice(
            "two_feed_measures",
            "Two measures: 100 − {floor} × {a} × {b} (floor) − {pit} × {c} × {d} (pit) = {exact}%, rounded "
            "to {rounded}% ({source}).",
            floor=category.floor_pct,
            a=remaining(feeds[0].floor_pct),
            b=remaining(feeds[1].floor_pct),
            pit=category.pit_pct,
            c=remaining(feeds[0].pit_pct),
            d=remaining(feeds[1].pit_pct),
            exact=trimmed(exact),
            rounded=trimmed(rounded),
            source=multiple and multiple.source,
        )
    )
    return rounded


def _reduced(factor: Decimal, code: str, reduction_pct: Decimal, steps: list[Notice]) -> Decimal:
    result = trimmed(factor * remaining(reduction_pct))
    steps.append(
        notice(
            "reduction_applied",
            "{code}: {factor} × (1 − {pct}%) = {result}.",
            code=code,
            factor=factor,
            pct=trimmed(reduction_pct),
            result=result,
        )
    )
    return result


def _with_techniques(
    law: Law, housing: Housing, techniques: Sequence[Technique], steps: list[Notice]
) -> Decimal:
    factor, reference, floor = (
        housing.factor_kg,
        law.reference(housing),
        law.home(housing.code).scrubber_floor,
    )
    reducing = [each for each in techniques if each.reduction_pct]
    row = law.housing(reducing[0].code) if len(reducing) == 1 else None
    if row and law.reference(row) is housing:
        steps.append(
            notice(
                "listed_combination",
                "{code} is listed for this combination at {factor}, and a listed value wins.",
                code=row.code,
                factor=row.factor_kg,
            )
        )
        return row.factor_kg
    scrubs = any(each.scrubber for each in techniques)  # also one that removes no ammonia
    if reference and floor and scrubs and factor < floor.value * reference.factor_kg:
        factor = trimmed(floor.value * reference.factor_kg)
        steps.append(
            notice(
                "scrubber_floor_applied",
                "Under a scrubber the housing counts for at least {share} × {reference} ({code}) = "
                "{factor} ({source}).",
                share=floor.value,
                reference=reference.factor_kg,
                code=reference.code,
                factor=factor,
                source=floor.source,
            )
        )
    if len(reducing) > 1 and scrubs:
        steps.append(
            notice(
                "floor_before_techniques",
                "With two techniques the floor is applied to the housing's factor before both, as AERIUS "
                "does.",
            )
        )
    for technique in techniques:
        if technique.adds_kg is None:
            factor = _reduced(factor, technique.code, technique.reduction_pct, steps)
    return factor


def compute(
    law: Law, housing: Housing, found: Combination, shares: Mapping[str, Decimal] | None = None
) -> Computation:
    """Apply the rules. `shares` gives the part of the animals that an adding technique serves, if not all."""
    steps = [
        notice(
            "listed_factor",
            "{code} ({label}) is listed at {factor}.",
            code=housing.code,
            label=housing.label,
            factor=housing.factor_kg,
        )
    ]
    factor = bare = _with_techniques(law, housing, found.techniques, steps)
    if found.feeds:
        factor = _reduced(
            bare,
            " + ".join(feed.code for feed in found.feeds),
            _feed_pct(law, housing, found.feeds, steps),
            steps,
        )
    added = Decimal(0)
    for technique in found.techniques:
        if technique.adds_kg is not None:
            amount = trimmed(technique.adds_kg * (shares or {}).get(normalise(technique.code), 1))
            added += amount
            steps.append(
                notice(
                    "addition_applied",
                    "{code} adds {amount}, which gives {result}.",
                    code=technique.code,
                    amount=amount,
                    result=factor + added,
                )
            )
    return Computation(factor + added, bare + added, bare, steps)


def other_readings(law: Law, housing: Housing, found: Combination) -> tuple[Decimal, Decimal] | None:
    """What housing below the floor gives without that floor, and with the floor and its scrubber alone.

    Omgevingsregeling art. 4.6(2) allows both beside a second technique: its part (c) has no floor, and its
    part (b) ignores that technique. Nor does it say whether a scrubber that removes no ammonia is meant.
    """
    scrubber = next((each for each in found.techniques if each.scrubber), None)
    home, reference = law.home(housing.code), law.reference(housing)
    if home.family == "rav" or not (scrubber and reference and home.scrubber_floor):
        return None
    floor = home.scrubber_floor.value * reference.factor_kg
    if housing.factor_kg >= floor or (len(found.techniques) == 1 and scrubber.reduction_pct):
        return None
    shares = (remaining(each.reduction_pct) for each in found.techniques)
    return trimmed(math.prod(shares, start=housing.factor_kg)), trimmed(
        floor * remaining(scrubber.reduction_pct)
    )


def listed_factor(law: Law, text: str) -> Listed:
    """What the law gives for a code or a combination, such as `HD5.100 + LW2.5`."""
    found = combine(law, split(text) or [text])
    if found.housing is None or found.forbidden or found.unknown:
        raise InputError(
            notice("no_listed_factor", "{codes} has no listed factor", codes=text[:100]),
            joined(
                " ",
                [*found.unknown, *found.forbidden][0],
                notice("look_code_up", "Look the code up with stalfactor list."),
            ),
        )
    return law.listed(found.housing.code, compute(law, found.housing, found).factor, text)
